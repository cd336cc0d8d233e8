import ast
import doctest
import importlib
import subprocess
import sys

import pytest

import rftfl

from commands import ROOT

MAY_IMPORT = {
    "model": {"model"},
    "running": {"model", "running"},
    "reductions": {"model", "reductions"},
    "solver": {"model", "running", "solver"},
    "verify": {"model", "running", "reductions", "solver", "verify"},
}
SOURCES = [file for part in (*MAY_IMPORT, "rftfl") for file in sorted((ROOT / part).rglob("*.py"))]


def module_name(file):
    parts = file.relative_to(ROOT).with_suffix("").parts
    name = ".".join(parts if parts[0] == "rftfl" else ("rftfl", *parts))
    return name.removesuffix(".__init__")


@pytest.mark.parametrize("part", MAY_IMPORT)
def test_imports_point_one_way(part):
    imported = set()
    for file in (ROOT / part).rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text())):
            if isinstance(node, ast.ImportFrom):
                imported |= {f"{node.module}.{alias.name}" for alias in node.names}
            elif isinstance(node, ast.Import):
                imported |= {f"{alias.name}." for alias in node.names}
    assert {name.split(".")[1] for name in imported if name.startswith("rftfl.")} <= MAY_IMPORT[
        part
    ]


@pytest.mark.parametrize("name", [module_name(f) for f in SOURCES if ">>>" in f.read_text()])
def test_docstring_examples(name):
    outcome = doctest.testmod(importlib.import_module(name))
    assert outcome.attempted
    assert not outcome.failed


def test_the_command_line_starts_without_the_heavy_libraries():
    code = "import sys, rftfl.cli; print(*{name.split('.')[0] for name in sys.modules})"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert "typer" in loaded.split()
    assert not {"numpy", "networkx", "z3", "numba", "rich", "hypothesis"} & set(loaded.split())


def test_only_the_listed_names_are_public():
    assert all(getattr(rftfl, name).__doc__ for name in rftfl.__all__)
    assert not hasattr(rftfl, "Settings")
