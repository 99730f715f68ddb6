"""A cached module is used only when nothing that went into it has changed."""

from pathlib import Path

import pytest

from esol._build import _Cache


@pytest.fixture(autouse=True)
def stored(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("ESOL_BUILD_CACHE", raising=False)
    Path("esol").mkdir()
    for name in ("a.py", "a.pxd", "b.py", "b.pxd", "enums.pxi"):
        Path("esol", name).write_text(name)
    build()


def build():
    cache = _Cache("")
    cache.store(cache.entry("esol.a"), "esol/a.py")


def is_cached(checks=""):
    return _Cache(checks).entry("esol.a").exists()


@pytest.mark.parametrize(("name", "is_kept"), [("a.py", False), ("b.pxd", False), ("enums.pxi", False), ("b.py", True)])
def test_a_changed_file(name, is_kept):
    Path("esol", name).write_text("changed")
    assert is_cached() == is_kept


def test_a_missing_interface():
    Path("esol", "b.pxd").unlink()
    assert not is_cached()


def test_other_checks_or_flags(monkeypatch):
    assert not is_cached("bounds")
    monkeypatch.setenv("CFLAGS", "-DANOTHER")
    assert not is_cached()


def test_only_the_latest_build_is_kept():
    Path("esol", "a.py").write_text("changed")
    build()
    assert [path.read_text() for path in Path("build").rglob("esol.a-*")] == ["changed"]
