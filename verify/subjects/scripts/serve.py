"""python serve.py SCRIPT

Calls the script's `main` for each line of JSON on standard input, so that it is loaded only once.
The calls are made in a child, which is replaced at little cost when it crashes or overruns.
"""

import ctypes
import itertools
import json
import os
import runpy
import signal
import sys
import traceback
from typing import Any, TextIO

# A library that leaks memory does not get far in this many.
CALLS_A_CHILD = 1000
RETIRED = 75
M_TRIM_THRESHOLD, M_MMAP_THRESHOLD = -1, -3


def serve(main: Any, replies: TextIO) -> int:
    libc, calls = ctypes.CDLL(None), 0
    if hasattr(libc, "mallopt"):  # Or an old Z3 spends 10 ms a call on getting its memory anew.
        libc.mallopt(M_TRIM_THRESHOLD, 2**26)
        libc.mallopt(M_MMAP_THRESHOLD, 2**25)
    for line in itertools.islice(sys.stdin, CALLS_A_CHILD):
        request, status, calls = json.loads(line), 0, calls + 1
        if request:
            for descriptor, path in enumerate(request["outputs"], 1):
                with open(path, "w") as file:
                    os.dup2(file.fileno(), descriptor)
            signal.setitimer(signal.ITIMER_PROF, request["seconds"])
            try:
                main(*request["arguments"])
            except Exception:
                traceback.print_exc()
                status = 1
            signal.setitimer(signal.ITIMER_PROF, 0)
            sys.stdout.flush()
            libc.fflush(None)
        print(json.dumps({"status": status}), file=replies, flush=True)
    return RETIRED if calls == CALLS_A_CHILD else 0


if __name__ == "__main__":
    replies, main = os.fdopen(os.dup(1), "w"), runpy.run_path(sys.argv[1])["main"]
    while True:
        if not os.fork():
            os._exit(serve(main, replies))
        if not (ended := os.wait()[1]):
            break
        status = -os.WTERMSIG(ended) if os.WIFSIGNALED(ended) else os.WEXITSTATUS(ended)
        if status != RETIRED:
            print(json.dumps({"status": status}), file=replies, flush=True)
