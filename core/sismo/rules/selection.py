"""Which entries of a file's `codes` are wanted, and their parameters, validated by their plugins."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from sismo.errors import Invalid, Place, Problem, suggestion
from sismo.frozen import frozen
from sismo.model.fields import find_name, reading_in
from sismo.model.references import listed
from sismo.model.units import UnitSystem
from sismo.model.validation import entry, problems_of
from sismo.rules.code import Code
from sismo.rules.data_files import files_in
from sismo.rules.overrides import FILE, with_file
from sismo.rules.parameters import Parameters
from sismo.rules.registry import built_in, installed
from sismo.rules.source_model import model_rule
from sismo.rules.table_checks import table_rules
from sismo.rules.values import is_confirmed
from sismo.text import _


@frozen
class Chosen:
    """One entry: its code and parameters, or else the error that its plugin raised."""

    key: str
    code: type[Code[Any]] | None = None
    parameters: Parameters | None = None
    error: Exception | None = None


@dataclass
class Selection:
    chosen: list[Chosen] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    # Entries that no installed plugin offers.
    unknown: list[Problem] = field(default_factory=list)


def normal(key: object) -> str:
    return "".join(str(key).casefold().split())


def matches(name: str, key: str) -> bool:
    """Whether `id` or `id:edition` names this entry."""
    return normal(name) in (normal(key), normal(key).partition(":")[0])


def select(
    entries: Mapping[str, Any], names: Sequence[str] | None, units: UnitSystem, folder: Path | None
) -> Selection:
    """The entries that `names` ask for, or all of them, in the file's order."""
    selection = Selection()
    for name in names or ():
        if not any(matches(name, key) for key in entries):
            cause = _("The file has no entry '{name}' under 'codes'.", name=name)
            remedy = _("Add it, or choose among: {names}.", names=list(entries)) if entries else _("Add it.")
            selection.problems.append(Problem(cause, remedy, ("codes",)))
    seen = set()
    for key, raw in entries.items():
        if normal(key) in seen:
            selection.problems.append(
                Problem(_("The key '{key}' appears twice.", key=key), _("Keep one of them."), ("codes", key))
            )
        elif names is None or any(matches(name, key) for name in names):
            with reading_in(units), files_in(folder):
                _choose(selection, key, {} if raw is None else raw)
        seen.add(normal(key))
    return selection


def apply_setting(entries: dict[str, Any], name: str, keys: list[str], value: object) -> list[Problem]:
    """Set a parameter in every entry that `name` names, or in a new one if it names a single installed edition."""
    targets = [key for key in entries if matches(name, key)] or [key for key in installed().codes if matches(name, key)]
    if len(targets) != 1 and not any(key in entries for key in targets):
        cause = _("The file has no entry '{name}' under 'codes'.", name=name)
        return [Problem(cause, _("Use one of: {names}.", names=targets or list(installed().codes)), ("codes",))]
    # Rule ids and figures have dots of their own.
    keys = [keys[0], ".".join(keys[1:])] if len(keys) > 2 and keys[0].casefold() in ("attest", "overrides") else keys
    for target in targets:
        entries[target] = _with(entries.get(target), keys, value)
    return []


def _with(held: object, keys: list[str], value: object) -> object:
    if not keys:
        return value
    if not isinstance(held, dict):
        held = {"x": held, "y": held} if held is not None and keys[0] in ("x", "y") else {}
    rest = {key: other for key, other in held.items() if key.casefold() != keys[0].casefold()}
    within = entry(held, keys[0])
    if keys[0].casefold() == "overrides" and isinstance(within, str):
        within = {FILE: within}
    return {**rest, keys[0]: _with(within, keys[1:], value)}


def _choose(selection: Selection, key: str, raw: object) -> None:
    place = ("codes", key)
    code = built_in(normal(key)) or next(
        (code for known, code in installed().codes.items() if normal(known) == normal(key)), None
    )
    if code is None:
        if error := installed().broken.get(normal(key).partition(":")[0]):
            selection.chosen.append(Chosen(normal(key), error=error))
        else:
            selection.unknown.append(unknown_code(key))
        return
    try:
        selection.problems += _unknown_names(code, raw, place)
        parameters = code.parameters_model.model_validate(raw)
        selection.chosen.append(Chosen(code.key(), code, _with_known_names(code, parameters)))
    except ValidationError as error:
        selection.problems += problems_of(error, raw, place)
    except Exception as error:  # The plugin's own fault.
        selection.chosen.append(Chosen(code.key(), code, error=error))


def unknown_code(key: str) -> Problem:
    known = list(installed().codes)
    editions = [other for other in known if matches(normal(key).partition(":")[0], other)]
    if editions:
        cause = _("'{name}' does not name an installed edition.", name=key)
        return Problem(cause, _("Use one of: {names}.", names=editions), ("codes", key))
    return Problem(_("No installed plugin offers the code '{name}'.", name=key), suggestion(key, known), ("codes", key))


@cache
def _known_names(code: type[Code[Any]], key: str) -> list[str]:
    if key == "irregularities":
        return list(code.irregularity_labels)
    if key == "attest":
        return [rule.id for rule in (*code.rules(), model_rule(code), *table_rules(code))]
    any_figure = code.parameters_model.overrides_any_figure
    return [name for name, figure in code.figures().items() if any_figure or not is_confirmed(figure.confirmed)]


def _unknown_names(code: type[Code[Any]], raw: object, place: Place) -> Iterator[Problem]:
    causes = {
        "irregularities": lambda name: _("'{name}' is not an irregularity of this code.", name=name),
        "attest": lambda name: _("'{name}' is not a rule of this code.", name=name),
        "overrides": lambda name: _("'{name}' is not an unconfirmed figure of this code.", name=name),
    }
    if code.parameters_model.overrides_any_figure:
        causes["overrides"] = lambda name: _("'{name}' is not a figure of this code.", name=name)
    for key in causes:
        typed = written = entry(raw, key)
        if key == "overrides":
            try:
                typed = with_file(written)
            except Invalid:  # Validation says why.
                continue
        names = list(typed) if isinstance(typed, Mapping) else listed(typed) or ([typed] if typed else [])
        for name in map(str, names):
            if _known(code, key, name) not in (known := _known_names(code, key)):
                where = (*place, key, *([name] if isinstance(written, Mapping) and name in written else []))
                yield Problem(causes[key](name), suggestion(name, known), where)


def _known(code: type[Code[Any]], key: str, name: str) -> str:
    with suppress(Invalid):
        return find_name(name, _known_names(code, key), "")
    return name


def _with_known_names(code: type[Code[Any]], parameters: Parameters) -> Parameters:
    """With labels, rule ids and figures in the plugin's own letter case."""
    update = {
        "irregularities": tuple(_known(code, "irregularities", name) for name in parameters.irregularities),
        "attest": {_known(code, "attest", name): text for name, text in parameters.attest.items()},
        "overrides": {_known(code, "overrides", name): value for name, value in parameters.overrides.items()},
    }
    return parameters.model_copy(update=update)
