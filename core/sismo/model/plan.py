"""A floor's plan, and the measures of its shape that irregularity tests use."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property

import numpy as np
import shapely

from sismo.frozen import frozen
from sismo.model.arrays import Floats, distinct
from sismo.model.fields import DIRECTIONS, Direction, axis
from sismo.model.layout import neighbours
from sismo.model.members import Members
from sismo.model.noding import TOLERANCE
from sismo.model.remembered import remembered


@frozen
class Notch:
    """A re-entrant corner or a recess. Its sizes are shares of the plan's dimension parallel to each.

    `depth` is the one of `x` and `y` that runs into the plan: for a corner, the smaller.
    """

    x: float
    y: float
    depth: float


@frozen
class Plan:
    """The outline of a floor and its openings."""

    outline: shapely.Polygon
    openings: tuple[shapely.Polygon, ...] = ()

    @cached_property
    def slab(self) -> shapely.Geometry:
        return shapely.difference(self.outline, shapely.union_all(self.openings)) if self.openings else self.outline

    @cached_property
    def area(self) -> float:
        """Net of openings."""
        return float(shapely.area(self.slab))

    @property
    def gross_area(self) -> float:
        """Inside the outline, openings included."""
        return self.outline.area

    def area_within(self, corners: Sequence[tuple[float, float]] | None) -> float:
        """Of the part of the slab inside an outline; all of it with none."""
        return float(shapely.area(shapely.intersection(self.slab, shapely.Polygon(corners)))) if corners else self.area

    @cached_property
    def corners(self) -> Floats:
        """The corners of the convex hull: whatever varies linearly over the floor peaks at one of them."""
        return shapely.get_coordinates(self.outline.convex_hull)[:-1]

    def limits(self, direction: Direction) -> tuple[float, float]:
        return self._bounds[axis(direction)], self._bounds[axis(direction) + 2]

    def dimension(self, direction: Direction) -> float:
        """The overall size along a direction."""
        low, high = self.limits(direction)
        return high - low

    @cached_property
    def centroid(self) -> Floats:
        return shapely.get_coordinates(shapely.centroid(self.slab))[0]

    @cached_property
    def radius_of_gyration(self) -> float:
        """Of a uniform slab, about the vertical through its centroid."""
        polar, slab = 0.0, self.slab
        is_whole = isinstance(slab, shapely.Polygon) and not shapely.get_num_interior_rings(slab)
        for ring in [slab] if is_whole else shapely.get_rings(shapely.get_parts(shapely.orient_polygons(slab))):
            points = shapely.get_coordinates(ring) - self.centroid
            one, other = points[:-1], points[1:]
            cross = one[:, 0] * other[:, 1] - one[:, 1] * other[:, 0]
            polar += float(cross @ (one**2 + one * other + other**2).sum(axis=1)) / 12
        return float(np.sqrt(abs(polar) / self.area))

    @cached_property
    def notches(self) -> tuple[Notch, ...]:
        """The pockets between the slab's edge and its convex hull. The steps of a stepped corner count as one."""
        edge = shapely.union_all(shapely.polygons(shapely.get_exterior_ring(shapely.get_parts(self.slab))))
        hull = shapely.convex_hull(edge)
        pockets = [part for part in shapely.get_parts(hull - edge) if not part.buffer(-TOLERANCE / 2).is_empty]
        touching = shapely.get_parts(shapely.union_all([pocket.buffer(TOLERANCE) for pocket in pockets]))
        groups = [[pocket for pocket in pockets if group.intersects(pocket)] for group in touching]
        return tuple(self._notch(shapely.union_all(group), hull) for group in groups)

    @property
    def largest_corner(self) -> float:
        """The lesser of a notch's two sizes, for the notch where that is largest; zero with none."""
        return max((min(notch.x, notch.y) for notch in self.notches), default=0.0)

    @property
    def opening_share(self) -> float:
        """Of the gross area."""
        return round(1 - self.area / self.gross_area, 12)

    @property
    def void_share(self) -> float:
        """Openings and notches over the enclosing rectangle. With no notch, however it tapers, the openings alone."""
        rectangle = self.dimension("x") * self.dimension("y")
        return round(1 - self.area / rectangle, 12) if self.notches else self.opening_share

    @cached_property
    def opening_sizes(self) -> tuple[tuple[float, float], ...]:
        """Each opening's size along x and y, as shares of the plan's dimensions. Openings that touch are one."""
        voids = shapely.get_parts(shapely.intersection(shapely.union_all(self.openings), self.outline))
        return tuple(self._shares(void) for void in voids if void.area > 0)

    @remembered
    def least_net_section(self, direction: Direction, *, of_outline: bool = False, projections: float = 0.0) -> float:
        """The narrowest cut through the slab along `direction`, as a share of the plan's dimension along it.

        With `of_outline`, as a share of the same cut's length from edge to edge of the convex hull, so that a
        plan that merely tapers has no narrow section. Cuts through a projection that has no neck, and holds less
        than the share `projections` of the slab, are left out.
        """
        along, other = axis(direction), 1 - axis(direction)
        stations = distinct(shapely.get_coordinates(self.slab)[:, other])
        wide = np.diff(stations) > TOLERANCE
        inset = 1e-6 * np.diff(stations)[wide]
        positions = np.sort(np.concatenate([stations[:-1][wide] + inset, stations[1:][wide] - inset]))
        cuts = np.empty((len(positions), 2, 2))
        cuts[:, :, along], cuts[:, :, other] = self.limits(direction), positions[:, None]
        lines = shapely.linestrings(cuts)
        net = shapely.length(shapely.intersection(lines, self.slab))
        gross = shapely.length(shapely.intersection(lines, self.outline.convex_hull) if of_outline else lines)
        before = np.append(0.0, np.cumsum(np.diff(positions) * (net[1:] + net[:-1]) / 2)) / self.area
        widening = [side >= np.maximum.accumulate(side) - TOLERANCE for side in (net, net[::-1])]
        tip = (widening[0] & (before < projections)) | (widening[1][::-1] & (before[-1] - before < projections))
        return float((net / gross)[~tip].min(initial=1.0))

    @cached_property
    def _bounds(self) -> tuple[float, float, float, float]:
        return self.outline.bounds

    def _shares(self, shape: shapely.Geometry) -> tuple[float, float]:
        left, bottom, right, top = shapely.bounds(shape)
        return float(right - left) / self.dimension("x"), float(top - bottom) / self.dimension("y")

    def _notch(self, pocket: shapely.Geometry, hull: shapely.Geometry) -> Notch:
        x, y = self._shares(pocket)
        points = shapely.get_coordinates(pocket)
        mouth = points[shapely.dwithin(shapely.points(points), shapely.boundary(hull), TOLERANCE / 10)]
        wide, tall = self._shares(shapely.multipoints(mouth))
        return Notch(x, y, depth=y if wide >= tall else x)


