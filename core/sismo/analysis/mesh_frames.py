"""Columns, beams, braces and infill struts as frame elements. Their `ends` are joints' keys."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import get_args

import numpy as np

from sismo.analysis.assembly import Frames
from sismo.analysis.cracking import factors
from sismo.analysis.lattice import Chains, Lattice
from sismo.frozen import frozen
from sismo.model.arrays import Bools, Floats, Ints, is_among, lengths
from sismo.model.building import Building
from sismo.model.entries import Beam, EndForce, Frame
from sismo.model.floors import Floors
from sismo.model.members import Members
from sismo.model.noding import TOLERANCE

# An infill's equivalent strut is this share of its diagonal wide (Paulay and Priestley).
_STRUT_WIDTH = 0.25
_LEAST_CLEAR = 0.1
_FORCES = get_args(EndForce)


@frozen
class FrameMembers:
    """Members of one kind, with what the mesh knows of each.

    `offsets` run from its ends to the faces of what it frames into. `upright` is the upright member whose
    storey shear it adds to, or -1. `remaining` multiplies its six rigidities.
    """

    members: Members
    entries: Sequence[Frame]
    chains: Chains
    # The number of the first, among all the frame members.
    first: int
    offsets: Callable[[], Floats]
    upright: Ints
    cracking: Floats | float = 1.0
    remaining: Floats | float = 1.0


class Cut:
    """Members cut at those joints along them that are `shared` with something else."""

    def __init__(self, building: Building, lattice: Lattice, kind: FrameMembers, shared: Ints) -> None:
        self._building, self._kind, chains = building, kind, kind.chains
        changes = chains.member[1:] != chains.member[:-1]
        is_first, is_last = (
            np.concatenate(parts)[: len(chains.member)] for parts in (([True], changes), (changes, [True]))
        )
        is_kept = is_first | is_last
        if not is_kept.all():
            is_kept[~is_kept] = is_among(chains.keys[~is_kept], shared)
        kept = np.flatnonzero(is_kept)
        links = np.column_stack([kept[:-1], kept[1:]]).compress(~is_last[kept[:-1]], axis=0)
        self._member, self._ends, self._is_first = chains.member[links[:, 0]], chains.keys[links], is_first[links[:, 0]]
        self._at = self._tips = lattice.coordinates(self._ends)
        self._from_tips = np.zeros(self._ends.shape)
        if len(links) > len(kind.members):
            self._tips = lattice.coordinates(np.column_stack([chains.keys[is_first], chains.keys[is_last]]))
            self._from_tips = lengths(self._at - self._tips[self._member])
        self._released, self._typed_offsets = _end_conditions(kind, self._tips)

    def frames(self) -> Frames:
        kind, member, default = self._kind, self._member, self._building.modelling.rigid_end_zones
        shares = [default if entry.rigid_end_zones is None else entry.rigid_end_zones for entry in kind.entries]
        rigid = self._within(self._offsets * _each(kind, shares, 1)) if any(shares) else np.zeros(self._ends.shape)
        rigidities, angles = _rigidities(self._building, kind), _each(kind, [entry.angle for entry in kind.entries])
        released = self._released
        if len(member) > len(kind.members):
            released = released[member] & (self._from_tips < TOLERANCE / 10)[:, :, None]
            rigidities, angles = rigidities[member], angles[member]
        return Frames(
            ends=self._ends,
            depth_axis=_depth_axes(self._at[:, 1] - self._at[:, 0], angles),
            axial=rigidities[:, 0],
            flexural=rigidities[:, 1:3],
            torsional=rigidities[:, 3],
            shear=rigidities[:, 4:],
            rigid=rigid,
            released=released,
            foot_of=np.where(self._is_first, kind.upright[member], -1),
            member=kind.first + member,
        )

    def faces(self) -> Floats:
        most = (1 - _LEAST_CLEAR) * lengths(self._tips[:, 1] - self._tips[:, 0])
        return self._within(self._offsets * (most / np.maximum(self._offsets.sum(axis=1), most))[:, None])

    @cached_property
    def _offsets(self) -> Floats:
        return np.where(np.isnan(self._typed_offsets), self._kind.offsets(), self._typed_offsets)

    def _within(self, of_members: Floats) -> Floats:
        """How much of these lengths, from both ends of each member, falls at the ends of each element."""
        return (of_members[self._member] - self._from_tips).clip(min=0)


def struts(floors: Floors, lattice: Lattice) -> Frames:
    """Each infill as two pinned diagonals of half the strut's area: it works in both senses.

    Those of a partial infill end on the columns, at the row nearest to its top.
    """
    layout, member = floors.layout, np.repeat(np.arange(len(floors.layout.infills)), 2)
    infills = layout.infills[member]
    bottom, top = lattice.row(infills.levels).T
    nearest = lattice.row(infills.levels[:, 0] + np.nan_to_num(infills.h) + 1e-9).clip(bottom + 1, top - 1)
    top = np.where(floors.infill_shares[member] < 1, nearest, top)
    points = lattice.point(infills.ends)
    points[1::2] = points[1::2, ::-1]
    ends = lattice.key(np.column_stack([bottom, top]), points)
    span, nothing = np.diff(lattice.coordinates(ends), axis=1)[:, 0], np.zeros((len(member), 2))
    return Frames(
        ends=ends,
        depth_axis=_depth_axes(span, nothing[:, 0]),
        axial=infills.modulus * infills.b * _STRUT_WIDTH / 2 * np.linalg.norm(span, axis=1),
        torsional=nothing[:, 0],
        flexural=nothing,
        shear=nothing + np.inf,
        rigid=nothing,
        released=np.zeros((len(member), 2, len(_FORCES)), dtype=bool),
        foot_of=len(layout.columns) + len(layout.walls) + member,
        member=np.full(len(member), -1),
    )


def _each(kind: FrameMembers, values: Sequence[object], *shape: int) -> Floats:
    return np.array(values, dtype=float).reshape(len(values), *shape).take(kind.members.entry, axis=0)


def _rigidities(building: Building, kind: FrameMembers) -> Floats:
    """(members, 6), ordered as a section's properties. Cracking spares a member with inertia factors of its own."""
    members, entries = kind.members, kind.entries
    by_section = {name: building.sections[name].properties for name in {entry.section for entry in entries}}
    own = np.array([tuple(vars(entry.factors).values()) for entry in entries]).reshape(-1, 6)
    properties = own * np.array([by_section[entry.section] for entry in entries]).reshape(-1, 6)
    rigidities = properties.T.take(members.entry, axis=1) * members.modulus * np.transpose(kind.remaining)
    rigidities[1:3] *= np.where((own[:, 1:3] == 1).all(axis=1)[members.entry], factors(members, kind.cracking), 1.0)
    rigidities[3:] /= 2 * (1 + members.poisson)
    if not building.modelling.shear_deformation:
        rigidities[4:] = np.inf
    return rigidities.T


