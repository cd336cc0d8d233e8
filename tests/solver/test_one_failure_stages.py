"""Each stage of the one-failure solver against its definition, with every bound at its tightest.

A whole search often has the optimum before it prunes anything, and then hides a rule that prunes
too much.
"""

import random
from collections import Counter
from functools import cache
from itertools import count

import networkx as nx
import numpy as np
import pytest

from rftfl.model.cost import price
from rftfl.model.network import Network
from rftfl.solver.shared import compiled
from rftfl.solver.shared.compiled import ints
from rftfl.solver.shared.task import Task
from rftfl.solver.tree_one_failure import balls, fronts, labelling, long_numbers, reference, windows
from rftfl.solver.tree_one_failure import sweep as sweeping
from rftfl.solver.tree_one_failure.bounds import LEAST_COST, LEAST_LOAD, LEAST_SUM, PEAK
from rftfl.solver.tree_one_failure.hypergraph import site_choices
from rftfl.solver.tree_one_failure.marginals import tighten
from rftfl.solver.tree_one_failure.pricing import total_cost
from rftfl.solver.tree_one_failure.radii import Radii
from rftfl.solver.tree_one_failure.rooted import Window
from rftfl.solver.tree_one_failure.sweep import Precision, sites_of, sweep
from rftfl.solver.tree_one_failure.workspace import Workspace

import oracle
from searches import (
    COMPILED,
    assert_true_all_the_way,
    batches,
    distances,
    feasible_sets,
    near_ties,
    optima,
    proved,
    small_tree,
    unfailed_costs,
)


def workspace(network, blur=0):
    return Workspace(network, COMPILED, 2**30, blur)


def by_position(space, network):
    return [[distances(network)[u][v] for v in space.nodes] for u in space.nodes]


def everywhere(space):
    return Radii(*(ints([space.tree.never] * len(space.nodes), COMPILED) for _ in range(3)))


def ones(space):
    return ints([1] * len(space.nodes), COMPILED)


def spread(radius, distance):
    return [min(r + d for r, d in zip(radius, row, strict=True)) for row in distance]


@batches(40, 20)
def test_balls_hold_the_weight_at_each_distance(seeds):
    for seed in seeds:
        space, rng = workspace(network := small_tree(seed, (3, 12))), random.Random(seed)
        tree, distance = space.tree, by_position(space, network)
        radius = spread([rng.choice([0, 1, 2, 5, 99]) for _ in distance], distance)
        most = rng.choice([1, 2, 3, 99])
        start, table = space.run(balls.balls_around)(
            tree, tree.demand, ints(radius, COMPILED), most
        )
        downwards = nx.DiGraph((int(tree.parent[v]), v) for v in range(1, network.size))
        for v, row in enumerate(distance):
            subtree, weight = {v} | nx.descendants(downwards, v), Counter()
            for u, d in enumerate(row):
                weight[d, u in subtree] += tree.demand[u] if d <= radius[v] else 0
            rings = [
                [d, weight[d, True], weight[d, False]] for d in sorted({d for d, _ in +weight})
            ]
            assert table[start[v] : start[v + 1]].tolist() == rings[:most], seed


def test_rings_are_matched_only_within_a_ball():
    # The node 0 has rings at 1, 3 and 5, the node 1 at 2, and the node 2 at 4.
    rings = balls.Balls(np.array([0, 3, 4, 5]), np.array([[d, 1, 0] for d in (1, 3, 5, 2, 4)]))
    balls.align(rings, 0, 1, 1, partner := np.zeros(5, np.int32))
    assert partner[:3].tolist() == [3, -1, -1]


@batches(60, 20)
def test_the_radii_are_those_of_the_manual(seeds):
    for seed in seeds:
        network, rng, blur = small_tree(seed), random.Random(seed), seed % 3
        space, up = workspace(network, blur), min(blur, 1)
        tree, distance = space.tree, by_position(space, network)
        cost, demand = tree.cost.tolist(), tree.demand.tolist()
        loss = rng.choice(cost) + rng.randint(0, 2)
        window = Window(loss + blur * sum(demand), rng.randint(0, 30), tree.never)

        def reach(v, amount, blur, demand=demand, distance=distance):
            pairs = list(zip(demand, distance[v], strict=True))
            sums = (sum(w * max(0, s - 2 * (d + blur)) for w, d in pairs) for s in count(1))
            return next(s for s, total in enumerate(sums) if total > amount)

        first = [
            reach(v, c + up, blur) if c + up < loss else tree.never for v, c in enumerate(cost)
        ]
        for v, u in enumerate(tree.parent[1:], 1):
            for end in (u, v):
                both = distance[u][v] + up + reach(end, cost[u] + cost[v] + 2 * up, blur)
                first[end] = min(first[end], both)
        first = spread(first, distance)
        gap = [reach(v, window.hi, 0) for v in range(network.size)]
        second = spread([a + b for a, b in zip(first, gap, strict=True)], distance)
        assert [each.tolist() for each in space._radii(window)] == [first, second, gap], seed


