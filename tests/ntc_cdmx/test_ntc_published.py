"""The worked examples of the UNAM commentary on the 1987 edition (Rosenblueth, Gómez and Ávila)."""

import numpy as np
import pytest

import sismo
from sismo.analysis.model import Model
from sismo.plugin import sum_above
from sismo_ntc_cdmx import torsion
from sismo_ntc_cdmx.edition_1987 import Ntc1987
from tests.support import checked, example, findings, statuses, stick

TONF = 9806.65


def applied(mapping, **parameters):
    return Ntc1987(Model(sismo.Building.model_validate(mapping)), Ntc1987.parameters_model(zone="III", **parameters))


@pytest.mark.parametrize(
    ("parameters", "rows"),
    [
        pytest.param(
            {"group": "A", "q": 4},
            [(0, 0.150, 1), (0.3, 0.375, 2.5), (0.6, 0.6, 4), (3.9, 0.6, 4), (4, 0.585, 4)],
            id="table 1.3",
        ),
        pytest.param(
            {"group": "A", "q": 2, "ts": 2},
            [(0.1, 0.214, 1.143), (0.6, 0.536, 1.857), (0.7, 0.6, 2), (2.4, 0.6, 2), (2.5, 0.576, 2), (4, 0.36, 2)],
            id="table 3.1",
        ),
        pytest.param(
            {"group": "B", "q": 3, "ts": 1.6, "shaded": True},
            [(0.1, 0.147, 1.313), (0.6, 0.381, 2.875), (0.64, 0.4, 3), (1.92, 0.4, 3), (2.8, 0.274, 3), (4, 0.192, 3)],
            id="table 4.1",
        ),
    ],
)
def test_spectra(parameters, rows):
    code = applied(stick(), **parameters)
    for period, ordinate, reduction in rows:
        assert code.elastic_spectrum(period) == pytest.approx(ordinate, abs=6e-4)
        assert code.reduction("x", period) == pytest.approx(reduction, abs=6e-4)


@pytest.mark.parametrize(("ts", "c"), [(1.0, 0.32), (2.0, 0.40), (5.0, 0.28)])
def test_coefficient_for_a_known_site_period_as_in_the_comment_on_a4(ts, c):
    assert applied(stick(), group="B", q=2, ts=ts).spectrum.c == pytest.approx(c, abs=0.005)


def test_example_1_is_regular():
    early = checked(example("unam_example_1"), "ntc_cdmx:1987", zone="III", group="A", q=4)
    late = checked(example("unam_example_1"), "ntc_cdmx:2004", zone="IIIa", group="A", q=4)
    assert early["irregularities"] == late["irregularities"] == []
    assert statuses(early, "ntc_cdmx.regularity") == {"info"}
    assert {key for finding in late["findings"] for key in finding["needs"]} == {"storeys[].strength"}


def test_example_1_roof_displacements_of_tables_1_5_and_1_6():
    code = applied(example("unam_example_1"), group="A", q=4)
    assert [400 * code.loading.modal[way].displacements()[-1] for way in "xy"] == pytest.approx(
        [14.70, 15.67], rel=0.025
    )


def test_example_2_forces_of_table_2_2():
    result = checked(example("unam_example_2"), "ntc_cdmx:1987", zone="III", group="B", q=2, method="static")
    x, y = result["directions"].values()
    assert result["irregularities"] == ["1", "11"]
    assert [x["period"], y["period"]] == pytest.approx([0.960, 0.373], rel=0.025)
    assert [x["reduction"], y["reduction"]] == pytest.approx([1.60, 1.30], abs=0.01)
    assert x["static_forces"] == pytest.approx(
        [23.0, 37.0, 51.3, 64.7, 79.4, 92.4, 104.8, 119.0, 133.2, 128.7], abs=0.06
    )
    assert y["static_forces"] == pytest.approx(
        [20.3, 32.7, 45.3, 57.2, 70.2, 81.6, 92.7, 105.2, 117.7, 113.7], rel=0.01
    )
    assert [x["static_base_shear"], y["static_base_shear"]] == pytest.approx([833.4, 736.6], rel=0.01)


