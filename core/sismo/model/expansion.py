"""The file's shorthand for members, expanded: every column, beam, wall, brace and infill of every storey."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

import numpy as np
import shapely

from sismo.errors import Problem
from sismo.model.arrays import Bools, Floats, Ints, distinct, distinct_rows, is_among, last_of_each
from sismo.model.building import Building, source_of
from sismo.model.entries import Beam, Column, Span
from sismo.model.fields import DIRECTIONS
from sismo.model.layout import Layout, neighbours
from sismo.model.members import Members, floor_levels, members_of, storeys_of
from sismo.model.noding import TOLERANCE, crossings, merge_points, split
from sismo.text import _

# A grid beam whose middle is this far outside the typed plan, in metres, would span a courtyard.
_OVER_THE_VOID = 0.5


def lay_out(building: Building) -> Layout:
    columns = members_of(building, building.columns, [_column_rows(building, entry) for entry in building.columns])
    nothing = columns[:0]
    beams, walls, braces = (
        members_of(building, entries, [_span_rows(building, entry, columns) for entry in entries])
        if entries
        else nothing
        for entries in (building.beams, building.walls, building.braces)
    )
    kinds = {"columns": columns, "beams": beams, "walls": walls, "braces": braces}
    if problems := [*_empty_beam_entries(building, beams), *_outside_their_storey(building, kinds)]:
        raise source_of(building).error(*problems)

    points, numbered = _numbered(columns, beams, walls, braces)
    column_keys = columns.storey * len(points) + numbered[0][:, 0]
    columns = replace(columns, ends=points.take(numbered[0], axis=0))[_latest(columns, numbered[0])]
    beams, beams_pass_points = _spans(beams, points, numbered[1], column_keys)
    if walls:
        walls = _joined(_pieces(walls, points, numbered[2]), [entry.factors for entry in building.walls])
    is_column, is_beam, is_wall = _are_main(building, columns, beams, walls)
    return Layout(
        points=points,
        columns=columns[is_column],
        beams=beams[is_beam],
        walls=walls[is_wall],
        infills=_infills(building, columns[is_column]) if building.infills else nothing,
        braces=replace(braces, ends=points[numbered[3]]),
        stubs=columns[~is_column],
        landings=beams[~is_beam],
        spandrels=walls[~is_wall],
        beams_pass_points=beams_pass_points,
    )


def _numbered(*kinds: Members) -> tuple[Floats, list[Ints]]:
    """The points where columns, beams, walls and braces end, or beams and walls cross; and each member's two."""
    ends, firsts = np.concatenate([kind.ends for kind in kinds]), [*accumulate(map(len, kinds), initial=0)]
    # Storeys repeat their members' places.
    sample, place = distinct_rows(ends.reshape(-1, 4))
    spans = ends[sample[np.bincount(place[firsts[1] : firsts[3]], minlength=len(sample)) > 0]]
    points, numbers = merge_points(np.concatenate([ends[sample].reshape(-1, 2), crossings(spans)]))
    numbers = numbers[: 2 * len(sample)].reshape(-1, 2).take(place, axis=0)
    return points, [numbers[low:high] for low, high in pairwise(firsts)]


def _column_rows(building: Building, entry: Column) -> tuple[Ints, Floats]:
    grid = building.grid
    at = np.array(entry.at or ([(x, y) for x in grid.x.values() for y in grid.y.values()] if grid else []))
    storeys = storeys_of(building, entry)
    return np.array(storeys).repeat(len(at)), np.concatenate([at[:, None].repeat(2, axis=1)] * len(storeys))


def _span_rows(building: Building, entry: Span, columns: Members) -> tuple[Ints, Floats]:
    storeys = storeys_of(building, entry)
    if not isinstance(entry, Beam) or entry.start is not None:
        return np.array(storeys), np.tile(np.array([entry.start, entry.end]), (len(storeys), 1, 1))
    alike: dict[object, Floats] = {}
    spans = []
    order = columns.storey.argsort(kind="stable")
    centres, firsts = columns.centre[order], np.searchsorted(columns.storey[order], range(len(building.storeys) + 1))
    for index in storeys:
        at = centres[firsts[index] : firsts[index + 1]]
        if (key := (at.tobytes(), building.storeys[index].plan)) not in alike:
            alike[key] = _grid_spans(building, index, at, entry)
        spans.append(alike[key])
    return np.repeat(storeys, [len(part) for part in spans]), np.concatenate(spans)


