"""What can be wrong with `records` and `nonlinear` once the codes are known."""

from __future__ import annotations

from collections.abc import Iterator

from sismo.errors import Problem, suggestion
from sismo.model.building import Building
from sismo.model.motions import drifts_of, motion_of
from sismo.rules.registry import installed
from sismo.text import _


def motion_problems(building: Building) -> Iterator[Problem]:
    read = {"records": all(map(motion_of, building.records)), "nonlinear": all(map(drifts_of, building.nonlinear))}
    for key, is_read in read.items():
        if not is_read:
            yield Problem(_("The files have not been read."), _("Load the building with sismo.load."), (key,))
        for entry in getattr(building, key):
            if entry.code and not any(map(entry.serves, known := list(installed().codes))):
                cause = _("No installed plugin offers the code '{name}'.", name=entry.code)
                yield Problem(cause, suggestion(entry.code, known), (key,))
