"""A user's file, as bytes or as text however it was saved. Every reader gets its file here, within the limits."""

from __future__ import annotations

import codecs
import hashlib
import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import field, replace
from itertools import islice
from pathlib import Path

from sismo import limits
from sismo.errors import InputError, Problem, reason_for
from sismo.frozen import frozen
from sismo.text import _

# UTF-32 first: its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_SUPPLIED = Problem("", "")  # Nobody sees it: the building is checked again once the file has come.
_WORD = re.compile(r"[^\s;|]+")


@frozen(eq=False)
class Reading:
    """The files that a building was found to need, by their names from its `folder`.

    `digests` has the SHA-256 of each, or "" if it could not be read. Given `supplied`, the disk is left alone.
    """

    folder: Path
    supplied: Mapping[str, bytes | Problem] | None = None
    digests: dict[str, str] = field(default_factory=dict)

    def read(self, path: Path) -> bytes:
        whole, folder = path.absolute(), self.folder.absolute()
        name = (whole.relative_to(folder) if whole.is_relative_to(folder) else whole).as_posix()
        data = contents(path) if self.supplied is None else self.supplied.get(name, _NOT_SUPPLIED)
        # If it changes between two reads, the first digest shows that.
        self.digests.setdefault(name, digest(data))
        return _unless_faulty(data, path)


_reading: ContextVar[Reading | None] = ContextVar("reading", default=None)


@contextmanager
def noting(reading: Reading) -> Iterator[None]:
    token = _reading.set(reading)
    try:
        yield
    finally:
        _reading.reset(token)


def contents(path: Path) -> bytes | Problem:
    """What the disk holds, or why it cannot be had."""
    data = bytearray()
    try:
        with path.open("rb") as stream:
            # A pipe does not tell its size.
            while chunk := stream.read(limits.MEGABYTE):
                data += chunk
                limits.FILE_SIZE.check(len(data) / limits.MEGABYTE)
    except InputError as error:
        return error.problems[0]
    except (OSError, ValueError) as error:
        cause = _("The file cannot be read: {reason}.", reason=reason_for(error))
        return Problem(cause, _("Check its name and its permissions."))
    return bytes(data)


def digest(data: bytes | Problem) -> str:
    return hashlib.sha256(data).hexdigest() if isinstance(data, bytes) else ""


def are_unchanged(folder: Path, digests: Mapping[str, str]) -> bool:
    return all(digest(contents(folder / name)) == known for name, known in digests.items())


def read_bytes(path: Path) -> bytes:
    reading = _reading.get()
    return reading.read(path) if reading else _unless_faulty(contents(path), path)


def _unless_faulty(data: bytes | Problem, path: Path) -> bytes:
    if isinstance(data, Problem):
        raise InputError([replace(data, file=str(path))])
    return data


def read_text(path: Path, cells: limits.Limit | None = None) -> str:
    """With plain newlines and spaces. `cells` limits the words or cells in it."""
    return text_of(read_bytes(path), path, cells)


def text_of(data: bytes, path: Path, cells: limits.Limit | None = None) -> str:
    text = _decoded(data, path)
    limits.LINES.check(text.count("\n"), file=str(path))
    if cells and len(text) > cells.most:
        separators = max(map(text.count, ",;|\t"))
        cells.check(separators + min(separators, text.count("\n")), file=str(path))
        cells.check(sum(1 for _word in islice(_WORD.finditer(text), cells.most + 1)), file=str(path))
    return text


def _decoded(data: bytes, path: Path) -> str:
    for encoding in _encodings(data):
        try:
            text = data.decode(encoding)
        except UnicodeDecodeError:
            continue
        # Programs leave a stray NUL in text; binary files are full of them.
        if text.count("\0") <= len(text) / 1000:
            text = text.replace("\0", "").lstrip("\ufeff").rstrip("\x1a")
            return text.replace("\r\n", "\n").replace("\r", "\n").replace("\xa0", " ")
    raise InputError([Problem(_("This is not a text file."), _("Save it as UTF-8 text."), file=str(path))])


def _encodings(data: bytes) -> tuple[str, ...]:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return (encoding,)
    if b"\0" in data[:2]:
        return ("utf-16-le" if data[0] else "utf-16-be",)
    return ("utf-8", "cp1252")
