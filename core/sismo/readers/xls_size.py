"""How large a workbook in the old xls format is, from its records as [MS-XLS] lays them out."""

from __future__ import annotations

import io
import struct
from collections.abc import Iterator
from contextlib import suppress

from olefile import OleFileIO

from sismo.readers.workbook_size import Size

_BEGIN, _END, _CONTINUE, _PASSWORD = 0x809, 0x0A, 0x3C, 0x2F
_SHARED_TEXTS, _SHARED_CELL, _RUN_OF_NUMBERS = 0xFC, 0xFD, 0xBD
# Formulas, numbers, texts and truth values. Each starts with its row and column.
_VALUES = (0x06, 0x203, 0x27E, _RUN_OF_NUMBERS, 0x204, 0xD6, _SHARED_CELL, 0x205)
_IS_WIDE, _HAS_PHONETICS, _HAS_FONTS = 1, 4, 8


def refuse_large_xls(data: bytes, file: str) -> None:
    size = Size(file)
    with suppress(IndexError, StopIteration, struct.error):  # Cut short: a fault for the library to report.
        _measure(_stream(data), size)
    size.add_shared_texts()


def _stream(data: bytes) -> bytes:
    """Empty if the container is damaged."""
    with suppress(OSError, ValueError), OleFileIO(io.BytesIO(data)) as streams:
        return streams.openstream("Workbook" if streams.exists("Workbook") else "Book").read()
    return b""


def _measure(stream: bytes, size: Size) -> None:
    depth = 0
    for kind, parts in _records(stream):
        if kind == _BEGIN and not depth:
            size.next_sheet()
        depth += (kind == _BEGIN) - (kind == _END)
        if kind == _PASSWORD:  # What follows is encrypted, and its rows and columns mean nothing.
            return
        if kind == _SHARED_TEXTS:
            _measure_texts(iter(parts), size)
        elif kind in _VALUES and depth == 1:  # Deeper lie the copies that a sheet's charts keep.
            row, column = struct.unpack_from("<HH", parts[0])
            size.fill(row + 1, column + (len(parts[0]) // 6 - 1 if kind == _RUN_OF_NUMBERS else 1))
            if kind == _SHARED_CELL:
                size.uses.extend(struct.unpack_from("<I", parts[0], 6))


def _records(stream: bytes) -> Iterator[tuple[int, list[bytes]]]:
    """The kind of each, and its contents, which a long one holds in several parts."""
    at, kind = 0, 0
    parts: list[bytes] = []
    while at + 4 <= len(stream):
        following, length = struct.unpack_from("<HH", stream, at)
        if following != _CONTINUE:
            yield kind, parts
            kind, parts = following, []
        parts.append(stream[at + 4 : at + 4 + length])
        at += 4 + length
    yield kind, parts


def _measure_texts(parts: Iterator[bytes], size: Size) -> None:
    """Where a text's characters run on into the next part, that part starts by giving their width again."""
    part, at = next(parts), 8
    while True:
        while at >= len(part):
            at, part = at - len(part), next(parts, b"")
            if not part:
                return
        left, flags = struct.unpack_from("<HB", part, at)
        size.shared.append(left)
        at, tail = at + 3, 0
        if flags & _HAS_FONTS:
            at, tail = at + 2, 4 * struct.unpack_from("<H", part, at)[0]
        if flags & _HAS_PHONETICS:
            at, tail = at + 4, tail + struct.unpack_from("<I", part, at)[0]
        while left > (fit := (len(part) - at) >> (flags & _IS_WIDE)):
            part = next(parts)
            left, flags, at = left - fit, part[0], 1
        at += (left << (flags & _IS_WIDE)) + tail
