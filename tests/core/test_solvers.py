"""The floor-by-floor condensation against a dense one, and the quick array routines against the plain ones."""

from unittest.mock import patch

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import sismo
from sismo.analysis import solvers
from sismo.analysis.cracking import GROSS
from sismo.analysis.model import Model
from sismo.model import noding
from sismo.model.arrays import distinct_rows, is_among
from tests.support import frame

PINS = {"start": "pinned", "end": "pinned"}
FRAMES = {
    "turned columns": {"columns": [{"section": "beam", "angle": 30}]},
    "braces": {"braces": [{"section": "beam", "from": "A1", "to": [3, 0], "releases": PINS}] * 2},
    "a landing": {"beams": [{"section": "beam"}, {"section": "beam", "from": "A1", "to": "B1", "level": 1.5}]},
    "springs": {"supports": [{"at": "A1..D4", "holds": ["ux", "uy"], "springs": {"uz": 1e5, "rx": 1e4}}]},
    "a held floor": {"supports": [{"at": "A1", "storeys": "N2", "holds": ["ux"]}]},
    "wide": {"grid": {"x": {f"X{at}": 5 * at for at in range(7)}, "y": {f"Y{at}": 4 * at for at in range(6)}}},
}


def by_brute_force(equations):
    """The joints' motions under loads, from the whole dense matrix with its rigid floors imposed afterwards."""
    assembly, size = equations.assembly, 6 * len(equations.assembly.joints)
    whole = equations.forces_at(np.arange(size)).toarray() + np.diag(assembly.springs.ravel())
    tied = np.outer(assembly.floor >= 0, [1, 1, 0, 0, 0, 1]).astype(bool)
    whole += np.diag(1e13 * (tied & assembly.restraints).ravel())
    floors = np.zeros((len(tied), 6, assembly.floor_count, 3))
    for joint in np.flatnonzero(assembly.floor >= 0):
        x, y = assembly.joints[joint, :2]
        floors[joint, [0, 1, 5], assembly.floor[joint]] = [[1, 0, -y], [0, 1, x], [0, 0, 1]]
    spread = np.hstack([np.eye(size)[:, ~(tied | assembly.restraints).ravel()], floors.reshape(size, -1)])
    return lambda loads: spread @ np.linalg.solve(spread.T @ whole @ spread, spread.T @ loads)


@pytest.mark.parametrize("is_wide", [False, True], ids=["floor by floor", "all at once"])
@pytest.mark.parametrize("name", FRAMES)
def test_both_solvers_give_the_dense_solution(name, is_wide, monkeypatch):
    monkeypatch.setattr(solvers, "_is_low_and_wide", lambda _sizes: is_wide)
    solver = solved_beside_brute_force(frame(3) | FRAMES[name])
    assert isinstance(solver, solvers.AllAtOnce if is_wide else solvers.FloorByFloor)


def solved_beside_brute_force(mapping):
    equations = Model(sismo.Building.model_validate(mapping)).stiffness(GROSS).solved
    loads = np.random.default_rng(0).normal(size=(6 * len(equations.assembly.joints), 2))
    expected = by_brute_force(equations)(loads)
    assert equations.motions_under(loads) == pytest.approx(expected, abs=1e-6 * np.abs(expected).max())
    return equations._solver


@pytest.mark.parametrize("storeys", range(1, 7))
def test_both_sides_meet_in_the_middle_of_a_tower_on_a_podium(storeys):
    columns = [{"section": "column", "at": "A1..C2"}, {"section": "column", "storeys": f"N1..N{(storeys + 1) // 2}"}]
    assert isinstance(solved_beside_brute_force(frame(storeys) | {"columns": columns}), solvers.FloorByFloor)


@pytest.mark.parametrize("storeys", [7, 8])
def test_plain_storeys_mix_with_turned_columns_and_with_a_plan_that_shifts_but_keeps_its_size(storeys):
    columns = [
        {"section": "column", "at": "A1..C4", "storeys": "N1..N4"},
        {"section": "column", "at": "B1..D4", "storeys": f"N5..N{storeys}"},
        {"section": "beam", "at": "B2", "storeys": "N2", "angle": 30},
    ]
    beams = [
        {"section": "beam"},
        *({"section": "beam", "storeys": "N4", "from": f"C{at}", "to": f"D{at}"} for at in "1234"),
    ]
    solver = solved_beside_brute_force(frame(storeys) | {"columns": columns, "beams": beams})
    assert isinstance(solver, solvers.FloorByFloor)
    plain = solved_beside_brute_force(frame(storeys) | {"columns": [{"section": "column"}, columns[2]]})
    assert {links.is_straight for links in plain._links[1:]} == {True, False}


@pytest.mark.parametrize(("modulus", "solver"), [("1e10 MPa", solvers.FloorByFloor), ("9e11 MPa", solvers.AllAtOnce)])
def test_a_nearly_rigid_beam_costs_no_accuracy(modulus, solver):
    building = frame(3)
    building["materials"]["rigid"] = {"type": "concrete", "E": modulus}
    building["sections"]["link"] = {"material": "rigid", "b": 0.5, "h": 1.0}
    building["beams"].append({"section": "link", "from": "A2", "to": "D2"})
    assert isinstance(solved_beside_brute_force(building), solver)


@given(arrays(np.intp, 12, elements=st.integers(0, 9)), st.lists(st.integers(0, 9)))
def test_is_among_is_numpys_isin(values, known):
    assert np.array_equal(is_among(values, np.array(known, np.intp)), np.isin(values, known))


@given(arrays(float, (30, 3), elements=st.sampled_from([0.0, -0.0, 1.0, -1.0, 0.1, 1e300, np.inf])))
def test_distinct_rows_are_those_of_numpy(table):
    first, kind = distinct_rows(table)
    assert np.array_equal(table[first][kind], table)
    assert len(first) == len(np.unique(table + 0.0, axis=0))


SEARCHES = pytest.mark.parametrize("few", [0, 10**9], ids=["in a tree", "pair by pair"])


@SEARCHES
@given(arrays(float, (12, 2), elements=st.integers(0, 6).map(lambda step: 7.0 + 0.0045 * step)))
def test_points_merge_where_shapely_finds_them_within_the_tolerance(few, coordinates):
    with patch.object(noding, "_FEW_PAIRS", few):
        which = noding.merge_points(coordinates)[1]
    points = shapely.points(coordinates)
    chained = np.linalg.matrix_power(shapely.dwithin(points[:, None], points, noding.TOLERANCE), len(points))
    assert np.array_equal(which[:, None] == which, chained)


@SEARCHES
@given(arrays(float, (8, 2, 2), elements=st.integers(0, 6).map(float)))
def test_crossings_are_those_of_shapely(few, segments):
    segments = segments[np.ptp(segments, axis=1).any(axis=1)]
    lines = shapely.linestrings(segments)
    expected = [one.intersection(other).coords[0] for one in lines for other in lines if one.crosses(other)]
    with patch.object(noding, "_FEW_PAIRS", few):
        found = noding.crossings(segments)
    assert {tuple(point) for point in found.round(6)} == {tuple(np.round(at, 6)) for at in expected}


@pytest.mark.parametrize("storeys", [1, 60])
def test_pinned_beams_on_a_pinned_base_are_a_mechanism_however_tall(storeys):
    building = frame(storeys) | {"beams": [{"section": "beam", "releases": PINS}], "modelling": {"base": "pinned"}}
    with pytest.raises(sismo.InputError, match="Storey N1 is a mechanism"):
        sismo.analyze(sismo.Building.model_validate(building))
