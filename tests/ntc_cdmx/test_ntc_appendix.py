"""Appendix A of 2004, and the interaction with the soil in both old editions."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import sismo
from sismo_ntc_cdmx import appendix_a, impedance
from sismo_ntc_cdmx.edition_1987 import Ntc1987
from sismo_ntc_cdmx.edition_2004 import Ntc2004
from tests.ntc_cdmx.helpers import G, applied, oscillator, sway, with_infills
from tests.support import checked, findings, frame, statuses, stick

# At 2 s: a0 = 0.25, c = 1.2, Ta = 1.175 s, Tb = 2.4 s and k = 0.35.
APPENDIX = {"zone": "IIIb", "group": "B", "q": 2, "appendix_a": True, "ts": 2.0}
PLATEAU = 1 + 0.35**-0.5
PILES = {"diameter": 0.5, "length": 25, "E": "20 GPa", "at": [[0, 0], [10, 0], [0, 10], [10, 10]]}
# In SI, with V_s = 80 m/s.
SOIL = {"depth": 40, "shear_modulus": 8e6}


def check(mapping, **parameters):
    return checked(mapping, "ntc_cdmx:2004", **APPENDIX | parameters)


def springs(period, zone="IIIb", **foundation):
    code = applied(Ntc2004, stick(), **APPENDIX | {"zone": zone}, soil=SOIL, foundation={"depth": 0} | foundation)
    return impedance.impedance(code, "x", 2.0, period)


@pytest.mark.parametrize(
    ("ts", "expected"),
    [
        (0.5, [0.1, 0.28, 0.2, 1.35, 1.5]),
        (1.0, [0.175, 0.74, 0.525, 1.35, 1.0]),
        (2.0, [0.25, 1.2, 1.175, 2.4, 0.35]),
        (3.4, [0.25, 0.75, 1.35, 4.08, 0.35]),
        (4.0, [0.25, 0.7, 0.85, 4.2, 0.35]),
    ],
)
def test_the_site_period_sets_the_spectrum(ts, expected):
    site = applied(Ntc2004, stick(), **APPENDIX | {"ts": ts}).spectrum
    assert [site.a_0, site.c, site.T_a, site.T_b, site.k] == pytest.approx(expected)


@given(st.floats(0.5, 5), st.sampled_from([1.125, 1.5, 1.65, 2.5, 3.25, 3.5, 3.9]))
def test_the_design_spectrum_is_continuous_in_both_periods(ts, branch):
    code, below, above = (applied(Ntc2004, stick(), **APPENDIX | {"ts": T}) for T in (ts, branch - 1e-9, branch + 1e-9))
    for corner in (code.spectrum.T_a, code.spectrum.T_b):
        assert code.reduction("x", corner - 1e-9) == pytest.approx(code.reduction("x", corner + 1e-9))
        assert code.elastic_spectrum(corner - 1e-9) == pytest.approx(code.elastic_spectrum(corner + 1e-9))
    assert below.design_spectrum("x", ts) == pytest.approx(above.design_spectrum("x", ts))


def test_reductions_and_group():
    code = applied(Ntc2004, stick(), **APPENDIX | {"group": "A"}, irregularities=["5"])
    assert code.elastic_spectrum(2.0) == pytest.approx(1.8)
    assert code.reduction("x", 1.175 / 4) == pytest.approx(0.9 * (1 + 0.35**-0.5 / 4) * 10 / 4.5)


def test_the_period_of_a_uniform_layer_is_near_4_h_over_v():
    stratum = {"thickness": 20, "shear_modulus": 8e6, "unit_weight": 1250 * G}
    code = applied(Ntc2004, stick(), **APPENDIX | {"ts": None}, soil={"strata": [stratum, stratum]})
    assert code.site_period == pytest.approx(4 * 40 / 80)


def test_strata_are_listed_from_the_surface_down():
    # From the bottom, x = 0, 0.25, 1: the sums are 4e-6 and 1e5 × (0.0625 + 1.3125).
    strata = [{"thickness": 10, "shear_modulus": modulus, "unit_weight": 1e4} for modulus in (1e7 / 3, 1e7)]
    code = applied(Ntc2004, stick(), **APPENDIX, soil={"strata": strata})
    assert appendix_a.layered_period(code.parameters.soil.strata) == pytest.approx(4 * math.sqrt(0.55 / G))
    assert "needs_review" in {finding.status for finding in code.site_findings()}


@pytest.mark.parametrize("method", ["static", "modal"])
def test_both_drift_checks(method):
    result = check(oscillator(1.5, height=30.0), method=method)
    assert result["directions"]["x"]["drifts"] == pytest.approx([sway(1.5, 1.2) * 2 / PLATEAU / 30])
    (damage,) = findings(result, "ntc_cdmx.damage_drift", direction="x")
    assert [damage["demand"], damage["limit"]] == pytest.approx([sway(1.5, 1.2) / 7 / 30, 0.002])


@pytest.mark.parametrize(
    ("building", "more", "limit"),
    [
        (stick(), {"q": 3}, 0.030),
        (stick(), {}, 0.015),
        (stick(1, "flat_slab"), {"q": 3}, 0.015),
        (frame(1) | {"beams": []}, {"q": 3}, 0.015),
        (stick(1, "concrete_dual"), {"q": 3}, 0.015),
        (stick(1, "concrete_wall"), {}, 0.010),
        (stick(1, "steel_eccentric_frame"), {"q": 4}, 0.020),
        (with_infills(frame(1), ("A1", "D1"), ("A4", "D4")), {}, 0.006),
        (stick(1, "confined_masonry"), {}, 0.004),
        (stick(1, "confined_masonry"), {"horizontal_reinforcement": True}, 0.005),
        (stick(1, "confined_masonry"), {"q": 1.5}, 0.002),
        (stick(1, "unreinforced_masonry"), {"q": 1}, 0.0015),
    ],
)
def test_table_a_1(building, more, limit):
    assert check(building, **more)["directions"]["x"]["drift_limit"] == limit


@pytest.mark.parametrize("method", ["static", "modal"])
@pytest.mark.parametrize(("ts", "share"), [(0.9, 0.03), (1.0, 0.05)])
def test_minimum_shear(method, ts, share):
    result = check(oscillator(4.0), q=4, ts=ts, method=method)
    assert result["directions"]["x"]["design_base_shear"] == pytest.approx(2000 * share)


def test_the_static_method_needs_the_period():
    assert "needs_input" in statuses(check(stick()), "ntc_cdmx.method")
    assert statuses(check(stick(), period=0.5), "ntc_cdmx.method") == {"pass"}


@pytest.mark.parametrize("parameters", [{"zone": "I"}, {"ts": None}, {"foundation": {"depth": 2}}])
def test_bad_parameters(parameters):
    with pytest.raises(sismo.InputError):
        check(stick(), **parameters)


@pytest.mark.parametrize(
    ("soil", "status"), [({}, "needs_input"), ({"depth": 30}, "needs_input"), ({"depth": 31}, "pass")]
)
def test_when_the_interaction_may_be_left_out(soil, status):
    # 0.5 / 2 × 30 / 3 = 2.5.
    assert statuses(check(oscillator(0.5), soil=soil), "ntc_cdmx.soil_interaction") == {status}


@pytest.mark.parametrize("method", ["static", "modal"])
def test_interaction_of_one_storey(method):
    # T_e = 1.2 s, T_x = 0.54 s and T_r = 0.72 s make 1.5 s, with ζ_x = 0.2 and ζ_r = 0.1.
    mass = 2000 / G
    K_x, K_r = mass * (2 * math.pi / 0.54) ** 2, mass * 25 * (2 * math.pi / 0.72) ** 2
    typed = {"depth": 2, "kx": K_x, "kr": K_r, "cx": 0.3 * K_x / math.pi, "cr": 0.15 * K_r / math.pi}
    beta = (0.05 / (0.05 * 0.8**3 + 0.2 / 1.08 * 0.36**2 + 0.1 / 1.02 * 0.48**2)) ** 0.6
    shear = 2000 * beta * 1.2 / (1 + 0.64 * math.sqrt(beta / 0.35)) / 2
    result = check(oscillator(1.2, separation=3), foundation=typed, method=method)
    own = sway(1.2, shear / 2000)
    assert result["directions"]["x"]["design_base_shear"] == pytest.approx(shear)
    assert result["directions"]["x"]["drifts"] == pytest.approx([4 * own / 3])
    assert findings(result, "ntc_cdmx.separation")[0]["limit"] == pytest.approx(4 * (own + 25 * shear / K_r) + 0.018)


def test_the_factor_is_bounded_and_spares_the_higher_modes():
    building, soft = stick(3, stiffness=1e6), {"depth": 0, "kx": 2e7, "kr": 2e9}
    fixed, flexible = (applied(Ntc2004, building, **APPENDIX, foundation=item).loading for item in (None, soft))
    periods = np.unique(fixed.analysis.modes.periods.round(9))
    assert [flexible.ordinates("x")(T) / fixed.ordinates("x")(T) for T in periods] == pytest.approx([1, 1, 1.25])


def test_a_mat():
    # R_x = 10 m; at 1 s, η = π / 4, above the layer's own frequency in shear and below that in compression.
    side, eta = math.sqrt(100 * math.pi), math.pi / 4
    K_x, K_r, C_x, _C_r = springs(1.0, mat=side)
    static = 8 * 8e6 * 10 / 1.55 * 1.125
    assert [K_x, C_x] == pytest.approx([static * (1 - 0.06 * eta * 0.576), static * (eta * 0.576 + 0.06) / 2 / math.pi])
    R, s = side / (3 * math.pi) ** 0.25, 2 / math.sqrt(11)
    factor = 1 - R * eta / 10 * (0.2 + 0.06 * 0.015 * s / (1 - 0.94 * s**2))
    assert K_r == pytest.approx(8 * 8e6 * R**3 / 1.65 * (1 + R / 240) * factor)


def test_footings_and_piles_rock_on_their_vertical_springs():
    K_r = springs(1.0, footings={"size": math.sqrt(math.pi), "at": PILES["at"]}).K_r
    assert K_r == pytest.approx(100 * 4 * 8e6 / 0.55 * 1.032)
    K_x, K_r, *_dampers = springs(1.0, piles=PILES)
    assert K_x == pytest.approx(4 * 0.5 * 23.2e6 * (20e9 / 23.2e6) ** 0.21)
    assert K_r == pytest.approx(100 * 1.9 * 0.5 * 23.2e6 * 50**0.67 * (1 + math.sqrt(math.pi / 80)))


def test_end_bearing_piles():
    foundation = {"mat": 12, "piles": PILES | {"bearing": "end"}}
    tips, cube = 100 * 20e9 * math.pi / 16 / 25, (12**4 / 3 / math.pi) ** 0.75
    assert springs(1.0, **foundation).K_r == pytest.approx(1 / (1 / (43 * 8e6 * cube) + 1 / tips))
    assert springs(1.0, "II", **foundation).K_r == math.inf


@pytest.mark.parametrize("edition", [1987, 2004])
@pytest.mark.parametrize(
    "foundation", [{"mat": 18}, {"footings": {"size": 2}}, {"piles": PILES}, {"piles": PILES | {"bearing": "end"}}]
)
def test_every_kind_of_foundation_reaches_the_report(edition, foundation, tmp_path):
    entry = {
        "zone": "II",
        "group": "B",
        "q": 2,
        "ts": 0.8,
        "soil": {"depth": 20},
        "foundation": {"depth": 2} | foundation,
    }
    codes = {f"ntc_cdmx:{edition}": entry | ({"appendix_a": True} if edition == 2004 else {})}
    report = sismo.check(sismo.Building.model_validate(frame(3) | {"codes": codes}))
    report.save(tmp_path / "report.json")
    asked = {"needs_review"} if edition == 1987 else set()
    assert statuses(report.to_dict()["codes"][0], "ntc_cdmx.soil_interaction") - {"needs_input"} == {"info", *asked}
    assert "Infinity" not in (tmp_path / "report.json").read_text(encoding="utf-8")


def test_in_1987_the_springs_are_in_the_model():
    code = applied(
        Ntc1987,
        oscillator(0.8),
        zone="III",
        foundation={"depth": 0, "kx": 2e6 / G * (2 * math.pi / 0.6) ** 2, "kr": 1e17},
    )
    assert [code.period("x"), code.loading.analysis.fundamental_period("x")] == pytest.approx([1, 1])
    assert code.loading.displacements("x") == pytest.approx([sway(1.0, 0.2)])
    assert code.drifts("x") == pytest.approx([sway(0.8, 0.4) / 3])


def in_1987(building, foundation, **more):
    site = {"zone": "III", "group": "B", "q": 2, "ts": 2.0, "soil": SOIL}
    return checked(building, "ntc_cdmx:1987", **site | more, foundation=foundation)


def test_in_1987_the_foundations_mass_takes_part_in_the_modes():
    # The foundation and the storey are two equal masses on equal springs, with both modes on the plateau. The upper
    # one takes 1.1708 and -0.1708 of 0.4 / 2 × 2000.
    soft = {"depth": 0, "kx": 5000, "kr": 1e14, "weight": 2000}
    result = in_1987(stick(1, stiffness=5000), soft, ts=None, combination="srss")
    assert result["directions"]["x"]["design_base_shear"] == pytest.approx(400 * math.hypot(1.1708, 0.1708), rel=1e-4)


@pytest.mark.parametrize(
    ("period", "more", "asked"), [(0.3, {}, True), (0.3, {"weight": 500}, False), (0.8, {}, False)]
)
def test_in_1987_a_short_static_period_needs_the_foundations_weight(period, more, asked):
    result = in_1987(oscillator(period), {"depth": 0, "kx": 1e12, "kr": 1e14} | more, method="static")
    assert ("needs_input" in statuses(result, "ntc_cdmx.soil_interaction")) == asked


@pytest.mark.parametrize(
    ("foundation", "overrides", "asked"),
    [
        ({"depth": 3, "piles": {}}, {}, False),
        ({"depth": 2.9, "piles": {}}, {}, True),
        ({"depth": 3}, {}, True),
        ({"depth": 3}, {"springs.III_rocking.3": 9}, False),
    ],
)
def test_cells_of_table_a7_1_with_no_source_are_asked_for(foundation, overrides, asked):
    result = in_1987(oscillator(0.8), {"mat": 18} | foundation, overrides=overrides)
    assert ("needs_review" in statuses(result, "ntc_cdmx.soil_interaction")) == asked


def test_table_a7_1_is_interpolated():
    foundation = {"depth": 2, "mat": math.sqrt(100 * math.pi)}
    code = applied(Ntc1987, stick(), zone="III", soil=SOIL, foundation=foundation)
    assert code.springs["x"][0] == pytest.approx(7.5 * 8e6 * 10)


@pytest.mark.parametrize(("zone", "ts", "asked"), [("II", 0.8, True), ("II", None, False), ("III", 2.0, False)])
def test_the_plateau_of_a4_in_zone_ii_is_asked_for(zone, ts, asked):
    result = in_1987(oscillator(0.8), None, zone=zone, ts=ts)
    assert (
        any("A4" in finding["message"] for finding in result["findings"] if finding["status"] == "needs_review")
        == asked
    )
