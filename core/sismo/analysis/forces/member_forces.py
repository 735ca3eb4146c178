"""The forces in columns, beams, walls and braces, and at the supports, for any load."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from sismo.analysis.elements import Elements
from sismo.analysis.equations import Equations
from sismo.analysis.forces import stations
from sismo.analysis.forces.combinations import Actions, Envelope, LoadCombination
from sismo.analysis.forces.gravity import Gravity, Loaded
from sismo.analysis.response import Response, peaks_of
from sismo.model.arrays import Floats, Ints
from sismo.model.floors import Floors
from sismo.model.members import Members

# Peaks are combined for so many numbers at a time, which bounds the memory and stays in the processor's cache.
_AT_ONCE = 50_000
# The axial force, the torque and the shears.
_STEADY = [0, 3, 4, 5]


class MemberForces:
    """Lesser members follow the layout's main ones. A beam here is one span between columns or walls."""

    def __init__(self, floors: Floors, equations: Equations) -> None:
        self.floors, self.equations = floors, equations

    @cached_property
    def gravity(self) -> Gravity:
        return Gravity(self.floors, self.equations)

    @cached_property
    def columns(self) -> Group:
        return self._frames(0)

    @cached_property
    def beams(self) -> Group:
        return self._frames(1)

    @cached_property
    def braces(self) -> Group:
        return self._frames(2)

    @cached_property
    def walls(self) -> Group:
        return Group(
            self, stations.of_walls(self.equations.assembly, self.floors.layout.walls), self.equations.panels()
        )

    @cached_property
    def reactions(self) -> Reactions:
        return Reactions(self)

    def _frames(self, kind: int) -> Group:
        layout = self.floors.layout
        kinds = (layout.columns + layout.stubs, layout.beams + layout.landings, layout.braces)
        first = sum(map(len, kinds[:kind]))
        found = stations.of_frames(self.equations.assembly, self.gravity.cells, kinds[kind], first, spans=kind == 1)
        return Group(self, found, self.gravity.frames)


class _Recovered:
    """Six forces at each of some places."""

    def __init__(self, forces: MemberForces) -> None:
        self._forces = forces
        self._patterns: dict[bytes, Floats] = {}
        self._known: dict[int, tuple[Response, Floats]] = {}

    def _under(self, loaded: Loaded) -> Floats:
        """(6, places)."""
        raise NotImplementedError

    def _solve_peaks(self, responses: Sequence[Response]) -> Floats:
        """(responses, 6, places)."""
        raise NotImplementedError

    @cached_property
    def _dead(self) -> Floats:
        return self._under(self._forces.gravity.dead)

    def _gravity(self, dead: float, floor_loads: Floats) -> Floats:
        """Combinations scale the same few patterns of load, and each is solved once."""
        if not floor_loads.any():
            return dead * self._dead
        factor = np.abs(floor_loads).max()
        pattern = (floor_loads / factor).round(14)
        if (key := pattern.tobytes()) not in self._patterns:
            self._patterns[key] = self._under(self._forces.gravity.under(pattern))
        return dead * self._dead + factor * self._patterns[key]

    def _peaks(self, responses: Sequence[Response]) -> list[Floats]:
        if fresh := {id(response): response for response in responses if id(response) not in self._known}:
            self._known |= zip(
                fresh, zip(fresh.values(), self._solve_peaks([*fresh.values()]), strict=True), strict=True
            )
        return [self._known[id(response)][1] for response in responses]


