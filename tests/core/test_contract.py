"""The plugin contract and the runner, on the toy code."""

import math
from types import ModuleType, SimpleNamespace

import pytest

import sismo
from sismo.model.units import UnitSystem
from sismo.plugin import (
    LENGTH,
    Force,
    InG,
    Length,
    Metres,
    NeedsInput,
    Seconds,
    Table,
    Value,
    at_least,
    at_most,
    decided,
    formula,
    hookimpl,
    info,
    rule,
    separation_is_kept,
    typed_period_agrees,
    undecided,
)
from sismo.report.report import results_of
from sismo.report.terminal import check_report
from sismo.rules import registry as registry_module
from tests import toy_code
from tests.support import checked, findings, frame, statuses, stick

pytestmark = pytest.mark.usefixtures("registry")
ATTESTED = {"toy.load_path": "It is complete."}


def install(registry, *checks, **overrides):
    """Installs `odd:1`, a variant of the toy code whose rules are `odd.0`, `odd.1`..."""
    chapter = ModuleType("chapter")
    vars(chapter).update({f"r{i}": rule(f"odd.{i}", clause="1", title="Odd")(check) for i, check in enumerate(checks)})
    code = type("Odd", (toy_code.Toy,), {"id": "odd", "chapters": (chapter,), **overrides})
    plugin = ModuleType("odd")
    plugin.sismo_codes = hookimpl(lambda: [code])
    registry.add("odd", plugin)


def passes(code):
    yield decided(True, "Fine.")


@formula("V", clause="1")
def shear(a: InG, W: Force, Q_prime: float, T: Seconds) -> Force:
    """A base shear."""
    return a * W / (Q_prime * (1 - T)) if T < 0.5 else max(math.sqrt(a), 0.1) ** (T - 1) * W


@formula("T", clause="2")
def estimate(h: Metres, d: Length) -> Seconds:
    """A period."""
    return 0.05 * h - (d - d) - -d / d


def test_a_formula_computes_and_prints_the_branch_it_takes_in_the_file_s_units():
    assert shear(0.4, 2e6, 4, 0.2) == pytest.approx(250e3)
    units = UnitSystem("kN", "cm")
    assert (
        shear.step(0.4, 2e6, 4, 0.2).working(units)
        == "V = a × W / (Q' × (1 - T)) = 0.4 × 2000 / (4 × (1 - 0.2)) = 250 kN"
    )
    assert (
        shear.step(0.25, 2e6, 4, 3).working(units)
        == "V = max(√(a), 0.1)^(T - 1) × W = max(√(0.25), 0.1)^(3 - 1) × 2000 = 500 kN"
    )
    assert "= 0.05 × 10 - (200 - 200) - (-200) / 200 = 1.5 s" in estimate.step(10, 2).working(units)
    assert str(shear) == "V = a × W / (Q' × (1 - T)) [T < 0.5]; max(√(a), 0.1)^(T - 1) × W"


def test_a_formula_that_is_more_than_a_return_prints_as_a_call():
    @formula("M", clause="3")
    def moment(V: Force, h: Length):
        arm = h / 2
        return V * arm

    assert moment.step(4e3, 3.0).working(UnitSystem("kN", "m")) == "M = moment(V, h) = moment(4, 3) = 6000"
    assert moment.written is None


TABLE = Table(
    "Fa", "soil 0.1 0.3 confirmed\nC 1.2 1.1 2_sources\nD 1.6 1.2 recalled\nF - - text", clause="3", confirmed="text"
)


def test_a_table_interpolates_holds_its_ends_and_keeps_its_tags():
    assert [TABLE.interpolate("D", at, {}) for at in (0.05, 0.1, 0.15, 0.3, 0.5)] == pytest.approx(
        [1.6, 1.6, 1.5, 1.2, 1.2]
    )
    assert [value.key for value in at_most(TABLE.interpolate("D", 0.2, {}), 2).unconfirmed] == ["Fa.D.0.1", "Fa.D.0.3"]
    assert at_most(TABLE.interpolate("C", 0.2, {}), 2).unconfirmed == []
    assert TABLE.interpolate("D", 0.2, {"Fa.D.0.1": 2.0}) == pytest.approx(1.6)
    with pytest.raises(KeyError, match=r"its rows are \('C', 'D', 'F'\)"):
        TABLE["F", "0.1"]