def _grid_spans(building: Building, storey: int, at: Floats, entry: Beam) -> Floats:
    if not len(at):
        return np.zeros((0, 2, 2))
    grid = building.grid
    lines = {"x": list(grid.y.values()), "y": list(grid.x.values())} if grid else {}
    directions = [entry.direction] if entry.direction else DIRECTIONS
    spans = np.concatenate([neighbours(at, direction, lines.get(direction) or None) for direction in directions])
    outline = building.storeys[storey].plan or building.plan
    if outline is None:
        return spans
    start, middle, end = (
        shapely.dwithin(shapely.Polygon(outline), shapely.points(where), _OVER_THE_VOID)
        for where in (spans[:, 0], spans.mean(axis=1), spans[:, 1])
    )
    return spans[middle | ~(start & end)]


def _empty_beam_entries(building: Building, beams: Members) -> Iterator[Problem]:
    for index in np.flatnonzero(np.bincount(beams.entry, minlength=len(building.beams)) == 0).tolist():
        cause = _("These beams find no two columns on a grid line to join.")
        yield Problem(cause, _("Give 'from' and 'to', or put the columns on the grid."), ("beams", index))


def _outside_their_storey(building: Building, kinds: dict[str, Members]) -> Iterator[Problem]:
    """Only members of the lowest storey may reach below its foot."""
    levels = floor_levels(building)
    for kind, members in kinds.items():
        if not members:
            continue
        foot = np.where(members.storey == 0, -np.inf, levels[members.storey])
        bottom, top = members.levels.T
        wrong = (bottom < foot - TOLERANCE) | (top > levels[members.storey + 1] + TOLERANCE)
        for index in distinct(members.entry[wrong | ((kind != "beams") & (top - bottom <= 2 * TOLERANCE))]).tolist():
            cause = _("This member does not lie within its storey, with its top above its bottom.")
            yield Problem(cause, _("Measure its heights from the foot of the storey."), (kind, index))


def _latest(members: Members, ends: Ints, rows: Ints | slice = slice(None)) -> Ints:
    """Of these rows, sorted by storey and place. Where entries put members in one place, the later one stays."""
    bottom, top = np.round(members.levels / TOLERANCE).astype(np.intp).T
    levels = (bottom * 2**32 + top)[rows]
    heights = np.searchsorted(distinct(levels), levels)
    size = int(ends.max(initial=0)) + 1
    low, high = np.minimum(*ends.T), np.maximum(*ends.T)
    return last_of_each(
        ((members.storey[rows] * size + low) * size + high) * (int(heights.max(initial=0)) + 1) + heights
    )


def _pieces(members: Members, points: Floats, ends: Ints) -> Members:
    """Members cut at every point."""
    owner, pieces = split(points, ends)
    return replace(members[owner], ends=points[np.sort(pieces, axis=1)])[_latest(members, pieces, owner)]


def _spans(beams: Members, points: Floats, ends: Ints, column_keys: Ints) -> tuple[Members, bool]:
    """Beams cut at the columns of their storey, and where a later entry takes over; and whether any passed a point."""
    owner, pieces = split(points, ends)
    latest = _latest(beams, pieces, owner)
    if pass_points := bool((owner[1:] == owner[:-1]).any()):
        owner, pieces = _rejoined(beams.storey[owner] * len(points), owner, pieces, np.sort(latest), column_keys)
        latest = _latest(beams, pieces, owner)
    spans = np.column_stack([np.minimum(*pieces.T), np.maximum(*pieces.T)])
    return replace(beams[owner[latest]], ends=points.take(spans[latest], axis=0)), pass_points