class Group(_Recovered):
    """Members of one kind. `member` and `position` say where each station is; `first` and `last` are the faces."""

    def __init__(self, forces: MemberForces, found: stations.Stations, elements: Elements) -> None:
        super().__init__(forces)
        self.stations, self.elements = found, elements
        self.members: Members = found.members
        self.member, self.position = found.member, found.position
        self.first: Ints = np.flatnonzero(np.diff(found.member, prepend=-1))
        self.last: Ints = np.flatnonzero(np.diff(found.member, append=-1))
        self.clear_length: Floats = found.position[self.last]
        # The same cuts, as they take their elements' motions.
        stiffness = elements.distinct[elements.which[found.cuts.element]]
        self._of_motions = replace(found.cuts, blocks=found.cuts.blocks @ stiffness)

    def __len__(self) -> int:
        return len(self.members)

    def under_gravity(self, dead: float = 1.0, floor_loads: Floats | None = None) -> Actions:
        """Under a factor on the dead load, and a further total on each floor."""
        return Actions(*self._gravity(dead, np.zeros(0) if floor_loads is None else floor_loads))

    def under(self, response: Response) -> Actions:
        """The peaks, each found mode by mode and then combined."""
        return Actions(*self._peaks([response])[0])

    def combined(self, combinations: Sequence[LoadCombination], live: Floats | None = None) -> Envelope:
        """`live` stands in for the floors' live loads."""
        loads = self._forces.floors.live if live is None else live
        gravity, peaks = np.zeros((2, 6, len(combinations), len(self.member)))
        shaken = {at: item.earthquake for at, item in enumerate(combinations) if item.earthquake is not None}
        for at, item in enumerate(combinations):
            gravity[:, at] = self._gravity(item.dead, item.live * loads)
        for at, peak in zip(shaken, self._peaks([*shaken.values()]), strict=True):
            peaks[:, at] = peak
        return Envelope(tuple(item.name for item in combinations), Actions(*gravity), Actions(*peaks))

    def moved(self, joints: Floats) -> Floats:
        """(6, stations), under these motions of the joints and no other load."""
        return self.stations.carried(self._at_cuts(self._of_motions, joints[:, None]))[:, :, 0].T

    def _at_cuts(self, cuts: stations.Cuts, joints: Floats) -> Floats:
        return cuts.forces(joints.take(self.elements.motions[cuts.element], axis=0))

    def _under(self, loaded: Loaded) -> Floats:
        found, are_frames = self.stations, self.elements is self._forces.gravity.frames
        held = (loaded.frames if are_frames else loaded.panels)[found.cuts.element, :, None]
        at_cuts = self._at_cuts(self._of_motions, loaded.motions[:, None]) + found.cuts.forces(held)
        forces = found.carried(at_cuts)[:, :, 0]
        return (forces + found.of_cells(self._forces.gravity.cells, loaded.cells) if are_frames else forces).T

    def _solve_peaks(self, responses: Sequence[Response]) -> Floats:
        """Only the moments change from a cut to its stations."""
        found, motions = self.stations, self._forces.equations.unit_motions
        peaks, count = np.empty((len(responses), 6, len(found.cut))), len(found.cuts.starts) - 1
        rows = 2 * len(found.cut) + self._of_motions.blocks[:, 0].size
        step = max(_AT_ONCE * count // max(rows * motions.shape[1], 1), 1)
        for first in range(0, count, step):
            here = slice(*np.searchsorted(found.cut, [first, first + step]))
            at_cuts, cut = self._at_cuts(self._of_motions[first : first + step], motions), found.cut[here] - first
            moments = at_cuts[cut, stations.MOMENTS] + found.reach[here, None, None] * at_cuts[cut, stations.SHEARS]
            peaks[:, stations.MOMENTS, here] = _peaks_of(responses, moments)
            peaks[:, _STEADY, here] = _peaks_of(responses, at_cuts[:, _STEADY])[:, :, cut]
        return peaks


class Reactions(_Recovered):
    """What the ground exerts on each supported joint: forces along x, y and z, then moments about them."""

    def __init__(self, forces: MemberForces) -> None:
        super().__init__(forces)
        assembly = forces.equations.assembly
        held = assembly.restraints | (assembly.springs > 0)
        joints = np.flatnonzero(held.any(axis=1))
        self.points: Floats = assembly.joints[joints]
        self._rows, self._held = (6 * joints[:, None] + np.arange(6)).ravel(), held[joints].ravel()
        self._recover = forces.equations.forces_at(self._rows).multiply(self._held[:, None]).tocsr()

    def under_gravity(self, dead: float = 1.0, floor_loads: Floats | None = None) -> Floats:
        """(joints, 6)."""
        return self._gravity(dead, np.zeros(0) if floor_loads is None else floor_loads).T

    def under(self, response: Response) -> Floats:
        return self._peaks([response])[0].T

    @cached_property
    def of_floors(self) -> Floats:
        """(joints, 6, motions of the floors), under a unit of each."""
        return (self._recover @ self._forces.equations.unit_motions).reshape(len(self.points), 6, -1)

    def _under(self, loaded: Loaded) -> Floats:
        return (self._recover @ loaded.motions - loaded.loads[self._rows] * self._held).reshape(-1, 6).T

    def _solve_peaks(self, responses: Sequence[Response]) -> Floats:
        return _peaks_of(responses, self.of_floors)


def _peaks_of(responses: Sequence[Response], influence: Floats) -> Floats:
    """(responses, forces, places), from (places, forces, motions of the floors)."""
    peaks = peaks_of(responses, influence.reshape(-1, influence.shape[2]))
    return np.reshape(peaks, (len(responses), *influence.shape[:2])).mT
