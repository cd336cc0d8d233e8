"""Formats of this field that are not read. Each is refused by its name, with a way forward."""

import re

from rftfl.model.errors import InputError

_SIGNS = (
    (
        r"^[ \t]*+(?:function\s++\w++\s*+=|mpc\.\w++\s*+=)",
        "a MATPOWER case",
        "save the buses and resistances of mpc.branch as an edge list, and the loads of mpc.bus "
        "as a table for --nodes",
    ),
    (
        r"^[ \t]*+(?:strict\s++)?(?:di)?graph\b[^\n{\[]{0,200}\n?\s*+\{",
        "a Graphviz DOT file",
        "convert it with Graphviz's gv2gml, or read it with networkx.nx_pydot.read_dot",
    ),
    (
        r"^[ \t]*+<(?:NUMBER OF (?:ZONES|NODES|LINKS)|END OF METADATA)>",
        "a TNTP file",
        "save its init_node, term_node and length columns as an edge list",
    ),
)
_NEWICK = re.compile(r"\s*+(?:\[[^\]]*+\]\s*+)?\(")


def refuse_by_name(text: str, start: str) -> None:
    """`start` is as much of `text` as is searched for a sign."""
    for sign, name, remedy in _SIGNS:
        if re.search(sign, start, re.MULTILINE):
            raise _refusal(name, remedy)
    if _NEWICK.match(start) and re.search(r"\)[^(),;\n]{0,200};\s*+\Z", text[-1000:]):
        raise _refusal("a Newick tree", "read it with Bio.Phylo.to_networkx, and pass that graph")
    if _is_capacitated_warehouse_file(text, start):
        raise _refusal(
            "an OR-Library cap file, a rectangular matrix of costs between sites and customers",
            "such costs need not be distances in any network, so give the network as an edge list",
        )


def _refusal(name: str, remedy: str) -> InputError:
    return InputError(f"this is {name}, which is not covered; {remedy}")


def _is_capacitated_warehouse_file(text: str, start: str) -> bool:
    """m and n, a capacity and a cost for each of m sites, then a demand and m costs n times."""
    lines = [line.split() for line in start.split("\n") if line.strip()]
    if not lines or len(lines[0]) != 2 or not all(re.fullmatch("[0-9]{1,9}", c) for c in lines[0]):
        return False
    sites, customers = map(int, lines[0])
    is_ragged = any(len(line) != 2 for line in lines)
    return (
        is_ragged
        and all(len(line) == 2 for line in lines[1 : sites + 1])
        and sum(1 for _ in re.finditer(r"\S+", text)) == 2 + 2 * sites + customers * (1 + sites)
    )
