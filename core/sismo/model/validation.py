"""Pydantic's errors as problems that a user can act on."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from sismo.errors import Invalid, Place, Problem, nearest, suggestion
from sismo.model.fields import UnknownKey
from sismo.text import _


def problems_of(error: ValidationError, raw: object, within: Place = ()) -> list[Problem]:
    """Each fault once. `raw` is what was validated, and `within` its place in the file."""
    details = error.errors(include_url=False)
    # A misspelt key is one mistake, not an unknown key and a missing one.
    misspelt = {
        (*detail["loc"][:-1], nearest(str(detail["loc"][-1]), detail["input"].known))
        for detail in details
        if isinstance(detail["input"], UnknownKey)
    }
    problems = {}
    for detail in details:
        if detail["type"] == "missing" and detail["loc"] in misspelt:
            continue
        fault = _explain(detail)
        place = (*within, *_as_typed(detail["loc"], raw), *([fault.key] if fault.key else []))
        problems[place, str(fault.cause)] = Problem(fault.cause, fault.remedy, place)
    return list(problems.values())


def entry(raw: object, key: str) -> Any:
    """The value of a key in data that is not validated yet, or None."""
    if not isinstance(raw, (dict, Mapping)):
        return None
    if key in raw:
        return raw[key]
    wanted = key.casefold()
    for name, value in raw.items():
        if str(name).strip().casefold() == wanted:
            return value
    return None


def _as_typed(location: Place, raw: Any) -> Place:
    """The location up to where the file's own nesting ends: one value that serves x and y is one place."""
    for depth, part in enumerate(location):
        if isinstance(raw, Mapping):
            raw = entry(raw, str(part))
        elif isinstance(raw, list | tuple) and isinstance(part, int) and part < len(raw):
            raw = raw[part]
        else:
            return location[:depth]
    return location


def _explain(detail: ErrorDetails) -> Invalid:
    kind, raised = detail["type"], detail.get("ctx", {}).get("error")
    key = str(detail["loc"][-1]) if detail["loc"] else ""
    if isinstance(raised, Invalid):
        return raised
    if isinstance(detail["input"], UnknownKey):
        return Invalid(_("Unknown key '{key}'.", key=key), suggestion(key, detail["input"].known))
    if kind == "missing":
        return Invalid(_("The key '{key}' is missing.", key=key), _("Add it."))
    if kind in ("model_type", "dict_type", "model_attributes_type"):
        return Invalid(_("This must be a set of keys and values."), _("Write it as {example}.", example="{key: value}"))
    if kind in ("list_type", "tuple_type"):
        return Invalid(_("This must be a list."), _("Start each item with '- ', or write [one, two]."))
    if kind == "too_short":
        return Invalid(_("The list is too short."), _("Give at least {least}.", least=detail["ctx"]["min_length"]))
    if kind in ("bool_type", "bool_parsing"):
        return Invalid(_("This is a yes-or-no setting."), _("Write true or false."))
    return Invalid(_("The value is not valid: {reason}.", reason=detail["msg"]), _("Correct it."))
