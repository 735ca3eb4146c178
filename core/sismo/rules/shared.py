"""Pieces of rules that every code has in some form."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import Any

import numpy as np

from sismo.analysis.summary import DISAGREEMENT
from sismo.model.arrays import Floats, exceeds
from sismo.model.fields import DIRECTIONS, Direction
from sismo.model.units import LENGTH, SECONDS, Amount
from sismo.rules.code import Code
from sismo.rules.findings import Finding, amended, at_least, decided, needs_input, needs_review, not_applicable
from sismo.rules.values import Value
from sismo.text import _, sentences

# How much more than the seismic weight the dead and live load might be.
_HEAVIER = 1.5


def under_gravity(
    code: Code[Any], judge: Callable[[Floats], Iterable[Finding]], live_share: float = 1.0
) -> Iterator[Finding]:
    """The findings of `judge`, given each floor's dead load plus a share of its live load.

    Where the file gives only the seismic weight, a finding says that it used that, and needs input if half as much
    again would change its status. `judge` must yield the same sequence of findings whatever the loads.
    """
    floors = code.floors
    loads = floors.dead + live_share * floors.live
    if floors.has_loads.all():
        yield from judge(loads)
        return
    heavier = judge(np.where(floors.has_loads, loads, _HEAVIER * loads))
    for finding, bound in zip(judge(loads), heavier, strict=True):
        if finding.status == "fail" or (finding.status, finding.attestable) == (bound.status, bound.attestable):
            note = _("The seismic weight stands in for dead plus live load.")
            yield amended(finding, message=sentences(finding.message, note))
        else:
            why = _("The outcome depends on the dead and live loads; give both in place of the weight.")
            yield needs_input("storeys[].dead", why=why, direction=finding.direction, storey=finding.storey)


def typed_period_agrees(code: Code[Any], computed: Callable[[Direction], float]) -> Iterator[Finding]:
    """Compares a period that the user typed with the model's, where there are both."""
    typed = code.parameters.period
    directions = [way for way in DIRECTIONS if typed and typed[way] != "empirical" and code.analysis.has_stiffness]
    if not directions:
        yield not_applicable(_("There is no typed period to compare with a model's."))
    for direction in directions:
        periods = {"typed": Amount(typed[direction], SECONDS), "computed": Amount(computed(direction), SECONDS)}
        if exceeds(abs(periods["typed"].value / periods["computed"].value - 1), DISAGREEMENT):
            question = _(
                "The typed period is {typed} and the model's is {computed}: justify it, or remove it.", **periods
            )
            yield needs_review(question, direction=direction)
        else:
            yield decided(
                True, _("The typed period, {typed}, is near the model's, {computed}.", **periods), direction=direction
            )


def separation_is_kept(code: Code[Any], direction: Direction, required: Value, storey: str | None = None) -> Finding:
    """Compares the gap that a code asks for with `structure.separation`; without that, asks the engineer."""
    gaps = code.structure.separation
    if gaps is None:
        question = _(
            "Leave {required} to the boundary: give structure.separation, or state that it is kept.", required=required
        )
        return needs_review(question, direction=direction, storey=storey)
    gap = Value(gaps[direction], "s", LENGTH, about=_("Distance to the boundary"), origin="typed")
    return at_least(gap, required, direction=direction, storey=storey)
