"""Functions that child processes must be able to import."""

import os
import time
from pathlib import Path


def count_then_hang():
    yield os.getpid()
    time.sleep(600)


def square(number):
    return number * number


def die_once(marker):
    if not Path(marker).exists():
        Path(marker).touch()
        os._exit(9)
    return "survived"
