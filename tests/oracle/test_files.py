import os

import pytest

from whp.errors import UsageError
from whp.output.files import replace_file


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    (path := tmp_path / "out.json").write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(UsageError, match="No space left"):
        replace_file(path, "new")
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("out.json", "old")]


def test_a_link_is_followed_and_kept(tmp_path):
    (link := tmp_path / "link").symlink_to("real")
    replace_file(link, "new")
    assert link.is_symlink()
    assert (tmp_path / "real").read_text() == "new"
