"""An instance as a picture: who serves whom, and where the worst failure sends them."""

import math
from collections.abc import Collection, Iterable
from decimal import Decimal
from typing import Any

import networkx as nx
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch

from rftfl.drawing import style
from rftfl.drawing.layout import layout
from rftfl.model.cost import Price, price
from rftfl.model.distances import nearest_sites
from rftfl.model.errors import Refused
from rftfl.model.exact import Number
from rftfl.model.instance import Instance, Node

MAX_NODES = 20_000
_FEW, _MOST_LABELLED = 60, 1500
_LARGEST_INCHES = 30
_REGIONS = (style.BLUE, style.ORANGE, style.GREEN, style.PINK, style.SKY)


def draw_instance(instance: Instance, facilities: Iterable[Node] | None = None) -> Figure:
    if len(instance.nodes) > MAX_NODES:
        raise Refused(f"{len(instance.nodes)} nodes are too many to draw; the limit is {MAX_NODES}")
    return _Picture(instance, None if facilities is None else instance.indices(facilities)).figure


def brief(number: Number, most: int = 7) -> str:
    """Exact if that is short, and otherwise marked as rounded."""
    decimal = Decimal(number.numerator) / number.denominator
    for text in (str(decimal), str(number)):
        if len(text) <= most:
            return text
    return f"≈{decimal:.{most - 3}g}"


