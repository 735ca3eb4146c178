"""2017, 2020 and 2023: systems, forces, regularity and the performance levels."""

import numpy as np
import pytest

from sismo_ntc_cdmx import regularity_2017, regularity_2023
from sismo_ntc_cdmx.edition_2017 import Ntc2017
from tests.ntc_cdmx.helpers import SITE, applied, check, oscillator, sway, with_infills
from tests.support import example, findings, frame, statuses, stick, wall

INFREQUENT = {"a0": 0.3, "c": 1.2, "ta": 1.0, "tb": 2.0, "k": 0.25}
WALLS = [wall("A2", "A3"), wall("D2", "D3")]
NARROW = {"grid": {"x": {"A": 0, "B": 6, "C": 12, "D": 18}, "y": {"1": 0, "2": 5, "3": 10}}}


def x(result):
    return result["directions"]["x"]


@pytest.mark.parametrize("edition", [2017, 2023])
@pytest.mark.parametrize(
    ("system", "q", "more", "limit"),
    [
        ("concrete_frame", 4, {}, 0.030),
        ("concrete_frame", 3, {}, 0.020),
        ("steel_moment_frame", 1, {}, 0.015),
        ("concrete_dual", 4, {}, 0.020),
        ("concrete_dual", 3, {"slender_dual": True}, 0.020),
        ("concrete_wall", 2, {}, 0.010),
        ("steel_braced_frame", 3, {}, 0.015),
        ("steel_eccentric_frame", 4, {}, 0.020),
        ("confined_masonry", 2, {}, 0.005),
        ("confined_masonry", 1.5, {}, 0.004),
        ("confined_masonry", 2, {"horizontal_reinforcement": True}, 0.008),
        ("confined_masonry", 2, {"horizontal_reinforcement": True, "masonry_units": "solid"}, 0.010),
        ("reinforced_masonry", 1.5, {}, 0.006),
        ("concrete_frame", 2, {"drift_limit": 0.03}, 0.015),
    ],
)
def test_the_row_follows_from_the_system_and_q(edition, system, q, more, limit):
    result = check(stick(1, system), edition, q=q, **more)
    assert x(result)["drift_limit"] == pytest.approx(limit)
    assert statuses(result, "ntc_cdmx.behaviour_factor") == {"pass"}


@pytest.mark.parametrize(
    ("building", "q"),
    [(stick(1, "steel_braced_frame"), 4), (stick(1, "flat_slab"), 2), (stick(7, "confined_masonry"), 2)],
)
def test_q_above_the_table_fails(building, q):
    assert statuses(check(building, 2023, q=q), "ntc_cdmx.behaviour_factor") == {"fail"}


@pytest.mark.parametrize(
    ("edition", "group", "units", "is_asked"),
    [
        (2023, "A2", "hollow", True),
        (2023, "A2", "solid", False),
        (2023, "B", "hollow", False),
        (2017, "A2", "hollow", False),
    ],
)
def test_hollow_units_in_group_a_are_questioned_in_2023(edition, group, units, is_asked):
    result = check(stick(1, "confined_masonry"), edition, q=1.5, group=group, masonry_units=units)
    assert (
        any("table 4.3.3" in item["message"] for item in result["findings"] if item["status"] == "needs_review")
        == is_asked
    )


def test_tall_masonry_loses_drift_in_2023():
    assert x(check(stick(7, "confined_masonry"), 2023, q=1.5))["drift_limit"] == pytest.approx(0.002)


def test_2017_asks_for_the_figures_of_flat_slabs():
    building = oscillator(0.2, "flat_slab")
    assert statuses(check(building, 2017), "ntc_cdmx.drift") == {"needs_input"}
    assert statuses(check(building, 2017), "ntc_cdmx.behaviour_factor") == {"needs_review"}
    assert statuses(check(building, 2017, drift_limit=0.005), "ntc_cdmx.drift") == {"pass"}


