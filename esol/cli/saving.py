"""The files that `solve` writes: the solution, as it improves, and the report."""

import json
import os
import re
import time
from argparse import Namespace
from contextlib import suppress
from itertools import count
from pathlib import Path

from esol.api.compiled import Compiled
from esol.cli.streams import json_text, tell
from esol.data.formats.files import write_atomically
from esol.data.sources import TABLES
from esol.errors import EsolError, Place
from esol.model.data_interface import DataFile
from esol.model.sources import read_statements
from esol.render.answer import Answer
from esol.render.documents import result_document
from esol.words import printable

_SHORTEST_PAUSE = 0.2  # seconds between two writes
_SEARCH_FOR_A_WRITE = 10  # the pause is at least this many times as long as the last write took
_FAILURES = ("unsolved", "infeasible")
_HEAD_OF_A_REPORT = 4096  # bytes, which hold its title


def refuse_unwritable(arguments: Namespace, model: Compiled) -> None:
    """Find out before the search, so that none is wasted."""
    output, report = arguments.output, arguments.report
    if output and output.suffix.lower() in {*TABLES, ".xls", ".ods", ".html"} - {".csv", ".xlsx"}:
        hint = "name a .xlsx, .csv or .json file; --report writes HTML"
        raise EsolError(f"a solution cannot be written as {output.suffix}", Place(str(output)), hint)
    if output and report and os.path.realpath(output) == os.path.realpath(report):
        raise EsolError("-o and --report name the same file", Place(str(output)))
    for path in filter(None, (output, report)):
        if obstacle := _obstacle(path, arguments, model):
            raise EsolError(f"cannot write {path}: {obstacle}", Place(str(path)))


def _obstacle(path: Path, arguments: Namespace, model: Compiled) -> str:
    if os.path.isdir(path):
        return "it is a folder"
    if os.path.exists(path) and not os.access(path, os.W_OK):
        return "it is read-only"
    if _is_stream(path):
        return ""
    if os.path.exists(path) and any(path.samefile(read) for read in _inputs(arguments, model) if os.path.exists(read)):
        return "it is a part of the model or its data"
    trial = Path(os.path.realpath(path))
    trial = trial.with_name(f".esol-{os.urandom(6).hex()}.tmp") if os.path.exists(trial) else trial
    try:
        trial.touch(exist_ok=False)
        trial.unlink()
    except OSError as error:
        return "its folder does not exist" if isinstance(error, FileNotFoundError) else str(error.strerror)
    return ""


def _inputs(arguments: Namespace, model: Compiled) -> set[Path]:
    statements = read_statements(model.source, arguments.model.parent)
    named = {one.path if isinstance(one, DataFile) else Path(one.span.source.name) for one in statements}
    return {arguments.model, *arguments.data, *named}


def _is_stream(path: Path) -> bool:
    return os.path.exists(path) and not os.path.isfile(path)


def destination(path: Path, answer: Answer) -> Path:
    """A run with no solution never replaces a file that may hold one. Its best attempt goes beside that file."""
    if answer.checked.feasible or not _may_hold_a_solution(path):
        return path
    names = (path.with_name(f"{path.stem}.attempt{number or ''}{path.suffix}") for number in count())
    # A table of this name is taken for an earlier attempt, or each failed run would leave one more.
    return next(name for name in names if path.suffix.lower() in TABLES or not _may_hold_a_solution(name))


def _may_hold_a_solution(path: Path) -> bool:
    """Only a file that says it holds a failure is known not to. A table does not say, and today's data cannot tell."""
    try:
        if not path.is_file() or not (content := path.read_bytes()):
            return False
        if title := re.search(rb"<title>[^<]*: (\w+)</title>", content[:_HEAD_OF_A_REPORT]):
            return title[1].decode() not in _FAILURES
        document = json.loads(content)
    except (OSError, ValueError, RecursionError):
        return True
    return not (isinstance(document, dict) and "solution" in document and document.get("status") in _FAILURES)


def save(path: Path, answer: Answer, content: str | bytes, what: str) -> None:
    """`what` names the content of a failure."""
    write_atomically(beside := destination(path, answer), content)
    if beside != path:
        tell(f"{printable(str(path))} is left as it was. {what} is in {printable(str(beside))}.")


class SolutionFile:
    """The `-o` file. Solutions may come faster than they can be written, so it skips to the latest."""

    def __init__(self, path: Path) -> None:
        self._path, self._is_stream = path, _is_stream(path)
        self._waiting: Answer | None = None
        self._due = 0.0

    def offer(self, answer: Answer) -> None:
        self._waiting = None if self._is_stream else answer  # a pipe takes only the final one
        self.catch_up()

    def catch_up(self) -> None:
        started = time.monotonic()
        if self._waiting is None or started < self._due:
            return
        with suppress(EsolError):  # the search goes on; if the last write fails too, that one is reported
            self.write(self._waiting)
        self._waiting, now = None, time.monotonic()
        self._due = now + max(_SHORTEST_PAUSE, _SEARCH_FOR_A_WRITE * (now - started))

    def write(self, answer: Answer) -> None:
        save(self._path, answer, self._content(answer), "The best attempt")

    def _content(self, answer: Answer) -> str | bytes:
        suffix = self._path.suffix.lower()
        if suffix == ".csv":
            from esol.data.solutions import solution_to_csv

            return solution_to_csv(answer.problem, answer.assignment)
        if suffix == ".xlsx":
            from esol.render.workbook import solution_workbook

            return solution_workbook(answer.problem, answer.assignment, answer.shown)
        return json_text(result_document(answer)) + "\n"
