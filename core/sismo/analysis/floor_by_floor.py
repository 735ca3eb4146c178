"""Eliminates a frame's joints in dense blocks, with numpy alone: importing scipy takes longer than most frames do."""

from __future__ import annotations

import numpy as np

from sismo.analysis.reduction import Entries, Reduced
from sismo.frozen import frozen
from sismo.model.arrays import Bools, Floats, Ints, runs

# LAPACK inverts a larger matrix more slowly than it multiplies the halves, which it does best in whole tiles.
_SMALL, _TILE = 32, 24


class FloorByFloor:
    """Each storey's flexibility is handed on to the next, through the members that join them.

    That runs from the base and from the roof towards the middle, so each step is a stack of two storeys, one of each
    side, padded to one size. In the last step both are the middle storey. The upper side counts the floors' motions
    from the roof down: the floors that are yet to come do not load a storey, and their columns are left off.
    """

    def __init__(self, reduced: Reduced, sizes: Ints) -> None:
        self._coupling, self._steps = reduced.coupling, _Steps(sizes)
        within = self._steps.storey[reduced.own.row] == self._steps.storey[reduced.own.column]
        self._links = self._steps.links(Entries(*(part.compress(~within) for part in reduced.own)))
        # The stiffness, which turns into the flexibility.
        self._blocks, from_floors = self._steps.blocks(reduced, within)
        lost = self._eliminate(from_floors)
        self.condensed: Floats = reduced.floors - lost[0] - lost[1, ::-1, ::-1]
        flexibilities = np.concatenate([block.diagonal(0, 1, 2).ravel() for block in self._blocks])
        self.least_pivot = float(np.min(1 / (flexibilities[self._steps.rows] * reduced.diagonal)))

    def following(self) -> Floats:
        return self.solve(-self._coupling.dense(len(self._steps.rows), len(self.condensed)))

    def solve(self, loads: Floats) -> Floats:
        motions = np.zeros((self._steps.size, loads.shape[1]))
        motions[self._steps.rows] = loads
        parts = [part.reshape(2, len(part) // 2, -1) for part in np.split(motions, self._steps.starts[1:])]
        for at, (part, flexibility) in enumerate(zip(parts, self._blocks, strict=True)):
            if at:
                part -= self._links[at].forces(parts[at - 1])
            part[:] = flexibility @ (part if len(flexibility) == 2 else part.sum(axis=0))
        for at in range(len(parts) - 1, 0, -1):
            parts[at - 1] -= self._links[at].forces(self._blocks[at - 1]).mT @ parts[at]
        return motions[self._steps.rows]

    def _eliminate(self, from_floors: list[Floats]) -> Floats:
        """What the floors lose of their stiffness to each side."""
        lost, moved = np.zeros((2, *from_floors[-1].shape[2:] * 2)), np.zeros((2, 0, 0))
        for at, (block, loads) in enumerate(zip(self._blocks, from_floors, strict=True)):
            if at:
                block -= self._links[at].relief(self._blocks[at - 1])
                loads[:, :, : moved.shape[2]] -= self._links[at].forces(moved)
            if at == len(from_floors) - 1:
                self._blocks[at], loads = block[:1] + block[1:], loads[:1] + loads[1:, :, ::-1]
            self._blocks[at] = _inverse(self._blocks[at])
            moved, width = self._blocks[at] @ loads, loads.shape[2]
            lost[: len(loads), :width, :width] += loads.mT @ moved
        return lost


@frozen
class _Links:
    """(links, motions of a step): each one's first link to a motion of the step before, then its second, and so on."""

    before: Ints
    stiffness: Floats
    # As in most storeys: the two steps are alike, and each motion is linked to its own counterpart alone.
    is_straight: bool

    def forces(self, motions: Floats) -> Floats:
        """On the step's joints, when those of the step before move."""
        if self.is_straight:
            return self.stiffness.reshape(2, -1, 1) * motions
        motions = motions.reshape(2 * motions.shape[1], motions.shape[2])
        forces = motions.take(self.before[0], axis=0)
        forces *= self.stiffness[0, :, None]
        for before, stiffness in zip(self.before[1:], self.stiffness[1:], strict=True):
            rows = np.flatnonzero(stiffness)
            forces[rows] += stiffness[rows, None] * motions[before[rows]]
        return forces.reshape(2, len(forces) // 2, motions.shape[1])

    def relief(self, flexibility: Floats) -> Floats:
        """The stiffness that the step loses because the one before yields."""
        forces = self.forces(flexibility)
        if self.is_straight:
            return np.multiply(forces, self.stiffness.reshape(2, 1, -1), out=forces)
        return self.forces(forces.mT)


class _Steps:
    """Where each own motion lies: in its `step`, on a `side`, at a `place`, and so among all the padded `rows`."""

    def __init__(self, sizes: Ints) -> None:
        middle, (self.storey, self.place) = len(sizes) // 2, runs(sizes)
        self.step, self.side = middle - np.abs(self.storey - middle), self.storey > middle
        self.heights = np.zeros(middle + 1, np.intp)
        np.maximum.at(self.heights, middle - np.abs(np.arange(len(sizes)) - middle), sizes)
        self.starts, self.size = np.cumsum(2 * self.heights) - 2 * self.heights, 2 * self.heights.sum()
        self.rows = self.starts[self.step] + self.side * self.heights[self.step] + self.place

    def links(self, entries: Entries) -> list[_Links]:
        """From the stiffness between storeys."""
        step, (one, other, value) = self.step, entries
        near, far = np.where(step[one] > step[other], (one, other), (other, one))
        row = self.starts[step[near]] + self.side[far] * self.heights[step[near]] + self.place[near]
        order = np.argsort(row, kind="stable")
        row, far = row[order], far[order]
        rank, column = np.arange(len(row)) - np.searchsorted(row, row), self.rows[far] - self.starts[step[far]]
        shape = (rank.max(initial=0) + 1, self.size)
        before, stiffness = np.zeros(shape, np.intp), np.zeros(shape)
        before[rank, row], stiffness[rank, row] = column, value[order]
        is_straight = self.heights == np.append(0, self.heights[:-1])
        is_straight[step[far[(rank > 0) | (row - self.starts[step[far] + 1] != column)]] + 1] = False
        rows = map(slice, self.starts.tolist(), [*self.starts[1:].tolist(), self.size])
        return [
            _Links(before[:, here], stiffness[: 1 if straight else None, here], straight)
            for here, straight in zip(rows, is_straight.tolist(), strict=True)
        ]

    def blocks(self, reduced: Reduced, within: Bools) -> tuple[list[Floats], list[Floats]]:
        """Each step's stiffness `within` its storeys, and to the floors, as stacks of two matrices."""
        row, column, value = reduced.coupling
        count, steps = len(reduced.floors), len(self.heights)
        column = np.where(self.side[row], count - 1 - column, column)
        reach = np.append(np.zeros(steps - 1, np.intp), count)
        np.maximum.at(reach, self.step[row], column + 1)
        heights, widths = np.tile(self.heights, 2), np.append(self.heights, np.maximum.accumulate(reach))
        ends, of_rows = np.cumsum(2 * heights * widths), widths.repeat(2 * heights)
        every, to_floors = (of_rows.cumsum() - of_rows).reshape(2, -1)
        flat, firsts = np.zeros(ends[-1]), every[self.rows]
        np.add.at(flat, to_floors[self.rows][row] + column, value)

        # A row of padding has a unit of stiffness, but for the middle storey's twin, which is added to it.
        flat[(every + runs(self.heights.repeat(2))[1])[: self.starts[-1]]] = 1.0
        flat[firsts + self.place] = reduced.diagonal
        row, column, value = (part.compress(within) for part in reduced.own)
        np.add.at(flat, firsts[row] + self.place[column], value)
        np.add.at(flat, firsts[column] + self.place[row], value)
        shapes = zip(ends.tolist(), heights.tolist(), widths.tolist(), strict=True)
        stacks = [flat[end - 2 * height * width : end].reshape(2, height, width) for end, height, width in shapes]
        return stacks[:steps], stacks[steps:]


def _inverse(matrices: Floats) -> Floats:
    """Of symmetric and positive definite ones, which it may overwrite."""
    if matrices.shape[1] <= _SMALL:
        return np.asarray(np.linalg.inv(matrices), float)
    half = _TILE * round(matrices.shape[1] / _TILE / 2)
    low, high = slice(half), slice(half, None)
    first = _inverse(matrices[:, low, low])
    follows = first @ matrices[:, low, high]
    second = _inverse(matrices[:, high, high] - matrices[:, high, low] @ follows)
    corner = follows @ -second
    matrices[:, low, high], matrices[:, high, low], matrices[:, high, high] = corner, corner.mT, second
    matrices[:, low, low] = first - follows @ matrices[:, high, low]
    return matrices