def test_the_walls_and_infills_of_a_declared_frame_lower_its_limit():
    for building in (frame(1) | {"walls": WALLS}, with_infills(frame(1), ("A1", "A4"), ("D1", "D4"))):
        assert [way["drift_limit"] for way in check(building, 2023, q=4)["directions"].values()] == [0.03, 0.02]


@pytest.mark.parametrize("edition", [2017, 2023])
@pytest.mark.parametrize(
    ("building", "q", "R"),
    [
        (frame(1), 3, 2.0),
        (frame(1, "steel_moment_frame"), 2, 1.75),
        (frame(1) | NARROW, 3, 1.6),
        (frame(1, "concrete_dual") | {"walls": WALLS}, 3, 2.5),
        (frame(1, "concrete_dual"), 3, 2.0),
        (stick(1), 3, 1.6),
        (stick(1, "confined_masonry"), 2, 2.0),
    ],
)
def test_overstrength(edition, building, q, R):
    result = check(building, edition, q=q, period="empirical")
    assert result["directions"]["y"]["reduction"] == pytest.approx((2 * q - 1) * R)


@pytest.mark.parametrize(
    ("building", "k1", "asked"), [(frame(1) | NARROW, 1, True), (frame(1), 1, False), (stick(), 1.25, True)]
)
def test_a_typed_k1_above_the_table_is_questioned(building, k1, asked):
    assert ("needs_review" in statuses(check(building, 2020, k1=k1), "ntc_cdmx.overstrength")) == asked


@pytest.mark.parametrize(("released", "asked"), [({}, False), ({"start": "pinned", "end": "pinned"}, True)])
def test_a_pinned_beam_is_no_bay_for_k1(released, asked):
    bays = [(f"{a}{row}", f"{b}{row}") for row in "1234" for a, b in ("AB", "BC", "CD")]
    beams = [{"section": "beam", "from": a, "to": b, "releases": released if "B" in a else {}} for a, b in bays]
    building = frame() | {"beams": [*beams, {"section": "beam", "direction": "y"}]}
    assert ("needs_review" in statuses(check(building, 2020, k1=1), "ntc_cdmx.overstrength")) == asked


@pytest.mark.parametrize(
    ("edition", "period", "share"), [(2017, None, 0.2 / 2), (2023, None, 0.8 / 14), (2017, 1.5, 0.8 / 14)]
)
def test_only_2017_with_no_period_holds_the_static_shear_at_a0_over_r(edition, period, share):
    assert x(check(stick(), edition, q=4, k1=1, period=period))["static_base_shear"] == pytest.approx(8000 * share)


def test_static_forces_beyond_the_plateau_are_not_those_of_2004():
    p, h = 0.25 + 0.75 * 0.64, np.array([3.0, 6.0])
    a = 0.8 * p * 0.64 / ((1 + (p / 0.25) ** 0.5) * 1.75)
    expected = 2000 * (p * 2 / 9 * h + 1.5 * (1 - p) * 2 / 45 * h**2) * a
    assert x(check(stick(2), 2017, k1=1, period=2.5))["static_forces"] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("edition", "ts", "share"),
    [(2017, 0.4, 0.03), (2017, 0.75, 0.04), (2017, 2, 0.05), (2020, 0.4, 0.02), (2020, 1, 0.03), (2023, 0.75, 0.025)],
)
def test_the_minimum_shear_scales_forces_and_not_displacements(edition, ts, share):
    result = x(check(oscillator(4.0), edition, q=4, k1=1, ts=ts))
    Q_prime = 1 + 3 * 1.75**0.5
    assert result["design_base_shear"] == pytest.approx(2000 * share)
    assert result["drifts"] == pytest.approx([sway(4.0, 0.0875) * 4 / Q_prime / 3 * (1.1 if edition == 2023 else 1)])


def test_the_modal_shear_is_not_raised_to_the_static_one():
    result = x(check(stick(stiffness=1e5), 2020))
    assert result["scale_factor"] == 1
    assert result["design_base_shear"] < result["static_base_shear"]


