"""One-token faults in a source file, and the way to switch one on in a running process."""

import ast
import gc
import types
from collections import Counter
from functools import cache
from pathlib import Path
from typing import NamedTuple

_PAIRS = [(ast.Lt, ast.LtE), (ast.Gt, ast.GtE), (ast.Eq, ast.NotEq), (ast.Add, ast.Sub)]
_PAIRS += [(ast.And, ast.Or), ("min", "max"), ("any", "all")]
_OTHER = dict(_PAIRS) | {second: first for first, second in _PAIRS}


class Mutant(NamedTuple):
    """`change` is the faulty code. A number after it tells equal changes in a function apart."""

    file: Path
    line: int
    function: str
    change: str
    source: str

    @property
    def name(self):
        return f"{self.function}: {self.change}"


def mutants_of(file):
    text, seen = file.read_text(), Counter()
    lines = text.encode().splitlines(keepends=True)
    for function, node in _nodes_in_functions(ast.parse(text)):
        for old, new in _changes(node):
            change = ast.unparse(new)
            code = change if isinstance(old, ast.stmt) else f"({change})"
            before = b"".join(lines[: old.lineno - 1]) + lines[old.lineno - 1][: old.col_offset]
            after = lines[old.end_lineno - 1][old.end_col_offset :] + b"".join(
                lines[old.end_lineno :]
            )
            seen[function, change] += 1
            change += f" #{seen[function, change]}" if seen[function, change] > 1 else ""
            yield Mutant(
                file, old.lineno, function, change, f"{before.decode()}{code}{after.decode()}"
            )


def written_by_hand(file, old, new):
    text = file.read_text()
    if text.count(old) != 1:
        raise ValueError(f"{file} has {old!r} {text.count(old)} times, and not once")
    line = text[: text.index(old)].count("\n") + 1
    return Mutant(file, line, "by hand", new, text.replace(old, new))


def switch_on(mutant):
    """Give each loaded function of the file its faulty code, so that every importer sees it."""
    name = str(mutant.file)
    true, faulty = (
        list(_code_objects(compile(source, name, "exec")))
        for source in (mutant.file.read_text(), mutant.source)
    )
    functions = [x for x in gc.get_objects() if type(x) is types.FunctionType]
    own = [x for x in functions if x.__code__.co_filename.endswith(mutant.file.name)]
    own = [x for x in own if Path(x.__code__.co_filename).resolve() == mutant.file]
    if not own:
        raise ImportError(f"nothing has loaded {name}")
    for each in own[0].__globals__.values():
        if isinstance(each, type(cache(len))):
            each.cache_clear()  # It holds what the true code gave.
    for function in own:
        namesakes = [
            [code for code in each if code.co_qualname == function.__code__.co_qualname]
            for each in (true, faulty)
        ]
        if "<locals>" not in function.__code__.co_qualname:
            function.__code__ = namesakes[1][namesakes[0].index(function.__code__)]


def _code_objects(code):
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield constant
            yield from _code_objects(constant)


def _nodes_in_functions(node, function=None):
    """Each node with the name of its outermost function. Messages are left alone."""
    for child in ast.iter_child_nodes(node):
        if function:
            yield function, child
        if not isinstance(child, ast.JoinedStr | ast.Assert):
            is_function = isinstance(child, ast.FunctionDef)
            yield from _nodes_in_functions(child, function or (child.name if is_function else None))


def _changes(node):
    """Pairs of a node and what may stand in its place."""

    def but(**fields):
        return node, ast.copy_location(type(node)(**dict(ast.iter_fields(node)) | fields), node)

    match node:
        case ast.Compare(ops=ops):
            for k, op in enumerate(ops):
                if type(op) in _OTHER:
                    yield but(ops=[*ops[:k], _OTHER[type(op)](), *ops[k + 1 :]])
        case ast.BinOp(op=op) | ast.AugAssign(op=op) | ast.BoolOp(op=op) if type(op) in _OTHER:
            yield but(op=_OTHER[type(op)]())
        case ast.Call(func=ast.Name(id=name)) if name in _OTHER:
            yield but(func=ast.Name(_OTHER[name]))
        case ast.UnaryOp(op=ast.Not(), operand=operand):
            yield node, operand
        case ast.If(test=test, body=[ast.Expr(ast.Yield()) | ast.Raise(), *_]):
            yield test, ast.BoolOp(ast.And(), [ast.Constant(False), test])
