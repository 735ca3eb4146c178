"""Where joints may be: points of the plan at rows of the height. A joint's key joins its row and its point."""

from __future__ import annotations

import numpy as np
import shapely

from sismo import limits
from sismo.frozen import frozen
from sismo.model.arrays import Floats, Ints, distinct, runs
from sismo.model.building import Building
from sismo.model.floors import Floors, LaidSlab
from sismo.model.members import floor_levels
from sismo.model.noding import PIECES_PER_JOINT, TOLERANCE, merge_points, split

_POINT_BITS = 32
# Walls are cut into at least this many rows per storey, and into strips about as wide as such a row is high.
_ROWS, _MOST_STRIPS = 4, 8
SLAB_MESH = 1.25


@frozen
class Chains:
    """The joints along members, in order: each one's member and key."""

    member: Ints
    keys: Ints


class Lattice:
    """A stretch of the plan is cut the same way in every storey, so that whatever meets on it shares its joints."""

    def __init__(self, building: Building, floors: Floors, slabs: list[LaidSlab]) -> None:
        layout = floors.layout
        self.levels = _rows(building, floors, slabs)
        self.floor_rows = self.row(floor_levels(building))
        self.points = layout.points
        edges = [sides_of(slab.shape) for slab in slabs]
        self.add(np.concatenate([np.zeros((0, 2)), *(edge[:, 0] for edge in edges)]))
        if walls := layout.walls + layout.spandrels:
            self._subdivide(walls.ends, floors.heights.mean() / _ROWS, _MOST_STRIPS)
        if slabs:
            self._subdivide(np.concatenate([layout.beams.ends, layout.landings.ends, *edges]), SLAB_MESH, 1000)

    def row(self, elevations: Floats) -> Ints:
        return np.searchsorted((self.levels[1:] + self.levels[:-1]) / 2, elevations)

    def point(self, coordinates: Floats) -> Ints:
        """The nearest of the points, for coordinates of any shape."""
        known, wanted = (np.ascontiguousarray(at, float).view(complex).ravel() for at in (self.points, coordinates))
        order = np.argsort(known)
        found = order[np.searchsorted(known[order], wanted).clip(max=len(known) - 1)]
        if (missed := known[found] != wanted).any():
            others, which = np.unique(wanted[missed], return_inverse=True)
            tree = shapely.STRtree(shapely.points(self.points))
            found[missed] = tree.nearest(shapely.points(others.real, others.imag))[which]
        return found.reshape(coordinates.shape[:-1])

    def add(self, coordinates: Floats) -> None:
        """Those that are not there yet."""
        if len(coordinates):
            fresh = coordinates[np.linalg.norm(self.points[self.point(coordinates)] - coordinates, axis=1) > TOLERANCE]
            self.points = np.concatenate([self.points, merge_points(fresh)[0] if len(fresh) else fresh])

    @staticmethod
    def key(row: Ints | int, point: Ints) -> Ints:
        return (row << _POINT_BITS) + point

    @staticmethod
    def row_and_point(keys: Ints) -> tuple[Ints, Ints]:
        return keys >> _POINT_BITS, keys & (2**_POINT_BITS - 1)

    def coordinates(self, keys: Ints) -> Floats:
        row, point = self.row_and_point(keys)
        at = np.empty((*keys.shape, 3))
        at[..., 0], at[..., 1], at[..., 2] = self.points[:, 0][point], self.points[:, 1][point], self.levels[row]
        return at

    def pieces(self, ends: Floats) -> tuple[Ints, Ints]:
        """Segments of the plan cut at every point: each piece's segment, and its two points."""
        return split(self.points, self.point(ends))

    def along(self, ends: Floats, elevations: Floats) -> Chains:
        """For horizontal members."""
        member, pieces = self.pieces(ends)
        # Each piece's start, and the last one's end too.
        is_kept = np.column_stack([np.ones(len(member), bool), np.diff(member, append=-1) != 0]).ravel()
        member, point = member.repeat(2)[is_kept], pieces.ravel()[is_kept]
        return Chains(member, self.key(self.row(elevations)[member], point))

    def up(self, at: Floats, elevations: Floats) -> Chains:
        """For upright members."""
        bottom, top = self.row(elevations).T
        limits.JOINTS.check((top - bottom).sum() / PIECES_PER_JOINT)
        member, step = runs(top - bottom + 1)
        return Chains(member, self.key(bottom[member] + step, self.point(at)[member]))

    def between(self, ends: Floats, elevations: Floats) -> Chains:
        """For members with joints at their ends alone, as inclined ones have."""
        return Chains(np.repeat(np.arange(len(ends)), 2), self.key(self.row(elevations), self.point(ends)).ravel())

    def _subdivide(self, ends: Floats, size: float, most: int) -> None:
        start, end = self.points[np.unique(np.sort(self.pieces(ends)[1], axis=1), axis=0)].transpose(1, 0, 2)
        parts = np.ceil(np.linalg.norm(end - start, axis=1) / size - 1e-6).clip(1, most).astype(int)
        limits.JOINTS.check(parts.sum())
        stretch, step = runs(parts - 1)
        self.add(start[stretch] + (end - start)[stretch] * ((step + 1) / parts[stretch])[:, None])


def sides_of(shape: shapely.Geometry) -> Floats:
    rings = [shapely.get_coordinates(ring) for ring in shapely.get_rings(shapely.get_parts(shape))]
    return np.concatenate([np.stack([ring[:-1], ring[1:]], axis=1) for ring in rings])


def _rows(building: Building, floors: Floors, slabs: list[LaidSlab]) -> Floats:
    """The floors, every level at which a member ends, and enough rows between them."""
    layout, main = floors.layout, floor_levels(building)
    kinds = (layout.columns, layout.stubs, layout.landings, layout.walls, layout.spandrels, layout.braces)
    typed = distinct(np.concatenate([*(kind.levels.ravel() for kind in kinds), [slab.level for slab in slabs]]))
    typed = typed[np.abs(typed[:, None] - main).min(axis=1) > TOLERANCE]
    fixed = np.sort(np.append(main, typed[np.diff(typed, prepend=-np.inf) > TOLERANCE])) if len(typed) else main
    if not (layout.walls or layout.spandrels or layout.infills):
        return fixed
    gaps, storey = np.diff(fixed), (np.searchsorted(main, fixed[1:]) - 1).clip(min=0)
    parts = np.ceil(_ROWS * gaps / floors.heights[storey] - 1e-6).clip(1, _ROWS).astype(int)
    gap, step = runs(parts)
    return np.append(fixed[gap] + gaps[gap] * step / parts[gap], fixed[-1])
