"""How large a workbook is, found before the library that reads it lays out a cell for every row and column."""

from __future__ import annotations

import io
import re
import struct
import zipfile
from array import array
from collections.abc import Iterator
from contextlib import suppress
from typing import IO
from xml.parsers import expat

from sismo import limits

_REFERENCE = re.compile(r"([A-Za-z]{1,7})(\d{1,12})")
# In xlsb: how a sheet and the shared texts begin, and the kinds of record that matter here.
_BINARY_PARTS = (b"\x81\x01", b"\x9f\x01")
_ROW, _VALUES, _SHARED_CELL, _SHARED_TEXT = 0, range(2, 12), 7, 19


def refuse_large_archive(data: bytes, file: str) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        size = Size(file)
        size.add(sum(part.file_size for part in archive.infolist()))
        for part in archive.infolist():
            size.next_sheet()
            with archive.open(part) as stream:
                if stream.peek(2).startswith(_BINARY_PARTS):  # type: ignore[attr-defined]
                    _measure_records(stream.read(part.file_size), size)
                else:
                    _Markup(size).measure(stream)
                # A part that is larger than it says fails its checksum at the end.
                while stream.read(limits.MEGABYTE):
                    pass
        size.add_shared_texts()


class Size:
    """The cells, from each sheet's A1 to its last row and column with a value; and the bytes, with each cell's text."""

    def __init__(self, file: str) -> None:
        self.file = file
        self.bytes = self.before = self.height = self.width = 0
        # The length of each shared text, and the one that each cell shows.
        self.shared, self.uses = array("q"), array("q")

    def add(self, count: int) -> None:
        self.bytes += count
        limits.UNPACKED.check(self.bytes / limits.MEGABYTE, file=self.file)

    def add_shared_texts(self) -> None:
        self.add(sum(self.shared[index] for index in self.uses if index < len(self.shared)))

    def next_sheet(self) -> None:
        self.before, self.height, self.width = self.before + self.height * self.width, 0, 0

    def fill(self, row: int, column: int) -> None:
        if row > self.height or column > self.width:
            self.height, self.width = max(self.height, row), max(self.width, column)
            limits.CELLS.check(self.before + self.height * self.width, file=self.file)


class _Markup:
    """The XML of xlsx, whose cells share texts, and of ods, which repeats cells and rows."""

    def __init__(self, size: Size) -> None:
        self.size = size
        self.row = self.column = 0
        self.rows = self.copies = 1
        self.is_shared = self.in_texts = False

    def measure(self, stream: IO[bytes]) -> None:
        parser = expat.ParserCreate()
        parser.StartElementHandler, parser.CharacterDataHandler, parser.buffer_text = self._start, self._text, True
        with suppress(expat.ExpatError):  # A picture, or a fault for the library to report.
            while chunk := stream.read(limits.MEGABYTE):
                parser.Parse(chunk)

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        match tag.rpartition(":")[2]:
            case "c":
                self.row, self.column = _position(attributes.get("r", "")) or (self.row, self.column + 1)
                self.is_shared = attributes.get("t") == "s"
            case "v" | "is":
                self.size.fill(self.row, self.column)
            case "row":
                self.row, self.column = _whole(attributes.get("r"), self.row + 1), 0
            case "si":
                self.in_texts = True
                self.size.shared.append(0)
            case "table":
                self.row = 0
                self.size.next_sheet()
            case "table-row":
                self.rows = _whole(attributes.get("table:number-rows-repeated"), 1)
                self.row, self.column = self.row + self.rows, 0
            case "table-cell" | "covered-table-cell":
                columns = _whole(attributes.get("table:number-columns-repeated"), 1)
                self.column, self.copies = self.column + columns, 1
                if any(name.startswith("office:") for name in attributes):
                    self.size.fill(self.row, self.column)
                    self.copies = self.rows * columns
                    self._text(attributes.get("office:string-value", ""))
            case "s":
                self.size.add(self.copies * _whole(attributes.get("text:c"), 0))

    def _text(self, text: str) -> None:
        if self.in_texts:
            self.size.shared[-1] += len(text.encode())
        elif self.is_shared and text.strip():
            self.size.uses.append(_whole(text.strip(), 0))
        elif self.copies > 1:
            self.size.add((self.copies - 1) * len(text.encode()))


def _measure_records(data: bytes, size: Size) -> None:
    row = 0
    with suppress(IndexError, struct.error):  # Cut short: a fault for the library to report.
        for kind, at, length in _records(data):
            if kind == _ROW:
                row = struct.unpack_from("<I", data, at)[0] + 1
            elif kind in _VALUES:
                size.fill(row, struct.unpack_from("<I", data, at)[0] + 1)
                if kind == _SHARED_CELL:
                    size.uses.extend(struct.unpack_from("<I", data, at + 8))
            elif kind == _SHARED_TEXT:
                size.shared.append(length)


def _records(data: bytes) -> Iterator[tuple[int, int, int]]:
    """The kind of each, and where its contents start, and their length."""
    at = 0
    while at < len(data):
        kind, at = _varying(data, at)
        length, at = _varying(data, at)
        yield kind, at, length
        at += length


def _varying(data: bytes, at: int) -> tuple[int, int]:
    """A number in seven bits of up to four bytes, and where it ends."""
    number = 0
    for shift in (0, 7, 14, 21):
        number, at = number | (data[at] & 0x7F) << shift, at + 1
        if data[at - 1] < 0x80:
            break
    return number, at


def _position(reference: str) -> tuple[int, int] | None:
    if not (match := _REFERENCE.fullmatch(reference)):
        return None
    column = 0
    for letter in match[1].upper():
        column = 26 * column + ord(letter) - ord("A") + 1
    return int(match[2]), column


def _whole(text: str | None, default: int) -> int:
    return int(text[:18]) if text and text.isdecimal() else default
