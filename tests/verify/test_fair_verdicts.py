"""A solver is judged by what it says, and is blamed only for what it got wrong."""

import json
import shlex
import sys
from fractions import Fraction

import pytest

import rftfl
from rftfl.model.formats.solver_files.export import Export
from rftfl.verify.subjects import watch
from rftfl.verify.subjects.model_solver import ModelSolver
from rftfl.verify.subjects.program import Program
from rftfl.verify.subjects.reply import Fault, check_claims, true_cost
from rftfl.verify.subjects.solver_replies import last_words, read_reply

from other_solvers import needs


@pytest.fixture(scope="module")
def one(tmp_path_factory):
    folder = tmp_path_factory.mktemp("one")
    rftfl.generate(folder, families=["random-tree"], size=6, count=1, seed=0)
    return folder


@pytest.fixture(scope="module")
def best(one):
    return json.loads((one / "manifest.json").read_text())["instances"][0]["open"]


def mark_of(folder, **options):
    (mark,) = rftfl.grade(folder, **options).results
    return mark


def shell(script):
    return shlex.join(["sh", "-c", script])


def echo(reply):
    return f"echo {shlex.quote(json.dumps(reply))}"


@pytest.mark.parametrize(
    "script",
    [
        "say() { REPLY; exit 1; }; trap say TERM; sleep 100",
        "say() { REPLY; exit 130; }; trap say INT; sleep 100 & wait",
        "REPLY; printf '{\"open\": ['; exec sleep 100",
    ],
)
def test_a_program_that_is_stopped_at_the_limit_keeps_its_set(one, best, script):
    command = shell(script.replace("REPLY", echo({"open": best})))
    grades = rftfl.grade(one, command=command, time_limit=0.5)
    assert (grades.solved, grades.proved, grades.results[0].detail) == (1, 0, "time limit")
    assert grades.par2 == 0.5


def test_a_persistent_program_is_asked_too(one, best):
    say = f"say() {{ {echo({'open': best})}; }}; trap say TERM"
    command = shell(f"{say}; read line; {echo({'open': ['a', 'b']})}; sleep 100")
    mark = mark_of(one, command=command, persistent=True, time_limit=0.3)
    assert (mark.verdict, mark.detail) == ("solved", "time limit")


def until_interrupted(graph):
    import time

    try:
        time.sleep(100)
    except KeyboardInterrupt:
        return list(graph)


def asleep(graph):
    import time

    time.sleep(100)


def greedy_for_memory(graph):
    import time

    held = bytearray(b"x" * 400 * 2**20)
    time.sleep(100)
    return held


def test_a_function_is_interrupted_and_may_return_its_best(one):
    mark = mark_of(one, solver=until_interrupted, time_limit=0.3)
    assert (mark.verdict, mark.ratio > 1) == ("unknown", True)
    assert mark.detail.startswith("time limit: off by")
    mark = mark_of(one, solver=asleep, time_limit=0.3)
    assert (mark.verdict, mark.detail) == ("unknown", "hang: no answer in 0.3 s")


@pytest.mark.slow
def test_a_program_that_will_not_stop_is_killed(one):
    mark = mark_of(one, command=shell("trap : TERM; while :; do sleep 1; done"), time_limit=0.3)
    assert (mark.verdict, mark.cost) == ("unknown", None)
    assert mark.seconds >= watch.SECONDS_TO_STOP


HOG = shlex.join([sys.executable, "-c", "import time; x = b'x' * 400 * 2**20; time.sleep(100)"])


@pytest.mark.parametrize(
    "subject",
    [
        {"command": shell(f"{HOG}; true")},
        {"command": f"{HOG} {{mps}}"},
        {"command": HOG, "persistent": True},
        pytest.param({"solver": greedy_for_memory}, marks=pytest.mark.slow),
    ],
)
def test_the_memory_limit_holds_for_every_subject(one, subject):
    mark = mark_of(one, **subject, memory_limit=300)
    assert (mark.verdict, mark.detail) == ("unknown", "memory: it took more than 300 MB")


def test_fuzz_holds_the_memory_limit_and_passes_it_on_to_a_replay(one):
    report = rftfl.fuzz(command=HOG, memory_limit=100, replay=[one / "i0001.json"])
    assert [finding.kind for finding in report.failures] == ["memory"]
    assert "--memory-limit 100" in report.subject


def test_a_reply_counts_before_the_exit_status(one, best):
    assert mark_of(one, command=shell(f"{echo({'open': best})}; exit 3")).verdict == "solved"
    assert mark_of(one, command=shell("exit 3")).verdict == "crashed"
    assert mark_of(one, command="timeout 0.1 sleep 100").verdict == "unknown"


def test_a_function_is_not_charged_for_loading(one, tmp_path):
    (tmp_path / "slow.py").write_text("import time\ntime.sleep(0.6)\ndef solve(g): return list(g)")
    assert mark_of(one, solver=f"{tmp_path / 'slow.py'}:solve").seconds < 0.3


