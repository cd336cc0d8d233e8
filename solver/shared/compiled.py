"""The one place that asks numba to compile, and the way to run the same code without it."""

import types
import zlib
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.extending import is_jitted
from numpy.typing import NDArray

F = TypeVar("F", bound=Callable[..., Any])

# int32 for indices; int64 for values, or Python integers when a kernel is interpreted.
Ints = NDArray[Any]

# Widens an int32 index, where numba needs it to have the type of its neighbours.
wide: Any = np.int64


def compiled(function: F) -> F:
    """Compile on first use, and keep the machine code on disk for later runs."""
    return _jit(function)


def compiled_inner(function: F) -> F:
    """For a hot function that makes no array: counting references would take most of its time."""
    return _jit(function, _nrt=False, forceinline=True)


def _jit(function: F, **options: object) -> F:
    # numba watches only a function's own file, and would miss a change in one that it calls.
    function.__qualname__ += "_" + _digest(Path(function.__code__.co_filename).parent)
    options |= {"nogil": True, "error_model": "numpy"}
    try:
        return cast(F, numba.njit(cache=True, **options)(function))
    except RuntimeError:  # No folder can hold the cache.
        return cast(F, numba.njit(**options)(function))


@cache
def _digest(folder: Path) -> str:
    """Of the files that kernels are made from: those with kernels or their records."""
    texts = (file.read_bytes() for file in sorted(folder.glob("*.py")))
    sources = b"".join(text for text in texts if b"NamedTuple" in text or b"@compiled" in text)
    return f"{zlib.crc32(sources):08x}"


def is_loaded(kernel: object) -> bool:
    """Whether this process already has the kernel's machine code."""
    return bool(getattr(kernel, "signatures", None))


def interpreted(kernel: F) -> F:
    """A compiled function, and all those that it calls, as plain Python."""
    return cast(F, _plain_version(kernel))


@cache
def _plain_version(kernel: Any) -> Any:
    if not is_jitted(kernel):
        return kernel
    function = kernel.py_func
    called = function.__globals__.keys() & set(function.__code__.co_names)
    names = dict(function.__globals__)
    names.update({name: _plain_version(names[name]) for name in called if is_jitted(names[name])})
    return types.FunctionType(function.__code__, names, function.__name__, function.__defaults__)


def ints(values: Any, fits_int64: bool) -> Ints:
    return np.array(values, np.int64 if fits_int64 else object)
