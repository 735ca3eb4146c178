"""Natural modes of the condensed structure."""

from __future__ import annotations

from functools import cached_property
from itertools import pairwise
from typing import Literal

import numpy as np

from sismo.analysis.condensation import Stiffness
from sismo.analysis.flexible_base import FlexibleBase
from sismo.frozen import frozen
from sismo.model.arrays import Floats, Ints, exceeds
from sismo.model.fields import Direction
from sismo.model.ties import coarse

Motion = Literal["x", "y", "rz"]
_MOTIONS = ("x", "y", "rz")
# Frequencies closer than this, as a ratio, are one repeated frequency.
_REPEATED = 1e-7
_NO_AXES = np.zeros(0, np.intp)


@frozen
class Modes:
    """Every mode, longest period first. Shapes are (modes, floors, 3) at the centres of mass, with unit modal mass."""

    periods: Floats
    shapes: Floats
    # (modes, 3), for ground motion along x, along y and about the vertical through the building's centre of mass.
    participation: Floats
    _totals: Floats
    # (modes, x and y): the part of the participation that is due to the mass of a foundation on springs.
    foundation: Floats | float = 0.0

    def mass_ratios(self, motion: Motion) -> Floats:
        """Each mode's effective mass, as a share of the total."""
        index = _MOTIONS.index(motion)
        return self.participation[:, index] ** 2 / self._totals[index]

    def fundamental(self, direction: Direction) -> int:
        """The mode with the largest effective mass in a direction, of the floors alone; of equals, the longest."""
        return self._fundamentals[_MOTIONS.index(direction)]

    @cached_property
    def _fundamentals(self) -> list[int]:
        whole = self.participation[:, :2]
        return list(coarse(whole * (whole - self.foundation)).argmax(axis=0).tolist())

    def predominant(self, direction: Direction) -> Ints:
        """The modes with no less effective mass in a direction than in the other or in rotation."""
        ratios = self.participation**2 / self._totals
        return np.flatnonzero(~exceeds(ratios.max(axis=1), ratios[:, _MOTIONS.index(direction)]))


def moved_to(points: Floats) -> Floats:
    """(floors, 3, 3): a rigid floor's motion at a point, from its motion at the origin of the point's coordinates."""
    transform = np.eye(3)[None].repeat(len(points), axis=0)
    transform[:, 0, 2], transform[:, 1, 2] = -points[:, 1], points[:, 0]
    return transform


def solve_modes(
    stiffness: Stiffness,
    masses: Floats,
    radii: Floats,
    centres: Floats,
    *,
    twisting: bool,
    base: FlexibleBase | None = None,
) -> Modes:
    """`centres` are measured from the stiffness's origin. Unless `twisting`, the floors' rotation is held."""
    count, size = len(masses), 3 * len(masses)
    whole, axes, own = (base.matrix_with_mass, base.axes, base.mass) if base else (stiffness.matrix, _NO_AXES, 0.0)
    back, turns = np.eye(len(whole)), np.arange(2, size, 3)
    back[turns - 2, turns], back[turns - 1, turns] = centres[:, 1], -centres[:, 0]
    matrix = back.T @ whole @ back
    free = np.ones(len(whole), bool)
    free[turns] = twisting
    inertias = masses[:, None] * np.column_stack([np.ones((count, 2)), radii**2])
    root = np.sqrt(np.append(inertias, np.full(len(axes), own)))[free]
    squares, vectors = np.linalg.eigh(matrix[free][:, free] / np.outer(root, root))

    of_floors = moved_to(centres - masses @ centres / masses.sum()).reshape(-1, 3)
    ground = np.vstack([of_floors, np.eye(3)[axes]])[free] * root[:, None]
    ground[:, 2] *= twisting
    totals = (ground**2).sum(axis=0) + np.array([0, 0, not twisting])
    _align_repeated(squares, vectors, ground / np.sqrt(totals))
    shapes = np.zeros((len(squares), len(free)))
    shapes[:, free] = vectors.T / root
    periods, foundation = 2 * np.pi / np.sqrt(squares), own * shapes[:, size:] @ np.eye(2)[axes]
    return Modes(periods, shapes[:, :size].reshape(-1, count, 3), vectors.T @ ground, totals, foundation)


def _align_repeated(squares: Floats, vectors: Floats, ground: Floats) -> None:
    """Turn the modes of a repeated frequency to lie along the axes; otherwise SRSS would depend on rounding."""
    starts = 1 + np.flatnonzero(squares[1:] - squares[:-1] > _REPEATED * squares[1:])
    for start, stop in pairwise([0, *starts.tolist(), len(squares)]):
        if stop - start > 1:
            participation = vectors[:, start:stop].T @ ground
            sizes = np.linalg.norm(participation, axis=0)
            if sizes.max() > 0:
                turn = np.linalg.qr(participation[:, sizes > 1e-6 * sizes.max()], "complete").Q
                vectors[:, start:stop] = vectors[:, start:stop] @ turn
