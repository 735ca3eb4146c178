"""Choosing the worst of several numbers, so that rounding does not decide between equals."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, overload

import numpy as np
from numpy.typing import NDArray

# In SI, what is smaller than this is the rounding of a zero.
_NOTHING = 1e-9


@overload
def coarse(values: float) -> float: ...
@overload
def coarse(values: NDArray[Any] | Sequence[float]) -> NDArray[np.float32]: ...
def coarse(values: Any) -> Any:
    """To seven digits, as a key for `argmax`, `max` or `sorted`: of symmetric members or storeys, the first then wins
    on any computer. Report the number itself, not this.
    """
    if isinstance(values, (float, int)):
        return 0.0 if abs(values) < _NOTHING else float(np.float32(values))
    with np.errstate(over="ignore"):
        return np.where(np.abs(values) < _NOTHING, 0.0, values).astype(np.float32)
