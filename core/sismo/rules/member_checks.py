"""One finding for a clause that every member must meet."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from sismo.analysis.forces.member_forces import Group
from sismo.model.arrays import Floats, Ints, exceeds, last_of_each
from sismo.model.members import Members
from sismo.model.places import names_of
from sismo.model.ties import coarse
from sismo.model.units import NUMBER, Amount, Unit
from sismo.rules.code import Code
from sismo.rules.findings import Finding, MemberRatios, amended, at_least, at_most, needs_input, not_applicable
from sismo.text import Text, _, sentences

# Stands for a ratio with no bound, as where there is no strength.
_UNBOUNDED = 999.0


def every_member(
    code: Code[Any],
    where: Group | Members,
    value: ArrayLike,
    limit: ArrayLike,
    message: Text | str = "",
    *,
    unit: Unit = NUMBER,
    minimum: bool = False,
    applies: ArrayLike = True,
    cases: Sequence[Text | str] = (),
    lacking: Sequence[str] = ("sections[].bars",),
    steps: Callable[[tuple[int, ...]], Iterable[float]] = lambda _at: (),
) -> Finding:
    """Whether `value` is at most `limit` wherever the clause `applies`; at least, if it is a `minimum`.

    The arrays broadcast. Their last axis runs over a group's stations, or over members, and the one before it over
    the `cases`. NaN marks what the file lacks, and `lacking` names its keys. The finding is the worst member's, with
    the `steps` of that index of the arrays, and it carries every member's ratio for the report.
    """
    members, owner = (where.members, where.member) if isinstance(where, Group) else (where, np.arange(len(where)))
    value, limit, applies = np.asarray(value, float), np.asarray(limit, float), np.asarray(applies, bool)
    every = np.broadcast(value, limit, applies, owner)
    if not (every.size and applies.any()):
        return not_applicable(sentences(message, _("It applies to no member of this building.")))
    asked, given = (limit, value) if minimum else (value, limit)
    ratio = _ratios(asked, given)
    unknown = np.isnan(ratio)
    # A failure outranks what is unknown, and that outranks a pass.
    rank = (2 * exceeds(ratio, 1.0) + unknown + 1) * applies
    size = coarse(np.where(unknown, np.fmax(asked, 0.0), ratio))
    index = _worst_of_each(_filled(rank, every.shape), _filled(size, every.shape), owner)
    value, limit, ratio, rank, size = (_filled(one, every.shape)[index] for one in (value, limit, ratio, rank, size))
    named = [cases[case] for case in index[-2].tolist()] if len(cases) else [""] * len(ratio)
    table = MemberRatios(members[owner[index[-1]]], value, limit, ratio, named, message)
    first = int(np.lexsort((-size, -rank))[0])

    told = sentences(message, _("Under {case}.", case=named[first]) if named[first] else "", _tally(table))
    if np.isnan(ratio[first]):
        most = Amount((limit if minimum else value)[first], unit)
        demand = _("The greatest demand is {demand}.", demand=most) if size[first] else ""
        finding = needs_input(*lacking, why=sentences(demand, told))
    else:
        found, bound = np.nan_to_num([value[first], limit[first]], posinf=_UNBOUNDED)
        at = tuple(int(axis[first]) for axis in index)
        finding = (at_least if minimum else at_most)(found, bound, told, unit=unit, steps=steps(at))
    member = table.members[first : first + 1]
    storey, name = code.floors.names[member.storey[0]], names_of(code.building, member)[0]
    return amended(finding, unit=unit, limit_is_minimum=minimum, storey=storey, member=name, members=table)


def _filled(values: NDArray[Any], shape: tuple[int, ...]) -> NDArray[Any]:
    return values if values.shape == shape else np.full(shape, values)


def _ratios(asked: Floats, given: Floats) -> Floats:
    with np.errstate(divide="ignore", invalid="ignore"):
        ratio = np.where(given <= 0, _UNBOUNDED * np.sign(asked - given), asked / given)
    return ratio.clip(0.0, _UNBOUNDED)


def _worst_of_each(rank: Ints, size: NDArray[np.float32], owner: Ints) -> tuple[Ints, ...]:
    """The index of each member's highest rank, and then greatest size; the first, in a tie. A rank of 0 is left out."""
    ranks, sizes = rank.reshape(-1, len(owner)), size.reshape(-1, len(owner))
    highest = ranks.max(axis=0)
    places = highest.nonzero()[0]
    rows = np.where(ranks == highest, sizes, -1.0).argmax(axis=0)
    worst = rows[places] * len(owner) + places
    if (owner[1:] <= owner[:-1]).any():  # Some members have several stations.
        worst = worst[np.lexsort((-worst, size.flat[worst], rank.flat[worst]))]
        worst = worst[last_of_each(owner[worst % len(owner)])]
    return np.unravel_index(worst, rank.shape)


def _tally(table: MemberRatios) -> Text | str:
    count, failing, unknown = len(table.ratio), int(exceeds(table.ratio, 1.0).sum()), int(np.isnan(table.ratio).sum())
    return sentences(
        _("{failing} of {count} fail.", failing=failing, count=count) if failing else "",
        _("{unknown} of {count} cannot be checked.", unknown=unknown, count=count) if unknown else "",
        "" if failing or unknown else _("The worst of {count}.", count=count),
    )