def test_example_2_design_eccentricities_of_table_2_8():
    static = np.array([7.15, 7.33, 7.23, 7.13, 7.05, 6.89, 6.87, 6.58, 6.13, 3.73])
    shears = np.array([736.6, 716.3, 683.6, 638.3, 581.1, 510.9, 429.3, 336.6, 231.5, 113.7])
    larger, smaller = torsion.design_eccentricities(static, np.full(10, 24.0), shears, 1.5, 0.1)
    assert larger == pytest.approx([13.13, 13.40, 13.25, 13.10, 12.98, 12.74, 12.71, 12.27, 11.60, 8.00], abs=0.01)
    assert smaller == pytest.approx([4.75, 4.93, 4.83, 4.73, 4.65, 4.49, 4.47, 4.18, 3.73, 1.33], abs=0.01)  # e_s - 2.4


def test_example_2_displacements_of_tables_2_11_and_2_12():
    code = applied(example("unam_example_2"), group="B", q=2, method="static")
    held = [200 * code.analysis.static(d, code.static_forces(d), rotation_held=True).displacements()[-1] for d in "xy"]
    assert held == pytest.approx([18.80, 2.98], rel=0.05)
    # Under E_d1 corner A-1 moves 0.85 cm and the roof turns 0.01713, so the far corner moves 0.85 + 2400 × 0.01713.
    assert 200 * code.loading.responses["y"].displacements("corners")[-1] == pytest.approx(41.96, rel=0.05)
    # In x the worst corner is A-1 itself, under E_d2.
    assert 200 * code.loading.responses["x"].displacements("corners")[-1] == pytest.approx(20.90, rel=0.05)
    assert code.loading.responses["y"].shears == pytest.approx(sum_above(code.static_forces("y")))


def test_example_4_minimum_shear_of_table_4_3():
    result = checked(example("unam_example_4"), "ntc_cdmx:1987", zone="III", shaded=True, group="B", q=3, ts=1.6)
    x = result["directions"]["x"]
    assert result["irregularities"] == ["7", "8", "11"]
    assert x["reduction"] == pytest.approx(2.4)
    assert [x["modal_base_shear"], x["scale_factor"]] == pytest.approx([1130.65, 1.039], rel=0.025)
    assert x["design_base_shear"] == pytest.approx(1174.91, rel=1e-4)
    assert statuses(result, "ntc_cdmx.soil_interaction") == {"needs_input"}


def test_example_4_exceeds_0_2_b_with_the_centre_of_torsion_of_table_4_9():
    # Σ W h is 80,060 for the tower, at x = 8, and 21,658 for floor 5, at x = 16: the shear acts at x = 9.70.
    result = checked(example("unam_example_4"), "ntc_cdmx:1987", zone="III", group="B", q=3)
    (finding,) = findings(result, "ntc_cdmx.torsion", status="fail")
    assert finding["storey"] == "N5"
    assert finding["demand"] == pytest.approx((18.58 - 9.70) / 32, rel=0.015)


# Tables 2.7 and 2.8, bottom up. For the load in y: the centre's x by storey and by floor; for that in x, its y.
X_BY_STOREY = [0.51, 0.50, 0.68, 0.87, 0.95, 1.15, 1.21, 1.50, 1.95, 4.60]
X_BY_FLOOR = [0.86, -3.25, -2.06, 0.09, -0.52, 0.84, 0.13, 0.52, -0.61, 4.60]
Y_BY_STOREY = [6.00, 5.58, 5.61, 5.67, 5.63, 5.57, 5.68, 5.60, 5.57, 5.11]
Y_BY_FLOOR = [21.00, 4.95, 4.73, 6.09, 6.08, 4.98, 5.96, 5.68, 6.01, 5.11]


