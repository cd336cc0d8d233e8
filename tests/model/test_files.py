import os

import pytest

from rftfl import InputError
from rftfl.model.formats.files import write_atomically


def test_a_failed_write_leaves_the_old_file_and_no_litter(tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    file = tmp_path / "kept.txt"
    file.write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(InputError, match=r"kept\.txt: cannot write it: No space"):
        write_atomically(file, "new")
    assert [(f.name, f.read_text()) for f in tmp_path.iterdir()] == [("kept.txt", "old")]


def test_a_link_and_the_permissions_survive(tmp_path):
    file, link = tmp_path / "real.txt", tmp_path / "link.txt"
    file.touch(0o600)
    link.symlink_to(file)
    write_atomically(link, "new")
    assert (link.is_symlink(), file.read_text(), file.stat().st_mode & 0o777) == (
        True,
        "new",
        0o600,
    )
