"""Where members meet in plan: shared points, crossings, and the pieces between them."""

from __future__ import annotations

from functools import cached_property

import numpy as np
import shapely

from sismo import limits
from sismo.model.arrays import Floats, Ints, distinct_rows, kinds_of, lengths, runs

# Points closer than this, in metres, are one point.
TOLERANCE = 0.01
# At most so many pieces of members share a joint: counting them stops a runaway mesh before it is made.
PIECES_PER_JOINT = 8
_AT_ONCE, _PARALLEL = 200, 1e-9
# So many pairs are compared sooner than a tree is built.
_FEW_PAIRS = 100_000


def merge_points(coordinates: Floats) -> tuple[Floats, Ints]:
    """The distinct points, and which of them each coordinate pair is."""
    sample, which = kinds_of(coordinates @ np.array([1, 1j]))
    points = coordinates[sample] + 0.0
    one, other = _Boxes(points, points).meeting(points - 2 * TOLERANCE, points + 2 * TOLERANCE)
    is_near = lengths(points[one] - points[other]) <= TOLERANCE
    one, other, leader = one[is_near], other[is_near], np.arange(len(points))
    while (leader[one] > leader[other]).any():
        np.minimum.at(leader, one, leader[other])
    leads = leader == np.arange(len(points))
    return points[leads], (leads.cumsum() - 1)[leader[which]]


def crossings(segments: Floats) -> Floats:
    """The points where segments, given as (n, 2 ends, 2), cross."""
    low, high = np.minimum(segments[:, 0], segments[:, 1]), np.maximum(segments[:, 0], segments[:, 1])
    boxes, (starts, ends) = _Boxes(low, high), (segments @ np.array([1, 1j])).T
    spans, found = ends - starts, np.zeros(0, complex)
    for first in range(0, len(segments), _AT_ONCE):
        one, other = boxes.meeting(low[first : first + _AT_ONCE], high[first : first + _AT_ONCE])
        one, other = first + one[first + one < other], other[first + one < other]
        # The imaginary part of a conjugate's product is the cross product.
        apart, turn = (starts[other] - starts[one]).conj(), (spans[one].conj() * spans[other]).imag
        turn[np.abs(turn) <= _PARALLEL * np.abs(spans[one] * spans[other])] = np.nan
        shares = np.array([apart * spans[other], apart * spans[one]]).imag / turn
        inside = (np.abs(shares - 0.5) < 0.5 - _PARALLEL).all(axis=0)
        found = np.append(found, (starts[one] + shares[0] * spans[one])[inside])
        limits.JOINTS.check(len(found))
    return np.column_stack([found.real, found.imag]).round(12)


def touching(points: Floats, point_groups: Ints, segments: Floats, segment_groups: Ints) -> tuple[Ints, Ints]:
    """Pairs of a point and a segment of its own group, such as a storey, on which it lies. A segment may be a point."""
    if not len(points) or not len(segments):
        return np.zeros(0, np.intp), np.zeros(0, np.intp)
    # Groups repeat their places in plan, so each place is searched once.
    (spots, spot), (lines, line) = distinct_rows(points), distinct_rows(segments.reshape(-1, 4))
    near_line, near_spot, _along = _on_segments(points[spots], *segments[lines].transpose(1, 0, 2))
    point, pair = _matches(spot, near_spot)
    found, segment = _matches(point_groups[point] * len(lines) + near_line[pair], segment_groups * len(lines) + line)
    return point[found], segment


def split(points: Floats, ends: Ints) -> tuple[Ints, Ints]:
    """Cut segments, given as pairs of point numbers, at every point on them.

    Returns each piece's segment and its two points, in order along the segment.
    """
    if not len(ends):
        return np.zeros(0, np.intp), ends
    sample, which = kinds_of(ends[:, 0] * len(points) + ends[:, 1])
    line, point, along = _on_segments(points, points[ends[sample, 0]], points[ends[sample, 1]])
    counts = np.bincount(line, minlength=len(sample))
    if (counts == 2).all():  # Their own ends alone.
        return np.arange(len(ends)), ends
    chain = point[np.lexsort((along, line))]
    limits.JOINTS.check(counts[which].sum() / PIECES_PER_JOINT)
    segment, position = runs(counts[which] - 1)
    first = (np.cumsum(counts) - counts)[which[segment]] + position
    return segment, np.column_stack([chain[first], chain[first + 1]])


def _on_segments(points: Floats, start: Floats, end: Floats) -> tuple[Ints, Ints, Floats]:
    """Pairs of a segment and a point on it, and how far along it the point is, as a share."""
    line, point = _Boxes(points, points).meeting(np.minimum(start, end) - TOLERANCE, np.maximum(start, end) + TOLERANCE)
    span, reach = (end - start)[line], points[point] - start[line]
    along = np.einsum("ij,ij->i", reach, span) / np.maximum(lengths(span) ** 2, 1e-30)
    on_line = lengths(reach - span * along.clip(0, 1)[:, None]) <= TOLERANCE
    return line[on_line], point[on_line], along[on_line]


class _Boxes:
    """Rectangles in plan, each from a `low` corner to a `high` one."""

    def __init__(self, low: Floats, high: Floats) -> None:
        self._low, self._high = low.T.copy(), high.T.copy()

    def meeting(self, low: Floats, high: Floats) -> tuple[Ints, ...]:
        """Pairs of one of these others and one of its own, which overlap or touch."""
        if len(low) * self._low.shape[1] > _FEW_PAIRS:
            return tuple(self._tree.query(shapely.box(*low.T, *high.T)))
        low, high = low.T.copy(), high.T.copy()  # Contiguous rows compare faster.
        along_x, along_y = (low[:, :, None] <= self._high[:, None]) & (self._low[:, None] <= high[:, :, None])
        return divmod(np.flatnonzero(along_x & along_y), self._low.shape[1])

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree(shapely.linestrings(np.stack([self._low.T, self._high.T], axis=1)))


def _matches(keys: Ints, others: Ints) -> tuple[Ints, Ints]:
    """Every pair of places in the two that hold the same number."""
    order = np.argsort(others, kind="stable")
    first, last = (np.searchsorted(others[order], keys, side) for side in ("left", "right"))
    key, step = runs(last - first)
    return key, order[first[key] + step]