def test_example_2_centres_of_torsion_of_table_2_7():
    code = applied(example("unam_example_2"), group="B", q=2, method="static")
    forces = code.static_forces("x")
    y_T, x_T = (torsion.member_centres(code.analysis, way, forces) for way in "xy")
    assert y_T == pytest.approx(Y_BY_STOREY, abs=0.02 * 16)
    assert x_T == pytest.approx(X_BY_STOREY, abs=0.01 * 24)
    # A floor's centre is a small difference of large moments, so the printed storeys' give it to a few centimetres.
    assert torsion.by_floor(np.array(X_BY_STOREY), forces) == pytest.approx(X_BY_FLOOR, abs=0.25)
    assert torsion.by_floor(np.array(Y_BY_STOREY), forces) == pytest.approx(Y_BY_FLOOR, abs=0.25)
    assert torsion.by_floor(y_T, forces)[2:] == pytest.approx(Y_BY_FLOOR[2:], abs=0.02 * 16)
    assert torsion.by_floor(x_T, forces)[1:] == pytest.approx(X_BY_FLOOR[1:], abs=0.03 * 24)


def test_floor_1_of_table_2_7_with_a_wall_that_resists_only_in_its_plane():
    """Table 2.5 gives the wall no shear across its plane."""
    building = example("unam_example_2")
    building["walls"] = [wall | {"factors": {"bending": 0.01}} for wall in building["walls"]]
    code = applied(building, group="B", q=2, method="static")
    forces = code.static_forces("x")
    y_T = torsion.member_centres(code.analysis, "x", forces)
    assert y_T[:2] == pytest.approx(Y_BY_STOREY[:2], abs=0.03)
    assert torsion.by_floor(y_T, forces) == pytest.approx(Y_BY_FLOOR, rel=0.07)


@pytest.mark.parametrize(
    ("places", "storeys", "totals", "printed"),
    [
        pytest.param(
            [0, 0, 0, 0, 8, 8, 8, 16, 16],
            [
                [80.88, 108.19, 106.91, 88.55, 80.84, 108.03, 96.84, 81.40, 90.53],
                [60.98, 127.16, 123.80, 79.00, 60.85, 125.39, 100.40, 60.42, 82.18],
                [61.08, 119.41, 115.39, 75.64, 60.85, 116.63, 95.13, 59.39, 78.38],
            ],
            [842.17, 820.17, 781.89],
            Y_BY_FLOOR,
            id="table 2.5",
        ),
        pytest.param(
            [0, 8, 16, 24, 0, 8, 16, 0, 8],  # The wall is at 0.
            [
                [9.68, 4.60, 4.60, 3.28, 10.08, 6.35, 5.80, 9.68, 5.17],
                [17.52, 4.19, 4.16, 0.89, 19.81, 8.83, 7.41, 17.51, 5.74],
                [15.46, 5.45, 5.43, 1.92, 18.19, 10.51, 9.03, 15.46, 7.18],
            ],
            [737.17, 717.09, 684.44],
            X_BY_FLOOR,
            id="table 2.6",
        ),
    ],
)
def test_floors_1_and_2_of_table_2_7_from_the_printed_shears(places, storeys, totals, printed):
    by_floor = torsion.by_floor(np.array(storeys) @ places / totals, -np.diff(totals, append=0.0))
    assert by_floor[:2] == pytest.approx(printed[:2], abs=0.015)


def test_example_2_design_eccentricities_by_floor_of_table_2_8():
    static = np.array([6.80, 11.08, 9.97, 7.91, 8.52, 7.20, 7.95, 7.57, 8.70, 3.73])
    larger, smaller = torsion.unbounded_eccentricities(static, np.full(10, 24.0), 1.5, 0.1).T
    assert larger == pytest.approx([12.60, 19.02, 17.36, 14.27, 15.17, 13.20, 14.32, 13.75, 15.44, 8.00], abs=0.02)
    assert smaller == pytest.approx([4.40, 8.68, 7.57, 5.51, 6.12, 4.80, 5.55, 5.17, 6.30, 1.33], abs=0.02)


