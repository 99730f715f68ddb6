"""Reads the model, the data and the solution that a command names."""

import os
import time
from argparse import Namespace
from pathlib import Path

from esol.api.model import Model
from esol.cli.streams import complain
from esol.data.solutions import read_solution
from esol.errors import EsolError, Place, Source
from esol.grounding.recheck import Checked, recheck
from esol.model.build import read_source
from esol.syntax.hints import did_you_mean

_DATA_SUFFIXES = (".csv", ".tsv", ".xlsx", ".json", ".col", ".clq")


def load_model(arguments: Namespace) -> Model:
    started, path = time.perf_counter(), arguments.model
    return Model(_read_model(path), path.parent, data_files=arguments.data, defines=arguments.defines, started=started)


def read_whole_solution(model: Model, path: Path) -> Checked:
    point, _ = model._ground.layout.point(read_solution(model._problem, path, whole=True))
    return recheck(model._ground, point)


def show_warnings(model: Model) -> None:
    for warning in model._problem.warnings:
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
