"""The simplified method, pendulums, appendages, glass, existing structures, and what the model shows of the system."""

import re

import pytest

import sismo
from sismo_ntc_cdmx import simplified
from sismo_ntc_cdmx.edition_1987 import Ntc1987
from sismo_ntc_cdmx.edition_2004 import Ntc2004
from sismo_ntc_cdmx.edition_2017 import Ntc2017, Ntc2020
from sismo_ntc_cdmx.edition_2023 import Ntc2023
from tests.ntc_cdmx.helpers import applied, oscillator, sway, with_infills
from tests.support import checked, findings, frame, statuses, stick, wall

RING = [wall("A1", "A4"), wall("D1", "D4"), wall("A1", "D1"), wall("A4", "D4")]


def check(mapping, edition=2004, **parameters):
    return checked(mapping, f"ntc_cdmx:{edition}", **{"zone": "II", "group": "B", "q": 2} | parameters)


def step(finding, symbol):
    """The result of one line of working, which is printed to four digits."""
    working = next(line for line in finding["steps"] if line.startswith(f"{symbol} = "))
    return pytest.approx(float(working.rpartition(" = ")[2].split()[0]), rel=1e-3)


def house(count=2, walls=RING, system="confined_masonry", **each):
    structure = {"system": system, "separation": 0.2}
    return frame(count, **each) | {
        "columns": [],
        "beams": [],
        "walls": walls,
        "structure": structure,
        "plan": stick()["plan"],
    }


@pytest.mark.parametrize("edition", [1987, 2004])
@pytest.mark.parametrize(
    ("building", "more", "coefficient"),
    [
        (house(1), {}, 0.13),
        (house(1, height=4.0), {}, 0.16),
        (house(3), {"group": "A"}, 1.5 * 0.19),
        (house(3), {"q": 1.5}, 0.23),
        (house(2), {"zone": "I"}, 0.08),
        (house(2, system="reinforced_masonry"), {"zone": "I", "q": 1.5}, 0.11),
        (house(2, system="concrete_wall"), {"q": 1.5}, 0.16),
    ],
)
def test_table_7_1(edition, building, more, coefficient):
    result = check(building, edition, method="simplified", **more)
    assert result["directions"]["x"]["design_base_shear"] == pytest.approx(coefficient * result["weight"])


@pytest.mark.parametrize(("strength", "verdict"), [(704, "pass"), (703, "fail"), (None, "incomplete")])
def test_the_simplified_method_checks_strength_alone(strength, verdict):
    # 1.1 × 0.16 × 4000; and 0.009 × 6 m to the boundary.
    attest = {"ntc_cdmx.diaphragm": "Slabs.", "ntc_cdmx.detailing": "Solid."}
    result = check(house(strength=strength), method="Simplified", attest=attest)
    assert result["verdict"] == verdict
    assert statuses(result, "ntc_cdmx.drift") == statuses(result, "ntc_cdmx.torsion") == {"not_applicable"}
    assert findings(result, "ntc_cdmx.separation")[0]["limit"] == pytest.approx(0.054)


def test_the_simplified_method_needs_no_q():
    result = checked(house(), "ntc_cdmx:2004", zone="II", group="B", method="simplified")
    assert result["directions"]["x"]["static_base_shear"] == pytest.approx(0.19 * 4000)


@pytest.mark.parametrize(
    ("building", "status"),
    [
        (house(4, height=3.25), "pass"),
        (house(4, height=3.26), "fail"),
        (house() | {"plan": [[-6, 0], [24, 0], [24, 15], [-6, 15]]}, "pass"),
        (house() | {"plan": [[-6.1, 0], [24.1, 0], [24.1, 15], [-6.1, 15]]}, "fail"),
        (house(centre_of_mass=(10.8, 7.5)), "pass"),
        (house(centre_of_mass=(10.9, 7.5)), "fail"),
        (house() | {"columns": [{"section": "column"}]}, "fail"),
        (house(walls=RING[:2]), "fail"),
        (frame(2), "fail"),
        (stick(2, "confined_masonry"), "needs_input"),
    ],
)
def test_conditions_of_the_simplified_method(building, status):
    found = statuses(check(building, method="simplified"), "ntc_cdmx.simplified")
    assert found | {"pass"} == {status, "pass"}


