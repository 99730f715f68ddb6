"""Loading a model, and what can be done with one."""

import os
import threading
import time
import warnings
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from typing import Any, Literal

from esol.api import arguments
from esol.api.arguments import expect, whole_number
from esol.api.compiled import Compiled, compile_model, exact_prover
from esol.api.result import Result
from esol.api.space import Space
from esol.api.state import State
from esol.api.variable import Variable
from esol.dag.ragged import Array
from esol.data.options import ReadOptions
from esol.errors import EsolError, EsolWarning, Source
from esol.model.build import read_source
from esol.search.listing import Listing

Data = Mapping[str, Any]
File = str | os.PathLike[str]
Start = Mapping[str, Any] | File | Result
Dates = Literal["dmy", "mdy"] | None
Duplicates = Literal["first", "last"] | None


def load(
    path: File,
    data: Data | None = None,
    *,
    files: Iterable[File] = (),
    dates: Dates = None,
    duplicates: Duplicates = None,
    encoding: str | None = None,
) -> "Model":
    """Read, check and compile a model file.

    `data` overrides the data `files`, and they override the model's `data` statements and defaults. The other
    arguments say how files are read, as `--dates`, `--duplicates` and `--encoding` do.
    """
    expect("path", path, str | os.PathLike, "the path of a model file")
    started = time.perf_counter()
    options = _read_options(dates=dates, duplicates=duplicates, encoding=encoding)
    return _loaded(read_source(Path(path)), Path(path).parent, data, files, options, started)


def loads(
    text: str,
    data: Data | None = None,
    *,
    files: Iterable[File] = (),
    dates: Dates = None,
    duplicates: Duplicates = None,
    encoding: str | None = None,
) -> "Model":
    """As `load`, for a model in a string. It imports and reads files relative to the working directory."""
    expect("text", text, str, "the text of a model", "`esol.load` reads a file")
    options = _read_options(dates=dates, duplicates=duplicates, encoding=encoding)
    return _loaded(Source("<model>", text), None, data, files, options, time.perf_counter())


def _read_options(**choices: str | None) -> ReadOptions:
    for name, choice in choices.items():
        expect(name, choice, str | None, "a string")
    try:
        return ReadOptions(**choices)
    except ValueError as error:
        raise EsolError(str(error)) from None


def _loaded(
    source: Source, base: Path | None, data: Data | None, files: Iterable[File], options: ReadOptions, started: float
) -> "Model":
    expect("data", data, Mapping | None, "a dict of values by name", "data files go in `files=[...]`")
    paths = list(map(Path, arguments.several("files", files, str | os.PathLike, "a list of paths")))
    compiled = compile_model(source, base, options, started, data=data, files=paths)
    _warn(compiled.problem.warnings, 4)
    return Model(compiled)


def _warn(found: Iterable[EsolWarning], stacklevel: int = 3) -> None:
    for warning in found:
        warnings.warn(warning, stacklevel=stacklevel)


class Model:
    """A compiled model with its data. `load` and `loads` make one. It never changes, so it is its own copy."""

    def __init__(self, compiled: Compiled, identity: bytes | None = None) -> None:
        self._compiled, self._source = compiled, compiled.source
        self._problem, self._ground = compiled.problem, compiled.ground
        self._identity = identity or os.urandom(16)  # it survives pickling, so that variables still fit

    def __reduce__(self) -> tuple[Any, ...]:
        return Model, (self._compiled, self._identity)

    def __copy__(self) -> "Model":
        return self

    def __deepcopy__(self, memo: object) -> "Model":
        return self

    def solve(
        self,
        time_limit: float | None = None,
        seed: int = 0,
        *,
        steps: int | None = None,
        target: float | Decimal | None = None,
        threads: int | None = None,
        search: str = "auto",
        start: Start | None = None,
        cluster: str | None = None,
        on_solution: Callable[[Result], object] | None = None,
        pin: Start | None = None,
        near: Start | None = None,
        require: Iterable[str] = (),
        without: Iterable[str] = (),
        solutions: int | None = None,
        stop: threading.Event | None = None,
        exact: bool = False,
    ) -> Result:
        """Search for a solution, or for the best one.

        The time limit is 10 seconds, unless it or `steps` is given; `math.inf` sets none. `target` stops at an
        objective that good. `on_solution` is called with each better solution, and stops the search by returning
        something true. Ctrl-C stops it too, as does setting the event `stop` from any thread.

        `start`, `pin` and `near` are solutions, whole or in part, or files or results that hold them. The search
        begins at `start`, keeps the values in `pin`, and changes as little of `near` as it can. `require` adds
        formulas, and `without` leaves out the constraints of these names. `solutions` asks for so many different
        solutions. `exact` runs an exact solver beside the search, for bounds and proofs.
        """
        from esol.search.options import Options
        from esol.search.run import run

        expect("search", search, str, "the name of a search")
        expect("cluster", cluster, str | None, "the address of a Dask scheduler")
        callback = None if on_solution is None else arguments.callback("on_solution", on_solution)
        options = Options(
            time_limit=None if time_limit is None else arguments.seconds("time_limit", time_limit),
            steps=None if steps is None else whole_number("steps", steps),
            target=None if target is None else arguments.target(target, self._problem),
            seed=whole_number("seed", seed),
            threads=None if threads is None else whole_number("threads", threads),
            search=search,
            cluster=cluster,
            solutions=None if solutions is None else whole_number("solutions", solutions),
            exact=arguments.flag("exact", exact),
            stop=None if stop is None else arguments.event("stop", stop),
        )
        prover = exact_prover() if exact else None
        compiled = self._compiled.amended(
            arguments.several("require", require, str, "a list of formulas as text"),
            arguments.several("without", without, str, "a list of names"),
        )
        found: list[EsolWarning] = []
        begin, pins, plan = (
            None if source is None else _listing(compiled, name, source, found, lenient=name != "pin")
            for name, source in (("start", start), ("pin", pin), ("near", near))
        )
        _warn(found)
        outcome = run(
            compiled.ground,
            options,
            None if begin is None else (begin.values, begin.known),
            compiled.seconds,
            None if callback is None else lambda outcome: callback(Result(compiled.answer(outcome))),
            prover=prover,
            pins=pins,
            near=plan,
            is_brief=plan is not None and options.leaves_the_end_open,
        )
        _warn(outcome.warnings)
        return Result(compiled.answer(outcome))

    def state(self, values: Start | None = None, seed: int = 0) -> State:
        """A state with these values, in the shape of a solution. The rest are drawn at random."""
        found: list[EsolWarning] = []
        listing = _listing(self._compiled, "values", {} if values is None else values, found)
        _warn(found)
        return State(self._space, listing.values, listing.known, whole_number("seed", seed))

    def variable(self, name: str, *index: Any) -> Variable:
        """The variable `name`, or the cell `name[index]` of an array."""
        expect("name", name, str, "the name of a variable")
        return self._space.named(name, index)

    @cached_property
    def _space(self) -> Space:
        return Space(self._ground, self._identity)

    def _variable(self, number: int) -> Variable:
        return self._space.variable(number)

    @property
    def _exact(self) -> tuple[Any, Array]:
        return self._space.graph


def _listing(compiled: Compiled, name: str, source: Start, found: list[EsolWarning], lenient: bool = False) -> Listing:
    source = source.solution if isinstance(source, Result) else source
    expect(name, source, Mapping | str | os.PathLike, "a solution as a dict, or the path of one")
    return compiled.listing(source if isinstance(source, Mapping) else Path(source), found, lenient=lenient)