@batches(60, 20)
def test_the_marginals_are_ordinary_optima_with_a_choice_forced(seeds):
    loose = 0
    for seed in seeds:
        space, rng = workspace(network := small_tree(seed)), random.Random(seed)
        costs = {sites: sum(parts) for sites, parts in unfailed_costs(network).items()}
        lo, cheapest, distance = rng.randint(0, 3), min(network.cost), by_position(space, network)
        cutoff = rng.choice(sorted(costs.values())[:6]) + rng.choice([lo, cheapest]) + seed % 2
        radii, sites = everywhere(space), space.labels_within(everywhere(space), ones(space)).sites
        radii.gap[:] = gap = rng.choice([1, 99])
        if_open, _ = space.run(tighten)(space.tree, sites, Window(lo, 0, cutoff), radii)
        assert if_open.tolist() == [min(c for s, c in costs.items() if v in s) for v in space.nodes]

        def furthest(below, costs=costs, space=space, distance=distances(network)):  # noqa: B008
            cheap = [sites for sites, cost in costs.items() if cost < below]
            nearest = ([min(distance[v][r] for r in s) for s in cheap] for v in space.nodes)
            return [max(each, default=0) for each in nearest]

        first = furthest(cutoff - lo)
        second = [min(a + gap, b) for a, b in zip(first, furthest(cutoff - cheapest), strict=True)]
        found, true = np.array(radii[:2]), [spread(first, distance), spread(second, distance)]
        assert (found >= true).all(), seed
        loose += (found > true).any()
    # The programme cannot keep every promise that no facility is nearer, but it rarely misses one.
    assert loose <= 2


