"""A general structure: joints anywhere, frame elements, wall panels, slab plates, supports and rigid floors."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property

import numpy as np

from sismo.frozen import frozen
from sismo.model.arrays import Bools, Floats, Ints


@frozen
class Frames:
    """Straight Timoshenko elements. Pairs refer to the two planes of bending: along `depth_axis`, then across it."""

    ends: Ints
    depth_axis: Floats
    axial: Floats  # E A
    torsional: Floats  # G J
    flexural: Floats  # E I, a pair
    shear: Floats  # G As, a pair; infinite to leave shear deformation out
    rigid: Floats  # the length of the rigid zone at each end
    released: Bools  # (2 ends, 6 forces): axial, the pair of moments, torsion, the pair of shears
    # The upright member whose storey shear crosses this element's first end, or -1.
    foot_of: Ints
    # Its member, counting through columns, stubs, beams, landings and braces; -1 for an infill's strut.
    member: Ints


@frozen
class Panels:
    """Upright rectangular shells. Corners run: bottom start, bottom end, top end, top start."""

    corners: Ints
    thickness: Floats
    modulus: Floats
    poisson: Floats
    # (panels, 4): on horizontal stretching, vertical stretching, shear in the plane, and bending across it.
    factors: Floats
    # The depth of the deepest beam at each corner, or zero.
    beam_depth: Floats
    # The upright member whose storey shear crosses this panel's bottom edge, or -1.
    foot_of: Ints
    # Its member, counting through walls and spandrels.
    member: Ints


_NONE, _NO_ROWS = np.zeros(0), np.zeros(0, np.intp)
NO_PANELS = Panels(
    _NO_ROWS.reshape(0, 4), _NONE, _NONE, _NONE, _NONE.reshape(0, 4), _NONE.reshape(0, 4), _NO_ROWS, _NO_ROWS
)


@frozen
class Plates:
    """Horizontal triangles that only bend."""

    corners: Ints
    rigidity: Floats  # E t³ / 12 (1 - ν²)
    poisson: Floats


@frozen
class Assembly:
    """Joints have six degrees of freedom: translations along x, y and z, then rotations about them."""

    joints: Floats
    restraints: Bools
    springs: Floats
    # The rigid floor that each joint moves with, or -1.
    floor: Ints
    floor_count: int
    frames: Frames
    panels: Panels
    plates: Plates
    upright_count: int
    find_faces: Callable[[], Floats]

    @cached_property
    def faces(self) -> Floats:
        """The length at each end of a frame element that lies within what its member frames into."""
        return self.find_faces()