def _rejoined(storey_keys: Ints, owner: Ints, pieces: Ints, kept: Ints, column_keys: Ints) -> tuple[Ints, Ints]:
    """The kept pieces of each beam, joined again wherever no column stands between them."""
    owner, pieces = owner[kept], pieces[kept]
    starts = is_among(storey_keys[kept] + pieces[:, 0], column_keys)
    starts[0] = True
    starts[1:] |= (owner[1:] != owner[:-1]) | (kept[1:] != kept[:-1] + 1)
    first = np.flatnonzero(starts)
    last = np.append(first[1:], len(owner)) - 1
    return owner[first], np.column_stack([pieces[first, 0], pieces[last, 1]])


def _joined(pieces: Members, factors: Sequence[object]) -> Members:
    """Pieces of wall that continue one another, with the same thickness and material, as whole walls."""
    ends, tangents, kept = pieces.ends.copy(), pieces.tangent, []
    open_ends: dict[tuple[object, ...], list[int]] = {}
    # Pieces come sorted by storey and starting point, so each one follows the piece that it continues.
    for row in range(len(pieces)):
        make = (
            *pieces.levels[row],
            pieces.b[row],
            pieces.modulus[row],
            pieces.unit_weight[row],
            factors[pieces.entry[row]],
        )
        before = open_ends.get((*make, *ends[row, 0]), [])
        wall = next((other for other in before if tangents[other] @ tangents[row] > 1 - 1e-8), row)
        if wall == row:
            kept.append(row)
        ends[wall, 1] = ends[row, 1]
        open_ends.setdefault((*make, *ends[row, 1]), []).append(wall)
    walls = replace(pieces, ends=ends)[np.array(kept, dtype=np.intp)]
    return replace(walls, h=walls.length)


def _are_main(building: Building, columns: Members, beams: Members, walls: Members) -> tuple[Bools, Bools, Bools]:
    """The columns that cross mid-height, the beams at a floor, and the walls that reach from foot to floor."""
    levels = floor_levels(building)
    middle = (levels[columns.storey] + levels[columns.storey + 1]) / 2
    is_column = (columns.levels[:, 0] <= middle + 1e-6) & (columns.levels[:, 1] > middle + 1e-6)
    is_wall = (walls.levels[:, 0] < levels[walls.storey] + TOLERANCE) & (
        walls.levels[:, 1] > levels[walls.storey + 1] - TOLERANCE
    )
    # A storey that has none of them stands on whatever it has.
    held = np.bincount(np.append(columns.storey[is_column], walls.storey[is_wall]), minlength=len(levels)) > 0
    return (
        is_column | ~held[columns.storey],
        beams.levels[:, 0] > levels[beams.storey + 1] - TOLERANCE,
        is_wall | ~held[walls.storey],
    )


def _infills(building: Building, columns: Members) -> Members:
    rows = []
    for index, entry in enumerate(building.infills):
        storeys = storeys_of(building, entry)
        panels = [_panels(building, index, storey, columns.ends[columns.storey == storey, 0]) for storey in storeys]
        rows.append((np.repeat(storeys, [len(part) for part in panels]), np.concatenate(panels)))
    infills = members_of(building, building.infills, rows)
    places = np.column_stack([infills.storey, infills.centre])
    return infills[last_of_each(np.unique(places, axis=0, return_inverse=True)[1].ravel())]


def _panels(building: Building, index: int, storey: int, at: Floats) -> Floats:
    """An infill's span, cut at the columns along it."""
    entry = building.infills[index]
    line = shapely.LineString([entry.start, entry.end])
    on_line = at[shapely.dwithin(line, shapely.points(at), TOLERANCE)]
    stations = shapely.line_locate_point(line, shapely.points(on_line))
    if len(on_line) < 2 or np.ptp(stations) < line.length - 2 * TOLERANCE:
        cause = _("In storey {name}, this infill lacks a column at one end.", name=building.storeys[storey].name)
        raise source_of(building).error(Problem(cause, _("Correct 'from' or 'to'."), ("infills", index)))
    on_line = on_line[np.argsort(stations)]
    return np.stack([on_line[:-1], on_line[1:]], axis=1)
