import json
import random
from itertools import accumulate

import networkx as nx
import pytest

import rftfl
from rftfl import Equations, Source
from rftfl.reductions.sources import equation_solver, exact_hit

import oracle
from commands import EXAMPLES, run
from public_data import DATA, needs_data

VARIANT = "many-failures"


def miss(system, subset):
    """The total by which the prefix sums of W x - b fall short of the greatest of them."""
    errors = (
        sum(row[i] for i in subset) - b for row, b in zip(system.rows, system.targets, strict=True)
    )
    sums = [0, *accumulate(errors)]
    return sum(max(sums) - each for each in sums)


def least_miss(system):
    return min(miss(system, subset) for subset in oracle.subsets(range(len(system.items))))


def random_system(seed, rows, variables, off=None):
    rng = random.Random(seed)
    largest = rng.choice([1, 4, 99, 10**25]) if off is None else 99
    table = [[rng.randint(0, largest) for _ in range(variables)] for _ in range(rows)]
    offs = [rng.choice([0, 0, 1, 3]) if off is None else off * (k == 0) for k in range(rows)]
    return Equations(table, [sum(row[::2]) + d for row, d in zip(table, offs[::-1], strict=True)])


def test_the_worked_values():
    tree = rftfl.reduce(Equations([[1, 2, 3], [2, 0, 1]], [3, 2]), VARIANT)
    anchors = [tree.edges["centre", f"anchor{j}"]["length"] for j in (1, 2)]
    assert (tree.nodes["centre"]["demand"], anchors, tree.graph["budget"]) == (
        1440,
        [2918, 5770],
        8819,
    )


@pytest.mark.parametrize("seed", range(12))
def test_contract(seed):
    system, reduction = (
        random_system(seed, 1 + seed % 3, 1 + seed % 2),
        rftfl.reduction_for(VARIANT),
    )
    tree = rftfl.reduce(system, VARIANT)
    (m, n), budget = (len(system.rows), len(system.items)), tree.graph["budget"]
    assert (nx.is_tree(tree), len(tree), tree.graph["alpha"]) == (True, n * (m + 2) + 2 * m + 1, m)
    for subset in oracle.subsets(range(n)):
        facilities = reduction.forward(system, subset)
        assert oracle.cost(tree, facilities) == budget + 2 * miss(system, subset)
        assert rftfl.extract(tree, facilities).positions == subset
    best = rftfl.solve(tree, method="exhaustive")
    assert best.cost == budget + 2 * least_miss(system)
    assert rftfl.extract(tree, best.open).valid == (least_miss(system) == 0)


@pytest.mark.parametrize("way", ["all subsets", "near targets"])
def test_the_source_solver_gives_the_least_miss(monkeypatch, way):
    monkeypatch.setattr(exact_hit, "_FEWEST_TO_SPLIT", 8)
    if way == "near targets":
        monkeypatch.setattr(equation_solver, "_MOST_TO_TRY_ALL", 0)
    known = 0
    for seed in range(60):
        system = random_system(seed, 1 + seed % 3, 1 + seed % 9)
        solved, least = rftfl.solve_source(system), least_miss(system)
        assert solved.answer == ("no" if least else "yes")
        assert solved.miss is None or solved.miss == least == miss(system, solved.subset)
        known += solved.miss is not None
    assert known > 55


def test_one_row_among_rows_of_zeros_weighs_a_shortfall_more():
    for seed in range(100):
        rng = random.Random(seed)
        row = [rng.randint(1, 200) for _ in range(4)]
        system = Equations([row, *[[0] * 4] * (seed % 7)], [rng.randint(0, 600)] + [0] * (seed % 7))
        assert rftfl.solve_source(system).miss == least_miss(system)


@pytest.mark.slow
def test_fifty_variables_are_decided():
    system = random_system(0, 6, 50, off=0)
    assert miss(system, rftfl.solve_source(system).subset) == 0
    doubled = [[2 * entry for entry in row] for row in system.rows]
    assert (
        rftfl.solve_source(Equations(doubled, [2 * b + 1 for b in system.targets])).answer == "no"
    )


@pytest.mark.parametrize("rows", [2, 3])
def test_check_confirms_yes_and_no_with_the_tree_solver(rows):
    report = rftfl.check([random_system(1, rows, 10, off) for off in (0, 1)], method="tree")
    outcomes = [
        (r.target_answer, r.miss, r.decided_by, r.optimum is not None) for r in report.results
    ]
    assert (report.ok, outcomes) == (True, [("yes", 0, "tree", True), ("no", 1, "tree", True)])


