"""The options that `fuzz` varies for each known solver. None of them may change its answer."""

from collections.abc import Sequence
from random import Random
from typing import NamedTuple


class Option(NamedTuple):
    """With this `chance` it is given, as `words` with one of the `values` for the braces."""

    words: str
    values: Sequence[object] = ("",)
    chance: float = 0.12


def draw_options(options: Sequence[Option], rng: Random) -> tuple[str, ...]:
    given = [option for option in options if rng.random() < option.chance]
    return tuple(option.words.format(rng.choice(option.values)) for option in given)


def every_option(options: Sequence[Option]) -> set[str]:
    return {option.words.format(value) for option in options for value in option.values}


def _seed(words: str) -> Option:
    return Option(words, range(1, 100), chance=1)


HIGHS = (
    _seed("random_seed={}"),
    Option("presolve=off", chance=0.05),
    Option("mip_heuristic_effort={}", ("0.0", "1.0")),
    Option("mip_detect_symmetry=false"),
    Option("mip_pscost_minreliable=0"),
    Option("mip_allow_restart=false", chance=0.05),
    *(
        Option(f"mip_heuristic_run_{name}=false", chance=0.6)
        for name in ("feasibility_jump", "rins", "rens", "root_reduced_cost")
    ),
)
SCIP = (
    _seed("randomization/randomseedshift={}"),
    Option("heuristics={}", ("off", "off", "fast"), chance=0.6),
    Option("presolving={}", ("off", "fast", "aggressive", "aggressive"), chance=0.3),
    Option("separating={}", ("off", "fast", "aggressive"), chance=0.3),
    Option("misc/usesymmetry=0"),
)
CBC = (
    _seed("-randomCbcSeed {}"),
    Option("-preprocess {}", ("off", "on", "equal", "aggregate"), chance=0.3),
    Option("-presolve {}", ("off", "more")),
    Option("-cuts {}", ("off", "root", "forceOn")),
    Option("-heuristics off", chance=0.3),
)
GLPK = (
    Option("--{}", ("first", "last", "mostf", "pcost"), chance=0.4),
    Option("--{}", ("dfs", "bfs", "bestp"), chance=0.3),
    Option("--{}", ("gomory", "mir", "cover", "clique", "cuts"), chance=0.4),
    Option("--fpump"),
)
CPSAT = (
    _seed("random_seed={}"),
    Option("linearization_level={}", (0, 2, 2), chance=0.3),
    Option("cp_model_presolve=false"),
    Option("optimize_with_core=true"),
    Option("symmetry_level={}", (0, 3)),
    Option("cp_model_probing_level=0"),
)
CLASP = (
    _seed("--seed={}"),
    Option("--configuration={}", ("frumpy", "jumpy", "tweety", "handy", "crafty", "trendy"), 0.5),
    Option("--opt-strategy={}", ("bb,inc", "bb,dec", "usc", "usc,one", "usc,pmres"), chance=0.3),
    Option("--sat-prepro={}", (0, 1, 2, 3), chance=0.3),
)
Z3 = (
    _seed("smt.random_seed={}"),
    Option("smt.arith.solver={}", (2, 6), chance=0.2),
    Option("smt.relevancy={}", (0, 1)),
    Option("smt.phase_selection={}", (0, 1, 5)),
    Option("opt.elim_01=false"),
    Option("opt.enable_sat=false"),
    Option("opt.maxsat_engine={}", ("wmax", "pd-maxres")),
)
CVC5 = (
    _seed("sat-random-seed={}"),
    Option("simplification=none"),
    Option("decision={}", ("internal", "justification"), chance=0.3),
    Option("arith-rewrite-equalities=false"),
    Option("dio-solver=false"),
)