@pytest.mark.parametrize(("centre", "questions"), [(10.8, 1), (10.9, 3)])
def test_1987_asks_for_the_figures_that_it_borrows_from_2004(centre, questions):
    result = check(house(centre_of_mass=(centre, 7.5)), 1987, method="simplified")
    assert statuses(result, "ntc_cdmx.simplified") == {"pass", "needs_review"}
    assert len(findings(result, "ntc_cdmx.simplified", status="needs_review")) == questions


def test_short_walls_count_for_less():
    # 1.5 m in a storey of 3 m: F_AE = 0.665².
    code = applied(Ntc2004, house(1, [*RING[2:], wall("A1", "A4"), wall("D1", [18, 1.5])]), zone="II")
    short = 1.5 * 0.665**2
    assert simplified.eccentricities(code, "y") == pytest.approx([9 - 18 * short / (15 + short)])


def test_an_inverted_pendulum():
    # u / x = 1.5 / 3 m, so M = 1.5 F × 4 × 0.5, and the sway grows by 1.5 × 4 × 0.25.
    plain, rocking = check(oscillator(0.5)), check(oscillator(0.5), pendulum={"radius": 2})
    assert step(findings(rocking, "ntc_cdmx.pendulum")[0], "M") == 320 * 3
    assert rocking["directions"]["x"]["drifts"][0] == pytest.approx(2.5 * plain["directions"]["x"]["drifts"][0])
    assert "0.5" in findings(rocking, "ntc_cdmx.components")[0]["message"]


@pytest.mark.parametrize(("edition", "factor"), [(2004, 1 + 0.16 * 4 / 3 / 0.08), (1987, 1 + 4 * 4 / 3)])
def test_an_appendage(edition, factor):
    # The top one of two equal floors takes 4 / 3 of the mean coefficient.
    result = check(stick(2), edition, appendages={"name": "Tank", "storey": "n2", "weight": 10})
    assert step(findings(result, "ntc_cdmx.appendages")[0], "F_a") == factor * 0.32 * 10


def test_an_appendage_on_no_storey():
    result = check(stick(2), appendages=[{"name": "Tank", "storey": "N7", "weight": 10}])
    assert "needs_input" in statuses(result, "ntc_cdmx.appendages")


@pytest.mark.parametrize(("times", "status"), [(1, "pass"), (0.99, "fail"), (None, "info")])
def test_glass(times, status):
    pane = {"height": 2, "width": 1, "clearance": times and times * sway(0.5, 0.32) / 3 * 2 / 3}
    assert statuses(check(oscillator(0.5), glazing=pane), "ntc_cdmx.glazing") == {status}


def test_asymmetric_behaviour_lowers_the_strength():
    result = check(stick(1, strength=600), asymmetry={"x": 0.1, "y": 0})
    assert [item["limit"] for item in findings(result, "ntc_cdmx.storey_strength")] == pytest.approx([400, 600])


@pytest.mark.parametrize(
    ("method", "lean", "factor"),
    [("static", 0.01, 1), ("static", 0.02, 1.3), ("modal", 0.02, 1.3), ("simplified", 0.02, 1.2)],
)
def test_a_leaning_building(method, lean, factor):
    plumb, leaning = (check(oscillator(0.5), q=3, method=method, out_of_plumb=f)["directions"]["x"] for f in (0, lean))
    assert leaning["design_base_shear"] == pytest.approx(factor * plumb["design_base_shear"])
    assert leaning["drifts"][0] == pytest.approx(factor * plumb["drifts"][0])


def test_an_existing_building_is_asked_for_its_lean():
    assert statuses(check(stick(), existing=True), "ntc_cdmx.existing") == {"needs_review", "needs_input"}


