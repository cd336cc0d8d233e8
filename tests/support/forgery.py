"""Tiny benchmark sets, and the means to change one as a careful forger would."""

import hashlib
import json
import lzma
from dataclasses import replace
from unittest import mock

import rftfl
from rftfl.model.formats.graphs import read_instance
from rftfl.model.formats.solver_files.export import Export
from rftfl.reductions.sources import families
from rftfl.verify.sets.labelling import GROUNDS

FORMATS = ["smt2", "lp", "mps", "opb"]
_SPIDER = {"variant": "unit-length", "size": 2, "bits": 4}
_SYSTEM = {"preset": "narrow", "alpha": 2, "size": 3}
KINDS = {
    "witness": {"families": ["planted"], **_SPIDER},
    "source-solver": {"families": ["near-miss"], **_SPIDER},
    "residues": {"families": ["near-miss"], **_SPIDER},
    "tree-solver": {"families": ["random-tree"], "size": 5},
    "certificate": {"families": ["random-graph"], "size": 5},
    "system-yes": {"families": ["planted"], **_SYSTEM},
    "system-no": {"families": ["near-miss"], **_SYSTEM},
}


def true_files(folder, kind, count=1):
    # With no tries at solving, a near miss rests on residues at any size.
    with mock.patch.object(families, "_TRIES", 0 if kind == "residues" else 20):
        rftfl.generate(folder, **KINDS[kind], count=count, formats=FORMATS)
    for file in folder.glob("*.cert"):  # As text, so that its numbers can be changed.
        packed, manifest = file.read_bytes(), folder / "manifest.json"
        file.write_bytes(text := lzma.decompress(packed))
        old, new = (hashlib.sha256(content).hexdigest() for content in (packed, text))
        manifest.write_text(manifest.read_text().replace(old, new))
    return {file.name: file.read_text() for file in folder.iterdir()}


class Forgery:
    """A copy of a set's `files`. `record` is the first of its instances, i0001."""

    def __init__(self, folder, files):
        self.folder = folder
        folder.mkdir(exist_ok=True)
        for file in folder.iterdir():
            file.unlink()
        for name, text in files.items():
            (folder / name).write_text(text)
        self.manifest = json.loads(files["manifest.json"])
        self.plan, self.record = self.manifest["plan"], self.manifest["instances"][0]

    @property
    def tree(self):
        return read_instance(self.folder / "i0001.json")

    def text(self, name):
        return (self.folder / name).read_text()

    def put(self, name, text):
        (self.folder / name).write_text(text)
        if name.startswith("i0001."):
            self.record["checksums"][name] = hashlib.sha256(text.encode()).hexdigest()

    def drop(self, *names):
        for name in names:
            (self.folder / name).unlink()
            self.record["checksums"].pop(name, None)

    def set(self, **fields):
        """Change the record, and make all that merely repeats it agree."""
        self.record.update(fields)
        if "basis" in fields:
            self.record["grounds"] = GROUNDS[fields["basis"]]
        self.put("answers.solu", f"=opt=  i0001  {self.record['optimum']}\n")
        export = Export(self.tree, self.record["answer"], self.record.get("failures"))
        for kind in FORMATS:
            self.put(f"i0001.{kind}", export.text(kind))
        self.put("i0001.map", export.variable_map())

    def change_tree(self, **changes):
        rftfl.write(replace(self.tree, **changes), self.folder / "i0001.json")
        self.put("i0001.json", self.text("i0001.json"))
        self.set()

    def claim_a_worse_set(self):
        """A false optimum, with which every other field and file agrees."""
        tree, record = self.tree, self.record
        facilities = tree.nodes
        if "source" in record:
            given = record["source"]
            source = (rftfl.Equations if "rows" in given else rftfl.Source).from_json(given)
            reduction = rftfl.reduction_for(record["variant"], integer=True)
            places = reduction.instance(source).indices(reduction.forward(source, []))
            facilities = tree.names(record["positions"][v] for v in places)
            record.update(subset=[], miss=source.miss_of([]))
        cost = rftfl.cost(tree, facilities).cost
        assert cost > max(record["optimum"], tree.budget)
        self.set(open=list(facilities), optimum=cost, answer="no")

    def saved(self):
        (self.folder / "manifest.json").write_text(json.dumps(self.manifest))
        return self.folder

    def problems(self):
        return list(rftfl.audit(self.saved()).problems)