@pytest.mark.parametrize("alpha", [1, 2, 4])
def test_the_other_sources_go_through_at_any_alpha(alpha):
    sources = [Source("subset-sum", [0, "1/2", 3], target) for target in ("7/2", 2)]
    sources += [Source(problem, [1, 2, 3]) for problem in ("partition", "balanced-partition")]
    report = rftfl.check(sources, VARIANT, alpha=alpha)
    assert report.ok
    assert [result.target_answer for result in report.results] == ["yes", "no", "yes", "no"]


@pytest.mark.parametrize("kind", ["json", "graphml", "csv"])
def test_from_a_file_to_a_tree_a_picture_and_back(tmp_path, kind):
    (tmp_path / "system.txt").write_text("# two rows\n2 3\n1 2 3 3\n2 0 1 2\n")
    tree, line = tmp_path / f"tree.{kind}", ("--variant", VARIANT, "--alpha", 3, "-o")
    assert run("reduce", "equations", tmp_path / "system.txt", *line, tree).status == 0
    best = ",".join(run("solve", tree, "--json").json["open"])
    assert "x1,x2\n" in run("extract", tree, "--open", best).out
    assert run("check", tree).status == 0
    assert kind != "json" or run("draw", tree, "--open", best, "-o", tmp_path / "t.svg").status == 0


def test_the_default_variants():
    def variants(*source):
        return [result["variant"] for result in run("check", *source, "--json").json["results"]]

    assert variants("partition", "--items", "1,1") == ["unit-length", "unit-demand"]
    assert variants("equations", EXAMPLES / "system.json") == [VARIANT]


@pytest.mark.slow
def test_fuzzing_draws_systems():
    report = rftfl.fuzz(reduction=VARIANT, examples=25)
    assert (report.ok, "equations" in report.coverage["problem"]) == (True, True)


@pytest.mark.slow
def test_a_faulty_reduction_of_systems_is_caught_and_shrunk():
    class IgnoresTheLastRow(type(rftfl.reduction_for(VARIANT))):
        def instance(self, source):
            rows = [*source.rows[:-1], [0] * len(source.items)]
            return super().instance(Equations(rows, [*source.targets[:-1], 0]))

    (finding,) = rftfl.fuzz(reduction=IgnoresTheLastRow(), problems=["equations"]).failures
    assert [len(row) for row in json.loads(finding.case)["rows"]] == [1]


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ('{"rows": [[1, 2], [1]], "targets": [1, 1]}', (), "ragged: row 2"),
        ('{"rows": [[1, -2]], "targets": [1]}', (), "row 1, entry 2 is negative"),
        ('{"rows": [[1, 0.5]], "targets": [1]}', (), "not a whole number"),
        ('{"rows": [[1]], "targets": [1, 2]}', (), "1 rows but 2 targets"),
        ('{"rows": [], "targets": []}', (), "at least one row"),
        ('{"items": [1]}', (), '"rows" and "targets"'),
        ("2 2\n1 1 1\n1 1\n", (), "line 3: the system is ragged"),
        ("2 1\n1 1\n", (), "promises 2 rows"),
        ("900 1000000\n", (), "too large"),
        ("2 1\n1 1\n1 1\n", ("--alpha", 1), "alpha of at least 2"),
        ("1 1\n1 1\n", ("--alpha", 10**9), "too large"),
        ("1 1\n1 1\n", ("--variant", "unit-length"), "does not take equations"),
    ],
)
@pytest.mark.parametrize("command", ["reduce", "check"])
def test_a_bad_system_is_refused_by_name(command, text, options, message):
    ran = run(command, "equations", "-", "--variant", VARIANT, *options, stdin=text)
    assert (ran.status, message in ran.err) == (2, True), ran.err


@needs_data
def test_every_published_market_split_solution_costs_the_budget_and_maps_back():
    files = sorted(DATA.glob("qoblib_market_split/*.dat"))
    assert files
    for file in files:
        (system,) = rftfl.read_sources("equations", file)
        values = file.with_suffix(".opt.sol").read_text().split()
        subset = tuple(k for k, value in enumerate(values) if value == "1")
        tree, sites = (
            rftfl.reduce(system, VARIANT),
            rftfl.reduction_for(VARIANT).forward(system, subset),
        )
        back = rftfl.extract(tree, sites)
        assert (rftfl.cost(tree, sites).cost, back.positions) == (tree.graph["budget"], subset)
        assert back.valid