class _Picture:
    def __init__(self, instance: Instance, sites: frozenset[int] | None) -> None:
        self.instance, self.sites = instance, sites or frozenset()
        self.priced = None if sites is None else price(instance.network, sites)
        self.graph = nx.empty_graph(len(instance.nodes))
        self.graph.add_weighted_edges_from(instance.network.edges)
        self.at = layout(self.graph)
        self.varying = {
            "demand": len(set(instance.demand)) > 1,
            "opening cost": len(set(instance.cost)) > 1,
            "length": len({length for _, _, length in instance.edges}) > 1,
        }
        self._make_axes()
        self.server = self._servers()
        self.colour = self._region_colours()
        self._draw_edges()
        self._draw_nodes()
        if self.priced:
            self._draw_rerouting(self.priced.failed)
        if len(instance.nodes) <= _MOST_LABELLED:
            self._draw_labels()
        self._draw_heading()

    def _make_axes(self) -> None:
        xs, ys = zip(*self.at.values(), strict=True)
        width, height = max(xs) - min(xs) + 1.7, max(ys) - min(ys) + 1.2
        inches = 0.72 if len(self.at) <= _FEW else 0.5
        inches = min(inches, _LARGEST_INCHES / max(width, height))
        # Points for each unit of the layout: marks and type are sized by it.
        self.unit = 72 * inches
        page_width = max(width * inches, 7.2)
        self.heading_size = 10 * max(page_width / 12, 1)
        top, bottom = self.heading_size * 5 / 72, self.heading_size * (4 if self.priced else 1) / 72
        page_height = height * inches + top + bottom
        self.figure = Figure(figsize=(page_width, page_height))
        self.axes = self.figure.add_axes(
            (0, bottom / page_height, 1, height * inches / page_height)
        )
        middle, reach = (min(xs) + max(xs)) / 2, page_width / inches / 2
        self.axes.set(xlim=(middle - reach, middle + reach), ylim=(min(ys) - 0.6, max(ys) + 0.6))
        self.axes.set_axis_off()

    def _servers(self) -> list[int | None]:
        if not self.priced:
            return [None] * len(self.at)
        nearest = nearest_sites(self.instance.network, self.sites, 1)
        return [v if v in self.sites else near[0][1] for v, near in enumerate(nearest)]

    def _region_colours(self) -> dict[int | None, str]:
        """Regions that touch get different colours, as far as five allow."""
        regions = nx.empty_graph(sorted(self.sites))
        pairs = ((self.server[u], self.server[v]) for u, v in self.graph.edges)
        regions.add_edges_from((a, b) for a, b in pairs if a != b)
        chosen: dict[int, int] = {}
        for turn, site in enumerate(nx.dfs_preorder_nodes(regions)):
            taken = {chosen.get(other) for other in regions[site]}
            free = (k % len(_REGIONS) for k in range(turn, turn + len(_REGIONS)))
            chosen[site] = next((k for k in free if k not in taken), 0)
        return {None: style.SKY, **{site: _REGIONS[k] for site, k in chosen.items()}}

    def _routes(self, sites: Collection[int], clients: Iterable[int]) -> set[tuple[int, int]]:
        """The edges, pointing towards the facility, that the clients' demand travels on."""
        graph = self.graph.copy()
        graph.add_weighted_edges_from((-1, site, 0) for site in sites)
        # Dijkstra's first predecessor of each node gives a tree, even where lengths are zero.
        before, _ = nx.dijkstra_predecessor_and_distance(graph, -1)
        used: dict[int, int] = {}
        for node in clients:
            while node not in sites and node not in used:
                used[node] = before[node][0]
                node = used[node]
        return set(used.items())

    def _draw_edges(self) -> None:
        serving = self._routes(self.sites, self.graph) if self.priced else set()
        plain = [(self.at[u], self.at[v]) for u, v in self.graph.edges]
        thin = {"colors": style.GREY, "linewidths": self.unit / 60}
        self.axes.add_collection(LineCollection(plain, zorder=1, **thin))
        self.axes.add_collection(
            LineCollection(
                [(self.at[u], self.at[v]) for u, v in sorted(serving)],
                colors=[self.colour[self.server[u]] for u, _ in sorted(serving)],
                linewidths=self.unit / 13,
                zorder=2,
            )
        )

    def _draw_nodes(self) -> None:
        most = max(self.instance.demand) or 1
        for marker, nodes in (("o", set(self.at) - self.sites), ("s", self.sites)):
            share = [float(self.instance.demand[v] / most) for v in sorted(nodes)]
            smallest = 0.17 if marker == "o" else 0.24 if len(self.at) <= _FEW else 0.36
            self._scatter(
                nodes,
                marker=marker,
                s=[self.unit**2 * (smallest**2 + 0.05 * part) for part in share],
                c=[self.colour[self.server[v]] for v in sorted(nodes)],
                edgecolors=style.INK if marker == "s" else "white",
                linewidths=self.unit / (28 if marker == "s" else 70),
            )

    def _draw_rerouting(self, failed: frozenset[int]) -> None:
        size = (self.unit * 0.3) ** 2
        for colour, width in (("white", 9), (style.INK, 20)):
            self._scatter(failed, marker="x", s=size, c=colour, linewidths=self.unit / width)
        # The halo grows with the page, so that the failure can be found at a glance.
        halo = max(self.unit, 5 * self.heading_size) ** 2
        self._scatter(failed, s=halo, c=style.VERMILION, alpha=0.2, linewidths=0, zorder=0)
        stranded = [v for v, w in enumerate(self.instance.demand) if w and self.server[v] in failed]
        for u, v in sorted(self._routes(self.sites - failed, stranded)):
            # Arcs bow downwards, unless that would bring the head up under a node's numbers.
            across, up = (b - a for a, b in zip(self.at[u], self.at[v], strict=True))
            side = -across if up > 0.6 * abs(across) else across
            bend = math.copysign(0.5 / max(math.hypot(across, up), 1.7), side)
            arrow = FancyArrowPatch(
                self.at[u],
                self.at[v],
                connectionstyle=f"arc3,rad={bend}",
                arrowstyle="-|>",
                mutation_scale=self.unit / 4,
                shrinkA=self.unit / 5,
                shrinkB=self.unit / 5,
                color=style.VERMILION,
                linewidth=self.unit / 32,
                zorder=3,
            )
            self.axes.add_patch(arrow)

    def _draw_labels(self) -> None:
        instance = self.instance
        for v, (x, y) in self.at.items():
            numbers = [brief(instance.demand[v])] if self.varying["demand"] else []
            numbers += [f"[{brief(instance.cost[v])}]"] if self.varying["opening cost"] else []
            weight = "bold" if v in self.sites else "normal"
            self._text(x, y + 0.31, _clipped(instance.nodes[v], 16), weight=weight)
            self._text(x, y - 0.33, " ".join(numbers), 0.9)
        for u, v, length in instance.edges if self.varying["length"] else ():
            # Nearer the end with fewer edges, where the labels of a fan have spread apart.
            crowded, free = sorted((u, v), key=lambda node: -self.graph.degree[node])
            share = 0.5 if self.graph.degree[crowded] <= 3 else 0.62
            x, y = (
                a + share * (b - a) for a, b in zip(self.at[crowded], self.at[free], strict=True)
            )
            self._text(x, y, brief(length), 0.85, style="italic", color="#555555")

    def _draw_heading(self) -> None:
        instance, size = self.instance, self.heading_size
        firsts = (instance.demand[0], instance.cost[0], instance.edges[0][2])
        places = ("demand below each node", "[opening cost]", "lengths on the edges")
        key = [
            place if varies else f"every {what} is {brief(first)}"
            for (what, varies), first, place in zip(
                self.varying.items(), firsts, places, strict=True
            )
            if not varies or len(self.at) <= _MOST_LABELLED
        ]
        lines = [_clipped(instance.name, 70) or f"{len(self.at)} nodes", "; ".join(key)]
        if self.priced:
            lines.insert(1, self._sum_line(self.priced))
            self._draw_legend()
        width, height = self.figure.get_size_inches() * 72
        for row, line in enumerate(lines):
            self.figure.text(
                size / width,
                1 - (row + 1.2) * 1.45 * size / height,
                line,
                size=size * (1.1 if row == 0 else 0.9),
                weight="bold" if row == 0 else "normal",
                color=style.INK,
                parse_math=False,
            )

    def _sum_line(self, priced: Price) -> str:
        total, opening, shipping, backup = (
            brief(self.instance.network.value(part), 12) for part in (priced.total, *priced[:3])
        )
        budget = (
            "" if self.instance.budget is None else f"; budget {brief(self.instance.budget, 12)}"
        )
        return f"cost {total} = opening {opening} + shipping {shipping} + backup {backup}{budget}"

    def _draw_legend(self) -> None:
        marks: dict[str, dict[str, Any]] = {
            "open": {"marker": "s", "color": style.BLUE, "mec": style.INK, "ls": ""},
            "served, in its colour": {"marker": "o", "color": style.BLUE, "lw": 3},
            "worst failure": {"marker": "x", "color": style.INK, "mew": 2, "ls": ""},
            "rerouted": {"marker": ">", "color": style.VERMILION},
        }
        size = self.heading_size
        handles = [
            Line2D([], [], label=name, ms=0.8 * size, **look) for name, look in marks.items()
        ]
        self.figure.legend(
            handles=handles, loc="lower left", ncols=4, frameon=False, fontsize=0.9 * size
        )

    def _scatter(self, nodes: Collection[int], **look: Any) -> None:
        if nodes:
            self.axes.scatter(
                *zip(*(self.at[v] for v in sorted(nodes)), strict=True), **{"zorder": 4, **look}
            )

    def _text(self, x: float, y: float, text: str, scale: float = 1, **look: Any) -> None:
        backing = {"facecolor": "white", "edgecolor": "none", "alpha": 0.92, "pad": self.unit / 60}
        size = scale * self.unit * 0.18
        look = {"color": style.INK, "ha": "center", "va": "center", "parse_math": False, **look}
        self.axes.text(x, y, text, size=size, bbox=backing, zorder=3.5, **look)


def _clipped(name: object, most: int) -> str:
    text = "".join(c if c.isprintable() else "\ufffd" for c in str(name))
    return text if len(text) <= most else f"{text[: most - 1]}…"