def test_modal_shears_are_combined_storey_by_storey():
    modal = applied(Ntc2017, stick(stiffness=2e4), **SITE).loading.modal["x"]
    assert modal.base_shear < 0.95 * modal.floor_forces.sum()


@pytest.mark.parametrize("method", ["static", "modal"])
@pytest.mark.parametrize(
    ("edition", "more", "factor"), [(2017, {}, 1), (2017, {"factored_drift": True}, 1.1), (2023, {}, 1.1)]
)
def test_r_in_the_drifts_is_that_of_the_fundamental_period(edition, more, factor, method):
    # At 0.25 s, a = 0.35 and Q' = 1.5. R cancels, and so does all of Q' R in the frequent earthquake.
    result = check(oscillator(0.25), edition, method=method, **more)
    assert x(result)["drifts"] == pytest.approx([factor * sway(0.25, 0.35) * 2 / 1.5 / 3])
    assert findings(result, "ntc_cdmx.damage_drift")[0]["demand"] == pytest.approx(sway(0.25, 0.35) / 4 / 3)


@pytest.mark.parametrize(("ts", "K_s"), [(0.4, 1 / 6), (0.75, 1 / 5), (1.0, 1 / 4)])
@pytest.mark.parametrize(("partitions", "limit"), [("attached", 0.002), ("separated", 0.004)])
@pytest.mark.parametrize(("times", "status"), [(1, "pass"), (0.999, "fail")])
def test_damage_limitation(ts, K_s, partitions, limit, times, status):
    building = oscillator(0.5, height=times * K_s * sway(0.5, 0.5) / limit, partitions=partitions)
    assert statuses(check(building, 2020, ts=ts, irregularities=[5]), "ntc_cdmx.damage_drift") == {status}


def test_without_the_site_period_only_what_needs_it_is_open():
    result = check(oscillator(0.2), 2020, ts=None)
    assert statuses(result, "ntc_cdmx.drift") == {"pass"}
    assert statuses(result, "ntc_cdmx.damage_drift") == statuses(result, "ntc_cdmx.minimum_shear") == {"needs_input"}


def test_group_a_is_checked_at_each_level():
    building = oscillator(1.5, height=100.0)
    result = check(building, 2023, group="A2", q=4, k1=1, infrequent=INFREQUENT)
    assert x(result)["design_base_shear"] == pytest.approx(2000 * 1.2 / 14)
    assert x(result)["drifts"] == pytest.approx([1.1 * sway(1.5, 1.2) * 4 / 7 / 100])
    (occupancy,) = findings(result, "ntc_cdmx.occupancy_drift", direction="x")
    assert [occupancy["demand"], occupancy["limit"]] == pytest.approx([1.1 * sway(1.5, 0.8) / 100, 0.0075])
    assert statuses(result, "ntc_cdmx.damage_drift") == {"not_applicable"}


@pytest.mark.parametrize(
    ("group", "overrides", "c"), [("A2", {}, 0.8), ("A1", {}, 1.2), ("A1", {"a1_occupancy": 0}, 0.8)]
)
def test_immediate_occupancy_keeps_the_r0_of_life_safety(group, overrides, c):
    building = oscillator(1.5)
    building["storeys"][0]["strength"] = 1000
    result = check(building, 2023, group=group, q=4, k1=1, infrequent=INFREQUENT, overrides=overrides)
    assert findings(result, "ntc_cdmx.storey_strength")[0]["demand"] == pytest.approx(1.1 * 2000 * c / (0.75 * 2))


def test_group_a_needs_the_infrequent_spectrum():
    result = check(oscillator(0.2), 2023, group="A2")
    assert findings(result, "ntc_cdmx.drift")[0]["needs"] == ["codes.ntc_cdmx:2023.infrequent"]
    assert statuses(result, "ntc_cdmx.occupancy_drift") == {"pass"}


@pytest.mark.parametrize("method", ["static", "modal"])
def test_accidental_eccentricity_multiplies_the_storey_shear_and_grows_with_height(method):
    code = applied(Ntc2017, frame(3), **SITE, method=method)
    torques = code.loading.shears("x") * np.array([0.05, 0.075, 0.10]) * 15
    corner = code.loading.responses["x"].drift_ratios("corners") - code.loading.responses["x"].drift_ratios()
    assert corner == pytest.approx(code.analysis.twisted("x", torques).drift_ratios("corners"))