@batches(60, 30)
def test_pricing_and_the_optimum_without_failures(seeds):
    for seed in seeds:
        space = workspace(network := small_tree(seed))
        for each in feasible_sets(network)[:: 1 + 2**network.size // 6]:
            assert space.run(total_cost)(space.tree, space.marks(each.sites)) == each.cost
        floor, is_open = space.solve_without_failures()
        costs = unfailed_costs(network)
        assert floor == sum(costs[space.sites_of(is_open)]) == min(map(sum, costs.values()))


def assert_survives_a_pass(space, network, labels, window, kept):
    """The set `kept` is in the window, so no bound may pass it and some point must be as good."""
    graph = space.hypergraph(labels, window)
    # What the builder noted as each item's least cost and load, the next stage works out again.
    unlimited, made = space.inside_bounds(graph, space.tree.never - 1), slice(2, -1)
    assert (graph.items[made, labelling._LEAST_LOAD] == unlimited[made, LEAST_LOAD]).all()
    assert (graph.items[made, labelling._LEAST_COST] == unlimited[made, LEAST_COST]).all()
    for _ in range(2):
        inside = space.inside_bounds(graph, window.hi)
        assert inside[-1, LEAST_COST] <= kept.c
        assert inside[-1, LEAST_SUM] <= kept.cost
        assert inside[-1, PEAK] <= kept.worst
        outside, useful = space.outside_bounds(graph, inside, window)
        graph = space.pruned(graph, outside, useful)
    may_open, may_close = map(space.sites_of, space.run(site_choices)(space.tree, graph))
    assert set(range(network.size)) - may_close <= kept.sites <= may_open
    swept = space.run(sweep)(space.tree, graph, outside, window, Precision(1, 2**30))
    points = range(*swept.start[-2:])
    assert min(swept.points[point, 0] for point in points) <= kept.c
    cost_of = {each.sites: each for each in feasible_sets(network)}
    for point in points:
        cost, load = swept.points[point]
        found = cost_of[space.sites_of(space.run(sites_of)(space.tree, graph, swept, point))]
        assert found.c <= cost
        assert found.cost <= cost + window.hi
        assert load <= window.hi
        assert cost + max(load, window.lo) < window.cutoff


@batches(60, 10)
def test_any_set_survives_the_tightest_window_around_it(seeds):
    for seed in seeds:
        space = workspace(network := small_tree(seed, (3, 7)))
        kept = random.Random(seed).choice(feasible_sets(network)[:20])
        window = Window(kept.worst if seed % 3 else 0, kept.worst, kept.cost + 1)
        labels = space.labels_within(everywhere(space), ones(space))
        assert_survives_a_pass(space, network, labels, window, kept)


@batches(200, 20)
def test_an_optimum_survives_every_rule_in_the_tightest_window(monkeypatch, seeds):
    for seed in seeds:
        monkeypatch.setattr(Workspace, "_are_many", lambda *_, seed=seed: seed % 4)
        space = workspace(network := small_tree(seed, (4, 9)))
        kept = random.Random(seed).choice(optima(network))
        window = Window(kept.worst if seed % 3 else 0, kept.worst, kept.cost + 1)
        assert_survives_a_pass(space, network, space.labels(window), window, kept)


@batches(30, 10)
def test_each_kernel_asks_for_all_the_room_that_it_uses(monkeypatch, seeds):
    """Compiled code does not check its indices, and tables are usually longer than asked for."""

    def just_enough(table, used, needed, _):
        assert used <= min(needed, len(table))
        return np.concatenate(
            (table[:used], np.zeros((needed - used, table.shape[1]), table.dtype))
        )

    for module in (balls, labelling, sweeping):
        monkeypatch.setattr(module, "with_room", just_enough)
    monkeypatch.setattr(compiled, "_plain_version", cache(compiled._plain_version.__wrapped__))
    for seed in seeds:
        space, kept = Workspace(network := small_tree(seed), False, 2**30), optima(network)[0]
        monkeypatch.setattr(Workspace, "_are_many", lambda *_, seed=seed: seed % 2)
        window = Window(0, kept.cost, (2 - seed % 2) * kept.cost + 1)
        no_sites = space.labels_within(space._radii(window), np.zeros(network.size, object))
        assert len(space.hypergraph(no_sites, window).rules) == 0
        assert_survives_a_pass(space, network, space.labels(window), window, kept)


@batches(2, 1)
def test_a_grid_shortens_fronts_and_loses_no_set(seeds):
    network, optimum = near_ties(seeds[0], 7)
    space, grid = workspace(network), 200
    window = Window(0, optimum, optimum + optimum // 100)
    graph = space.hypergraph(space.labels(window), window)
    outside, useful = space.outside_bounds(graph, space.inside_bounds(graph, window.hi), window)
    graph = space.pruned(graph, outside, useful)
    exact, coarse = (
        space.run(sweep)(space.tree, graph, outside, window, Precision(each, 2**30))
        for each in (1, grid)
    )
    assert max(np.diff(coarse.start)) < max(np.diff(exact.start))
    fine, rough = (each.points[each.start[-2] : each.start[-1]] for each in (exact, coarse))
    assert all((rough <= point).all(axis=1).any() for point in fine)
    for point in range(*coarse.start[-2:]):
        is_open = space.run(sites_of)(space.tree, graph, coarse, point)
        found = price(network, space.sites_of(is_open))
        assert found.opening + found.shipping <= coarse.points[point, 0]


def random_front(rng):
    size = rng.randint(0, 6)
    costs, loads = sorted(rng.sample(range(9), size))[::-1], sorted(rng.sample(range(9), size))
    return list(zip(costs, loads, strict=True))


def undominated(points):
    best = (p for p in points if not any(q != p and q[0] <= p[0] and q[1] <= p[1] for q in points))
    return [list(point) for point in sorted(set(best), reverse=True)]


def test_fronts_are_united_rounded_and_searched_by_the_definition():
    for seed in range(400):
        rng = random.Random(seed)
        most = fronts.Ceilings(rng.randint(4, 9), rng.randint(4, 9), rng.randint(6, 16))

        def within(points, most=most):
            return [(c, x) for c, x in points if c <= most[0] and x <= most[1] and c + x <= most[2]]

        other, own, step = random_front(rng), within(random_front(rng)), rng.choices(range(3), k=2)
        points, start = np.array([*other, *own, *[(0, 0)] * 12]), len(other)
        front = fronts.Front(start, start + len(own))
        end = fronts.unite(points, front, fronts.Front(0, start), tuple(step), most)
        united = undominated(own + within((c + step[0], x + step[1]) for c, x in other))
        assert points[start:end].tolist() == united, seed
        for cost in range(10):
            rows = [start + k for k, (c, x) in enumerate(united) if c == cost and x <= 5]
            assert fronts.find(points, fronts.Front(start, end), cost, 5) == [*rows, -1][0]
        rounded = undominated([(c, x - x % 3) for c, x in united])
        assert points[start : fronts.coarsen(points, start, end, 3)].tolist() == rounded


@pytest.fixture
def starved(monkeypatch):
    """No local search, and fronts thinned to two points, so that the optimum is found late."""
    monkeypatch.setattr(windows, "_FEW_MOVES", 0)
    monkeypatch.setattr(windows, "_FIRST_FRONT_LIMIT", 2)
    monkeypatch.setattr(windows, "_FRONT_GROWTH", 2)
    monkeypatch.setattr(windows, "_FEW_NODES", 0)


def plain(task):
    return windows.WindowSearch(workspace(task.network), task).reports()


@batches(60, 6)
@pytest.mark.usefixtures("starved")
def test_a_starved_search_says_only_what_is_true(seeds):
    for seed in seeds:
        network = small_tree(seed, (2, 8))
        assert_true_all_the_way(plain, network, feasible_sets(network)[0].cost)


@batches(5, 1)
@pytest.mark.usefixtures("starved")
def test_thinning_changes_no_answer(monkeypatch, seeds):
    passes = []
    monkeypatch.setattr(windows, "sweep", lambda *given: passes.append(sweep(*given)) or passes[-1])
    network, optimum = near_ties(seeds[0], 6)
    assert proved(plain(Task(network)), network) == optimum
    assert any(swept.thinned for swept in passes)


@batches(150, 50)
def test_the_reference_says_only_what_is_true(seeds):
    for seed in seeds:
        network = small_tree(seed, (2, 5 if seed % 10 else 7))
        kept, distance = optima(network)[0], distances(network)
        assert reference.cheapest_within(Task(network), distance, kept.worst)[0] <= kept.c
        assert proved(reference.search(Task(network)), network) == feasible_sets(network)[0].cost


@batches(40, 4)
@pytest.mark.usefixtures("starved")
def test_a_coarsely_rounded_search_says_only_what_is_true(monkeypatch, seeds):
    for seed in seeds:
        network = small_tree(seed, (4, 8))
        monkeypatch.setattr(long_numbers, "_BITS", network.ceiling.bit_length() - seed % 4)
        monkeypatch.setattr(long_numbers, "_MOST_DOUBTS_TO_ENUMERATE", 10 if seed % 3 else -1)
        optimum = feasible_sets(network)[0].cost
        assert_true_all_the_way(lambda t: long_numbers.RoundedSearch(t).reports(), network, optimum)


def test_rounding_leaves_every_set_of_the_doubtful_sites_to_be_priced():
    search = long_numbers.RoundedSearch(Task(small_tree(0, (5, 5))))
    for sure in ([], [0], [0, 1]):
        listed = search._few_sets(np.isin(range(5), sure), np.array([2, 3, 4]))
        sets = {(*sure, *more) for more in oracle.subsets([2, 3, 4], max(2 - len(sure), 0))}
        assert {tuple(np.flatnonzero(is_open)) for is_open in listed} == sets


@pytest.mark.parametrize("cause", [MemoryError, TimeoutError])
def test_a_kernel_that_stops_early_gives_no_result(cause):
    space = Workspace(small_tree(0, (8, 8)), COMPILED, 0 if cause is MemoryError else 2**30)
    if cause is TimeoutError:
        space.stop()
    with pytest.raises(cause):
        space.solve_without_failures()


def test_rounding_loses_no_more_than_it_declares():
    for seed in range(40):
        rng, shape = random.Random(seed), small_tree(seed, (2, 9))
        demand, cost, lengths = (
            tuple(rng.randrange(2**bits) for _ in range(shape.size))
            for bits in rng.choices([1, 30, 58, 90], k=3)
        )
        edges = tuple((u, v, x) for (u, v, _), x in zip(shape.edges, lengths, strict=False))
        network = Network(demand, cost, edges)
        rounded, shift, blur = long_numbers.rounded_down(network)
        assert long_numbers.RoundedSearch(Task(network)).tree.blur == blur
        assert rounded.cost == tuple(each >> shift for each in cost)
        true, near = distances(network), distances(rounded)
        assert any(
            rounded.demand == tuple(each >> shift - lost for each in demand)
            and all(0 <= (true[u][v] >> lost) - near[u][v] < blur for u in true for v in true)
            for lost in range(shift + 1)
        ), seed
