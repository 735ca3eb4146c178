"""The building's members as a general structure of joints, elements, supports and rigid floors."""

from __future__ import annotations

from dataclasses import fields, replace
from typing import get_args

import numpy as np
import shapely

from sismo import limits
from sismo.analysis import mesh_frames, mesh_slabs
from sismo.analysis.assembly import NO_PANELS, Assembly, Frames, Panels
from sismo.analysis.cracking import Cracking, Removal, factors
from sismo.analysis.lattice import SLAB_MESH, Lattice
from sismo.analysis.mesh_frames import FrameMembers
from sismo.errors import Problem
from sismo.model.arrays import Bools, Floats, Ints, distinct, runs
from sismo.model.building import Building, source_of
from sismo.model.entries import FIXITIES, Motion, Support
from sismo.model.floors import Floors
from sismo.model.members import Members, floor_levels, storeys_of
from sismo.model.noding import TOLERANCE
from sismo.text import _

# A member that is taken out keeps this share of its stiffness, so that what it carried does not float.
_REMNANT = 1e-6
_BENDING = np.array([False, True, True, False, False, False])
_MOTIONS = get_args(Motion)


def mesh(building: Building, floors: Floors, cracking: Cracking, removal: Removal) -> Assembly:
    """Upright members are numbered main columns first, then main walls, infills and braces, in the layout's order."""
    layout, slabs = floors.layout, [] if removal.slabs else floors.slabs
    limits.JOINTS.check(sum(slab.shape.area for slab in slabs) / SLAB_MESH**2, ("slabs",), source_of(building).file)
    builder = _Mesh(building, floors, Lattice(building, floors, slabs), cracking, removal)
    lattice, panels, kinds = builder.lattice, builder.panels(), builder.frame_members()
    struts = [mesh_frames.struts(floors, lattice)] if layout.infills and not removal.infills else []
    on_frames = np.concatenate([kind.chains.keys for kind in kinds])
    plates = mesh_slabs.triangles(lattice, slabs, np.append(on_frames, panels.corners))

    # A frame member is cut only where it meets something.
    keys = np.sort(on_frames)
    supported = [builder.supported(support) for support in building.supports]
    others = [part.ravel() for part in (panels.corners, plates.corners, *(part.ends for part in struts), *supported)]
    shared = np.concatenate([keys[1:][keys[1:] == keys[:-1]], *others])
    cuts = [mesh_frames.Cut(building, lattice, kind, shared) for kind in kinds]
    parts = [*(cut.frames() for cut in cuts), *struts]
    frames = Frames(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(Frames)))

    keys = distinct(np.concatenate([frames.ends.ravel(), panels.corners.ravel(), plates.corners.ravel()]))
    limits.JOINTS.check(len(keys), file=source_of(building).file)
    restraints, springs = builder.supports(keys, supported)
    return Assembly(
        joints=lattice.coordinates(keys),
        restraints=restraints,
        springs=springs,
        floor=builder.rigid_floors(keys),
        floor_count=len(floors),
        frames=replace(frames, ends=np.searchsorted(keys, frames.ends)),
        panels=replace(panels, corners=np.searchsorted(keys, panels.corners)),
        plates=replace(plates, corners=np.searchsorted(keys, plates.corners)),
        upright_count=len(layout.columns) + len(layout.walls) + len(layout.infills) + len(layout.braces),
        find_faces=lambda: np.concatenate([*(cut.faces() for cut in cuts), *(part.rigid for part in struts)]),
    )


