"""The spectrum, the static and modal forces, and the parameters."""

from typing import get_args

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import sismo
from sismo.analysis.model import Model
from sismo.plugin import System
from sismo_ntc_cdmx.edition_1987 import Ntc1987
from sismo_ntc_cdmx.edition_2004 import Ntc2004
from tests.support import checked, findings, frame, statuses, stick

SITES = [(Ntc1987, zone) for zone in ("I", "II", "III")]
SITES += [(Ntc2004, zone) for zone in ("I", "II", "IIIa", "IIIb", "IIIc", "IIId")]


def check(mapping, edition=2004, **parameters):
    return checked(mapping, f"ntc_cdmx:{edition}", **{"zone": "II", "group": "B", "q": 2} | parameters)


def applied(edition, zone, mapping=None, **parameters):
    model = Model(sismo.Building.model_validate(mapping or stick()))
    return edition(model, edition.parameters_model(**{"zone": zone, "group": "B", "q": 2} | parameters))


@pytest.mark.parametrize(
    ("edition", "zone", "more", "period", "expected"),
    [
        (Ntc2004, "I", {}, 2.7, 0.16 / 2),
        (Ntc2004, "II", {}, 2.7, 0.32 * 0.5**1.33),
        (Ntc2004, "IIIa", {}, 3.6, 0.40 / 4),
        (Ntc2004, "IIIb", {}, 0.425, (0.11 + 0.45) / 2),
        (Ntc2004, "IIIc", {"group": "A"}, 0, 0.15),
        (Ntc2004, "IIId", {"ts": 2}, 4.2, 0.30),
        (Ntc1987, "I", {"ts": 0.3}, 2.4, 0.16 / 2),
        (Ntc1987, "II", {}, 12, 0.32 / 4),
        (Ntc1987, "II", {"shaded": True}, 3.9, 0.40),
        (Ntc1987, "II", {"ts": 1}, 0.32, (0.08 + 0.32) / 2),
    ],
)
def test_ordinates(edition, zone, more, period, expected):
    assert applied(edition, zone, **more).elastic_spectrum(period) == pytest.approx(expected)


@given(st.sampled_from(SITES), st.sampled_from([1, 1.5, 2, 3, 4]), st.none() | st.floats(0.2, 5))
def test_the_design_spectrum_is_continuous(site, q, ts):
    code = applied(*site, q=q, ts=ts)
    for corner in (code.spectrum.T_a, code.spectrum.T_b):
        assert code.design_spectrum("x", corner - 1e-9) == pytest.approx(code.design_spectrum("x", corner + 1e-9))


@given(st.sampled_from(SITES), st.lists(st.floats(500, 5000), min_size=1, max_size=8), st.floats(0.05, 8))
def test_forces_are_positive_and_sum_to_the_base_shear(site, weights, period):
    code = applied(*site, stick(len(weights), weight=weights), period=period)
    assert code.static_forces("x").min() > 0
    assert code.static_forces("x").sum() == pytest.approx(code.values("x")[0])


@pytest.mark.parametrize("period", [None, "empirical"])
def test_with_no_period_the_forces_use_the_plateau(period):
    x = check(stick(), period=period)["directions"]["x"]
    assert (x["period"], x["reduction"], x["drifts"]) == (None, 2, None)
    assert x["static_forces"] == pytest.approx([128, 256, 384, 512])  # 0.32 / 2 × 8000, as 1 : 2 : 3 : 4


def test_2004_long_period_forces_follow_equations_8_3_to_8_5():
    # q = 0.5, a / Q' = 0.04; k1 = 0.75 × 4000 / 18000 and k2 = 0.375 × 4000 / 90000.
    expected = [2000 * (h / 6 + h**2 / 60) * 0.04 for h in (3, 6)]
    assert check(stick(2), zone="I", period=2.7)["directions"]["x"]["static_forces"] == pytest.approx(expected)