@pytest.mark.parametrize(
    ("finding", "status", "ratio"),
    [
        (at_most(0.1 + 0.2, 0.3), "pass", 1),
        (at_most(0.300001, 0.3), "fail", 1.0000033),
        (at_most(0.3, 0.3, strict=True), "fail", 1),
        (at_least(0.3, 0.1 + 0.2), "pass", 1),
        (at_least(1.0, 1.2), "fail", 1.2),
        (at_least(0.0, 1.2), "fail", None),
    ],
)
def test_comparisons(finding, status, ratio):
    assert (finding.status, finding.ratio) == (status, pytest.approx(ratio))


def test_a_statement_settles_a_question_and_is_printed():
    building = frame(dead=2000, live=400)
    assert checked(building, "toy:1", a=0.1)["verdict"] == "incomplete"
    result = checked(building, "toy:1", a=0.1, attest=ATTESTED)
    assert result["verdict"] == "pass"
    assert "It is complete." in findings(result, "toy.load_path")[0]["message"]
    assert result["weight"] == pytest.approx(8000 + 3 * 100)


def test_a_statement_overturns_nothing(registry):
    statements = {"toy.drift": "It is fine."}
    building = sismo.Building.model_validate(frame() | {"codes": {"toy:1": {"a": 1.0, "attest": statements}}})
    report = sismo.check(building).to_dict()
    assert report["verdict"] == "fail"
    assert "settles nothing" in report["warnings"][0]
    assert statuses(checked(stick(), "toy:1", a=0.1, attest=statements), "toy.drift") == {"needs_input"}
    install(registry, lambda code: [undecided("Members.")], lambda code: 1 / 0, passes)
    assert (
        checked(frame(), "odd:1", a=0.1, attest={"odd.0": "Yes.", "odd.1": "Yes."})["findings"][0]["status"]
        == "needs_review"
    )
    assert statuses(checked(frame(), "odd:1", a=0.1, attest={"odd.1": "Yes."}), "odd.1") == {"needs_review"}


def test_an_unconfirmed_figure_is_marked_until_it_is_overridden():
    marked = checked(frame(), "toy:1", a=0.1)
    assert findings(marked, "toy.drift")[0]["unconfirmed"] == ["drift_limit"]
    assert [figure["key"] for figure in marked["unconfirmed"]] == ["drift_limit"]
    overridden = checked(frame(), "toy:1", a=0.1, overrides={"drift_limit": 0.0001})
    assert statuses(overridden, "toy.drift") == {"fail"}
    assert overridden["unconfirmed"] == []


def half_way(code):
    yield decided(False, "Not fine.")
    raise NeedsInput("plan")


@pytest.mark.parametrize(
    ("check", "expected"),
    [
        (lambda code: 1 / 0, ["needs_review"]),
        (lambda code: [], ["needs_review"]),
        (lambda code: [True], ["needs_review"]),
        (lambda code: [at_most(math.nan, 1)], ["needs_review"]),
        (lambda code: [at_most(1, math.inf)], ["needs_review"]),
        (half_way, ["fail", "needs_input"]),
    ],
)
def test_a_faulty_rule_never_passes_and_the_others_still_run(registry, check, expected):
    install(registry, check, passes)
    assert [finding["status"] for finding in checked(frame(), "odd:1", a=0.1)["findings"]] == [*expected, "pass"]


@pytest.mark.parametrize("broken", ["__init__", "drifts", "elastic_spectrum", "live_share", "cracking"])
def test_a_faulty_plugin_is_incomplete_and_the_others_still_run(registry, broken):
    install(registry, passes, **{broken: lambda *arguments: 1 / 0})
    codes = {"odd:1": {"a": 0.1}, "toy:1": {"a": 0.1, "attest": ATTESTED}}
    report = sismo.check(sismo.Building.model_validate(frame(dead=2000, live=400) | {"codes": codes})).to_dict()
    assert [code["verdict"] for code in report["codes"]] == ["incomplete", "pass"]
    assert "ZeroDivisionError" in findings(report["codes"][0], "odd.plugin")[0]["message"]


def test_a_plugin_that_does_not_load_is_a_finding(registry, monkeypatch):
    misspelt = ModuleType("misspelt")
    misspelt.sismo_code = hookimpl(lambda: [])
    points = [
        SimpleNamespace(name="absent", value="absent", load=lambda: __import__("no_such_module")),
        SimpleNamespace(name="misspelt", value="misspelt", load=lambda: misspelt),
        SimpleNamespace(name="toy", value="toy", load=lambda: toy_code),
        SimpleNamespace(name="twin", value="twin", load=lambda: toy_code),
    ]
    monkeypatch.setattr(registry_module, "entry_points", lambda group: points)
    registry_module.installed.cache_clear()
    assert sorted(registry_module.installed().broken) == ["absent", "misspelt", "twin"]
    assert statuses(checked(frame(), "absent:1"), "absent.plugin") == {"needs_review"}
    assert statuses(checked(frame(), "toy:1", a=0.1), "toy.drift") == {"pass"}