def test_one_storey_takes_the_larger_eccentricity():
    assert applied(Ntc2017, frame(1), **SITE).accidental_shares() == [0.1]


@pytest.mark.parametrize(
    ("labels", "factor"),
    [([2], 1), ([2, 7], 0.8), ([11], 0.8), ([11, 2, 3], 0.8), ([11, 12], 0.7), (["strong"], 0.7)],
)
def test_the_correction_of_2017_is_not_that_of_2004(labels, factor):
    assert x(check(stick(), 2017, k1=1, irregularities=labels))["reduction"] == pytest.approx(factor * 3 * 1.75)


@pytest.mark.parametrize(
    ("building", "labels"),
    [
        (stick(3, weight=[2000, 2400, 500]), []),
        (stick(3, weight=[2000, 2401, 500]), ["7"]),
        (stick(3, height=20.0), []),
        (stick(3, height=20.1), ["2"]),
        (stick(3, stiffness=[1e5, 0.8e5, 1e4]), []),
        (stick(3, stiffness=[1e5, 0.79e5, 1e4]), ["11"]),
        (stick(3, stiffness=[1e5, 1.4e5, 1e5]), ["11"]),
        (stick(3, stiffness=[1e5, 1.41e5, 1e5]), ["11", "strong"]),
        # The shears go as 6 : 5 : 3.
        (stick(3, strength=[6000 * 1.25, 5000 * 0.75, 3000]), []),
        (stick(3, strength=[6000 * 1.26, 5000 * 0.74, 3000]), ["13"]),
        (stick(3, strength=[6000 * 0.6, 5000, 3000]), []),
        (stick(3, strength=[6000 * 0.599, 5000, 3000]), ["13", "weak_storey"]),
        (frame(1, centre_of_mass=(10.2, 7.5)), []),
        (frame(1, centre_of_mass=(10.8, 7.5)), ["12"]),
        (frame(1, centre_of_mass=(12.0, 7.5)), ["12", "strong"]),
        (with_infills(frame(2), ("A2", "A3"), ("D2", "D3"), height=1.5), ["10"]),
    ],
)
def test_regularity_of_2017(building, labels):
    # The frame's lines give r² near 45 + 31 m², so its end moves about 1 + 9 e / 80 times the mean.
    assert check(building, 2017)["irregularities"] == labels


def test_a_weak_ground_storey_is_designed_without_ductility():
    result = check(
        stick(2, stiffness=1e5, strength=3000), 2017, irregularities=["weak_storey"], method="static", period=1.5, k1=1
    )
    assert [item["limit"] for item in findings(result, "ntc_cdmx.drift", direction="x")] == [0.006, 0.015]
    assert findings(result, "ntc_cdmx.storey_strength")[0]["demand"] == pytest.approx(1.1 * 4000 * 0.8 / 1.75)


def test_the_engineer_is_asked_where_accidental_torsion_would_decide():
    assert "needs_review" in statuses(check(frame(1), 2023), "ntc_cdmx.regularity")
    assert "needs_review" not in statuses(check(frame(1), 2023, irregularities=["5.2.1"]), "ntc_cdmx.regularity")


@pytest.mark.parametrize(
    ("labels", "factor"),
    [
        (["5.2.1"], 0.8),
        (["5.2.3", "5.3.1"], 0.7),
        (["5.2.1", "5.2.4", "5.2.5", "5.3.2"], 0.6),
        (["5.2.1", "5.2.2"], 0.6),
        (["5.2.2", "5.2.3"], 0.5),
        (["5.3.3"], 0.33),
    ],
)
def test_in_2023_irregularity_lowers_the_limit_and_not_q(labels, factor):
    result = check(oscillator(1.5), 2023, k1=1, irregularities=labels)
    assert [x(result)["drift_limit"], x(result)["reduction"]] == pytest.approx([factor * 0.015, 3 * 1.75])
    assert findings(result, "ntc_cdmx.damage_drift")[0]["limit"] == 0.002


