"""The requirements for Q, torsion, and what rests on the displacements."""

import numpy as np
import pytest

from sismo_ntc_cdmx import measures
from sismo_ntc_cdmx.edition_2004 import Ntc2004
from sismo_ntc_cdmx.torsion import design_eccentricities, member_centres
from tests.ntc_cdmx.helpers import applied
from tests.support import checked, findings, frame, statuses, stick, wall

WALLS = [wall("A2", "A3"), wall("D2", "D3")]
RING = [wall("A1", "A4"), wall("D1", "D4"), wall("A1", "D1"), wall("A4", "D4")]


def check(mapping, edition=2004, **parameters):
    return checked(mapping, f"ntc_cdmx:{edition}", **{"zone": "II", "group": "B", "q": 2} | parameters)


def drifting(drift, system="concrete_frame", separation=None, partitions="attached", **each):
    """One storey of 2000 kN on zone II's plateau: Q times its drift is 0.32 × 2000 / k / 3, whatever Q is."""
    structure = {"system": system, "partitions": partitions, "separation": separation}
    return stick(1, stiffness=640 / 3 / drift, **each) | {"structure": structure}


def with_masonry(building, walls):
    materials = building["materials"] | {"brick": {"type": "masonry", "E": "3 GPa"}}
    return building | {"materials": materials, "walls": [item | {"material": "brick"} for item in walls]}


@pytest.mark.parametrize(
    ("system", "most", "above"),
    [
        ("concrete_wall", 3, 4),
        ("flat_slab", 3, 4),
        ("steel_braced_frame", 3, 4),
        ("limited_ductility_wall", 2, 3),
        ("confined_masonry", 2, 3),
        ("reinforced_masonry", 1.5, 2),
        ("unreinforced_masonry", 1, 1.5),
    ],
)
def test_greatest_q(system, most, above):
    result = check(stick(1, system), q={"x": most, "y": above})
    assert [item["status"] for item in findings(result, "ntc_cdmx.behaviour_factor")] == ["pass", "fail"]


@pytest.mark.parametrize(("first", "status"), [(0.65, "pass"), (0.64, "fail")])
def test_q_4_allows_no_weak_storey(first, status):
    # The shears go as 6 : 5 : 3. Without the top storey, ratios of 0.65 and 1.35 have a mean of 1.
    result = check(stick(3, strength=[6000 * first, 5000 * 1.35, 90_000]), q=4)
    assert statuses(result, "ntc_cdmx.behaviour_factor", storey="N1") == {status}


@pytest.mark.parametrize(("basement", "status"), [(600_000, "pass"), (3900, "pass"), (3800, "fail")])
def test_a_basement_is_tested_but_does_not_raise_the_mean(basement, status):
    # The shears go as 6 : 5 : 3, so the storeys above have a ratio of 1, and the basement needs 0.65 × 6000.
    result = check(stick(3, use=["basement", "floor", "roof"], strength=[basement, 5000, 3000]), 1987, q=4)
    assert ("fail" in statuses(result, "ntc_cdmx.behaviour_factor")) == (status == "fail")


def test_masonry_that_shares_the_shear_with_frames_needs_a_statement_of_its_kind():
    # Each wall has G A / 1.2 h near 1.25e6 × 0.75 / 3.6 = 2.6e5 kN/m, and 16 columns under 16 × 12 E I / h³ = 1.9e6.
    result = check(with_masonry(frame(1), [wall([3, 5], [3, 10], 0.15), wall([15, 5], [15, 10], 0.15)]))
    assert statuses(result, "ntc_cdmx.system") == {"pass"}
    assert statuses(result, "ntc_cdmx.detailing", direction="y") == {"needs_review"}


def test_q_4_needs_strengths():
    assert "needs_input" in statuses(check(stick(), q=4), "ntc_cdmx.behaviour_factor")
    assert statuses(check(stick(), q=3), "ntc_cdmx.behaviour_factor") == {"pass"}


@pytest.mark.parametrize(
    ("building", "q", "status"),
    [
        (frame(2), 4, "pass"),
        (frame(2) | {"walls": WALLS}, 2, "needs_review"),
        (frame(2, "concrete_dual") | {"walls": WALLS}, 3, "pass"),
        (frame(2, "concrete_dual") | {"walls": WALLS}, 4, "needs_review"),
        (frame(2, "concrete_dual") | {"walls": RING, "columns": [], "beams": []}, 4, "fail"),
        (frame(2, "steel_eccentric_frame"), 4, "needs_review"),
        (frame(2) | {"beams": []}, 2, "needs_review"),
        (frame(2, "concrete_dual") | {"beams": []}, 2, "needs_review"),
        (frame(2) | {"beams": [{"section": "beam", "direction": "x"}]}, 2, "needs_review"),
        (frame(2, "concrete_wall") | {"beams": [], "walls": RING}, 2, "pass"),
        (frame(2, use=["basement", "roof"]) | {"walls": [item | {"storeys": "N1"} for item in RING]}, 3, "pass"),
        (with_masonry(frame(2, "concrete_dual"), RING), 3, "needs_review"),
        (with_masonry(frame(2, "concrete_wall") | {"columns": [], "beams": []}, RING), 3, "fail"),
        (with_masonry(frame(2, "concrete_wall") | {"columns": [], "beams": []}, RING), 2, "needs_review"),
        (stick(2, "concrete_dual"), 4, "needs_review"),
        (stick(2), 4, "not_applicable"),
    ],
)
def test_system(building, q, status):
    assert statuses(check(building, q=q), "ntc_cdmx.system", direction="y") == {status}


