import json
from html.parser import HTMLParser

import pytest

from commands import EXAMPLES, run


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.links, self.text = [], [], ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.links += [value for name, value in attributes if name in ("src", "href")]

    def handle_data(self, data):
        self.text += data


@pytest.mark.slow
def test_the_report_stands_alone_and_keeps_users_labels_as_text(tmp_path):
    label = "<script>alert(1)</script> {{ 7 * 7 }}"
    (tmp_path / "own.jsonl").write_text(json.dumps({"items": [1, 2, 3], "name": label}))
    small = ("--max-items", 1, "--max-value", 2, "--samples", 0, "--jobs", 1, "--seed", 5)
    own = (EXAMPLES / "subset-sum.txt", "balanced-partition", tmp_path / "own.jsonl")
    ran = run("reproduce", "--out", tmp_path, *small, *own, "--json")
    assert (ran.status, ran.json["ok"]) == (0, True)
    assert json.loads((tmp_path / "report.json").read_text()) == ran.json
    assert [own["target_answer"] for own in ran.json["own_results"]] == ["yes", "yes", "no", "no"]

    page = Page((tmp_path / "report.html").read_text())
    assert all(link.startswith(("data:", "#")) for link in page.links)
    assert ("script" not in page.tags, page.tags.count("img")) == (True, 6)
    statements = [claim["statement"] for claim in ran.json["claims"]]
    for expected in (label, "--seed 5", "2593/216", "kernel did not check", *statements):
        assert expected in page.text