def _end_conditions(kind: FrameMembers, tips: Floats) -> tuple[Bools, Floats | float]:
    """At both ends of each member, its releases and its typed distance to the face, or NaN."""
    entries = kind.entries
    if not any(entry.releases.start or entry.releases.end or entry.end_offsets for entry in entries):
        return np.zeros((len(tips), 2, len(_FORCES)), bool), np.nan
    releases = [
        [[force in end for force in _FORCES] for end in (item.releases.start, item.releases.end)] for item in entries
    ]
    typed_offsets = _each(kind, [entry.end_offsets or (np.nan, np.nan) for entry in entries], 2)
    # A typed beam may have been turned round, or cut: which end of its entry, if either, is each tip?
    nowhere = np.full((2, 2), np.nan)
    typed = _each(
        kind, [(item.start, item.end) if isinstance(item, Beam) and item.start else nowhere for item in entries], 2, 2
    )
    apart = np.linalg.norm(tips[:, :, None, :2] - typed[:, None], axis=3)
    end = np.where(np.isnan(apart[:, :, 0]), [0, 1], np.nan_to_num(apart).argmin(axis=2))
    is_own = ~(apart.min(axis=2) > 2 * TOLERANCE)
    rows = np.arange(len(end))[:, None]
    offsets = np.where(is_own, typed_offsets[rows, end], np.nan)
    return _each(kind, releases, 2, len(_FORCES)).astype(bool)[rows, end] & is_own[:, :, None], offsets


def _depth_axes(span: Floats, degrees: Floats) -> Floats:
    """Side h lies along y in a column, and in the vertical plane otherwise; the angle turns it about the member."""
    along = np.ascontiguousarray(span.T) / lengths(span)
    is_upright = np.abs(along[2]) > 1 - 1e-9
    upward = -along * np.where(is_upright, along[1], along[2])
    upward[1:] += is_upright, ~is_upright
    upward /= lengths(upward.T)
    if degrees.any():
        upward = np.cos(np.radians(degrees)) * upward + np.sin(np.radians(degrees)) * np.cross(along, upward, axis=0)
    return upward.T
