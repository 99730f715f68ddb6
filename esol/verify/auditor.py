"""Holds what the product said against the reference evaluator."""

from collections.abc import Sequence
from functools import cached_property
from random import Random

from esol.limits import check_time
from esol.model.build import check_expression
from esol.model.problem import Problem
from esol.reference import Evaluator, Fragment
from esol.verify.observer import Reading
from esol.verify.report import Check, Tally
from esol.verify.walks import Space


class Auditor:
    def __init__(self, problem: Problem, watched: Sequence[str], tally: Tally, probes: int) -> None:
        """`probes` is how many probes of one reading to work out again."""
        self.space = Space(problem)
        self.terms = [(text, check_expression(problem, text)) for text in watched]
        self.tally = tally
        self.probes = probes
        self.origin = Evaluator(problem, self.space.assignment(self.space.draw_start(0)))

    @cached_property
    def fragment(self) -> Fragment:
        return self.origin.fragment()

    def audit(self, reading: Reading) -> None:
        reference = self.origin.moved(reading.values)
        self._audit_values(reference, reading)
        self._audit_gradients(reference, reading)
        for move, outcome in Random(0).sample(reading.probes, min(self.probes, len(reading.probes))):
            check_time()
            moved = reference.moved(move)
            ((variable, value),) = move.items()
            after = f"if {self.space.label(variable)} became {set(value) if isinstance(value, frozenset) else value}"
            self.tally.equal(Check.PROBE, f"penalty {after}", moved.penalty(), outcome.penalty)
            for (text, term), old, new in zip(self.terms, reading.outcome.terms, outcome.terms):
                if old is not None:
                    self.tally.equal(Check.PROBE, f"{text} {after}", moved.value(term), new)

    def _audit_values(self, reference: Evaluator, reading: Reading) -> None:
        tally, penalty, holds = self.tally, reading.outcome.penalty, reference.holds()
        tally.expect(Check.HOLDS, holds == (penalty == 0), "penalty", 0 if holds else "more than 0", penalty)
        tally.equal(Check.DEFINITION, "penalty", reference.penalty(), penalty)
        tally.equal(Check.DEFINITION, "objective", reference.objective(), reading.objective)
        for (text, term), value in zip(self.terms, reading.outcome.terms):
            tally.equal(Check.DEFINITION, text, reference.value(term), value)

    def _audit_gradients(self, reference: Evaluator, reading: Reading) -> None:
        for variable, conflict in reading.conflicts.items():
            check_time()
            subject = f"conflict of {self.space.label(variable)}"
            if self.fragment is Fragment.SET_LOGIC:
                self.tally.equal(Check.SET_LOGIC, subject, reference.conflict(variable), conflict)
            elif self.fragment is Fragment.ARITHMETIC:
                most = reference.conflict(variable)
                self.tally.expect(Check.ARITHMETIC, conflict <= most, subject, f"at most {most}", conflict)
        for (text, term), bounds in zip(self.terms, reading.bounds):
            if reference.fragment(term) is Fragment.GENERAL:
                continue
            for variable, (low, high) in bounds.items():
                least, most = reference.bounds(term, variable) or (low, high)
                subject = f"{text} as {self.space.label(variable)} changes"
                within = least <= low and high <= most
                self.tally.expect(Check.ARITHMETIC, within, subject, f"within {least}..{most}", f"{low}..{high}")
