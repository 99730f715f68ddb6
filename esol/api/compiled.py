"""A model from its text to its terms, for Python and for the command line alike."""

import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from esol.data import DataSet
from esol.data.options import ReadOptions, reading
from esol.errors import EsolWarning, Source
from esol.grounding.grounder import Grounder
from esol.grounding.model import GroundModel, ground_model, ground_problem
from esol.grounding.recheck import Checked, recheck
from esol.limits import without_collections
from esol.model.build import build_problem
from esol.model.core import Expr
from esol.model.problem import Problem
from esol.render.answer import Answer, showing_of
from esol.search.listing import Listing
from esol.search.outcome import Outcome
from esol.values import Value

if TYPE_CHECKING:
    from esol.render.shown import Showing
    from esol.search.attempt import MakeProver


@dataclass(eq=False, repr=False)
class Compiled:
    """A ground model, with what is needed to read its solution files."""

    source: Source
    ground: GroundModel
    seconds: float  # that it took
    read_options: ReadOptions = field(default_factory=ReadOptions)

    def __reduce__(self) -> tuple[Any, ...]:
        return Compiled, (self.source, self.ground, self.seconds, self.read_options)

    @property
    def problem(self) -> Problem:
        return self.ground.problem

    @cached_property
    def showing(self) -> "Showing | None":
        return showing_of(self.ground)

    def answer(self, outcome: Outcome) -> Answer:
        return Answer(self.ground, outcome, self.showing)

    def amended(self, require: Sequence[str], without: Sequence[str]) -> "Compiled":
        """The model of a what-if. This one stays as it is."""
        if not (require or without):
            return self
        from esol.model.what_if import amended

        started = time.perf_counter()
        ground = ground_problem(amended(self.problem, require, without))
        return Compiled(self.source, ground, self.seconds + time.perf_counter() - started, self.read_options)

    def listing(
        self, source: Path | Mapping[str, Any], warnings: list[EsolWarning], *, lenient: bool = False
    ) -> Listing:
        """The cells of a solution, whole or in part. To be `lenient` is to skip what the model no longer has."""
        cells = self._read(source, lenient=lenient, warnings=warnings)
        return Listing(self.ground.layout, cells, str(source) if isinstance(source, Path) else "")

    def checked(self, solution: Path) -> Checked:
        return recheck(self.ground, self.ground.layout.point(self._read(solution, whole=True))[0])

    def _read(self, source: Path | Mapping[str, Any], **how: Any) -> dict[str, list[Value]]:
        from esol.data.solutions import read_solution  # most runs read none, and start sooner without it

        with reading(self.read_options):
            return read_solution(self.problem, source, **how)


def compile_model(
    source: Source,
    base: Path | None,
    read_options: ReadOptions,
    started: float,
    *,
    data: Mapping[str, Any] | None = None,
    files: Sequence[Path] = (),
    defines: Sequence[str] = (),
    require: Sequence[str] = (),
    without: Sequence[str] = (),
) -> Compiled:
    """`started` is on the clock of `time.perf_counter`."""
    grounders: dict[tuple[Problem, int], Grounder] = {}

    def grounder(problem: Problem) -> Grounder:
        """One keeps what it has worked out, until the names that it has encoded are given other ranks."""
        key = problem, problem.renumberings
        if key not in grounders:
            grounders.clear()
            grounders[key] = Grounder(problem)
        return grounders[key]

    def evaluate(problem: Problem, expr: Expr) -> Value:
        return grounder(problem).constant(expr)

    with reading(read_options), without_collections():
        problem = build_problem(source, evaluate, DataSet, base=base, data_files=files, data=data, defines=defines)
    if require or without:
        from esol.model.what_if import amended

        problem = amended(problem, require, without)
    compiled = Compiled(source, ground_model(grounder(problem)), 0.0, read_options)
    compiled.showing  # noqa: B018 (a fault in a `show` is better found now than after the search)
    compiled.seconds = time.perf_counter() - started
    return compiled


def exact_prover() -> "MakeProver":
    """It raises an `EsolError` if the extra is not installed."""
    from esol.exact import CpSat, check_installed

    check_installed()
    return CpSat
