"""Runs the examples of the README and of each page in docs/, in order, in a folder that holds a copy of models/.

An `esol` block must load, a `python` block must run, and an `sh` block must succeed. A `text` block just after one of
the last two is its output: each line must be printed, in order, and `...` stands for anything. What a search prints
varies, so there only the quoted lines of the model are checked. These lines may stand before a block:

    <!-- file: NAME -->          save the block under this name first
    <!-- exit: 1 -->             the status that it must end with
    <!-- needs: PROGRAM -->      skip it where the program is absent
    <!-- run by: tests/PATH -->  that test file runs it instead
    <!-- output: exact -->       check this output although it comes from a search
    <!-- output: varies -->      do not check it
"""

import contextlib
import io
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import esol
from tests.docs.pages import blocks_of

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
SEARCHES = re.compile(r"\bsolve\b|\bminizinc |\bfzn-esol\b|\bverify\b")
HANG_SECONDS = 120


class Reader:
    """Follows one page in the working directory."""

    def __init__(self):
        self.namespace, self.absent = {"__name__": "__main__"}, set()
        self.example, self.printed = None, ""

    def follow(self, page):
        for block in blocks_of(page):
            example, self.example = self.example, None
            missing = {program for program in block.marks.get("needs", "").split() if not shutil.which(program)}
            self.absent |= missing
            if "run by" in block.marks:
                assert (ROOT / block.marks["run by"]).is_file(), f"line {block.line}: no such test file"
            elif block.language == "text" and "file" not in block.marks:
                if example and block.follows_closely:
                    self.compare(example, block)
            elif not missing:
                self.run(block)

    def run(self, block):
        if name := block.marks.get("file"):
            Path(name).parent.mkdir(parents=True, exist_ok=True)
            Path(name).write_text(block.text, encoding="utf-8")
        if block.language == "esol":
            esol.load(name) if name else esol.loads(block.text)
        elif block.language == "python":
            with contextlib.redirect_stdout(io.StringIO()) as printed:
                exec(compile("\n" * block.line + block.text, "the page", "exec"), self.namespace)
            self.example, self.printed = block, printed.getvalue()
        elif block.language == "sh":
            streams = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
            done = subprocess.run(["sh", "-ec", block.text], **streams, encoding="utf-8", timeout=HANG_SECONDS)
            assert done.returncode == int(block.marks.get("exit", 0)), f"line {block.line}:\n{block.text}{done.stdout}"
            self.example, self.printed = block, done.stdout

    def compare(self, example, shown):
        how = shown.marks.get("output", "quotes" if SEARCHES.search(example.text) else "exact")
        assert how in ("exact", "quotes", "varies"), f"line {shown.line}: output is `exact` or `varies`"
        if how == "exact":
            printed = map(str.rstrip, self.printed.splitlines())
            for line in filter(None, map(str.rstrip, shown.text.splitlines())):
                pattern = re.compile(".*".join(map(re.escape, line.split("..."))))
                found = line.strip() == "..." or any(map(pattern.fullmatch, printed))
                assert found, f"line {shown.line}: {line!r} is not printed, or not in this order:\n{self.printed}"
        elif how == "quotes":
            models = [path.read_text(encoding="utf-8").splitlines() for path in Path().rglob("*.esol")]
            for number, line in re.findall(r"^ +(\d+) \| (.*\S)", shown.text, re.M):
                start = line.removesuffix("...").rstrip()
                quoted = (text for lines in models for text in lines[int(number) - 1 : int(number)])
                assert any(text.startswith(start) for text in quoted), f"line {shown.line}: no model has {line!r} there"


@pytest.fixture
def reader(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "models", tmp_path / "work" / "models")
    (tmp_path / "home").mkdir()
    monkeypatch.chdir(tmp_path / "work")
    monkeypatch.setenv("HOME", str(tmp_path / "home"))
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent), prepend=os.pathsep)
    monkeypatch.setenv("PYTHONUTF8", "1")
    return Reader()


@pytest.mark.filterwarnings("ignore::esol.EsolWarning")  # an example of one statement uses nothing it declares
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_page(page, reader):
    reader.follow(page.read_text(encoding="utf-8"))
    if reader.absent:
        pytest.skip(f"some examples need {', '.join(sorted(reader.absent))}; the others passed")


@pytest.mark.parametrize(
    "page",
    [
        "```sh\nfalse\ntrue\n```",
        "<!-- exit: 1 -->\n```sh\ntrue\n```",
        "<!-- exits: 0 -->\n```sh\ntrue\n```",
        "<!-- run by: tests/nowhere.py -->\n```sh\ntrue\n```",
        "```esol\nfind x in\n```",
        "```python\nx = 1\n```\n```python\nassert x == 2\n```",
        "```sh\necho a; echo b\n```\nprints:\n```text\nb\na\n```",
        "```sh\necho solve\n```\n```text\n  3 | require nothing\n```",
    ],
)
def test_wrong_page_is_caught(page, reader):
    with pytest.raises((AssertionError, esol.EsolError)):
        reader.follow(page)
