"""The command line and the files that it writes."""

import json
import subprocess
import sys

import jsonschema
import pytest
import xlsxwriter
from click.testing import CliRunner

import sismo
from sismo.cli import main
from tests.support import EXAMPLES, example, frame, stick

pytestmark = pytest.mark.usefixtures("registry")
SETTLED = {"a": 0.1, "attest": {"toy.load_path": "It is complete."}}


def run(*arguments, language="en_US.UTF-8"):
    return CliRunner().invoke(main, list(map(str, arguments)), env={"LANGUAGE": language}, catch_exceptions=False)


@pytest.fixture
def write(tmp_path):
    def write(building=None, **parameters):
        file = tmp_path / "building.json"
        mapping = (building or frame(dead=2000, live=400)) | {"codes": {"toy:1": parameters or SETTLED}}
        file.write_text(json.dumps(mapping), encoding="utf-8")
        return file

    return write


@pytest.mark.parametrize(("parameters", "status"), [(SETTLED, 0), ({"a": 1.0}, 1), ({"a": -1}, 2), ({"a": 0.1}, 3)])
def test_exit_status(write, parameters, status):
    assert run("check", write(**parameters)).exit_code == status


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        (["check", "absent.yaml"], "absent.yaml: The file cannot be read"),
        (["check", EXAMPLES], "cannot be read"),
        (["check", "FILE", "--code", "nsr10"], "no entry 'nsr10'"),
        (["check", "FILE", "--set", "toy"], "not CODE.KEY=VALUE"),
        (["check", "FILE", "--set", "other.a=1"], "no entry 'other'"),
        (["check", "FILE", "--set", "toy.a=["], "not valid YAML"),
        (["check", "FILE", "-o", "report.txt"], "End the name with .html, .pdf"),
        (["check", "FILE", "-o", "FILE"], "would overwrite the building file"),
        (["check", "FILE", "-o", "no/such/folder.html"], "cannot be written"),
        (["spectrum", "FILE", "--periods", "0,-1"], "--periods: -1 is negative"),
        (["spectrum", EXAMPLES / "unam_example_1.yaml", "--code", "ntc_cdmx"], "ntc_cdmx:1987, ntc_cdmx:2004"),
        (["rules", "--code", "nsr01"], "No installed plugin"),
        (["explain", "toy.drif"], "Did you mean 'toy.drift'?"),
        (["init", "FILE"], "already exists"),
    ],
)
def test_bad_usage_gets_one_message_and_no_output(write, arguments, says):
    file = write()
    before = file.read_bytes()
    result = run(*(file if argument == "FILE" else argument for argument in arguments))
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert says in result.stderr
    assert file.read_bytes() == before


def test_json_stands_alone_on_standard_output_and_is_the_library_s(write, tmp_path):
    file = write(frame(height=[30, 3, 3, 3]))
    result = run("check", file, "--json", "-o", tmp_path / "report.json")
    assert "warning:" in result.stderr
    assert json.loads(result.stdout) == sismo.check(sismo.load(file)).to_dict()
    assert json.loads(result.stdout) == json.loads((tmp_path / "report.json").read_text(encoding="utf-8"))


def test_the_summary_has_failures_first_and_one_line_per_rule(write):
    """Under 2 × 1200 kN at 0.25 g, the ground storey drifts 600 kN / 10000 kN/m over 3 m."""
    file = write(stick(2, weight=1200, stiffness=[10_000, 40_000]), a=0.1, method="static")
    summary, verbose = run("check", file).stdout, run("check", file, "--verbose").stdout
    rules = [line.split()[:6] for line in summary.split("Toy code: FAIL\n")[1].splitlines()[:3]]
    assert rules[0] == ["FAIL*", "4", "Storey", "drift", "N1", "x"]
    assert [line[0] for line in rules] == ["FAIL*", "review", "input"]
    assert "2.00" in summary
    assert summary.index("Not covered: Foundations.") < summary.index("storeys[].dead: toy.stability")
    assert 'attest: {toy.load_path: ""}' in summary
    assert "N2 y" in verbose
    assert "N2 y" not in summary
    assert "S_a = 2.5 × a = 2.5 × 0.1 = 0.25 g" in verbose


def test_spanish_by_flag_or_by_system(write):
    assert "CUMPLE" in run("check", write(), "--lang", "es").stdout
    assert "No se puede leer" in run("check", "absent.yaml", language="es_MX.UTF-8").stderr


def test_a_user_s_text_stays_text(write):
    hostile = "<script>{x}{{7*7}}$\\frac$\x1b[2J"
    building = frame(1, dead=2000, live=400) | {"name": hostile}
    building["storeys"][0]["name"] = "<b>$\\x$\x1b[2J"
    file = write(building, a=0.1, attest={"toy.load_path": hostile})
    for arguments in (["check", file, "-v"], ["analyze", file], ["compare", file]):
        output = run(*arguments).output
        assert "<script>{x}{{7*7}}$\\frac$\\x1b[2J" in output
        assert "\x1b" not in output


