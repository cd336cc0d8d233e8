"""The one place that asks numba to compile."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import NDArray

F = TypeVar("F", bound=Callable[..., Any])
Ints = NDArray[np.int64]


def compiled(function: F) -> F:
    """Compile on first use, and keep the machine code on disk for later runs."""
    try:
        return cast(F, numba.njit(cache=True, nogil=True)(function))
    except RuntimeError:  # No folder can hold the cache.
        return cast(F, numba.njit(nogil=True)(function))
