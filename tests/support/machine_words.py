"""Kernels as plain Python, on a number type that raises where an int64 would wrap."""

import operator
import types
from contextlib import contextmanager
from functools import cache

import numpy as np
import pytest


class Word(int):
    """`peak` is the largest magnitude that any Word has had."""

    peak = 0

    def __new__(cls, value):
        Word.peak = max(Word.peak, abs(operator.index(value)))
        if not -(2**63) <= value < 2**63:
            raise OverflowError(f"{int(value)} does not fit an int64")
        return super().__new__(cls, value)

    def __neg__(self):
        return Word(-int(self))

    def __abs__(self):
        return Word(abs(int(self)))


def _checked(operation):
    def forward(self, other):
        if isinstance(other, np.ndarray):
            return NotImplemented
        return Word(operation(int(self), int(other)))

    return forward, lambda self, other: Word(operation(int(other), int(self)))


for _name in ("add", "sub", "mul", "floordiv"):
    _forward, _reflected = _checked(getattr(operator, _name))
    setattr(Word, f"__{_name}__", _forward)
    setattr(Word, f"__r{_name}__", _reflected)

_each_as_word = np.frompyfunc(lambda value: value if value is None else Word(int(value)), 1, 1)


def as_words(value):
    """An argument of a kernel, with every value in it a Word. Arrays are changed in place."""
    if isinstance(value, np.ndarray) and value.dtype == object:
        value[...] = _each_as_word(value)
    elif hasattr(value, "_fields"):
        return type(value)(*map(as_words, value))
    return Word(value) if type(value) is int else value


@cache
def _with_words(kernel):
    """The kernel and all that it calls, with `int` giving a Word."""
    function = getattr(kernel, "py_func", kernel)
    names = function.__globals__ | {"int": Word}
    for name in names.keys() & set(function.__code__.co_names):
        if hasattr(names[name], "py_func"):
            names[name] = _with_words(names[name])
    return types.FunctionType(function.__code__, names)


def checked(kernel):
    return lambda *arguments: _plain(_with_words(kernel)(*map(as_words, arguments)))


def _plain(result):
    """What a compiled kernel returns is a Python integer again, which cannot wrap."""
    if type(result) is tuple:
        return tuple(map(_plain, result))
    return int(result) if type(result) is Word else result


@contextmanager
def checked_tree_solvers():
    """Both tree solvers use Words wherever they would have used machine words.

    Their indices keep their own NumPy types, and those are made to raise too.
    """
    from rftfl.solver.tree_failures import arrays
    from rftfl.solver.tree_failures import workspace as several
    from rftfl.solver.tree_one_failure import rooted, workspace

    def ints(values, machine_words):
        return np.array([Word(v) if machine_words else v for v in values], object)

    run, run_several = workspace.Workspace.run, several.Workspace._run
    with pytest.MonkeyPatch.context() as patch, np.errstate(over="raise"):
        patch.setattr(rooted, "ints", ints)
        patch.setattr(arrays, "ints", ints)
        patch.setattr(several, "_FIRST_ROWS", 256)
        patch.setattr(
            workspace.Workspace,
            "run",
            lambda space, kernel: run(space, checked(kernel) if space.machine_words else kernel),
        )
        patch.setattr(
            several.Workspace,
            "_run",
            lambda space, k: checked(k) if space._machine_words else run_several(space, k),
        )
        yield


@contextmanager
def int64_as_words():
    """An array that asks for int64 holds objects, so that the Words put in it stay Words."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(np, "int64", object)
        yield