@pytest.mark.parametrize(
    ("system", "q", "status"),
    [
        ("concrete_frame", 2, "not_applicable"),
        ("concrete_frame", 3, "needs_review"),
        ("confined_masonry", 2, "needs_review"),
    ],
)
def test_detailing(system, q, status):
    assert statuses(check(stick(1, system), q=q), "ntc_cdmx.detailing") == {status}


@pytest.mark.parametrize(("x", "q", "fails"), [(12.6, 3, False), (12.61, 3, True), (12.61, 2, False)])
def test_greatest_eccentricity(x, q, fails):
    assert ("fail" in statuses(check(frame(2, centre_of_mass=(x, 7.5)), q=q), "ntc_cdmx.torsion")) == fails


def test_torsion_needs_members():
    assert statuses(check(stick(stiffness=1e5)), "ntc_cdmx.torsion") == {"needs_input"}


@pytest.mark.parametrize(
    ("static", "positive", "negative"),
    [
        ([6, 0], [10, 3], [-0.25, -3]),  # Half of the 6 m below; and half of the torque of -1 × 1, over a shear of 2.
        ([0, 6], [2.5, 10], [-1, 5]),  # Half of the torque of 10 × 1 above, over a shear of 2.
        ([0, -6], [1, -5], [-2.5, -10]),
    ],
)
def test_lower_bounds_of_the_design_eccentricities(static, positive, negative):
    found = design_eccentricities(np.array(static), np.full(2, 10.0), np.array([2.0, 1.0]), 1.5, 0.1)
    assert np.array(found) == pytest.approx(np.array([positive, negative]))


def test_static_drift_is_at_the_corner_with_30_percent_of_the_other_direction():
    # Four equal cantilevers at (±5, ±5), k = 3EI/h³ each. A torque V × 1 m turns the floor by V / (4k × 50 + 4GJ/h).
    building = frame(1) | {"grid": {"x": {"A": 0, "B": 10}, "y": {"1": 0, "2": 10}}, "beams": []}
    result = check(building | {"modelling": {"shear_deformation": False}}, method="static", period="empirical")
    k, twist = 3 * 25e6 * 0.6**4 / 12 / 27, 25e6 / 2.4 * 0.141 * 0.6**4 / 3
    shear = 2000 * 0.32 / result["directions"]["x"]["reduction"]
    corner = shear / (4 * k) + 1.3 * 5 * shear / (200 * k + 4 * twist)
    assert result["directions"]["x"]["drifts"] == pytest.approx([2 * corner / 3], rel=1e-3)


@pytest.mark.parametrize(
    ("edition", "system", "partitions", "limit"),
    [
        (2004, "concrete_frame", "attached", 0.006),
        (2004, "concrete_frame", "separated", 0.012),
        (2004, "flat_slab", "separated", 0.006),
        (2004, {"x": "concrete_frame", "y": "confined_masonry"}, "separated", 0.006),
        (1987, "concrete_frame", "attached", 0.006),
        (1987, "concrete_frame", "separated", 0.012),
    ],
)
@pytest.mark.parametrize(("times", "status"), [(1, "pass"), (1.001, "fail")])
def test_drift_limits(edition, system, partitions, limit, times, status):
    result = check(drifting(limit * times, system, partitions=partitions), edition)
    assert statuses(result, "ntc_cdmx.drift", direction="x") == {status}


def test_drift_is_multiplied_by_q_and_not_by_the_corrected_reduction():
    assert check(drifting(0.0045), irregularities=[5])["directions"]["x"]["drifts"] == pytest.approx([0.0045 / 0.9])


@pytest.mark.parametrize(
    ("drift", "typed", "status"),
    [(0.004, None, "needs_input"), (0.007, None, "fail"), (0.004, 0.004, "pass"), (0.004, 0.0025, "fail")],
)
def test_masonry_never_passes_on_the_general_limit(drift, typed, status):
    result = check(drifting(drift, "confined_masonry", partitions="separated"), masonry_drift_limit=typed)
    assert statuses(result, "ntc_cdmx.drift") == {status}


@pytest.mark.parametrize(
    ("drift", "typed", "status"), [(0.006, None, "pass"), (0.007, None, "fail"), (0.004, 0.003, "fail")]
)
def test_in_1987_masonry_takes_the_limit_of_article_209(drift, typed, status):
    result = check(drifting(drift, "confined_masonry", partitions="separated"), 1987, masonry_drift_limit=typed)
    assert statuses(result, "ntc_cdmx.drift") == {status}


