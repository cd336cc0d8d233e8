import shlex
import sys

import networkx as nx
import psutil
import pytest

import rftfl
from rftfl.verify.subjects.program import Program
from rftfl.verify.subjects.reply import Fault

from commands import EXAMPLES

EDGE = rftfl.from_networkx(nx.path_graph(2))


def python(code, *arguments):
    return Program(shlex.join([sys.executable, "-c", code, *map(str, arguments)]))


def test_the_example_program_passes():
    command = shlex.join([sys.executable, str(EXAMPLES / "my_solver.py"), "{}"])
    assert rftfl.fuzz(command=command, ratio=1, examples=10, max_nodes=6).ok


def test_the_instance_is_also_on_standard_input_and_a_log_may_come_first():
    code = "import json, sys; n = json.load(sys.stdin)['nodes']; print('thinking');"
    code += "print(json.dumps({'open': [v['id'] for v in n], 'cost': 3.0}))"
    reply = python(code).ask(EDGE, 30)
    assert (reply.open, reply.cost) == ((0, 1), 3)


def test_no_shell_reads_the_command(tmp_path):
    with pytest.raises(Fault, match="expected a JSON object"):
        Program(f"echo {{}} ; touch {tmp_path}/made $(touch {tmp_path}/made)").ask(EDGE, 30)
    assert not (tmp_path / "made").exists()


@pytest.mark.parametrize(
    ("code", "kind", "detail"),
    [
        ("raise SystemExit('out of cheese')", "crash", "exit status 1: out of cheese"),
        ("print('[0, 1]')", "unreadable", "expected a JSON object"),
        ('print(\'{"open": "01"}\')', "unreadable", "list of nodes"),
        ('print(\'{"open": [], "cost": NaN}\')', "unreadable", "cost"),
        ('print(\'{"open": [], "status": "great"}\')', "unreadable", "status"),
        ("while True: print('x' * 10**6)", "unreadable", "MB of output"),
    ],
)
def test_misbehaviour_is_a_finding(code, kind, detail):
    with pytest.raises(Fault) as caught:
        python(code).ask(EDGE, 30)
    assert caught.value.kind == kind
    assert detail in caught.value.detail


@pytest.mark.parametrize("own_session", [False, True])
def test_a_hang_ends_the_program_and_its_children(tmp_path, own_session):
    code = "import subprocess as s, sys, time;"
    code += f"child = s.Popen(['sleep', '600'], start_new_session={own_session});"
    code += "print(child.pid, file=open(sys.argv[1], 'w'), flush=True); time.sleep(600)"
    with pytest.raises(Fault, match="hang"):
        python(code, tmp_path / "pid").ask(EDGE, 2)
    pid = int((tmp_path / "pid").read_text())
    children = [process for process in psutil.process_iter() if process.pid == pid]
    _, left = psutil.wait_procs(children, timeout=2)
    assert all(process.status() == psutil.STATUS_ZOMBIE for process in left)
