"""Published instances. They are not part of the project, so their tests skip without them."""

import json
import os
from pathlib import Path

import pytest

DATA = Path(os.environ.get("RFTFL_DATA", Path(__file__).parents[3] / "shared" / "data"))
MALAPERT = DATA / "malapert_partition" / "partdata.jsonl"

needs_data = pytest.mark.skipif(not DATA.is_dir(), reason="RFTFL_DATA names no folder")


def malapert_records():
    return [json.loads(line) for line in MALAPERT.read_text().splitlines()]