@pytest.mark.parametrize(("first", "labels"), [(0.4e5, []), (0.39e5, ["5.3.3"])])
def test_a_soft_storey_in_2023(first, labels):
    result = check(stick(3, stiffness=[first, 1e5, 1e5], strength=9000), 2023)
    assert result["irregularities"] == labels
    assert ("needs_review" in statuses(result, "ntc_cdmx.regularity")) == bool(labels)
    assert f"{first / 1e5:g}" in findings(result, "ntc_cdmx.declared_irregularity")[-1]["message"]


def test_every_label_has_its_tests():
    assert all(list(module.NAMES) == list(module.TESTS) for module in (regularity_2017, regularity_2023))


@pytest.mark.parametrize(
    ("edition", "height", "more", "status"),
    [
        (2017, 10, {}, "pass"),
        (2017, 10, {"group": "A2"}, "fail"),
        (2017, 10, {"irregularities": ["strong"]}, "fail"),
        (2017, 30, {"irregularities": [2]}, "pass"),
        (2017, 21, {"irregularities": [5]}, "fail"),
        (2023, 40, {"ts": 0.5}, "pass"),
        (2023, 31, {"ts": 0.6}, "fail"),
    ],
)
def test_the_static_method(edition, height, more, status):
    result = check(frame(1, height=height), edition, method="static", **more)
    assert statuses(result, "ntc_cdmx.method") == {status}


@pytest.mark.parametrize(
    ("zone", "height", "status"),
    [("III", 120, "not_applicable"), ("III", 121, "needs_review"), ("I", 121, "not_applicable")],
)
def test_tall_buildings_need_a_nonlinear_check(zone, height, status):
    assert statuses(check(stick(1, height=height), 2017, zone=zone), "ntc_cdmx.step_by_step") == {status}


@pytest.mark.parametrize(("edition", "factor"), [(2017, 1), (2023, 1.1)])
def test_second_order_threshold_and_separation(edition, factor):
    building = oscillator(1.5, height=100.0, separation=2.0)
    result = check(building, edition, k1=1)
    assert findings(result, "ntc_cdmx.second_order")[0]["limit"] == pytest.approx(0.08 * factor * 0.8 / 5.25)
    assert findings(result, "ntc_cdmx.separation")[0]["limit"] == pytest.approx(factor * sway(1.5, 0.8) * 2 / 3 + 0.6)


def test_floor_acceleration_of_one_storey():
    # 1.6 × 0.8 / 3.
    assert "0.4267 g" in findings(check(oscillator(1.5), 2017), "ntc_cdmx.floor_acceleration")[0]["message"]


def test_steel_is_asked_for_its_damping_in_2023():
    building = stick(1, "steel_moment_frame")
    assert "needs_review" in statuses(check(building, 2023), "ntc_cdmx.spectrum")
    assert statuses(check(building, 2023, damping=0.03), "ntc_cdmx.spectrum") == {"info"}


@pytest.mark.parametrize("edition", [2017, 2020, 2023])
def test_an_ordinary_building_passes_with_a_handful_of_statements(edition):
    building = example("passing_frame")
    asked = {item["rule"] for item in check(building, edition, q=3)["findings"] if item["attestable"]}
    assert len(asked) <= 4
    result = check(building, edition, q=3, attest=dict.fromkeys(asked, "Yes."))
    assert result["verdict"] == "pass"
    assert findings(result, "ntc_cdmx.drift")[0]["unconfirmed"]


@pytest.mark.parametrize(("q", "status"), [(2, "needs_review"), (3, "fail")])
def test_a_flat_slab_does_not_hide_the_declared_systems_q(q, status):
    building = frame(3) | {"beams": [], "structure": {"system": "limited_ductility_wall"}}
    assert statuses(check(building, 2017, q=q), "ntc_cdmx.behaviour_factor") == {status}
