"""The cross-sections at which members report their forces, and how those follow from the elements' end forces."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from sismo.analysis.assembly import Assembly
from sismo.analysis.elements import totals
from sismo.analysis.forces.line_loads import Cells
from sismo.frozen import frozen
from sismo.model.arrays import Bools, Floats, Ints, is_among, runs
from sismo.model.members import Members

# A beam reports at least this often along its clear span, which misses the peak of a moment by about 1 %.
_PARTS = 12
_UP = np.array([0.0, 0.0, 1.0])
# Among a section's six forces, which are those of `Actions`.
MOMENTS, SHEARS, _FORCES = slice(1, 3), slice(4, 6), [0, 4, 5]


@frozen
class Cuts:
    """Sections whose six forces are sums over elements: each of `blocks` takes the end forces of its `element`.

    Those of each cut follow one another, from its place in `starts`.
    """

    blocks: Floats
    element: Ints
    starts: Ints

    def __getitem__(self, cuts: slice) -> Cuts:
        starts = self.starts[cuts.start : cuts.stop + 1]
        rows = slice(starts[0], starts[-1])
        return Cuts(self.blocks[rows], self.element[rows], starts - starts[0])

    def forces(self, of_each: Floats) -> Floats:
        """(cuts, 6, states), from (blocks, what they take, states)."""
        parts = self.blocks @ of_each
        return parts if len(parts) == len(self.starts) - 1 else totals(parts, np.diff(self.starts))


@frozen
class Stations:
    """In order along each member, from one face to the other. `position` is measured from the first.

    Each lies at `reach` beyond its `cut`: the start of a frame element, or the foot or the head of a pier.
    """

    members: Members
    member: Ints
    position: Floats
    # (stations, 3 axes, 3): along the member, along side h and along side b.
    axes: Floats
    # (stations, major and minor): whether the moment is released there.
    released: Bools
    cuts: Cuts
    cut: Ints
    reach: Floats

    def carried(self, at_cuts: Floats) -> Floats:
        """(stations, 6, states), with no load between a cut and its stations."""
        forces = at_cuts.take(self.cut, axis=0)
        forces[:, MOMENTS] += self.reach[:, None, None] * forces[:, SHEARS]
        return forces

    def of_cells(self, cells: Cells, integrated: Floats) -> Floats:
        """(stations, 6): what the load between a frame element's start and each of its stations adds."""
        shear, moment = cells.integrals(integrated, self.cuts.element[self.cut], self.reach, 2)
        forces = np.zeros((len(shear), 6))
        forces[:, _FORCES], forces[:, MOMENTS] = (
            self.axes[:, :, 2] * shear[:, None],
            self.axes[:, 1:, 2] * moment[:, None],
        )
        return -forces


def of_frames(assembly: Assembly, cells: Cells, members: Members, first: int, *, spans: bool) -> Stations:
    """For `members`, numbered from `first` in the mesh. `spans` ends them at walls, and drops what lies in one."""
    frames = assembly.frames
    clear = cells.length - assembly.faces.sum(axis=1)
    chosen = (frames.member >= first) & (frames.member < first + len(members)) & (clear > 1e-6)
    elements = np.flatnonzero(chosen & ~_along_walls(assembly) if spans else chosen)
    starts = np.diff(frames.member[elements], prepend=-1) != 0
    if spans:
        starts |= is_among(frames.ends[elements, 0], assembly.panels.corners)
    owner, lengths = np.cumsum(starts) - 1, clear[elements]
    members = members[frames.member[elements[starts]] - first]
    parts = np.ones(len(elements), np.intp)
    if spans:
        members = _shortened(assembly, members, elements, owner)
        parts = np.ceil(_PARTS * lengths / np.bincount(owner, lengths)[owner] - 1e-6).astype(np.intp).clip(min=1)

    which, step = runs(parts + 1)
    element, within = elements[which], lengths[which] * step / parts[which]
    before = np.cumsum(lengths) - lengths
    along, depth = cells.along[elements], frames.depth_axis[elements]
    axes = np.stack([along, depth, np.cross(depth, along)], axis=1)
    blocks = np.zeros((len(elements), 6, 12))
    blocks[:, :, :6] = _transfer(axes, np.zeros(along.shape))
    cuts, reach = Cuts(blocks, elements, np.arange(len(elements) + 1)), assembly.faces[element, 0] + within
    at_ends = np.column_stack([step == 0, step == parts[which]])[:, :, None]
    released = (frames.released[element, :, 1:3] & at_ends).any(axis=1)
    position = (before - before[starts][owner])[which] + within
    return Stations(members, owner[which], position, axes[which], released, cuts, which, reach)


