"""How large a building is, counted in the data as typed, before any shorthand is expanded."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import chain
from math import prod
from typing import Any

from pydantic import TypeAdapter, ValidationError

from sismo import limits
from sismo.errors import Invalid, Place
from sismo.model.fields import Coordinate
from sismo.model.references import XY, Names, Point, listed, read_storeys
from sismo.model.validation import entry

# Columns first: the beams of the grid are counted from them.
_KINDS = ("columns", "beams", "walls", "braces", "infills", "slabs", "supports", "lines")
_LISTS, _HOLDERS = (list, tuple), (dict, list, tuple)


def refuse_large_data(raw: object) -> None:
    """Level by level, so that data which holds itself ends too."""
    level: list[Any] = [raw] if isinstance(raw, Mapping) else []
    count = depth = 0
    while level:
        count, depth = count + sum(map(len, level)), depth + 1
        limits.VALUES.check(count)
        limits.NESTING.check(depth)
        inner = chain.from_iterable(held if isinstance(held, _LISTS) else held.values() for held in level)
        level = [item for item in inner if isinstance(item, _HOLDERS)]
    limits.STOREYS.check(len(listed(entry(raw, "storeys"))), ("storeys",))


def refuse_many_members(raw: object, names: Names) -> None:
    """A member counts even where a later entry replaces it."""
    if _upper_bound(raw, names) <= limits.MEMBERS.most:
        return
    total = 0
    for place, count in _counts(raw, names):
        total += count
        limits.MEMBERS.check(total, place)


def _upper_bound(raw: object, names: Names) -> int:
    """Quick, and enough for nearly every building: each entry in every storey, and each block as the whole grid."""
    grid = prod(map(len, names.grid))
    columns, supports = (
        sum(grid if block is None or _is_block(block) else 1 for item in _entries(raw, kind) for block in _at(item))
        for kind in ("columns", "supports")
    )
    beams = sum(2 * columns for item in _entries(raw, "beams") if entry(item, "from") is None)
    items = [item for kind in _KINDS for item in _entries(raw, kind)]
    ranges = sum(_is_block(name) for item in items for name in listed(entry(item, "storeys")))
    return max(len(names.storeys), 1) * (columns + supports + beams + len(items) + ranges)


def _counts(raw: object, names: Names) -> Iterator[tuple[Place, int]]:
    grid = [[_read(_coordinate(), value) for value in labels.values()] for labels in names.grid]
    columns: Counter[str] = Counter()
    for kind in _KINDS:
        for index, item in enumerate(_entries(raw, kind)):
            limits.STOREYS.check(len(listed(entry(item, "storeys"))), (kind, index, "storeys"))
            storeys = _storeys(item, names.storeys[:1] if kind == "supports" else names.storeys)
            is_spanned = entry(item, "from") is not None
            if kind == "beams" and not is_spanned:
                yield (kind, index), (1 if entry(item, "direction") else 2) * sum(columns[name] for name in storeys)
                continue
            points = 1
            if kind in ("columns", "supports") and not is_spanned:
                points = sum(_points(block, grid) for block in _at(item))
            if kind == "columns":
                columns.update(dict.fromkeys(storeys, points))
            yield (kind, index), points * max(len(storeys), 1)


def _entries(raw: object, kind: str) -> list[Any]:
    return listed(entry(raw, kind))


def _storeys(item: object, default: Sequence[str]) -> Sequence[str]:
    try:
        return default if (typed := entry(item, "storeys")) is None else read_storeys(typed)
    except Invalid:
        return ()  # Validation reports it, as it does every other fault met here.


def _at(item: object) -> list[Any]:
    """Its points and blocks; None stands for the whole grid."""
    blocks = listed(at := entry(item, "at")) or [at]
    return [at] if isinstance(blocks[0], int | float) else blocks


def _is_block(typed: object) -> bool:
    return isinstance(typed, str) and ".." in typed


def _points(block: Any, grid: Sequence[Sequence[float | None]]) -> int:
    if block is None:
        return prod(map(len, grid))
    corners = [_read(_point(), name.strip()) for name in block.split("..", 1)] if _is_block(block) else [None]
    if None in corners:
        return 1
    return prod(
        sum(value is not None and min(ends) <= value <= max(ends) for value in lines)
        for lines, ends in zip(grid, zip(*corners, strict=True), strict=True)
    )


def _read(adapter: TypeAdapter[Any], typed: object) -> Any:
    try:
        return adapter.validate_python(typed)
    except ValidationError:
        return None


@cache
def _point() -> TypeAdapter[XY]:
    return TypeAdapter(Point)


@cache
def _coordinate() -> TypeAdapter[float]:
    return TypeAdapter(Coordinate)
