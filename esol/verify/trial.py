"""One model put through the checks, and the shrinking and printing of a failure."""

import json
import time
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import esol
from esol.data import DataSet
from esol.errors import EsolError, EsolWarning, Source
from esol.limits import OutOfTime, current_budget, within
from esol.model.build import build_problem, check_expression
from esol.reference import Evaluator, evaluate_constant
from esol.reference.terms import UndefinedConstant
from esol.values import element_key, json_value
from esol.verify.auditor import Auditor
from esol.verify.observer import Observer
from esol.verify.report import Check, Mismatch, Tally
from esol.verify.walks import Walk
from esol.verify.writer import Draft

if TYPE_CHECKING:
    from esol.api.model import Model

SHRINK_SECONDS = 10


class Trial:
    """The checks of one model. The naive reference is consulted until it has used up `reference_seconds`."""

    def __init__(
        self, model: "Model", watched: Sequence[str], tally: Tally, probes: int, reference_seconds: float
    ) -> None:
        self.observer = Observer(model, watched, tally)
        self.auditor = Auditor(model._problem, watched, tally, probes)
        self.space = self.observer.space
        self.tally = tally
        self.reference_seconds = reference_seconds

    def run(self, walk: Walk) -> str | None:
        """What fails along a walk, if anything does."""
        try:
            readings = self.observer.follow(walk)
            started = time.monotonic()
            try:
                with within(replace(current_budget(), deadline=started + self.reference_seconds)):
                    if self.reference_seconds <= 0:
                        raise OutOfTime
                    for reading in reversed(readings):
                        self.auditor.audit(reading)
            except OutOfTime:
                self.tally.without_reference += 1
            self.reference_seconds -= time.monotonic() - started
        except Mismatch as mismatch:
            return str(mismatch)
        except Exception as error:  # a crash is a finding too, and deserves a small example
            return f"nothing raises an exception\n{type(error).__name__}: {error}"
        return None

    def explain(self, walk: Walk, fault: str) -> str:
        """A failure, on the simplest walk that still fails."""
        deadline = time.monotonic() + SHRINK_SECONDS
        candidates = self.space.simpler(walk)
        while time.monotonic() < deadline and (candidate := next(candidates, None)):
            self.reference_seconds = SHRINK_SECONDS
            if found := self.run(candidate):
                walk, fault, candidates = candidate, found, self.space.simpler(candidate)
        steps = [("Assignment", walk.start), *(("Then move", move) for move in walk.moves)]
        lines = [
            f"{title}: {json.dumps(self.space.solution(values, element_key), default=json_value)}"
            for title, values in steps
        ]
        return "\n".join([f"Failed: {fault}", *lines])


@dataclass(frozen=True)
class Failure:
    draft: Draft
    fault: str
    trial: Trial | None = None
    walk: Walk | None = None

    def explain(self) -> str:
        text = self.trial.explain(self.walk, self.fault) if self.trial and self.walk else f"Failed: {self.fault}"
        watched = "".join(f"# watch: {term}\n" for term in self.draft.watched)
        return f"{text}\nModel:\n{self.draft.text}{watched}"


def try_draft(draft: Draft, seed: int, moves: int, tally: Tally) -> Failure | None:
    """Load a model from its text and take it along one walk."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", EsolWarning)
        try:
            model = _load(draft, tally)
        except Mismatch as mismatch:
            return Failure(draft, str(mismatch))
        if model is None:
            return None
        trial = Trial(model, draft.watched, tally, probes=12, reference_seconds=float("inf"))
        walk = trial.space.draw_walk(seed, moves)
        fault = trial.run(walk)
    return Failure(draft, fault, trial, walk) if fault else None


def _load(draft: Draft, tally: Tally) -> "Model | None":
    """The model, or None if it is rightly refused."""
    refusal = _refusal(draft)
    try:
        model = esol.loads(draft.text, {})
        state = model.state({}, seed=0)
        for text in draft.watched:
            state.watch(text)
    except Exception as error:
        # Each side may bound a value in its own way, so a refusal for possible overflow is taken on trust.
        fair = isinstance(error, EsolError) and (refusal is not None or "could pass" in error.message)
        tally.expect(Check.LOADS, fair, "loading", refusal or "no error", f"{type(error).__name__}: {error}")
        return None
    tally.expect(Check.LOADS, refusal is None, "loading", refusal, "no error")
    return model


def _refusal(draft: Draft) -> UndefinedConstant | None:
    try:
        problem = build_problem(Source("model", draft.text), evaluate_constant, DataSet)
        expressions = [constraint.formula for constraint in problem.constraints]
        expressions += [objective.expression for objective in problem.objectives]
        reference = Evaluator(problem, {})
        for expression in expressions + [check_expression(problem, text) for text in draft.watched]:
            reference.check(expression)
    except UndefinedConstant as error:
        return error
    return None