def test_a_built_in_plugin_that_does_not_load_is_a_finding_and_none_other_takes_its_place(registry, monkeypatch):
    own = SimpleNamespace(name="own", value="own", load=lambda: __import__("no_such_module"))
    toy, rival = (SimpleNamespace(name=name, value=name, load=lambda: toy_code) for name in ("toy", "a_rival"))
    monkeypatch.setattr(registry_module, "_own_points", lambda: [own, toy])
    monkeypatch.setattr(registry_module, "entry_points", lambda group: [rival, own, toy])
    registry_module.installed.cache_clear()
    assert statuses(checked(frame(), "own:1"), "own.plugin") == {"needs_review"}
    assert sorted(registry_module.installed().broken) == ["a_rival", "own"]


def test_information_alone_is_no_pass(registry):
    install(registry, lambda code: [info("Nothing was checked.")])
    assert checked(frame(), "odd:1", a=0.1)["verdict"] == "incomplete"


@pytest.mark.parametrize(
    ("loads", "status"),
    [
        ({"weight": 1990}, "pass"),
        ({"weight": 2010}, "needs_input"),
        ({"weight": 3010}, "fail"),
        ({"dead": 2000, "live": 1000}, "pass"),
        ({"dead": 2000, "live": 1010}, "fail"),
    ],
)
def test_the_weight_stands_in_for_gravity_only_while_half_as_much_again_changes_nothing(loads, status):
    """The index is P / (k h) = P / 30000 kN, against 0.1."""
    (finding,) = findings(checked(stick(1, stiffness=10_000, **loads), "toy:1", a=0.1), "toy.stability")
    assert finding["status"] == status
    assert ("weight" in finding["message"]) == ("weight" in loads)


@pytest.mark.parametrize(
    ("typed", "status"), [(None, "not_applicable"), (1.1, "pass"), (1.11, "needs_review"), (0.8, "needs_review")]
)
def test_a_typed_period_is_compared_with_the_model_s(registry, typed, status):
    install(registry, lambda code: typed_period_agrees(code, lambda direction: 1.0))
    assert statuses(checked(frame(), "odd:1", a=0.1, period=typed), "odd.0") == {status}


@pytest.mark.parametrize(("gap", "status"), [(None, "needs_review"), ("10 cm", "pass"), (0.099, "fail"), (0, "fail")])
def test_separation(registry, gap, status):
    install(registry, lambda code: [separation_is_kept(code, "x", Value(0.1, "s", LENGTH))])
    building = frame() | {"structure": {"system": "concrete_frame", "separation": gap}}
    assert statuses(checked(building, "odd:1", a=0.1), "odd.0") == {status}


def test_the_file_s_sections_prevail_over_the_code_s():
    def drift(**modelling):
        building = frame() | {"modelling": {"shear_deformation": False, **modelling}}
        return checked(building, "toy:1", a=0.1, method="static")["directions"]["x"]["drifts"][0]

    assert drift() == drift(cracking={"beams": 0.5, "column": 0.5})
    assert drift() == pytest.approx(2 * drift(cracking="gross"), rel=0.01)


def test_a_period_far_from_the_code_s_estimate_draws_a_warning():
    building = sismo.Building.model_validate(stick(4, stiffness=20_000) | {"codes": {"toy:1": {"a": 0.1}}})
    assert "far from the code's estimate, 0.4 s" in sismo.check(building).to_dict()["warnings"][0]


def test_flagged_information_keeps_a_line_in_the_summary(registry):
    install(
        registry, lambda code: [info("Regular."), info("Soft storey.", flag="irregular")], lambda code: [info("T.")]
    )
    building = sismo.Building.model_validate(frame() | {"codes": {"odd:1": {"a": 0.1}}})
    summary = check_report(building, results_of(sismo.check(building)), "en", 120, verbose=False)
    assert ["irregular", "1", "Odd", "Soft", "storey."] in [line.split() for line in summary.splitlines()]
    assert "For information: Odd." in summary


def test_a_spectrum_that_fails_at_one_plotted_period_is_no_pass(registry):
    def spectrum(code, period):
        return math.nan if period == 4.98 else toy_code.Toy.elastic_spectrum(code, period)

    install(registry, passes, elastic_spectrum=spectrum)
    building = sismo.Building.model_validate(stick(1) | {"codes": {"odd:1": {"a": 0.3}}})
    assert "not a finite number" in str(sismo.check(building).to_dict()["codes"][0]["findings"][-1]["message"])
