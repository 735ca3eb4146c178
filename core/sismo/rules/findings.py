"""What a rule says of a building, and the functions that make each kind of finding."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, Literal, TypedDict, Unpack

from sismo.frozen import frozen
from sismo.model.arrays import Floats, exceeds
from sismo.model.fields import Direction
from sismo.model.members import Members
from sismo.model.units import NUMBER, Amount, Unit
from sismo.rules.plots import Plot
from sismo.rules.values import Value, traced
from sismo.text import Text, _, sentences

# From the most pressing to the least.
Status = Literal["fail", "needs_review", "needs_input", "pass", "info", "not_applicable"]
Verdict = Literal["fail", "incomplete", "pass"]


class Details(TypedDict, total=False):
    """What any finding may carry. `steps` are further values to print, and to search for unconfirmed figures.

    `flag` is one word that keeps an `info` in the reader's sight, such as "irregular". `procedural` marks a ratio
    that measures the analysis or a choice, not the building, such as a count of records.
    """

    direction: Direction | None
    storey: str | None
    steps: Iterable[float]
    flag: Text | str
    plots: Sequence[Plot]
    procedural: bool


@frozen(eq=False)
class MemberRatios:
    """Each member under the case that governs it. NaN stands for what the file lacks."""

    members: Members
    demand: Floats
    limit: Floats
    ratio: Floats
    cases: Sequence[Text | str]
    about: Text | str = ""


@frozen
class Finding:
    """Rules make these with the functions below; the runner adds `rule`, `clause`, `title` and `remedy`."""

    status: Status
    message: Text | str = ""
    direction: Direction | None = None
    storey: str | None = None
    demand: float | None = None
    limit: float | None = None
    ratio: float | None = None
    unit: Unit = NUMBER
    limit_is_minimum: bool = False
    # The values that it names; `steps` adds all that those rest on.
    grounds: tuple[Value, ...] = ()
    flag: Text | str = ""
    plots: Sequence[Plot] = ()
    procedural: bool = False
    # Of a clause on every member: the one that governs, and them all.
    member: str | None = None
    members: MemberRatios | None = None
    # The keys that would each settle a `needs_input`.
    needs: tuple[str, ...] = ()
    # Whether the engineer's statement settles a `needs_review`, and the statement that did.
    attestable: bool = False
    statement: str | None = None
    rule: str = ""
    clause: str = ""
    title: Text | str = ""
    remedy: Text | str = ""

    @property
    def summary(self) -> Text | str:
        """The finding in words: its numbers, its message, and the statement that settled it."""
        parts: list[Text | str] = [self.message]
        if self.demand is not None and self.limit is not None:
            demand, limit = Amount(self.demand, self.unit), Amount(self.limit, self.unit)
            if self.limit_is_minimum:
                parts.insert(0, _("{demand} against a minimum of {limit}.", demand=demand, limit=limit))
            else:
                parts.insert(0, _("{demand} against a limit of {limit}.", demand=demand, limit=limit))
        if self.statement:
            parts.insert(0, _("Engineer's statement: “{statement}”", statement=self.statement))
        return sentences(*parts)

    @property
    def steps(self) -> tuple[Value, ...]:
        return tuple(traced(self.grounds))

    @property
    def unconfirmed(self) -> list[Value]:
        return [value for value in self.steps if value.unconfirmed]


def amended(finding: Finding, **changes: object) -> Finding:
    """`dataclasses.replace`, in a fifth of the time; every finding passes through here."""
    copy = object.__new__(Finding)
    vars(copy).update(vars(finding), **changes)
    return copy


def place_of(finding: Finding) -> str:
    return " ".join(part for part in (finding.storey, finding.member, finding.direction) if part)


def verdict_of(statuses: Iterable[str]) -> Verdict:
    """From findings' statuses, or from codes' verdicts. Nothing checked is never a pass."""
    found = set(statuses)
    if "fail" in found:
        return "fail"
    return "incomplete" if found & {"needs_input", "needs_review", "incomplete"} or "pass" not in found else "pass"


def at_most(
    demand: float,
    limit: float,
    message: Text | str = "",
    *,
    unit: Unit | None = None,
    strict: bool = False,
    **details: Unpack[Details],
) -> Finding:
    """Passes if `demand ≤ limit`, or `<` if strict. `unit` defaults to that of a `Value` among the two."""
    passes = exceeds(limit, demand) if strict else not exceeds(demand, limit)
    return _compared(bool(passes), demand, limit, _quotient(demand, limit), message, unit, details)


def at_least(
    provided: float,
    least: float,
    message: Text | str = "",
    *,
    unit: Unit | None = None,
    strict: bool = False,
    **details: Unpack[Details],
) -> Finding:
    """Passes if `provided ≥ least`, or `>` if strict. The ratio is `least / provided`, so that above 1 fails."""
    passes = exceeds(provided, least) if strict else not exceeds(least, provided)
    ratio = _quotient(least, provided)
    return _compared(bool(passes), provided, least, ratio, message, unit, details, limit_is_minimum=True)


def decided(passes: bool, message: Text | str, **details: Unpack[Details]) -> Finding:
    """A pass or a fail with no numbers to compare."""
    return _finding("pass" if passes else "fail", message, details)


def info(message: Text | str, **details: Unpack[Details]) -> Finding:
    """A classification, or a value to carry into design."""
    return _finding("info", message, details)


def not_applicable(reason: Text | str, **details: Unpack[Details]) -> Finding:
    return _finding("not_applicable", reason, details)


def needs_input(*keys: str, why: Text | str | None = None, **details: Unpack[Details]) -> Finding:
    """Any one of `keys` would let the clause be decided."""
    message = _("Add {key}.", key=keys[0]) if len(keys) == 1 else _("Add one of: {keys}.", keys=keys)
    return _finding("needs_input", sentences(why or "", message), details, needs=keys)


def needs_review(question: Text | str, **details: Unpack[Details]) -> Finding:
    """For the engineer to judge; a statement under `attest` settles it."""
    return _finding("needs_review", question, details, attestable=True)


def undecided(reason: Text | str, **details: Unpack[Details]) -> Finding:
    """A `needs_review` that no statement settles: the verdict rests on something that was not checked."""
    return _finding("needs_review", reason, details)


def _quotient(above: float, below: float) -> float | None:
    return float(above) / float(below) if below > 0 else None


def _compared(
    passes: bool,
    demand: float,
    limit: float,
    ratio: float | None,
    message: Text | str,
    unit: Unit | None,
    details: Details,
    **more: object,
) -> Finding:
    if not (math.isfinite(demand) and math.isfinite(limit)):
        raise ArithmeticError(f"cannot compare {float(demand)} with {float(limit)}")
    if unit is None:
        unit = next((value.unit for value in (demand, limit) if isinstance(value, Value)), NUMBER)
    details = {**details, "steps": [*details.get("steps", ()), demand, limit]}
    ratio = min(ratio, 1.0) if passes and ratio is not None else ratio
    numbers = {"demand": float(demand), "limit": float(limit), "ratio": ratio, "unit": unit}
    return _finding("pass" if passes else "fail", message, details, **numbers, **more)


def _finding(status: Status, message: Text | str, details: Details, **more: object) -> Finding:
    if unknown := details.keys() - Details.__optional_keys__:
        raise TypeError(f"a finding has no {sorted(unknown)}")
    fields: dict[str, Any] = {**details, **more}
    grounds = [value for value in fields.pop("steps", ()) if isinstance(value, Value)]
    return Finding(status, message, grounds=(*grounds, *_values_in([message])), **fields)


def _values_in(items: Iterable[object]) -> Iterator[Value]:
    for item in items:
        if isinstance(item, Value):
            yield item
        elif isinstance(item, Text):
            yield from _values_in(item.arguments.values())
        elif isinstance(item, (list, tuple)):
            yield from _values_in(item)
