"""The cells of a workbook or a CSV file, however it was saved, and the numbers and units in them."""

from __future__ import annotations

import csv
import io
import math
import re
import unicodedata
from collections.abc import Iterator, Sequence
from functools import cached_property
from pathlib import Path, PureWindowsPath

from sismo import limits
from sismo.errors import InputError, Problem
from sismo.frozen import frozen
from sismo.text import Text, _
from sismo.text_file import read_bytes, text_of

Cell = str | float

# A zip archive (xlsx, xlsb, ods), and the container of xls.
_ARCHIVE, _XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_PLAIN = re.compile(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d{1,3})?")
_AMBIGUOUS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
# By the mark that groups the thousands.
_GROUPED = {
    ",": re.compile(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?"),
    ".": re.compile(r"[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?"),
}
_SPACED = re.compile(r"[+-]?[1-9]\d{0,2}([ '’\u202f]\d{3})+([.,]\d*)?")
_UNIT_IN_HEADING = re.compile(r"(.*?)\s*[(\[]([^()\[\]]*)[)\]]\s*", re.DOTALL)


@frozen
class Row:
    line: int
    cells: Sequence[Cell]

    def cell(self, column: int | None) -> Cell:
        return "" if column is None or column >= len(self.cells) else self.cells[column]

    def text(self, column: int | None) -> str:
        cell = self.cell(column)
        return cell if isinstance(cell, str) else f"{cell:.12g}"


@frozen
class Sheet:
    """Its rows that are not blank. A CSV file has a `separator` and no `name`."""

    file: str
    name: str
    rows: Sequence[Row]
    separator: str = ""

    @property
    def label(self) -> str:
        return f"{self.file} [{self.name}]" if self.name else self.file

    def problem(self, row: Row | None, cause: Text | str, remedy: Text | str) -> Problem:
        return Problem(cause, remedy, file=self.label, line=row.line if row else None)

    def error(self, row: Row | None, cause: Text | str, remedy: Text | str) -> InputError:
        return InputError([self.problem(row, cause, remedy)])

    def refuse_spill(self, header: Row, rows: Sequence[Row]) -> None:
        """A decimal comma in a file parted by commas moves the cells after it."""
        for row in rows if self.separator == "," else ():
            if any(is_numeric(cell) for cell in row.cells[len(header.cells) :]):
                raise self.error(row, _("The row has more values than headers."), _("Write decimals with a point."))

    def number(self, row: Row, column: int | None) -> float:
        cell = row.cell(column)
        value = cell if isinstance(cell, float) else self._read(row, cell.replace("−", "-"))
        if not (math.isfinite(value) and abs(value) < 1e18):
            cause = _("'{value}' is not a finite number.", value=row.text(column)[:40])
            raise self.error(row, cause if cell else _("A value is missing."), _("Write a number, such as 3.5."))
        return value

    def _read(self, row: Row, text: str) -> float:
        if _SPACED.fullmatch(text):
            return float(re.sub(r"[^\d.+-]", "", text.replace(",", ".")))
        if match := _AMBIGUOUS.fullmatch(text):
            decimal, whole = text.replace(",", "."), text.replace(match[1], "")
            if (groups := self._groups_thousands(match[1])) is None:
                cause = _("The mark in '{value}' may be for decimals or for thousands.", value=text)
                remedy = _("Write {decimal} or {whole}.", decimal=f"{decimal}0", whole=whole)
                raise self.error(row, cause, remedy)
            return float(whole if groups else decimal)
        if _PLAIN.fullmatch(text):
            return float(text.replace(",", "."))
        mark = next((mark for mark, grouped in _GROUPED.items() if grouped.fullmatch(text)), None)
        return float(text.replace(mark, "").replace(",", ".")) if mark else math.nan

    def _groups_thousands(self, mark: str) -> bool | None:
        """What the mark in the likes of 1,206 is for, going by the sheet's other numbers; None if they do not say."""
        decimals, thousands = self._marks
        if mark in thousands:
            return None if mark in decimals else True
        if decimals == {mark} or (mark == "." and not decimals and self.separator != ";"):
            return False
        return True if mark == self.separator and decimals == {"."} else None

    @cached_property
    def _marks(self) -> tuple[set[str], set[str]]:
        """The marks that some cell plainly uses for decimals, and for thousands."""
        decimals: set[str] = set()
        thousands: set[str] = set()
        for cell in {cell for row in self.rows for cell in row.cells}:
            if isinstance(cell, str) and not _AMBIGUOUS.fullmatch(cell):
                grouping = {mark for mark, grouped in _GROUPED.items() if grouped.fullmatch(cell)}
                thousands |= grouping
                if grouping or _PLAIN.fullmatch(cell) or _SPACED.fullmatch(cell):
                    decimals |= set(cell) & {".", ","} - grouping
        return decimals, thousands


def is_numeric(cell: Cell) -> bool:
    return isinstance(cell, float) or bool(re.fullmatch(r"[+\-−]?[.,]?\d[\d.,' ]*([eE][+-]?\d+)?", cell))


def split_heading(heading: str) -> tuple[str, str]:
    """The name and the unit in `Weight (kN)` or `Weight [kN]`."""
    match = _UNIT_IN_HEADING.fullmatch(heading)
    return (match[1], match[2].strip()) if match else (heading, "")


def read_sheets(folder: Path, name: str) -> list[Sheet]:
    """The sheets that hold anything, in the file that a building file in `folder` names."""
    path = folder / PureWindowsPath(name).as_posix()
    data = read_bytes(path)
    sheets = _workbook(data, path) if data.startswith((_ARCHIVE, _XLS)) else [_delimited(data, path)]
    return [sheet for sheet in sheets if sheet.rows]


def _workbook(data: bytes, path: Path) -> list[Sheet]:
    try:
        grids = dict(_grids(data, str(path)))
    except (KeyboardInterrupt, SystemExit, InputError):
        raise
    except BaseException as error:  # A panic in the library is no `Exception`.
        cause = _("The workbook cannot be read: {reason}.", reason=str(error)[:80])
        raise InputError([Problem(cause, _("Save it again as xlsx, with no password."), file=str(path))]) from None
    return [Sheet(str(path), name, list(_rows(enumerate(grid, 1)))) for name, grid in grids.items()]


def _grids(data: bytes, file: str) -> Iterator[tuple[str, Sequence[Sequence[object]]]]:
    from python_calamine import CalamineWorkbook

    from sismo.readers.workbook_size import refuse_large_archive
    from sismo.readers.xls_size import refuse_large_xls

    refuse_large = refuse_large_archive if data.startswith(_ARCHIVE) else refuse_large_xls
    refuse_large(data, file)
    book, cells = CalamineWorkbook.from_filelike(io.BytesIO(data)), 0
    for name in book.sheet_names:
        sheet = book.get_sheet_by_name(name)
        # For a file that was too damaged to measure, yet loads.
        cells += math.prod(last + 1 for last in sheet.end or ())
        limits.CELLS.check(cells, file=file)
        yield name, sheet.to_python(skip_empty_area=False)


def _delimited(data: bytes, path: Path) -> Sheet:
    text = text_of(data, path, limits.CELLS)
    # Numbers may hold commas, but never tabs or semicolons.
    lines = [line for line in re.sub(r'"[^"\n]*"', "", text).split("\n") if line.strip()]
    counts = {mark: sum(mark in line.strip() for line in lines) for mark in "\t;|,"}
    separator = next(mark for mark, count in counts.items() if count >= 0.6 * max(counts.values()))
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    try:
        return Sheet(str(path), "", list(_rows((reader.line_num, cells) for cells in reader)), separator)
    except csv.Error:
        problem = Problem(
            _("A quotation mark is never closed."), _("Correct it."), file=str(path), line=reader.line_num
        )
        raise InputError([problem]) from None


def _rows(lines: Iterator[tuple[int, Sequence[object]]]) -> Iterator[Row]:
    for line, values in lines:
        cells = [_cell(value) for value in values]
        if any(cell != "" for cell in cells):
            yield Row(line, cells)


def _cell(value: object) -> Cell:
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return " ".join(unicodedata.normalize("NFC", str(value)).replace("\u200b", "").split())
