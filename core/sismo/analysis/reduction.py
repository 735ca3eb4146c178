"""The elements' stiffness, gathered over the motions that joints keep as their own and those of the rigid floors."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sismo.analysis.assembly import Assembly
from sismo.analysis.elements import Elements
from sismo.model.arrays import Bools, Floats, Ints, kinds_of

IN_PLANE = np.array([0, 1, 5])


class Entries(NamedTuple):
    """Of a matrix; those in one place add up."""

    row: Ints
    column: Ints
    value: Floats

    @classmethod
    def joined(cls, parts: Sequence[Entries]) -> Entries:
        return parts[0] if len(parts) == 1 else cls(*map(np.concatenate, zip(*parts, strict=True)))

    def transposed(self) -> Entries:
        return Entries(self.column, self.row, self.value)

    def dense(self, height: int, width: int) -> Floats:
        flat = np.bincount(self.row * width + self.column, self.value, height * width)
        return flat.astype(float, copy=False).reshape(height, width)


class Reduced(NamedTuple):
    """The stiffness among the own motions, between those and the floors' motions, and among the latter.

    `own` is what lies on one side of the `diagonal`: add the transpose.
    """

    diagonal: Floats
    own: Entries
    coupling: Entries
    floors: Floats


class Numbering:
    """A motion of a joint is its `own`, or is `tied` to a rigid floor, or is held."""

    def __init__(self, assembly: Assembly, origin: Floats, is_stiff: Bools) -> None:
        self._floor, self._size = assembly.floor, 3 * assembly.floor_count
        self._is_tied = np.zeros(assembly.restraints.shape, bool)
        self._is_tied[:, IN_PLANE] = (assembly.floor >= 0)[:, None]
        self._is_own = ~(assembly.restraints | self._is_tied) & is_stiff.reshape(-1, 6)
        self.own, self.tied = np.flatnonzero(self._is_own), np.flatnonzero(self._is_tied)
        self._number = np.cumsum(self._is_own) - 1
        # A tied motion is one of its floor's three, plus an arm times the floor's turn.
        self._follows = (3 * assembly.floor[:, None] + np.array([0, 1, 0, 0, 0, 2])).ravel()
        self._turn = np.repeat(3 * assembly.floor + 2, 6)
        arms = np.zeros(assembly.restraints.shape)
        arms[:, 0], arms[:, 1] = origin[1] - assembly.joints[:, 1], assembly.joints[:, 0] - origin[0]
        self._arm = arms.ravel()

    def spread(self, following: Floats) -> Floats:
        """All the joints' motions under a unit of each motion of the floors, given the own ones."""
        motions = np.zeros((self._is_own.size, self._size))
        motions[self.own] = following
        motions[self.tied, self._turn[self.tied]] = self._arm[self.tied]
        motions[self.tied, self._follows[self.tied]] += 1.0
        return motions

    def reduced(self, kinds: Sequence[Elements], diagonal: Floats, grounding: Floats) -> Reduced:
        own, coupling, tied = map(Entries.joined, zip(*map(self._sorted, kinds), strict=True))
        if len(held := self.tied[grounding[self.tied] != 0]):
            tied = Entries.joined([tied, Entries(held, held, grounding[held] / 2)])
        return Reduced((diagonal + grounding)[self.own], own, self._on_floors(coupling), self._among_floors(tied))

    def _among_floors(self, tied: Entries) -> Floats:
        """From half of the stiffness among the tied motions."""
        half = self._on_floors(self._on_floors(tied).transposed()).dense(self._size, self._size)
        return half + half.T

    def _on_floors(self, entries: Entries) -> Entries:
        """With the floors' motions for columns, in place of tied ones."""
        rows, columns, values = entries
        moments = Entries(rows, self._turn[columns], values * self._arm[columns])
        return Entries.joined([Entries(rows, self._follows[columns], values), moments])

    def _sorted(self, elements: Elements) -> tuple[Entries, Entries, Entries]:
        """Own to own, own to tied, and tied to tied (half). Elements that are held alike are sorted once."""
        states, floors = self._is_own @ 2 ** np.arange(6) + 64 * (self._floor >= 0), self._floor[elements.joints.T]
        # What lies within one rigid floor is not strained by its motion.
        spans = (floors != floors[0]).any(axis=0)
        keys = 2 * elements.which + spans
        for joints in elements.joints.T:
            keys = 128 * keys + states[joints]
        sample, kind = kinds_of(keys)
        matrices, motions = elements.distinct[elements.which[sample]], elements.motions[sample]
        own, tied = self._is_own.ravel()[motions], self._is_tied.ravel()[motions] & spans[sample, None]
        below, numbers = np.tril(matrices, -1), self._number[elements.motions]
        halves = below + matrices * np.eye(matrices.shape[1]) / 2
        return (
            _repeated(below * (own[:, :, None] & own[:, None]), kind, numbers, numbers),
            _repeated(matrices * (own[:, :, None] & tied[:, None]), kind, numbers, elements.motions),
            _repeated(halves * (tied[:, :, None] & tied[:, None]), kind, elements.motions, elements.motions),
        )


def _repeated(matrices: Floats, kind: Ints, rows: Ints, columns: Ints) -> Entries:
    """The entries that are not zero in each element's kind of matrix, at that element's rows and columns."""
    owner, row, column = np.nonzero(matrices)
    counts = np.bincount(owner, minlength=len(matrices))
    each = counts[kind]
    entry = np.arange(each.sum()) + (counts.cumsum()[kind] - each.cumsum()).repeat(each)
    start = np.arange(0, rows.size, matrices.shape[1]).repeat(each)
    return Entries(
        rows.take(start + row[entry]), columns.take(start + column[entry]), matrices[owner, row, column][entry]
    )
