"""Past a limit the refusal is clear, and comes before the memory is taken."""

import json
import struct
import subprocess
import sys
import tracemalloc
import zipfile
from dataclasses import replace
from pathlib import Path

import pytest
import xlsxwriter
import xlwt

import sismo
from sismo import limits
from sismo.errors import Invalid
from sismo.readers.etabs.text import ModelText
from sismo.readers.records import Given, read_record
from sismo.readers.sheets import read_sheets
from sismo.readers.yaml_text import parse
from sismo.rules.data_files import read_numbers
from tests.support import frame, stick

# Windows has no such cap; there the test of the memory taken stands alone.
CAPPED = """
import sys
if sys.platform != "win32":
    import resource
    resource.setrlimit(resource.RLIMIT_AS, (4 * 2**30, 4 * 2**30))
from sismo.cli import main
main()
"""


def gridded(lines, storeys, **changes):
    grid = {way: {f"{way}{index}": 5 * index for index in range(lines)} for way in "xy"}
    return frame(storeys) | {"grid": grid} | changes


@pytest.fixture
def lower(monkeypatch):
    return lambda name, most: monkeypatch.setattr(limits, name, replace(getattr(limits, name), most=most))


def test_a_small_file_of_millions_of_columns_under_a_4_gb_cap(tmp_path):
    file = tmp_path / "city.yaml"
    file.write_text(json.dumps(gridded(600, 150)), encoding="utf-8")
    assert file.stat().st_size < 30_000
    command = [sys.executable, "-c", CAPPED, "analyze", file, "--lang", "en"]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    assert result.returncode == 2
    (line,) = result.stderr.splitlines()
    assert "city.yaml:1: columns[1]: This is over the limit of 1 000 000 members. Check the grid" in line


@pytest.mark.parametrize(
    ("building", "words"),
    [
        (gridded(2000, 1, columns=[{"section": "column", "at": "x0y0..x1999y1999"}]), r"columns\[1\]"),
        (gridded(300, 1, columns=[{"section": "column", "at": ["x0y0..x299y299"] * 20}]), r"columns\[1\]"),
        (gridded(100, 50), r"beams\[1\]"),
        (gridded(2000, 1, columns=[], beams=[], supports=[{"at": "x0y0..x1999y1999"}]), r"supports\[1\]"),
        (frame(999) | {"columns": [{"section": "column", "storeys": ["N1..N999"] * 9999}]}, "1 000 storeys"),
        (stick(1001), "1 000 storeys"),
    ],
)
def test_a_mapping_is_refused_before_it_is_expanded(building, words):
    tracemalloc.start()
    try:
        with pytest.raises(sismo.InputError, match=words):
            sismo.Building.model_validate(building)
        assert tracemalloc.get_traced_memory()[1] < 10 * limits.MEGABYTE
    finally:
        tracemalloc.stop()


def test_the_joints_of_a_slab_typed_in_the_wrong_unit():
    slabs = [{"material": "concrete", "thickness": 0.2}]
    building = frame(2) | {"grid": {"x": {"A": 0, "B": 18000}, "y": {"1": 0, "2": 15000}}, "slabs": slabs}
    with pytest.raises(sismo.InputError, match=r"1 000 000 joints. Check the unit of length"):
        sismo.analyze(sismo.Building.model_validate(building))


def test_real_sizes_are_well_within():
    # 200 storeys of 400 columns and 760 beams are 232,000 members.
    assert len(sismo.Building.model_validate(gridded(20, 200)).storeys) == 200


def test_members_are_counted_by_block_and_by_storey(lower):
    # Columns: 16 in N1, and 2 by 3 in each of the other three. Beams: one a column in x.
    columns = [{"section": "column", "storeys": "N1"}, {"section": "column", "at": "A1..B3", "storeys": "N2..N4"}]
    building = frame() | {"columns": columns, "beams": [{"section": "beam", "direction": "x"}]}
    lower("MEMBERS", 68)
    sismo.Building.model_validate(building)
    lower("MEMBERS", 67)
    with pytest.raises(sismo.InputError, match="67 members"):
        sismo.Building.model_validate(building)


