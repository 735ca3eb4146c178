"""Names for the kinds of array used throughout, and comparisons that rounding cannot tip."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]

# A value that sits on a limit must land on the same side of it in any units.
_ROUNDING = 1e-9

# Once it has freed a block this large, glibc keeps smaller ones for reuse. Otherwise it hands back the memory of each
# small analysis, and fetching that again is a fifth of the next one's time.
np.empty(2**20)


def exceeds(value: ArrayLike, limit: ArrayLike) -> Any:
    """`value > limit` by more than rounding, for numbers or arrays. NaN exceeds nothing."""
    if isinstance(value, (float, int)) and isinstance(limit, (float, int)):
        return np.bool_(value > limit * (1 + math.copysign(_ROUNDING, limit)))
    bound = np.asarray(limit, dtype=float)
    return np.asarray(value) > bound * (1 + _ROUNDING * np.sign(bound))


def sum_above(values: Floats) -> Floats:
    """For each storey, the sum over its own floor and all those above, along the last axis."""
    return np.asarray(values)[..., ::-1].cumsum(-1)[..., ::-1]


def read_only(values: Floats) -> Floats:
    """For an array that many callers share."""
    values.flags.writeable = False
    return values


def medians(values: Floats, groups: Ints, count: int) -> Floats:
    """Of the values in each of `count` groups, such as storeys; NaN for an empty one."""
    ordered = np.append(values[np.lexsort((values, groups))], np.nan)
    sizes = np.bincount(groups, minlength=count)
    middles = np.cumsum(sizes) - sizes + np.array([sizes - 1, sizes]) // 2
    return ordered[np.where(sizes > 0, middles, -1)].sum(axis=0) / 2


def runs(counts: Ints) -> tuple[Ints, Ints]:
    """For items that each split into `counts` parts: every part's item, and its position within the item."""
    counts = np.asarray(counts)
    owner = np.arange(len(counts)).repeat(counts)
    return owner, np.arange(len(owner)) - (counts.cumsum() - counts).take(owner)


def last_of_each(keys: Ints) -> Ints:
    """The index of the last occurrence of each key, in the order of the keys."""
    order = keys.argsort(kind="stable")
    ordered = keys[order]
    return np.concatenate([order[:-1][ordered[1:] != ordered[:-1]], order[-1:]])


def distinct(values: NDArray[Any]) -> NDArray[Any]:
    """As `np.unique`, which hashes integers at several times the cost of this sort."""
    ordered = np.sort(values, axis=None)
    return np.concatenate([ordered[:1], ordered[1:][ordered[1:] != ordered[:-1]]])


def is_among(values: NDArray[Any], known: NDArray[Any]) -> Bools:
    """As `np.isin`, which imports `numpy.ma` for keys that lie far apart, and that is slow."""
    ordered = np.sort(known, axis=None)
    return np.searchsorted(ordered, values, "right") > np.searchsorted(ordered, values)


def kinds_of(keys: NDArray[Any]) -> tuple[Ints, Ints]:
    """One item with each key, in the order of the keys, and every item's place among those."""
    known = distinct(keys)
    sample, kind = np.empty(len(known), np.intp), np.searchsorted(known, keys)
    sample[kind] = np.arange(len(kind))
    return sample, kind


def lengths(vectors: Floats) -> Floats:
    """Along the last axis; `np.linalg.norm` is slow where that is short."""
    return np.sqrt(np.einsum("...i,...i->...", vectors, vectors))


def distinct_rows(table: Floats) -> tuple[Ints, Ints]:
    """One row of each kind, and every row's kind. Sorting a hash is many times quicker than sorting the rows."""
    bits = np.add(table.T, 0.0, order="C").view(np.uint64)
    weights = np.full((len(bits), 1), 0x9E3779B97F4A7C15, np.uint64).cumprod(axis=0)
    first, kind = kinds_of(((bits ^ bits >> np.uint64(32)) * weights).sum(axis=0))
    if (bits.take(first[kind], axis=1) != bits).any():
        first, kind = np.unique(bits, axis=1, return_index=True, return_inverse=True)[1:]
    return first, kind.ravel()