def enclosed_outline(columns: Members, beams: Members, walls: Members) -> shapely.Polygon | None:
    """The outline of one storey's centre lines, or None if they enclose no single floor.

    Where beams are few or absent, as under a flat slab, the lines between neighbouring columns stand in for them.
    """
    at, lines = columns.ends[:, 0], np.concatenate([beams.ends, walls.ends])
    hull = shapely.convex_hull(shapely.linestrings(np.concatenate([at, at, lines.reshape(-1, 2)])))
    if isinstance(hull, shapely.Polygon) and _is_edged(hull, beams):
        return hull
    supports = shapely.points(np.concatenate([at, walls.ends.reshape(-1, 2)]))
    for directions in ((), DIRECTIONS if len(at) else ()):
        extra = [neighbours(at, direction) for direction in directions]
        noded = shapely.union_all(shapely.linestrings(np.concatenate([lines, *extra])))
        floor = shapely.coverage_union_all(shapely.polygonize([noded]))
        if isinstance(floor, shapely.Polygon) and not floor.is_empty:
            outline = shapely.simplify(shapely.polygons(floor.exterior), 1e-6)
            if isinstance(outline, shapely.Polygon) and shapely.dwithin(outline, supports, TOLERANCE).all():
                return outline
    return None


def _is_edged(hull: shapely.Polygon, beams: Members) -> bool:
    """Whether beams run all round it, as they do in most frames: then their panels need not be found."""
    corners, (start, end) = shapely.get_coordinates(hull) @ [1, 1j], (beams.ends @ [1, 1j]).T[:, :, None]
    sides = corners[1:] - corners[:-1]
    off_start, off_end = (np.abs(((at - corners[1:]) / sides).imag) for at in (start, end))
    return bool(abs(beams.length[(off_start + off_end < 1e-12).any(axis=1)].sum() - np.abs(sides).sum()) < 1e-9)


def hull_outline(columns: Members, beams: Members, walls: Members) -> shapely.Polygon:
    """The convex hull of the centre lines; widened to the members' own width if they all lie on one line."""
    hull = shapely.multipoints(np.concatenate([columns.ends, beams.ends, walls.ends]).reshape(-1, 2)).convex_hull
    if isinstance(hull, shapely.Polygon) and not hull.buffer(-TOLERANCE).is_empty:
        return hull
    width = np.concatenate([columns.b, columns.h, walls.b]).max()
    return hull.buffer(max(width / 2, TOLERANCE), cap_style="square")
