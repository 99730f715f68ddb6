"""Finds a few cases that cannot all hold, and then drops each that is not needed."""

from collections.abc import Callable

import numpy as np

from esol.dag.ragged import Array
from esol.exact.messages import Core, Message
from esol.exact.solving.engine import Engine, Run, Status
from esol.exact.translation.model import Disagreement
from esol.exact.translation.translator import Translator

_FIRST_EFFORT = 0.25  # CP-SAT's deterministic seconds for one question; those left open are asked again with more
_MORE_EFFORT, _MOST_EFFORT = 4, 1e9
_FEW_CASES = 12  # with no more, assumptions save nothing, and a core is short enough to read
_MOST_RETRIES = 4
# Counting arguments need the linear relaxation, and logical ones go faster without it, so each question tries both.
_METHODS = ("linearization_level:2", "linearization_level:0")


class Cores:
    """`cases` cannot all hold. It changes only when CP-SAT has proved that of the new ones, translated afresh."""

    def __init__(self, translator: Translator, send: Callable[[Message], None]) -> None:
        self._translator, self._problem, self._send = translator, translator.problem, send
        self.cases = self._problem.cases
        self._needed: set[int] = set()  # a rechecked point breaks this case alone
        self._effort = _FIRST_EFFORT

    def minimise(self) -> None:
        self._send(Core(self.cases, False))
        while not self._round():
            self._effort = min(self._effort * _MORE_EFFORT, _MOST_EFFORT)
        self._send(Core(self.cases, True))
        self._look_for_smaller()

    def _round(self) -> bool:
        """Tells whether every case that is left is known to be needed."""
        self._drop_statements()
        if len(self.cases) > _FEW_CASES:
            self._keep_failed_assumptions()
        self._drop_runs()
        return len(self._needed) == len(self.cases)

    def _look_for_smaller(self) -> None:
        """A long minimal core may not be the only one. Leave out each of its statements in turn, and look again."""
        best, rule = self.cases, self._problem.rule
        for left_out in np.unique(rule[best])[:_MOST_RETRIES]:
            if len(best) <= _FEW_CASES:
                return
            other = Cores(self._translator, lambda _: None)
            other._drop(other.cases[rule[other.cases] == left_out])
            if left_out not in rule[other.cases] and other._round() and len(other.cases) < len(best):
                best = other.cases
                self._send(Core(best, True))

    def _drop_statements(self) -> None:
        """A conflict among fewer statements is easier to read. Those with most cases are tried first."""
        rules, counts = np.unique(self._problem.rule[self.cases], return_counts=True)
        for rule in rules[np.argsort(-counts, kind="stable")]:
            self._drop(self.cases[self._problem.rule[self.cases] == rule])

    def _drop_runs(self) -> None:
        """Halves, then quarters, and so on down to single cases."""
        length = len(self.cases)
        while length > 0:
            length //= 2
            open_cases = [case for case in self.cases.tolist() if case not in self._needed]
            for start in range(0, len(open_cases), max(length, 1)):
                self._drop(np.array(open_cases[start : start + max(length, 1)]))
            length *= length > 1

    def _drop(self, cases: Array) -> None:
        if len(cases) and self._needed.isdisjoint(cases.tolist()):
            self._try(np.setdiff1d(self.cases, cases))

    def _try(self, cases: Array) -> None:
        """Keep only these cases, if they cannot all hold."""
        engine = Engine(self._translator.only(cases))
        for method in _METHODS:
            run = Run(engine)
            status = run.solve(f"num_workers:1 max_deterministic_time:{self._effort} {method}")
            if status is Status.INFEASIBLE:
                self.cases = cases
                self._send(Core(cases, False))
            elif status is Status.OPTIMAL:
                is_broken = self._problem.judge(run.point)[0]
                if is_broken[cases].any():
                    self._translator.correct(run.point)
                elif not is_broken[self.cases].any():
                    raise Disagreement
                elif is_broken[self.cases].sum() == 1:
                    self._needed.update(self.cases[is_broken[self.cases]].tolist())
            if status is not Status.UNKNOWN:
                return

    def _keep_failed_assumptions(self) -> None:
        """Only a suggestion, which is then proved: with presolve, CP-SAT 9.15 can name the wrong assumptions."""
        translation = self._translator.switchable(self.cases)
        engine = Engine(translation)
        for method in _METHODS:
            run = Run(engine)
            run.add(f"assumptions:{translation.switches}")
            status = run.solve(f"num_workers:1 cp_model_presolve:false max_deterministic_time:{self._effort} {method}")
            if status is Status.INFEASIBLE:
                self._try(self.cases[np.isin(translation.switches, run.failed_assumptions)])
                return
