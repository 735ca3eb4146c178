"""The structure under its own weight and the loads on its floors."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from sismo.analysis.equations import Equations
from sismo.analysis.forces.floor_loads import Shares, shares
from sismo.analysis.forces.line_loads import Cells
from sismo.frozen import frozen
from sismo.model.arrays import Floats
from sismo.model.floors import Floors


@frozen
class Loaded:
    """The structure under one gravity load.

    `cells` is their load, integrated. `frames` and `panels` are the forces on elements whose joints are held.
    """

    cells: Floats
    frames: Floats
    panels: Floats
    loads: Floats
    motions: Floats


class Gravity:
    def __init__(self, floors: Floors, equations: Equations) -> None:
        self._floors, self._equations = floors, equations
        self.cells, self.frames = Cells(equations.assembly), equations.frames()
        self._solved: dict[bytes, Loaded] = {}

    @cached_property
    def dead(self) -> Loaded:
        """Each member carries its own weight, and the rest of a floor's dead load is spread over the floor."""
        layout, assembly, cells = self._floors.layout, self._equations.assembly, self.cells
        members = layout.columns + layout.stubs + layout.beams + layout.landings + layout.braces
        of_frames, of_panels, walls = assembly.frames.member, assembly.panels.member, layout.walls + layout.spandrels
        clear = np.where(cells.is_level, 1 - assembly.faces.sum(axis=1) / cells.length, 1.0).clip(min=0)
        per_length = np.append(members.area * members.unit_weight, 0.0)[of_frames] * clear
        corners = assembly.joints[assembly.panels.corners]
        faces = np.linalg.norm(np.cross(corners[:, 1] - corners[:, 0], corners[:, 3] - corners[:, 0]), axis=1)
        panels = faces * (walls.b * walls.unit_weight)[of_panels]

        storeys, count = np.append(members.storey, 0)[of_frames], len(self._floors)
        level, upright = (
            np.bincount(storeys, per_length * cells.length * kind, count) for kind in (cells.is_level, ~cells.is_level)
        )
        upright = upright + np.bincount(walls.storey[of_panels], panels, count)
        rest = self._floors.dead - level - (upright + np.append(upright[1:], 0.0)) / 2
        return self._solve(rest.clip(min=0), per_length[cells.element], panels)

    def under(self, floor_loads: Floats) -> Loaded:
        """A total on each floor, spread evenly over it."""
        key = floor_loads.tobytes()
        if key not in self._solved:
            self._solved[key] = self._solve(floor_loads, 0.0, np.zeros(len(self._equations.assembly.panels.corners)))
        return self._solved[key]

    @cached_property
    def _shares(self) -> tuple[Shares, Shares]:
        return shares(self._floors, self._equations.assembly, self.cells)

    def _solve(self, floor_loads: Floats, own_weight: Floats | float, panel_weights: Floats) -> Loaded:
        assembly, (of_cells, of_joints) = self._equations.assembly, self._shares
        cells = self.cells.integrated(own_weight + of_cells.of(floor_loads) / self.cells.size)
        frames = self.cells.fixed_end_forces(self.frames.stiffness, cells)
        panels = np.zeros((len(panel_weights), 4, 6))
        panels[:, :, 2] = panel_weights[:, None] / 4
        loads = np.zeros((len(assembly.joints), 6))
        loads[:, 2] = -of_joints.of(floor_loads)
        np.subtract.at(loads, assembly.frames.ends, frames.reshape(-1, 2, 6))
        np.subtract.at(loads, assembly.panels.corners, panels)
        motions = self._equations.motions_under(loads.reshape(-1, 1))[:, 0]
        return Loaded(cells, frames, panels.reshape(-1, 24), loads.ravel(), motions)
