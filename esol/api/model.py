"""Loading a model, and what can be done with one."""

import os
import time
import warnings
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from esol.api.arguments import expect, seconds, whole_number
from esol.api.result import Result
from esol.api.variable import Variable
from esol.dag.ragged import Array
from esol.data import DataSet
from esol.data.solutions import read_solution
from esol.errors import EsolError, Source
from esol.grounding.grounder import Grounder
from esol.grounding.model import ground_model
from esol.grounding.programs import model_program
from esol.kernel.engine.graph import Graph
from esol.model.build import build_problem, read_source
from esol.model.core import Expr
from esol.model.problem import Find, Problem
from esol.syntax.hints import did_you_mean
from esol.values import Element, Value, element_key

if TYPE_CHECKING:
    from esol.api.state import State

Data = Mapping[str, Any]
Start = Mapping[str, Any] | str | os.PathLike[str]


def load(path: str | os.PathLike[str], data: Data | None = None) -> "Model":
    """Read, check and compile a model file. `data` overrides its `data` statements and defaults."""
    expect("path", path, str | os.PathLike, "the path of a model file")
    started = time.perf_counter()
    return _announced(Model(read_source(Path(path)), Path(path).parent, data, started=started))


def loads(text: str, data: Data | None = None) -> "Model":
    """As `load`, for a model in a string. It imports and reads files relative to the working directory."""
    expect("text", text, str, "the text of a model", "`esol.load` reads a file")
    return _announced(Model(Source("<model>", text), None, data))


def _announced(model: "Model") -> "Model":
    for warning in model._problem.warnings:
        warnings.warn(warning, stacklevel=3)
    return model


class Model:
    """A compiled model with its data. `load` and `loads` make one."""

    def __init__(
        self,
        source: Source,
        base: Path | None,
        data: Data | None = None,
        *,
        data_files: Sequence[Path] = (),
        defines: Sequence[str] = (),
        started: float | None = None,
    ) -> None:
        expect("data", data, Mapping | None, "a dict of values by name", 'a model reads a file with `data "FILE"`')
        started = time.perf_counter() if started is None else started
        grounders: dict[Problem, Grounder] = {}

        def grounder(problem: Problem) -> Grounder:
            return grounders.get(problem) or grounders.setdefault(problem, Grounder(problem))

        def evaluate(problem: Problem, expr: Expr) -> Value:
            return grounder(problem).constant(expr)

        self._source = source
        self._problem = build_problem(
            source, evaluate, DataSet, base=base, data_files=data_files, data=data, defines=defines
        )
        self._ground = ground_model(grounder(self._problem))
        self._load_seconds = time.perf_counter() - started

    def solve(
        self,
        time_limit: float | None = None,
        seed: int = 0,
        *,
        steps: int | None = None,
        target: int | None = None,
        threads: int | None = None,
        search: str = "auto",
        start: Start | None = None,
        cluster: str | None = None,
        on_solution: Callable[[Result], object] | None = None,
    ) -> Result:
        """Search for a solution, or for the best one.

        The time limit is 10 seconds, unless it or `steps` is given; `math.inf` sets none. `target` stops at an
        objective that good. `start` is a solution, whole or in part, or a file that holds one. `on_solution` is
        called with each better solution, and stops the search by returning something true. Ctrl-C stops it too.
        """
        from esol.search.options import Options
        from esol.search.run import run

        expect("search", search, str, "the name of a search")
        expect("cluster", cluster, str | None, "the address of a Dask scheduler")
        if on_solution is not None:
            expect("on_solution", on_solution, Callable, "a function")
        options = Options(
            time_limit=None if time_limit is None else seconds("time_limit", time_limit),
            steps=None if steps is None else whole_number("steps", steps),
            target=None if target is None else whole_number("target", target),
            seed=whole_number("seed", seed),
            threads=None if threads is None else whole_number("threads", threads),
            search=search,
            cluster=cluster,
        )
        known = None if start is None else self._read(start)
        announce = None if on_solution is None else lambda outcome: on_solution(Result(self._ground, outcome))
        return Result(self._ground, run(self._ground, options, known, self._load_seconds, announce))

    def state(self, values: Start | None = None, seed: int = 0) -> "State":
        """A state with these values, in the shape of a solution. The rest are drawn at random."""
        from esol.api.state import State

        return State(self, *self._read({} if values is None else values, "values"), whole_number("seed", seed))

    def variable(self, name: str, *index: Element) -> Variable:
        """The variable `name`, or the cell `name[index]` of an array."""
        expect("name", name, str, "the name of a variable")
        find, layout = self._problem.declarations.get(name), self._ground.layout
        if not isinstance(find, Find):
            hint = did_you_mean(name, [find.name for find in layout.finds])
            raise EsolError(f"the model has no variable called `{name}`", hint=hint)
        if len(index) != len(find.indices):
            raise EsolError(f"`{name}` takes {len(find.indices)} indices, not {len(index)}", find.span)
        cell = 0
        for members, element in zip(find.indices, index):
            if (position := layout.position(members, element)) < 0:
                raise EsolError(f"`{name}` has no index {element_key(element)}", find.span)
            cell = cell * len(members) + position
        return Variable(find, cell, layout.first_variable[find] + cell)

    def _variable(self, number: int) -> Variable:
        return Variable(*self._ground.layout.cell(number), number)

    def _read(self, source: Start, argument: str = "start") -> tuple[Array, Array]:
        expect(argument, source, Mapping | str | os.PathLike, "a solution as a dict, or the path of one")
        where = source if isinstance(source, Mapping) else Path(source)
        return self._ground.layout.point(read_solution(self._problem, where, whole=False))

    @cached_property
    def _exact(self) -> tuple[Any, Array]:
        program, outputs = model_program(self._ground)
        return Graph(program), outputs
