"""All the members of a building, and where they stand."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from sismo.frozen import frozen
from sismo.model.arrays import Bools, Floats, Ints, distinct
from sismo.model.fields import Direction, axis
from sismo.model.members import Members
from sismo.model.noding import TOLERANCE, touching
from sismo.model.remembered import remembered


@frozen
class Layout:
    """`columns`, `beams` and `walls` are each storey's main members, on which its configuration is judged.

    A beam runs from column to column; a straight, unbroken wall is one member; an infill is one panel between two
    columns. The lesser members only add stiffness: columns short of mid-height (`stubs`), beams between floors
    (`landings`), and walls above or below an opening (`spandrels`).
    """

    points: Floats
    columns: Members
    beams: Members
    walls: Members
    infills: Members
    braces: Members
    stubs: Members
    landings: Members
    spandrels: Members
    # Whether any beam or landing passes over one of the points, between its own ends.
    beams_pass_points: bool

    def numbers(self, coordinates: Floats) -> Ints:
        """The index in `points` of members' ends."""
        return np.searchsorted(_complex(self.points), _complex(coordinates))

    @remembered
    def supports(self, storey: int) -> Floats:
        """The column lines and wall ends of a storey."""
        return np.concatenate([kind.ends[kind.storey == storey].reshape(-1, 2) for kind in (self.columns, self.walls)])

    def outer_faces(self, storey: int, direction: Direction) -> tuple[float, float]:
        """The least and greatest coordinate that a storey's columns and walls reach."""
        columns, walls = (kind[kind.storey == storey] for kind in (self.columns, self.walls))
        sides = np.append(columns.b if direction == "x" else columns.h, walls.b)[:, None]
        centres = np.concatenate([columns.ends, walls.ends])[:, :, axis(direction)]
        return float((centres - sides / 2).min()), float((centres + sides / 2).max())

    def columns_on(self, members: Members) -> Bools:
        """Whether each column stands on the line of one of these beams or walls of its own storey."""
        column, _member = touching(self.columns.centre, self.columns.storey, members.ends, members.storey)
        return np.bincount(column, minlength=len(self.columns)) > 0

    def half_column_sides(self) -> Floats:
        """At both ends of each beam, the distance along it to the face of the column below; zero with none."""
        count = len(self.points)
        column_keys = self.columns.storey * count + self.numbers(self.columns.ends[:, 0])
        end_keys = self.beams.storey[:, None] * count + self.numbers(self.beams.ends)
        if not len(column_keys):
            return np.zeros(end_keys.shape)
        below = np.searchsorted(column_keys, end_keys).clip(max=len(column_keys) - 1)
        cosine, sine = np.abs(self.beams.tangent.T)[:, :, None]
        side = 1 / np.maximum(cosine / self.columns.b[below], sine / self.columns.h[below])
        return np.where(column_keys[below] == end_keys, side / 2, 0.0)


def neighbours(at: Floats, direction: Direction, lines: Sequence[float] | None = None) -> Floats:
    """Segments between consecutive points on each line that runs in `direction`; only on `lines`, if given."""
    along, other = at[:, axis(direction)], at[:, 1 - axis(direction)]
    positions = distinct(other if lines is None else np.array(lines))
    line = np.abs(other[:, None] - positions).argmin(axis=1)
    order = np.lexsort((along, line))
    order = order[np.abs(other - positions[line])[order] <= TOLERANCE]
    one, following = order[:-1], order[1:]
    joined = (line[one] == line[following]) & (along[following] - along[one] > 2 * TOLERANCE)
    return at[np.array([one[joined], following[joined]]).T]


def _complex(coordinates: Floats) -> np.ndarray:
    return np.ascontiguousarray(coordinates, float).view(complex)[..., 0]