def test_a_mapping_that_holds_itself_or_repeats():
    endless, repeated = [], [0] * 100
    endless.append(endless)
    for _level in range(9):
        repeated = [repeated] * 100
    for name, words in ((endless, "nest or repeat"), (repeated, "keys and values")):
        with pytest.raises(sismo.InputError, match=words):
            sismo.Building.model_validate(stick() | {"name": name})


def test_aliases_are_counted_without_being_expanded():
    lines = ["a0: &a0 [0]", *(f"a{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 10)}]" for n in range(30))]
    with pytest.raises(sismo.InputError, match=r"a.yaml:7: .* 500 000 values repeated by aliases"):
        parse("\n".join(lines), "a.yaml")
    assert parse("\n".join(lines[:3])).data["a2"] == [[[0]] * 10] * 10


def test_nesting_and_values_at_their_limits(lower):
    assert parse("[" * 40 + "]" * 40).data
    with pytest.raises(sismo.InputError, match="40 levels"):
        parse("[" * 41 + "]" * 41)
    lower("VALUES", 4)
    assert parse("[1, 2, 3]").data == [1, 2, 3]
    with pytest.raises(sismo.InputError, match="4 keys and values"):
        parse("[1, 2, 3, 4]")


READERS = {
    "building": sismo.load,
    "etabs": ModelText,
    "record": lambda path: read_record(path, Given("g", 0.01, ("a", "b"))),
    "table": lambda path: read_sheets(path.parent, path.name),
    "data": lambda path: read_numbers(str(path)),
}


@pytest.mark.parametrize("reader", READERS)
@pytest.mark.parametrize(("name", "words"), [("FILE_SIZE", "1 MB in a file"), ("LINES", "1 lines in a file")])
def test_every_reader_limits_its_file(tmp_path, lower, reader, name, words):
    (tmp_path / "file").write_bytes(b"0.1 0.2\n" * 140_000)
    lower(name, 1)
    with pytest.raises((sismo.InputError, Invalid)) as caught:
        READERS[reader](tmp_path / "file")
    assert words in str(getattr(caught.value, "cause", caught.value))


@pytest.mark.parametrize(("reader", "name"), [("record", "SAMPLES"), ("table", "CELLS"), ("data", "NUMBERS")])
def test_numbers_at_their_limit(tmp_path, lower, reader, name):
    (tmp_path / "file").write_bytes(b"0.1;0.2\n" * 50)
    lower(name, 100)
    assert READERS[reader](tmp_path / "file")
    lower(name, 99)
    with pytest.raises((sismo.InputError, Invalid)) as caught:
        READERS[reader](tmp_path / "file")
    assert "limit of 99" in str(getattr(caught.value, "cause", caught.value))


def test_numbers_parted_by_commas_alone_are_counted_too(tmp_path, lower):
    (tmp_path / "file").write_bytes(b"0.1,0.2\n" * 50)
    lower("CELLS", 99)
    with pytest.raises(sismo.InputError, match="99 cells"):
        read_sheets(tmp_path, "file")


@pytest.mark.parametrize("name", ["WORDS", "STOREYS", "MEMBERS", "JOINTS"])
def test_an_etabs_model(tmp_path, lower, name):
    lines = [f'{keyword} "{index}" 1' for keyword in ("STORY", "POINT", "LINEASSIGN") for index in range(5)]
    (tmp_path / "a.e2k").write_text("\n".join(['UNITS "KN" "M"', *lines]), encoding="utf-8")
    lower(name, 3)
    with pytest.raises(sismo.InputError, match=r"a.e2k: This is over the limit of 3"):
        ModelText(tmp_path / "a.e2k")


