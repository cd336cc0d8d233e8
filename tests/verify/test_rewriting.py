"""The formulations and the rewrites keep the optimum, as Z3 sees it on a model of its own."""

import copy
import random
from dataclasses import replace

import pytest
import z3

import rftfl
from rftfl.model.formats.solver_files.linear import Column, Model, Row
from rftfl.verify import judge
from rftfl.verify.fuzz import cases
from rftfl.verify.rewriting import mix
from rftfl.verify.rewriting.dialect import Dialect
from rftfl.verify.rewriting.formulations import FORMULATIONS
from rftfl.verify.rewriting.rewrites import REWRITES
from rftfl.verify.rewriting.shrinking import ever_smaller
from rftfl.verify.rewriting.solved import Solved
from rftfl.verify.rewriting.trial import Trial, is_well_formed


def standing(solved):
    """What its solution is to the model. Continuous columns are real numbers here."""
    model, solver = solved.model, z3.Solver()
    x = [(z3.Int if c.is_whole else z3.Real)(f"x{j}") for j, c in enumerate(model.columns)]

    def total(terms):
        return z3.Sum([a * x[j] for j, a in terms.items()] or [z3.IntVal(0)])

    for variable, (lower, upper, _) in zip(x, model.columns, strict=True):
        solver.add(lower is None or variable >= lower, upper is None or variable <= upper)
    for terms, bound, relation, when in model.rows:
        left = total(terms)
        holds = (
            left >= bound
            if relation == ">="
            else left <= bound
            if relation == "<="
            else left == bound
        )
        solver.add(z3.Implies(x[when[0]] == when[1], holds) if when else holds)
    if solver.check(*(v == k for v, k in zip(x, solved.solution, strict=True))) == z3.unsat:
        return "no solution" if solver.check() == z3.unsat else "infeasible"
    value = sum(a * solved.solution[j] for j, a in model.objective.items())
    better = total(model.objective) > value if model.maximises else total(model.objective) < value
    return "optimal" if solver.check(better) == z3.unsat else "beaten"


def drawn(rng, formulation, most_nodes):
    size = rng.randint(3, most_nodes)
    alpha = 1 if formulation == "backups" else rng.randint(1, size - 1)
    recipe = cases.Recipe(rng.choice(("random", "cyclic")), size, alpha, ("ties", "small"))
    instance = cases.instance(rng.randint, recipe).instance
    return instance, instance.indices(rftfl.solve(instance, method="exhaustive").open)


def formulated(rng, formulation, most_nodes=3):
    instance, opened = drawn(rng, formulation, most_nodes)
    return instance, FORMULATIONS[formulation](instance.network, opened, rng)


ROUNDS = pytest.mark.parametrize("rounds", [1, pytest.param(5, marks=pytest.mark.slow)])


@ROUNDS
@pytest.mark.parametrize("formulation", FORMULATIONS)
def test_a_formulation_has_the_optimum_of_the_definition(formulation, rounds):
    rng = random.Random(rounds)
    for k in range(3 * rounds):
        instance, solved = formulated(rng, formulation, 3 if rounds == 1 else 4)
        solved = mix.without_upper_bounds(mix.with_big_m(solved) if k % 2 else solved, 0.5, rng)
        assert instance.network.value(solved.value) == judge.optimum(instance)
        assert standing(solved) == "optimal"


@ROUNDS
@pytest.mark.parametrize("name", REWRITES)
def test_a_rewrite_keeps_the_optimum_and_leaves_its_input_alone(name, rounds):
    rng, changes = random.Random(f"{name} {rounds}"), 0
    for formulation in ["runs", "radii", "assignment"] * rounds:
        solved = formulated(rng, formulation)[1]
        for earlier in ("slacks", rng.choice(list(REWRITES))):
            solved = REWRITES[earlier](solved, rng)
        before = copy.deepcopy(solved)
        rewritten = REWRITES[name](solved, rng)
        assert (standing(rewritten), solved) == ("optimal", before)
        changes += rewritten.model != solved.model
    assert changes


@ROUNDS
@pytest.mark.parametrize(
    "dialect",
    [Dialect("mps"), Dialect("smt2", True, True, True), Dialect("smt2", False), Dialect("opb")],
    ids=str,
)
def test_stacked_rewrites_keep_the_optimum_and_the_dialect(dialect, rounds):
    rng = random.Random(rounds)
    for formulation in [*FORMULATIONS] * rounds:
        instance, opened = drawn(rng, formulation, 3)
        solved, question, _ = mix.draw_model(formulation, instance.network, opened, dialect, rng)
        if is_well_formed(solved):
            assert dialect.states(solved.model)
            assert standing(solved) == ("no solution" if "below" in question else "optimal")


def test_an_indicator_row_that_fixing_empties_still_rules_out_its_switch():
    model = Model([Column(), Column(0, 5)], [Row({1: 1}, 0, "<=", when=(0, 0))], {0: 1})
    assert standing(Solved(model, [1, 3]).with_fixed({1})) == "optimal"


def test_the_check_of_these_tests_catches_a_lost_row_and_a_lost_solution():
    solved = Solved(Model([Column(0, 9)], [Row({0: 2}, 5)], {0: 1}), [3])
    assert standing(solved) == "optimal"
    assert standing(replace(solved, model=replace(solved.model, rows=[]))) == "beaten"
    assert standing(replace(solved, solution=[2])) == "infeasible"


def test_shrinking_keeps_only_what_the_fault_needs_and_the_solution_stays_feasible():
    def fails(trial):
        assert trial.is_feasible
        return "b" in trial.options and any(len(r.terms) > 1 for r in trial.solved.model.rows)

    solved = mix.with_big_m(formulated(random.Random(0), "backups")[1])
    *_, trial = ever_smaller(Trial(solved, ("a", "b", "c")), fails)
    model = trial.solved.model
    assert trial.options == ("b",)
    assert sum(len(row.terms) for row in model.rows) <= 3  # One may be for the whole column.