def test_analyze_gives_its_results_in_the_file_s_units():
    summary = json.loads(run("analyze", EXAMPLES / "lima_storey_stiffness.yaml", "--json").stdout)
    assert summary["weight"] == pytest.approx(5 * 443.96)
    assert summary["modes"][0]["period"] == pytest.approx(1.128, abs=1e-3)
    assert summary["storeys"][0]["stiffness"] == pytest.approx({"x": 18590, "y": 18590})
    assert (summary["storeys"][0]["centre_of_mass"], summary["storeys"][0]["centre_of_rigidity"]) == ([10, 14], None)
    assert "no modes without stiffness" in run("analyze", EXAMPLES / "cucuta_storeys.yaml").stdout


def test_spectrum(write):
    spectra = json.loads(run("spectrum", write(), "--code", "toy", "--periods", "0,0.5,1", "--json").stdout)
    design = [0.0625, 0.0625, 0.03125]
    assert spectra == {"periods": [0, 0.5, 1], "elastic": [0.25, 0.25, 0.125], "design": {"x": design, "y": design}}
    assert "0.1250" in run("spectrum", write()).stdout


def test_the_catalogue():
    assert "toy:1" in run("codes").stdout
    assert "Foundations" in run("rules", "--code", "toy").stdout
    assert json.loads(run("rules", "--code", "toy:1", "--json").stdout)["codes"][0]["rules"][0]["rule"] == "toy.drift"
    explained = run("explain", "toy.drift").stdout
    assert "at most 1 % of the storey height" in explained
    assert "S_a = 2.5 × a [T ≤ T_c]; 2.5 × a × T_c / T" in explained


@pytest.mark.parametrize("lang", ["en", "es"])
def test_the_starter_file_is_checked_as_it_stands_and_with_every_code_on(tmp_path, lang):
    file = tmp_path / "new.yaml"
    assert run("init", file, "--lang", lang).exit_code == 0
    assert run("init", "--lang", lang).stdout == file.read_text(encoding="utf-8")
    assert run("check", file).exit_code in (1, 3)
    file.write_text(file.read_text(encoding="utf-8").replace("  # ", "  "), encoding="utf-8")
    result = run("check", file, "--json")
    assert len(json.loads(result.stdout)["codes"]) == len(json.loads(run("codes", "--json").stdout)["codes"])
    assert result.stderr == ""


def test_the_schema_accepts_the_examples_and_refuses_mistakes():
    validator = jsonschema.Draft202012Validator(json.loads(run("schema").stdout))
    validator.check_schema(validator.schema)
    for file in EXAMPLES.glob("*.yaml"):
        validator.validate(example(file.stem))
    for mistake in ({"colums": []}, {"storeys": [{"name": "N1", "height": -3}]}, {"codes": {"toy:1": {"b": 1}}}):
        assert not validator.is_valid(example("unam_example_1", **mistake))


def test_a_frame_is_checked_without_the_slow_libraries_and_the_process_ends_with_all_said():
    command = [sys.executable, "-X", "importtime", "-m", "sismo", "check", EXAMPLES / "unam_example_1.yaml", "--json"]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert (done.returncode, json.loads(done.stdout)["verdict"]) == (1, "fail")
    assert imported & {"numpy", "numpy.ma", "scipy", "matplotlib", "jinja2"} == {"numpy"}


def test_a_check_imports_no_plugin_and_no_later_edition_that_it_does_not_need():
    code = (
        "import sys, sismo; sismo.check(sismo.load(sys.argv[1], codes=['ntc_cdmx']), 'ntc_cdmx'); print(*sys.modules)"
    )
    command = [sys.executable, "-c", code, EXAMPLES / "unam_example_1.yaml"]
    imported = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    assert {"sismo_ntc_cdmx.edition_2004", "sismo_ntc_cdmx.edition_2017", "sismo_nsr10"} & set(imported) == {
        "sismo_ntc_cdmx.edition_2004"
    }


def test_help_loads_none_of_the_heavy_libraries():
    code = "import sys, sismo.cli; print(sorted({'numpy', 'pydantic', 'matplotlib'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "[]\n"


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        (["chek"], "No existe el comando 'chek'."),
        (["check"], "Falta 'FILE'."),
        (["check", "a", "--cod"], "No existe la opción --cod."),
        (["check", "a", "b"], "no entiende estos argumentos: a b."),
        (["spectrum", "a", "--direction", "z"], "admite uno de: x, y."),
        (["check", "absent.yaml"], "no existe el archivo"),
    ],
)
def test_errors_of_usage_and_of_the_system_are_in_spanish(arguments, says):
    result = run(*arguments, language="es_CO.UTF-8")
    assert result.exit_code == 2
    assert says in result.stderr


def test_a_report_never_overwrites_a_sheet_that_the_building_names(write, tmp_path):
    sheet = tmp_path / "storeys.xlsx"
    with xlsxwriter.Workbook(sheet) as book:
        rows = book.add_worksheet()
        rows.write_row(0, 0, ["name", "height", "weight"])
        rows.write_row(1, 0, ["N1", 3, 2000])
    before, result = sheet.read_bytes(), run("check", write(stick() | {"storeys": sheet.name}), "-o", sheet)
    assert "would overwrite" in result.stderr
    assert sheet.read_bytes() == before