def test_example_2_design_eccentricities_of_table_2_8_from_the_model():
    code = applied(example("unam_example_2"), group="B", q=2, method="static")
    static = code.floors.centres_of_mass[:, 1] - code.centres["x"][1]
    larger, smaller = torsion.unbounded_eccentricities(static, np.full(10, 16.0), 1.5, 0.1).T
    assert larger == pytest.approx([2.83, 3.43, 3.36, 3.25, 3.31, 3.39, 3.22, 3.34, 3.39, 4.02], abs=0.03 * 16)
    assert smaller == pytest.approx(
        [-0.78, -0.38, -0.43, -0.50, -0.46, -0.41, -0.52, -0.44, -0.41, 0.01], abs=0.02 * 16
    )


def test_example_2_takes_the_further_centre():
    code = applied(example("unam_example_2"), group="B", q=2)
    exact = np.abs(code.analysis.static_eccentricities("y", code.static_forces("y"))) / 24
    assert (code.eccentricity_shares["y"] >= exact - 1e-9).all()
    assert code.eccentricity_shares["x"][0] == pytest.approx((6.76 - 6.00) / 16, abs=0.02)  # The exact one gives 0.006.


def test_example_4_centres_of_torsion_of_table_4_9():
    code = applied(example("unam_example_4"), group="B", q=3)
    forces = np.array([46.74, 86.28, 116.67, 138.10, 155.77, 95.33, 114.90, 130.37, 141.73, 131.33])  # Table 4.4.
    x_T = torsion.member_centres(code.analysis, "y", forces)
    assert x_T == pytest.approx([16.01, 16.01, 16.16, 15.59, 18.58, 8, 8, 8, 8, 8], abs=0.01 * 32)
    assert torsion.by_floor(x_T, forces) == pytest.approx([16.10, 14.27, 20.58, -1.10, 60.27, 8, 8, 8, 8, 8], abs=1.6)


def test_example_3_springs_and_periods():
    weights = [819.8, 789.7, 788.9, 784.6, 780.8, 777.1, 773.3, 770.3, 767.3, 633.1]
    building = stick(10, weight=weights, height=[4.3] + [3.3] * 9) | {"units": {"force": "tonf", "length": "m"}}
    ground = {
        "soil": {"depth": 40, "unit_weight": "1.5 tonf/m3"},
        "foundation": {"depth": 6.6, "mat": {"x": 36, "y": 18}, "piles": {}, "weight": "3541.5 tonf"},
    }
    code = applied(building, group="A", q=2, ts=2, period={"x": 0.82, "y": 0.61}, **ground)
    assert np.array([code.springs[way] for way in "xy"]) / TONF == pytest.approx(
        np.array([[91_904, 45_406_067], [91_904, 16_058_179]]), rel=0.005
    )
    assert [code.period(way) for way in "xy"] == pytest.approx([1.16, 1.28], abs=0.01)


GROUND_4 = {
    "soil": {"depth": 30, "unit_weight": "1.5 tonf/m3"},
    "foundation": {"depth": 6.75, "mat": 32, "piles": {"bearing": "friction"}, "weight": "4993.3 tonf"},
}
SITE_4 = {"shaded": True, "group": "B", "q": 3, "ts": 1.6}
K_X, K_R = 101_531, 47_089_876
# Table 4.4 on the flexible base, bottom up; then the shear on the soil, and table 4.16's or 4.17's sway times Q.
SHEARS_4 = {
    "x": [1521.32, 1398.69, 1250.08, 1080.60, 899.39, 706.44, 592.80, 457.98, 306.07, 143.84],
    "y": [1539.69, 1413.93, 1261.43, 1087.18, 898.46, 697.13, 579.71, 443.92, 294.22, 137.15],
}
ON_SOIL_4 = {"x": (1865.29, 0.0642), "y": (1892.32, 0.0651)}


