"""The files that `solve` writes: the solution, as it improves, and the report."""

import json
import os
import time
from argparse import Namespace
from contextlib import suppress
from pathlib import Path

from esol.api.model import Model
from esol.api.result import Result
from esol.data.solutions import solution_to_csv, write_atomically
from esol.data.sources import TABLES
from esol.errors import EsolError, Place
from esol.model.data_interface import DataFile
from esol.model.sources import read_statements
from esol.render.documents import result_document

_SHORTEST_PAUSE = 0.2  # seconds between two writes
_SEARCH_FOR_A_WRITE = 10  # the pause is at least this many times as long as the last write took


def refuse_unwritable(arguments: Namespace, model: Model) -> None:
    """Find out before the search, so that none is wasted."""
    output, report = arguments.output, arguments.report
    if output and output.suffix.lower() in {*TABLES, ".xls", ".ods", ".html"} - {".csv"}:
        hint = "name a .csv file, which spreadsheets open, or a .json file; --report writes HTML"
        raise EsolError(f"a solution cannot be written as {output.suffix}", Place(str(output)), hint)
    if output and report and os.path.realpath(output) == os.path.realpath(report):
        raise EsolError("-o and --report name the same file", Place(str(output)))
    for path in filter(None, (output, report)):
        if obstacle := _obstacle(path, arguments, model):
            raise EsolError(f"cannot write {path}: {obstacle}", Place(str(path)))


def _obstacle(path: Path, arguments: Namespace, model: Model) -> str:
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


def _inputs(arguments: Namespace, model: Model) -> set[Path]:
    statements = read_statements(model._source, arguments.model.parent)
    named = {one.path if isinstance(one, DataFile) else Path(one.span.source.name) for one in statements}
    return {arguments.model, *arguments.data, *named}


def _is_stream(path: Path) -> bool:
    return os.path.exists(path) and not os.path.isfile(path)


class SolutionFile:
    """The `-o` file. Solutions may come faster than they can be written, so it skips to the latest."""

    def __init__(self, path: Path) -> None:
        self._path, self._is_stream = path, _is_stream(path)
        self._waiting: Result | None = None
        self._due = 0.0

    def offer(self, result: Result) -> None:
        self._waiting = None if self._is_stream else result  # a pipe takes only the final one
        self.catch_up()

    def catch_up(self) -> None:
        started = time.monotonic()
        if self._waiting is None or started < self._due:
            return
        with suppress(EsolError):  # the search goes on; if the last write fails too, that one is reported
            self.write(self._waiting)
        self._waiting, now = None, time.monotonic()
        self._due = now + max(_SHORTEST_PAUSE, _SEARCH_FOR_A_WRITE * (now - started))

    def write(self, result: Result) -> None:
        if self._path.suffix.lower() == ".csv":
            text = solution_to_csv(result._ground.problem, result._assignment)
        else:
            text = json.dumps(result_document(result._ground, result._outcome, result._assignment)) + "\n"
        write_atomically(self._path, text)
