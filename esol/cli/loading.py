"""Reads the model, the data and the solution that a command names."""

import os
import time
from argparse import Namespace
from pathlib import Path
from typing import Any

from esol.api.compiled import Compiled, compile_model
from esol.cli.streams import complain
from esol.data.options import ReadOptions
from esol.errors import EsolError, Place, Source
from esol.model.build import read_source
from esol.syntax.hints import did_you_mean

_DATA_SUFFIXES = (".csv", ".tsv", ".xlsx", ".json", ".col", ".clq")


def load_model(arguments: Namespace) -> Compiled:
    started, path = time.perf_counter(), arguments.model
    options = ReadOptions(arguments.encoding, arguments.dates, arguments.duplicates)
    what_ifs: dict[str, Any] = {name: getattr(arguments, name, ()) for name in ("require", "without")}
    source, files, defines = _read_model(path), arguments.data, arguments.defines
    return compile_model(source, path.parent, options, started, files=files, defines=defines, **what_ifs)


def show_warnings(model: Compiled) -> None:
    for warning in model.problem.warnings:
        complain(warning)


def _read_model(path: Path) -> Source:
    if path.suffix.lower() in _DATA_SUFFIXES:
        raise EsolError("this is data, and not a model", Place(str(path)), "the model comes first, then its data")
    try:
        return read_source(path)
    except EsolError as error:
        if os.path.lexists(path):
            raise
        raise EsolError(error.message, error.place, _what_was_meant(path)) from None


def _what_was_meant(path: Path) -> str:
    from esol.cli.new import examples

    try:
        nearby = [str(other) for other in path.parent.glob("*.esol")]
    except (OSError, ValueError):
        nearby = []
    if f"{path}.esol" in nearby:
        return f"did you mean `{path}.esol`?"
    if path.stem in examples():
        return f"`esol new {path.stem}` copies the example of that name into this folder"
    return did_you_mean(str(path), nearby) or "`esol new` lists examples to start from"