def test_example_4_springs_and_periods_by_the_formula():
    code = applied(example("unam_example_4"), **SITE_4, **GROUND_4, period={"x": 0.93, "y": 0.97})
    assert np.array(code.springs["x"]) / TONF == pytest.approx([K_X, K_R], rel=0.002)
    assert [code.period(way) for way in "xy"] == pytest.approx([1.25, 1.28], abs=0.01)
    # The modes on those springs agree with the formula, and not with table 4.15.
    assert [code.loading.analysis.fundamental_period(way) for way in "xy"] == pytest.approx([1.25, 1.28], rel=0.05)
    assert [code.scale_factor(way) for way in "xy"] == [1, 1]  # Table 4.3.


def test_the_commentary_turns_its_fictitious_storey_by_a_degree_for_a_radian():
    """Example 3 divides K_r by Σ δ x = 56.56 and 15.71, which are Σ x² of its 5 × 4 columns times π / 180."""
    along, across = 4 * np.sum(np.linspace(-18, 18, 5) ** 2), 5 * np.sum(np.linspace(-9, 9, 4) ** 2)
    assert np.radians([along, across]) == pytest.approx([56.56, 15.71], rel=3e-4)
    # In example 4, rocking on the stated spring would part the ground floor from the underside by over 1.5 cm.
    code = applied(example("unam_example_4"), **SITE_4, **GROUND_4)
    forces = -np.diff(SHEARS_4["x"], append=0.0) * TONF
    on_soil, on_rock = (each.static("x", forces).drift_ratios() for each in (code.loading.analysis, code.analysis))
    assert 300 * 6.75 * (on_soil - on_rock)[0] > 10 * (6.57 - 6.42)  # Table 4.16, the basement's own strain included.


@pytest.mark.parametrize(("way", "period", "coupled", "roof"), [("x", 1.155, 1.155, 27.18), ("y", 1.143, 1.172, 25.77)])
def test_example_4_on_the_springs_that_its_model_has(way, period, coupled, roof):
    """Tables 4.4 and 4.15 to 4.17, case A. Its modal runs sway 16 % more than the stated K_x allows."""
    shear, sway = ON_SOIL_4[way]
    assert shear / (sway / 3) == pytest.approx(0.859 * K_X, rel=1e-3)
    typed = GROUND_4["foundation"] | {"kx": f"{shear / (sway / 3)} tonf/m", "kr": f"{np.degrees(K_R)} tonf*m"}
    loading = applied(example("unam_example_4"), **SITE_4, **GROUND_4 | {"foundation": typed}).loading
    response = loading.analysis.spectral(way, loading.ordinates(way), "srss", rotation_held=True)
    assert loading.analysis.translation_period(way) == pytest.approx(period, rel=0.025)
    assert loading.analysis.fundamental_period(way) == pytest.approx(coupled, rel=0.025)
    assert response.shears / TONF == pytest.approx(SHEARS_4[way], rel=0.025)
    assert 300 * response.displacements()[-1] == pytest.approx(roof, rel=0.03)


def test_the_modes_on_springs_need_the_foundation_s_weight():
    unweighed = GROUND_4 | {"foundation": {"depth": 6.75, "mat": 32, "piles": {}}}
    modal, static = (
        checked(example("unam_example_4"), "ntc_cdmx:1987", zone="III", method=method, **SITE_4, **unweighed)
        for method in ("modal", "static")
    )
    (finding,) = findings(modal, "ntc_cdmx.soil_interaction", status="needs_input")
    assert finding["needs"] == ["codes.ntc_cdmx:1987.foundation.weight"]
    assert statuses(static, "ntc_cdmx.soil_interaction") == {"info"}