def test_a_workbook_with_a_stray_cell_in_its_far_corner(tmp_path):
    for name, far in (("styled.xlsx", None), ("stray.xlsx", 1)):
        with xlsxwriter.Workbook(tmp_path / name) as book:
            sheet = book.add_worksheet()
            sheet.write("A1", 1)
            sheet.write("XFD1048576", far, book.add_format({"bold": True}))
    assert len(read_sheets(tmp_path, "styled.xlsx")[0].rows) == 1
    with pytest.raises(sismo.InputError, match="5 000 000 cells"):
        read_sheets(tmp_path, "stray.xlsx")


def test_a_workbook_that_unpacks_or_repeats(tmp_path, lower):
    cell = '<table:table-cell office:value="1" table:number-columns-repeated="9999"/>'
    with zipfile.ZipFile(tmp_path / "a.ods", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("content.xml", f'<table:table-row table:number-rows-repeated="9999">{cell}' + " " * 2**21)
    with pytest.raises(sismo.InputError, match="5 000 000 cells"):
        read_sheets(tmp_path, "a.ods")
    lower("UNPACKED", 1)
    with pytest.raises(sismo.InputError, match="1 MB in a workbook once unpacked"):
        read_sheets(tmp_path, "a.ods")


def test_the_page_states_every_limit():
    page = (Path(__file__).parents[2] / "docs/limits.md").read_text(encoding="utf-8")
    stated = [limit for limit in vars(limits).values() if isinstance(limit, limits.Limit)]
    assert [str(limit.things) for limit in stated if f"| {limit.most:,} | {limit.things} |" not in page] == []


def test_one_long_text_in_many_cells(tmp_path):
    # 9000 cells of 32 000 letters are 275 MB, in a file of some 50 kB.
    for name, count in (("few.xlsx", 2), ("many.xlsx", 9000)):
        with xlsxwriter.Workbook(tmp_path / name) as book:
            sheet = book.add_worksheet()
            sheet.write_column("A1", ["short"] * 9000)
            sheet.write_column("B1", ["x" * 32_000] * count)
    assert len(read_sheets(tmp_path, "few.xlsx")[0].rows) == 9000
    with pytest.raises(sismo.InputError, match="256 MB in a workbook once unpacked"):
        read_sheets(tmp_path, "many.xlsx")


@pytest.mark.parametrize("text", ["x" * 32_000, '<text:s text:c="32000"/>'], ids=["letters", "spaces"])
def test_one_long_text_in_repeated_cells(tmp_path, text):
    cell = f'<table:table-cell office:value-type="string" table:number-columns-repeated="90"><text:p>{text}</text:p>'
    with zipfile.ZipFile(tmp_path / "a.ods", "w") as archive:
        archive.writestr("content.xml", f'<table:table-row table:number-rows-repeated="100">{cell}</table:table-cell>')
    with pytest.raises(sismo.InputError, match="256 MB in a workbook once unpacked"):
        read_sheets(tmp_path, "a.ods")


def write_xlsb(file, text, places):
    """One sheet that shows the text at each (row, column), in the records of [MS-XLSB]."""

    def varying(number):
        return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + varying(number >> 7)

    def records(*pairs):
        return b"".join(varying(kind) + varying(len(contents)) + contents for kind, contents in pairs)

    def wide(words):
        return struct.pack("<I", len(words)) + words.encode("utf-16-le")

    cells = [
        record
        for row, column in places
        for record in ((0, struct.pack("<I13x", row)), (7, struct.pack("<III", column, 0, 0)))
    ]
    links = '<Relationships><Relationship Id="{}" Type="{}" Target="{}"/></Relationships>'
    kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/"
    parts = {
        "_rels/.rels": links.format("r", kinds + "officeDocument", "xl/workbook.bin"),
        "xl/_rels/workbook.bin.rels": links.format("r", kinds + "worksheet", "worksheets/sheet1.bin"),
        "xl/workbook.bin": records((131, b""), (156, bytes(8) + wide("r") + wide("Sheet")), (144, b""), (132, b"")),
        "xl/sharedStrings.bin": records((159, struct.pack("<II", len(places), 1)), (19, b"\0" + wide(text))),
        "xl/worksheets/sheet1.bin": records((129, b""), (148, bytes(16)), (145, b""), *cells, (146, b"")),
    }
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, contents in parts.items():
            archive.writestr(name, contents)


@pytest.mark.parametrize(
    ("text", "places", "words"),
    [
        ("N1", [(0, 0), (305, 16_383)], "5 000 000 cells"),
        ("x" * 32_000, [(row, 0) for row in range(9000)], "256 MB in a workbook once unpacked"),
    ],
    ids=["stray", "shared"],
)
def test_a_binary_workbook_is_measured_before_it_is_loaded(tmp_path, monkeypatch, text, places, words):
    write_xlsb(tmp_path / "small.xlsb", text, [(0, 0), (2, 1)])
    assert [row.cells for row in read_sheets(tmp_path, "small.xlsb")[0].rows] == [[text, ""], ["", text]]
    write_xlsb(tmp_path / "large.xlsb", text, places)
    monkeypatch.setattr("python_calamine.CalamineWorkbook", None)
    with pytest.raises(sismo.InputError, match=words):
        read_sheets(tmp_path, "large.xlsb")


def write_xls(file, *sheets):
    book = xlwt.Workbook()
    for number, cells in enumerate(sheets):
        sheet = book.add_sheet(f"S{number}")
        for (row, column), value in cells.items():
            (sheet.write_rich_text if isinstance(value, list) else sheet.write)(row, column, value)
    book.save(file)


# Wide, narrow and formatted texts that each run over several records, ahead of the one that repeats.
LONG_TEXTS = {(0, 1): "Δ" * 9001, (0, 2): "a" * 9001, (0, 3): ["b" * 9001, ("c", xlwt.easyfont("bold on"))]}


@pytest.mark.parametrize(
    ("sheets", "words"),
    [
        *(([{(0, 0): 1, (65_535, 255): far}], "5 000 000 cells") for far in (1, 0.1 / 3, "x", True, xlwt.Formula("1"))),
        ([{(65_535, column): 1 for column in range(77)}], "5 000 000 cells"),
        ([{(65_535, 39): 1}] * 2, "5 000 000 cells"),
        ([LONG_TEXTS | {(row, 0): "x" * 32_000 for row in range(1, 9000)}], "256 MB in a workbook once unpacked"),
    ],
    ids=["whole", "fraction", "text", "truth", "formula", "run of numbers", "two sheets", "shared"],
)
def test_an_old_workbook_is_measured_before_it_is_loaded(tmp_path, monkeypatch, sheets, words):
    write_xls(tmp_path / "large.xls", *sheets)
    monkeypatch.setattr("python_calamine.CalamineWorkbook", None)
    with pytest.raises(sismo.InputError, match=words):
        read_sheets(tmp_path, "large.xls")


def test_an_old_workbook_at_its_limit_is_read_and_a_damaged_one_is_named(tmp_path, lower):
    write_xls(tmp_path / "a.xls", LONG_TEXTS | {(1, column): column for column in range(5)} | {(99, 99): None})
    lower("CELLS", 10)
    texts, numbers = (row.cells for row in read_sheets(tmp_path, "a.xls")[0].rows)
    assert (list(map(len, texts)), numbers) == ([0, 9001, 9001, 9002, 0], [0, 1, 2, 3, 4])
    (tmp_path / "cut.xls").write_bytes((tmp_path / "a.xls").read_bytes()[:600])
    with pytest.raises(sismo.InputError, match="cannot be read"):
        read_sheets(tmp_path, "cut.xls")
