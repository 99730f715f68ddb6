"""Draws the examples with Hypothesis, and reports on them."""

import re
import tempfile
from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING

import hypothesis
from hypothesis import strategies
from hypothesis.configuration import set_hypothesis_home_dir

from esol.errors import EsolError
from esol.verify.report import Mismatch, Report, Tally
from esol.verify.trial import Failure, Trial, try_draft
from esol.verify.writer import Draft, write_model

if TYPE_CHECKING:
    from esol.api.model import Model

MOVES = 4  # in one walk
REFERENCE_SECONDS = 10  # for a user's model, which may be far too large for the naive evaluator
_HEAD = re.compile(
    r"(minimi[sz]e|maximi[sz]e)\s*((\w+\s+)?(priority\s+-?\w+\s*):|\w+\s*:)?\s*"
)  # before the expression
_SEEDS = strategies.integers(0, 2**32)
_FEW_SEEDS = strategies.integers(0, 63)  # a new model brings variety enough, and a long seed is slow to shrink


def verify(model: "Model | None", examples: int, seed: int) -> Report:
    """Check `examples` random walks: on the model, or else each on a random model of its own."""
    if examples < 1:
        raise EsolError(f"the number of examples must be at least 1, and is {examples}")
    tally = Tally()
    failure = _verify_drawn(examples, seed, tally) if model is None else _verify_model(model, examples, seed, tally)
    if failure:
        return Report(False, failure.rstrip())
    subject = "random models" if model is None else "random walks"
    return Report(True, f"Passed on {tally.examples:,} {subject}, with seed {seed}.\n{tally.describe()}")


def _verify_drawn(examples: int, seed: int, tally: Tally) -> str | None:
    failures: list[Failure] = []
    tried: dict[tuple[Draft, int], Failure | None] = {}  # while shrinking, many draws write the same model

    def example(data: strategies.DataObject) -> None:
        walk_seed = data.draw(_FEW_SEEDS)
        draft = write_model(lambda options: options[data.draw(strategies.integers(0, len(options) - 1))])
        if not failures or (draft, walk_seed) not in tried:
            tried[draft, walk_seed] = try_draft(draft, walk_seed, MOVES, tally)
        if failure := tried[draft, walk_seed]:
            failures.append(failure)
            raise Mismatch

    _explore(example, examples, seed, tally)
    return failures[-1].explain() if failures else None  # Hypothesis ends on the simplest


def _verify_model(model: "Model", examples: int, seed: int, tally: Tally) -> str | None:
    objectives = [objective.span.text for objective in model._problem.objectives]
    watched = [_HEAD.sub("", text, count=1) for text in objectives]
    trial = Trial(model, watched, tally, probes=2, reference_seconds=REFERENCE_SECONDS)
    failures: list[str] = []

    def example(data: strategies.DataObject) -> None:
        walk_seed, moves = data.draw(_SEEDS), data.draw(strategies.integers(1, 2 * MOVES))
        if not failures:
            walk = trial.space.draw_walk(walk_seed, moves)
            if fault := trial.run(walk):
                failures.append(trial.explain(walk, fault))

    _explore(example, examples, seed, tally)
    return failures[0] if failures else None


def _explore(example: Callable[[strategies.DataObject], None], examples: int, seed: int, tally: Tally) -> None:
    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=examples,
        database=None,
        deadline=None,
        phases=[hypothesis.Phase.generate, hypothesis.Phase.shrink],
        suppress_health_check=list(hypothesis.HealthCheck),
        report_multiple_bugs=False,
        verbosity=hypothesis.Verbosity.quiet,
    )
    @hypothesis.given(strategies.data())
    def counted(data: strategies.DataObject) -> None:
        example(data)
        tally.examples += 1

    # Hypothesis keeps caches, which must not land in the user's folder. A fault that comes and goes is still a fault.
    with tempfile.TemporaryDirectory() as home, suppress(Mismatch, hypothesis.errors.Flaky):
        set_hypothesis_home_dir(home)
        try:
            counted()
        finally:
            set_hypothesis_home_dir(None)