def of_walls(assembly: Assembly, walls: Members) -> Stations:
    """At the foot and at the head of each pier, about the middle of its length."""
    panels = np.flatnonzero(assembly.panels.member < len(walls))
    wall, corners = assembly.panels.member[panels], assembly.joints[assembly.panels.corners[panels]]
    lowest, highest = np.full(len(walls), np.inf), np.full(len(walls), -np.inf)
    np.minimum.at(lowest, wall, corners[:, 0, 2])
    np.maximum.at(highest, wall, corners[:, 2, 2])
    tangents = np.column_stack([walls.tangent, np.zeros(len(walls))])
    axes = np.stack([np.broadcast_to(_UP, tangents.shape), tangents, np.cross(tangents, _UP)], axis=1)
    edges = np.column_stack([corners[:, 0, 2] == lowest[wall], corners[:, 2, 2] == highest[wall]])
    panel, end = np.nonzero(edges)
    order = np.argsort(2 * wall[panel] + end, kind="stable")
    panel, end, wall = panel[order], end[order], wall[panel[order]]
    middles = np.column_stack([walls.centre[wall], np.where(end, highest[wall], lowest[wall])])
    blocks = np.zeros((len(panel), 6, 4, 6))
    for corner in (2 * end, 2 * end + 1):
        blocks[np.arange(len(panel)), :, corner] = _transfer(axes[wall], corners[panel, corner] - middles)
    blocks[end == 1] *= -1
    cut, member = np.arange(2 * len(walls)), np.repeat(np.arange(len(walls)), 2)
    cuts = Cuts(blocks.reshape(-1, 6, 24), panels[panel], np.searchsorted(2 * wall + end, np.arange(len(cut) + 1)))
    position = np.column_stack([0 * lowest, highest - lowest]).ravel()
    return Stations(walls, member, position, axes[member], np.zeros((len(cut), 2), bool), cuts, cut, np.zeros(len(cut)))


def _transfer(axes: Floats, arms: Floats) -> Floats:
    """(stations, 6, 6): a section's forces, from a force and a moment that act at `arms` on the part before it."""
    along, h, b = axes.transpose(1, 0, 2)
    about = np.stack([np.cross(h, along), np.cross(b, along), -along], axis=1)
    blocks = np.zeros((len(axes), 6, 6))
    blocks[:, _FORCES, :3] = axes
    blocks[:, 1:4, :3], blocks[:, 1:4, 3:] = np.cross(about, arms[:, None]), about
    return blocks


def _along_walls(assembly: Assembly) -> Bools:
    """The frame elements that lie on the top or the bottom edge of a panel."""
    key = [len(assembly.joints), 1]
    edges = np.sort(assembly.panels.corners.reshape(-1, 2), axis=1)
    return is_among(np.sort(assembly.frames.ends, axis=1) @ key, edges @ key)


def _shortened(assembly: Assembly, spans: Members, elements: Ints, owner: Ints) -> Members:
    """An end that a wall has cut moves to that wall."""
    first, last = elements[np.diff(owner, prepend=-1) != 0], elements[np.diff(owner, append=-1) != 0]
    joints = np.column_stack([assembly.frames.ends[first, 0], assembly.frames.ends[last, 1]])
    at_wall = is_among(joints, assembly.panels.corners)[:, :, None]
    return replace(spans, ends=np.where(at_wall, assembly.joints[joints, :2], spans.ends))