@pytest.mark.slow
@pytest.mark.parametrize("name", ["highs", "scip", pytest.param("cbc", marks=needs("cbc"))])
def test_a_known_solver_gives_its_best_set_at_the_limit(tmp_path, name):
    rftfl.generate(tmp_path, preset="narrow", families=["planted"], count=1)
    mark = mark_of(tmp_path, with_=name, time_limit=10)
    assert (mark.verdict, mark.ratio > 1) == ("unknown", True)
    assert mark.detail.startswith("time limit: off by")


HIGHS = (
    "import highspy, sys; h = highspy.Highs(); h.readModel(sys.argv[1]); h.run(); "
    "h.writeSolution(sys.argv[2], int(sys.argv[3]))"
)


@pytest.mark.parametrize(
    "command",
    [
        pytest.param("glpsol --freemps {mps} -w {solution}", marks=needs("glpsol")),
        pytest.param("glpsol --lp {lp} -w {solution}", marks=needs("glpsol")),
        pytest.param(shell("lp_solve -fmps {mps} -S4 > {solution}"), marks=needs("lp_solve")),
        *(
            shlex.join([sys.executable, "-c", HIGHS, "{lp}", "{solution}", style])
            for style in "1234"
        ),
    ],
)
def test_each_kind_of_solution_file_is_read(one, command):
    mark = mark_of(one, command=command)
    assert (mark.verdict, mark.detail) == ("solved", "proved")


def test_glpks_columns_are_in_the_order_of_the_model():
    solution = "s mip 1 3 f 7\ni 1 2\nj 1 1\nj 2 0\nj 3 7\ne o f\n"
    said = read_reply(
        "lp", "", solution, "\\ x1..x2\nMinimize\n x3 + x1\nSubject To\n x1 + x2 >= 1"
    )
    assert (said.status, said.solution(3), said.objective) == ("feasible", [0, 7, 1], 7)


@pytest.mark.parametrize(
    ("kind", "output", "solution"),
    [
        ("wcnf", "o 3\ns SATISFIABLE\nv 0100\n", ""),
        ("wcnf", "o 3\nv -1 2 -3 0\n", ""),
        ("cnf", "", "SAT\n-1 2 0\n"),
        ("mps", "", "Objective 9\nx1 1\nx2 1\nObjective 5\nx1 0\nx2 1\nObjective 4\nx1 1\n"),
    ],
)
def test_the_last_words_of_a_solver_give_its_last_whole_set(kind, output, solution):
    said = last_words(kind, output, solution, "")
    assert (said.status, said.solution(2)) == ("feasible", [0, 1])


# Opening a and b costs 2,000,000,001, and a and c cost 500 more.
DEAR = rftfl.Instance("abc", (1, 0, 0), (10**9, 10**9, 10**9 + 500), [(0, 1, 1), (0, 2, 1)])
OPTIMUM = 2 * 10**9 + 1


def verdict_on(tmp_path, heading, sites, options=""):
    """A reply with these values for the sites, and for the rest the least that meets each row."""
    model = Export(DEAR).model("mps")
    values = [*map(Fraction, sites), *[0] * (len(model.columns) - 3)]
    for row in model.rows[1:]:
        values[next(iter(row.terms))] += round(row.shortfall(values))
    objective = float(sum(a * values[j] for j, a in model.objective.items()))
    lines = (f"x{j} {float(x)!r}\n" for j, x in enumerate(values, 1))
    (tmp_path / "said").write_text(heading.format(objective) + "\n" + "".join(lines))
    command = shell(f"cp {tmp_path / 'said'} {{solution}} # {{mps}} {options}")
    try:
        reply = ModelSolver(Program(command)).ask(DEAR, 30)
        check_claims(reply, true_cost(DEAR, reply), OPTIMUM)
    except Fault as fault:
        return fault.kind, fault.detail
    return None, ""


CBC, OF_HIGHS = "Optimal - objective value {}", "Model status\nOptimal\nObjective {}"


@pytest.mark.parametrize(
    ("heading", "sites", "options", "kind"),
    [
        (CBC, (1, 0, 1), "", "not-optimal"),
        (CBC, (1, 0, "0.9999995"), "", "imprecise"),
        (CBC, (1, 0, "0.9999999"), "", "not-optimal"),
        (CBC, (1, 0, 1), "-ratioGap 0.01", "imprecise"),
        (OF_HIGHS, (1, 0, 1), "", "imprecise"),
        (OF_HIGHS, (1, 0, 1), "mip_rel_gap=1e-8", "not-optimal"),
    ],
)
def test_only_its_gap_and_its_own_violations_excuse_it(tmp_path, heading, sites, options, kind):
    found, detail = verdict_on(tmp_path, heading, sites, options)
    assert (found, "off by 500 (" in detail) == (kind, True)


@pytest.mark.parametrize(("claim", "kind"), [("{}", None), (OPTIMUM - 10**5, "mispriced")])
def test_a_right_set_with_a_false_objective_is_wrong(tmp_path, claim, kind):
    assert verdict_on(tmp_path, CBC.format(claim), (1, 1, 0))[0] == kind