def test_retaining_walls():
    assert step(findings(check(stick()), "ntc_cdmx.retaining_walls")[0], "a_h") == 4 * 0.08 / 3


def test_overturning_in_1987():
    # Ten equal storeys: the resultant is at 21 m and the weights' centre at 16.5 m. The top storey keeps its moment.
    found = findings(check(stick(10), 1987), "ntc_cdmx.overturning", direction="x")
    assert step(found[0], "M_r") == 0.8 * 3200 * 21
    assert step(found[-1], "M_r") == 3200 * 10 / 55 * 3


@pytest.mark.parametrize(("building", "flagged"), [(frame(1), False), (house(1), True)])
def test_the_35_percent_rule(building, flagged):
    assert ("20 %" in findings(check(building), "ntc_cdmx.concentration")[0]["message"]) == flagged


@pytest.mark.parametrize("edition", [1987, 2004])
def test_penthouses_do_not_decide_q_4(edition):
    uses = ["floor", "floor", "roof", "penthouse", "penthouse"]
    building = stick(5, use=uses, weight=[2000, 2000, 2000, 50, 50], strength=[6000, 5000, 3000, 2000, 2000])
    assert statuses(check(building, edition, q=4), "ntc_cdmx.behaviour_factor") == {"pass"}


def test_no_statement_lifts_the_limits_of_a_flat_slab():
    building = frame(2) | {"beams": [], "structure": {"system": "concrete_frame", "partitions": "separated"}}
    result = check(building, q=4, attest={"ntc_cdmx.system": "It is a frame."})
    assert "fail" in statuses(result, "ntc_cdmx.behaviour_factor")
    assert result["directions"]["x"]["drift_limit"] == 0.006


def test_infills_are_tied_masonry():
    result = check(with_infills(frame(2), ("A1", "A4"), ("D1", "D4")), q=3)
    assert result["directions"]["y"]["drift_limit"] == 0.006
    assert statuses(result, "ntc_cdmx.system", direction="y") == {"needs_review"}
    assert statuses(result, "ntc_cdmx.drift") == {"pass"}


def spelled_out(clauses):
    """Each of "1.4, 5.1-5.3, A5-A7", and the sections that they lie in."""
    named = set()
    for clause in clauses.split(", "):
        if span := re.fullmatch(r"(.*?)(\d+)-\1(\d+)", clause):
            named |= {f"{span[1]}{number}" for number in range(int(span[2]), int(span[3]) + 1)}
        named |= {clause, ".".join(clause.split(".")[:2])}
    return named


OF_2017 = "1.1-1.9, 2.1-2.8, 3.1-3.5, 4.1-4.2, 5.1-5.6, 6.1-6.3, 7.1-7.3, 8, 9+, A"


@pytest.mark.parametrize(
    ("edition", "sections"),
    [
        (Ntc1987, "1, 2.1-2.2, 3-7, 8.1-8.11, 9.1-9.4, 10.1-10.2, 11, A1-A7"),
        (Ntc2004, "1.1-1.12, 2.1-2.2, 3, 4.1, 5-7, 8.1-8.8, 9.1-9.4, 10.1-10.2, 11, A.1-A.6"),
        (Ntc2017, OF_2017),
        (Ntc2020, OF_2017),
        (Ntc2023, "1.1-1.8, 2.1-2.5, 3.1-3.3, 4.1-4.3, 5.1-5.6, 6.1-6.5, 7.1-7.5, 13"),
    ],
)
def test_every_section_is_named(edition, sections):
    cited = [
        *(rule.clause(edition.edition) for rule in edition.rules()),
        *(part.clause for part in edition.not_covered),
    ]
    assert {section for section in spelled_out(sections) if "-" not in section} <= spelled_out(", ".join(cited))


def test_appendix_a_has_no_simplified_method():
    with pytest.raises(sismo.InputError, match="no simplified"):
        check(house(), method="simplified", appendix_a=True, ts=1)