def test_1987_long_period_forces_keep_the_base_shear():
    # q = 0.5, r = 0.5: k1 = 0.375 × 4000 / 18000 and k2 = 0.1875 × 4000 / 90000, scaled to V = 0.04 × 4000.
    shape = np.array([h / 12 + h**2 / 120 for h in (3, 6)])
    forces = check(stick(2), 1987, zone="I", period=2.4)["directions"]["x"]["static_forces"]
    assert forces == pytest.approx(160 * shape / shape.sum())


def test_1987_floor_of_the_static_ordinate_is_marked_and_can_be_overridden():
    # Zone I at 15 s: a = 0.16 × (0.6 / 15)^0.5 = 0.032, raised to 0.04.
    site = {"zone": "I", "period": 15}
    result = check(stick(strength=500), 1987, **site)
    assert result["directions"]["x"]["static_base_shear"] == pytest.approx(0.04 / 2 * 8000)
    assert "least_ordinate" in findings(result, "ntc_cdmx.storey_strength")[0]["unconfirmed"]
    lowered = check(stick(), 1987, overrides={"least_ordinate": 0.1}, **site)
    assert lowered["directions"]["x"]["static_base_shear"] == pytest.approx(0.032 / 2 * 8000)


def test_2004_static_floors():
    assert check(stick(), zone="IIId", q=4)["directions"]["x"]["static_base_shear"] == pytest.approx(0.10 * 8000)
    # q = 1 / 16, so a = 0.025 is raised to 0.10; the forces add up to (1 + 0.25 r (1 - q)) a W / Q'.
    shear = check(stick(), zone="IIIa", period=7.2)["directions"]["x"]["static_base_shear"]
    assert shear == pytest.approx((1 + 0.5 * 15 / 16) * 0.05 * 8000)


@pytest.mark.parametrize(
    ("edition", "q", "labels", "expected"),
    [
        (2004, 2, [5], 1.8),
        (2004, 2, [4, 5], 1.6),
        (2004, 2, ["strong"], 1.4),
        (2004, 1, [5], 1),
        (1987, 2, [5], 1.6),
        (1987, 2, [4, 5], 1.6),
        (1987, 1, [5], 0.8),
    ],
)
def test_correction_for_irregularity(edition, q, labels, expected):
    assert check(stick(), edition, q=q, irregularities=labels)["directions"]["y"]["reduction"] == pytest.approx(
        expected
    )


def test_reaching_a0_scales_the_displacements_too():
    # One storey with T = 0.90 s: V = 0.3 / 4 × 2000 = 150 is raised to 0.1 × 2000, and the drift is 4 × 200 / k / 3.
    x = check(stick(1, stiffness=10_000), zone="IIId", q=4)["directions"]["x"]
    assert [x["modal_base_shear"], x["scale_factor"], x["design_base_shear"]] == pytest.approx([150, 4 / 3, 200])
    assert x["drifts"] == pytest.approx([4 * 200 / 10_000 / 3])


def test_modal_shear_is_not_raised_to_the_whole_static_shear():
    x = check(stick(stiffness=2e5))["directions"]["x"]
    assert x["scale_factor"] == 1
    assert x["design_base_shear"] == pytest.approx(0.893 * 1280, rel=0.01)  # The first mode of four equal storeys.


@pytest.mark.parametrize(
    ("edition", "zone", "labels", "limit"),
    [(1987, "II", [], 60), (2004, "II", [], 30), (2004, "II", [5], 20), (2004, "I", [], 40), (2004, "I", [5], 30)],
)
@pytest.mark.parametrize(("more", "status"), [(0, "pass"), (0.01, "fail")])
def test_height_limit_of_the_static_method(edition, zone, labels, limit, more, status):
    building = frame(1, height=limit + more) | {"grid": {"x": {"A": 0, "B": 30}, "y": {"1": 0, "2": 30}}}
    result = check(building, edition, zone=zone, irregularities=labels, method="static")
    assert statuses(result, "ntc_cdmx.method") == {status}


@pytest.mark.parametrize(("count", "method"), [(11, None), (8, "static"), (2, "modal")])
def test_the_method_needs_input_on_storeys_alone(count, method):
    result = check(stick(count), method=method)
    assert statuses(result, "ntc_cdmx.method") == {"needs_input"}
    assert result["directions"]["x"]["static_base_shear"] > 0