class _Mesh:
    def __init__(
        self, building: Building, floors: Floors, lattice: Lattice, cracking: Cracking, removal: Removal
    ) -> None:
        self.building, self.floors, self.layout, self.lattice = building, floors, floors.layout, lattice
        self.cracking, self.removal = cracking, removal
        self.beams = self.layout.beams + self.layout.landings
        if self.layout.beams_pass_points or len(lattice.points) > len(self.layout.points):
            self.beam_chains = lattice.along(self.beams.ends, self.beams.levels[:, 0])
        else:
            self.beam_chains = lattice.between(self.beams.ends, self.beams.levels)

    def panels(self) -> Panels:
        layout, lattice = self.layout, self.lattice
        walls = layout.walls + layout.spandrels
        if not walls:
            return NO_PANELS
        wall, strips = lattice.pieces(walls.ends)
        bottom, top = lattice.row(walls.levels)[wall].T
        limits.JOINTS.check((top - bottom).sum(), ("walls",), source_of(self.building).file)
        strip, step = runs(top - bottom)
        member, row = wall[strip], bottom[strip] + step
        corners = lattice.key(row[:, None] + np.array([0, 0, 1, 1]), strips[strip][:, [0, 1, 1, 0]])
        own = np.reshape([tuple(vars(entry.factors).values()) for entry in self.building.walls], (-1, 4))[walls.entry]
        cracked = np.where(own[:, 1] == 1, factors(walls, self.cracking.walls), 1.0)
        own[:, [0, 1, 3]] *= cracked[:, None]
        upright = np.append(len(layout.columns) + np.arange(len(layout.walls)), self._nearest_upright(layout.spandrels))
        return Panels(
            corners=corners,
            thickness=walls.b[member],
            modulus=walls.modulus[member] * _remaining(member, self.removal.walls),
            poisson=walls.poisson[member],
            factors=own[member],
            beam_depth=self._deepest_beam(corners),
            foot_of=np.where(row == lattice.floor_rows[walls.storey[member]], upright[member], -1),
            member=member,
        )

    def frame_members(self) -> list[FrameMembers]:
        """Columns come first, though there may be none."""
        kinds = ((self.beams, self._beams), (self.layout.braces, self._braces))
        return [self._columns(), *(make() for members, make in kinds if members)]

    def _columns(self) -> FrameMembers:
        layout, lattice = self.layout, self.lattice
        columns = layout.columns + layout.stubs
        chains = lattice.up(columns.ends[:, 0], columns.levels)
        of_columns = np.broadcast_to(self.cracking.columns, len(layout.columns))
        return FrameMembers(
            columns,
            self.building.columns,
            chains,
            first=0,
            offsets=lambda: np.outer(self._deepest_beam(chains.keys[np.bincount(chains.member).cumsum() - 1]), [0, 1]),
            upright=np.append(np.arange(len(layout.columns)), np.full(len(layout.stubs), -1)),
            cracking=np.append(of_columns, np.full(len(layout.stubs), np.min(self.cracking.columns, initial=1.0))),
        )

    def _beams(self) -> FrameMembers:
        layout, removed = self.layout, self.removal.beams
        remaining = (
            np.where(_BENDING, _remaining(np.arange(len(self.beams)), removed)[:, None], 1.0) if removed else 1.0
        )
        return FrameMembers(
            self.beams,
            self.building.beams,
            self.beam_chains,
            first=len(layout.columns) + len(layout.stubs),
            offsets=lambda: np.concatenate([layout.half_column_sides(), np.zeros((len(layout.landings), 2))]),
            upright=np.full(len(self.beams), -1),
            cracking=self.cracking.beams,
            remaining=remaining,
        )

    def _braces(self) -> FrameMembers:
        layout, lattice, braces = self.layout, self.lattice, self.layout.braces
        from_foot = lattice.row(braces.levels[:, 0]) <= lattice.floor_rows[braces.storey]
        first_upright = len(layout.columns) + len(layout.walls) + len(layout.infills)
        return FrameMembers(
            braces,
            self.building.braces,
            lattice.between(braces.ends, braces.levels),
            first=len(layout.columns) + len(layout.stubs) + len(self.beams),
            offsets=lambda: np.zeros((len(braces), 2)),
            upright=np.where(from_foot, first_upright + np.arange(len(braces)), -1),
            remaining=_remaining(np.arange(len(braces)), self.removal.braces)[:, None],
        )

    def supported(self, support: Support) -> Ints:
        """The keys of the joints that a support names; -1 for a point that is none."""
        lattice = self.lattice
        feet = floor_levels(self.building)[storeys_of(self.building, support) if support.storeys else [0]]
        rows = lattice.row(feet + support.level)
        if support.at is None:
            line = shapely.LineString([support.start, support.end])
            points = np.flatnonzero(shapely.dwithin(line, shapely.points(lattice.points), TOLERANCE))
            return lattice.key(rows[:, None], points)
        points = lattice.point(np.array(support.at))
        in_plan = np.linalg.norm(lattice.points[points] - support.at, axis=1) <= 2 * TOLERANCE
        in_height = np.abs(lattice.levels[rows] - feet - support.level) <= 2 * TOLERANCE
        return np.where(in_height[:, None] & in_plan, lattice.key(rows[:, None], points), -1)

    def supports(self, keys: Ints, supported: list[Ints]) -> tuple[Bools, Floats]:
        """The base's fixity, and then each support in turn. Springs add up."""
        at_base = self.lattice.row_and_point(keys)[0] == self.lattice.floor_rows[0]
        restraints = np.outer(at_base, [motion in FIXITIES[self.building.modelling.base] for motion in _MOTIONS])
        springs = np.zeros(restraints.shape)
        for index, (support, named) in enumerate(zip(self.building.supports, supported, strict=True)):
            joints = np.searchsorted(keys, named).clip(max=len(keys) - 1)
            found = keys[joints] == named
            if not (found.all() if support.at else found.any()):
                problem = Problem(
                    _("No member has a joint at this support."), _("Correct its place."), ("supports", index)
                )
                raise source_of(self.building).error(problem)
            if support.holds is not None:
                restraints[joints[found]] = np.isin(_MOTIONS, support.holds)
            springs[joints[found]] += tuple(vars(support.springs).values())
        return restraints, springs

    def rigid_floors(self, keys: Ints) -> Ints:
        row, point = self.lattice.row_and_point(keys)
        floor = np.searchsorted(self.lattice.floor_rows, row) - 1
        floor[self.lattice.floor_rows[floor + 1] != row] = -1
        if self.building.modelling.floors_hold == "plan":
            for index, plan in enumerate(self.floors.plans):
                joints = np.flatnonzero(floor == index)
                within = shapely.dwithin(
                    plan.outline, shapely.points(self.lattice.points[point[joints]]), 2 * TOLERANCE
                )
                floor[joints[~within]] = -1
        return floor

    def _deepest_beam(self, keys: Ints) -> Floats:
        chains, joints = self.beam_chains, distinct(np.append(self.beam_chains.keys, keys))
        depths = np.zeros(len(joints))
        np.maximum.at(depths, np.searchsorted(joints, chains.keys), self.beams.h[chains.member])
        return depths[np.searchsorted(joints, keys)]

    def _nearest_upright(self, members: Members) -> Ints:
        """The main wall that answers for each lesser one's shear; a column if there is none."""
        uprights, nearest = self.layout.columns + self.layout.walls, np.zeros(len(members), np.intp)
        is_wall = np.arange(len(uprights)) >= len(self.layout.columns)
        for storey in np.unique(members.storey):
            here, rows = uprights.storey == storey, members.storey == storey
            candidates = np.flatnonzero(here & is_wall if (here & is_wall).any() else here)
            apart = np.linalg.norm(members.centre[rows, None] - uprights.centre[candidates], axis=2)
            nearest[rows] = candidates[apart.round(6).argmin(axis=1)]
        return nearest


def _remaining(member: Ints, removed: tuple[int, ...]) -> Floats:
    return np.where(np.isin(member, removed), _REMNANT, 1.0)