def test_masonry_walls_in_the_model_count_whatever_the_file_declares():
    building = with_masonry(frame(2), RING) | {"structure": {"system": "concrete_frame", "partitions": "separated"}}
    assert statuses(check(building), "ntc_cdmx.drift") == {"needs_input"}


@pytest.mark.parametrize("rule", ["drift", "second_order", "separation"])
def test_displacements_need_stiffness(rule):
    assert statuses(check(stick()), f"ntc_cdmx.{rule}") == {"needs_input"}


@pytest.mark.parametrize(("edition", "limit"), [(2004, 0.08 * 1.1 * 0.08), (1987, 0.08 * 0.08 / 1.1)])
@pytest.mark.parametrize(("times", "status"), [(1, "pass"), (1.001, "needs_review")])
def test_second_order(edition, limit, times, status):
    # With Q = 4, V / W = 0.08.
    building = drifting(limit * times, partitions="separated", dead=1600, live=400)
    assert statuses(check(building, edition, q=4), "ntc_cdmx.second_order") == {status}


def test_no_statement_settles_a_drift_that_second_order_effects_would_fail():
    # 0.011 / (1 - 1.2 × 0.011 / 0.08) = 0.0132.
    building = drifting(0.011, partitions="separated", dead=1600, live=400)
    result = check(building, q=4, attest={"ntc_cdmx.second_order": "Included."})
    assert statuses(result, "ntc_cdmx.drift") == {"pass"}
    assert statuses(result, "ntc_cdmx.second_order") == {"needs_review"}


@pytest.mark.parametrize(("drift", "status"), [(0.0100, "pass"), (0.0101, "needs_review")])
def test_1987_estimates_second_order_effects_with_the_factored_load(drift, status):
    # 0.0101 / (1 - 1.2 × 0.0101 × 1.1 / 0.08) = 0.01212; without the 1.1 it would be 0.0119.
    building = drifting(drift, partitions="separated", dead=1600, live=400)
    result = check(building, 1987, q=4, attest={"ntc_cdmx.second_order": "Included."})
    assert statuses(result, "ntc_cdmx.second_order") == {status}


def test_second_order_needs_the_loads_when_it_is_close():
    assert statuses(check(drifting(0.006), q=4), "ntc_cdmx.second_order") == {"needs_input"}


@pytest.mark.parametrize(
    ("drift", "gap", "status"),
    [
        (0.005, 0.05, "pass"),
        (0.005, 0.049, "fail"),
        (0.02, 0.069, "pass"),
        (0.02, 0.068, "fail"),
        (0.02, None, "needs_review"),
    ],
)
def test_separation(drift, gap, status):
    # 3 m × (0.02 + 0.003) = 0.069 m, and never under 0.05 m.
    assert statuses(check(drifting(drift, separation=gap)), "ntc_cdmx.separation") == {status}


@pytest.mark.parametrize("edition", [1987, 2004])
@pytest.mark.parametrize("method", ["static", "modal"])
def test_an_ordinary_building_passes_with_two_statements(edition, method):
    structure = {"system": "concrete_frame", "partitions": "separated", "separation": 0.3}
    building = frame(dead=1700, live=400, strength=3000) | {"structure": structure}
    attest = {"ntc_cdmx.diaphragm": "Solid slabs.", "ntc_cdmx.detailing": "Ductile frames."}
    assert check(building, edition, q=3, method=method)["verdict"] == "incomplete"
    assert check(building, edition, q=3, method=method, attest=attest)["verdict"] == "pass"


def test_p_delta_leaves_the_centre_of_torsion_of_a_symmetric_frame_in_its_middle():
    # The members then carry more than the storey's shear.
    code = applied(Ntc2004, frame(2) | {"modelling": {"p_delta": {"dead": 1, "live": 0}}}, zone="II")
    assert member_centres(code.analysis, "y", code.static_forces("y")) == pytest.approx([9, 9])


def test_a_storey_that_supports_hold_has_its_centre_of_torsion_at_them():
    # The ground holds the first floor along y at x = 6 m and 12 m, and leaves the wall at x = 0 all but idle.
    held = [{"at": ["B1", "C1"], "storeys": "N1", "level": 3, "springs": {"uy": 1e11}}]
    code = applied(Ntc2004, frame(2) | {"supports": held, "walls": [wall("A2", "A3")]}, zone="II")
    held, free = member_centres(code.analysis, "y", code.static_forces("y"))
    assert 0 < free < 6 < held < 12


def test_of_storeys_that_differ_by_rounding_the_lowest_is_named():
    code = applied(Ntc2004, frame(3), zone="II")
    (found,) = measures.worst(code, "", [0.1, 0.3, 0.1 + 0.2], measures.limit_of(code, code.regularity_limits.rows[0]))
    assert found.storey == "N2"