def test_an_inverted_pendulum_needs_its_radius_of_gyration():
    row = frame(1) | {"columns": [{"section": "column", "at": "A1..D1"}]}
    (finding,) = findings(check(row), "ntc_cdmx.pendulum")
    assert (finding["direction"], finding["needs"]) == ("y", ["codes.ntc_cdmx:2004.pendulum"])


@pytest.mark.parametrize(
    ("building", "combination", "status"),
    [
        (stick(stiffness=2e5), "cqc", "pass"),
        (stick(3, stiffness=2e5), "srss", "pass"),
        (frame(radius_of_gyration=8.8), "srss", "needs_review"),
        (stick(stiffness=2e5), "abs_srss", "needs_review"),
        (stick(), "srss", "not_applicable"),
    ],
)
def test_modal_combination(building, combination, status):
    assert status in statuses(check(building, combination=combination), "ntc_cdmx.modal_combination")


@pytest.mark.parametrize(
    ("cracking", "status"), [("code", "pass"), ("gross", "needs_review"), ({"beams": 0.4}, "pass")]
)
def test_sections(cracking, status):
    assert statuses(check(frame() | {"modelling": {"cracking": cracking}}), "ntc_cdmx.sections") == {status}


def test_a_typed_period_is_compared_with_the_models():
    building = stick(1, stiffness=10_000)  # T = 0.897 s
    assert statuses(check(building, period=0.9), "ntc_cdmx.period") == {"pass"}
    assert statuses(check(building, period=3), "ntc_cdmx.period") == {"needs_review"}


@pytest.mark.parametrize(("strength", "status"), [(352, "pass"), (351, "fail"), (None, "needs_input")])
def test_storey_strength(strength, status):
    # 1.1 × 0.16 × 2000 = 352.
    assert statuses(check(stick(1, strength=strength)), "ntc_cdmx.storey_strength") == {status}


@pytest.mark.parametrize(
    ("parameters", "weight"), [({}, 2400), ({"live_share": 0.5}, 2200), ({"live_share": {"roof": 0.25}}, 2250)]
)
def test_live_load(parameters, weight):
    result = check(stick(2, dead=1000, live=200), **parameters)
    assert result["weight"] == pytest.approx(weight)
    assert any("live_share" in reading for reading in result["readings"])


def test_a_site_period_that_is_short_for_its_zone_is_questioned():
    assert any(item["attestable"] for item in findings(check(stick(), 1987, ts=0.1), "ntc_cdmx.spectrum"))


@pytest.mark.parametrize(
    ("edition", "parameters"),
    [
        (2004, {"zone": "III"}),
        (2004, {"q": 5}),
        (2004, {"shaded": True}),
        (2004, {"live_share": 1.2}),
        (2004, {"overrides": {"drift.separated.limit": 0.02}}),
        (1987, {"zone": "I", "shaded": True}),
        (1987, {"irregularities": ["strong"]}),
    ],
)
def test_bad_parameters(edition, parameters):
    with pytest.raises(sismo.InputError):
        check(stick(), edition, **parameters)


@pytest.mark.parametrize("edition", [1987, 2004])
@pytest.mark.parametrize(
    "building",
    [
        *(stick(2, system, stiffness=1e5) for system in get_args(System)),
        *({key: value for key, value in stick(stiffness=k).items() if key != "plan"} for k in (None, 1e5)),
        stick(60, stiffness=1e7),
        stick(1, use="basement"),
        frame(use=["basement", "floor", "roof", "penthouse"]),
        frame(2, {"x": "flat_slab", "y": "confined_masonry"}),
    ],
)
def test_no_building_makes_the_plugin_raise(edition, building):
    result = check(building, edition, q={"x": 4, "y": 1.5})
    assert not [item for item in result["findings"] if "raised" in item["message"] or item["rule"].endswith("plugin")]
    assert result["directions"]["x"]["static_base_shear"] > 0
