"""`verify` must catch each fault planted in the rules, and pass the same stand-in without one."""

import json

import pytest

import esol
from esol.dag.algebra import Algebra
from esol.grounding import literals, popcounts
from esol.reference import Evaluator
from esol.reference.intervals import Intervals
from esol.reference.normal import AllOf, AnyOf, Comparison, Membership, WhereDefined
from esol.reference.penalties import Penalties
from esol.verify import verify, writer
from esol.verify.report import Check
from tests.verify import stand_in

pytestmark = pytest.mark.filterwarnings("ignore::esol.EsolWarning")


class MinimumForConflictOfOr(Penalties):
    def conflict_of(self, formula, variable):
        if isinstance(formula, AnyOf):
            return min((self.conflict_of(part, variable) for part in formula.parts), default=0)
        return super().conflict_of(formula, variable)


class MaximumForConflictOfAnd(Penalties):
    def conflict_of(self, formula, variable):
        if isinstance(formula, AllOf):
            return max((self.conflict_of(part, variable) for part in formula.parts), default=0)
        return super().conflict_of(formula, variable)


class EveryVariableToBlame(Penalties):
    def conflict_of(self, formula, variable):
        return self.penalty_of(formula)


class MaximumForPenaltyOfAnd(Penalties):
    def penalty_of(self, formula):
        if isinstance(formula, AllOf):
            return max(map(self.penalty_of, formula.parts), default=0)
        return super().penalty_of(formula)


class StrictTakenAsWeak(Penalties):
    def penalty_of(self, formula):
        if isinstance(formula, Comparison) and formula.operator == "<":
            formula = Comparison("<=", formula.left, formula.right)
        return super().penalty_of(formula)


class UndefinedHolds(Penalties):
    def penalty_of(self, formula):
        if isinstance(formula, WhereDefined):
            formula = WhereDefined(formula.operands, formula.formula, 0)
        return super().penalty_of(formula)


class OnlyOneWord(Penalties):
    def penalty_of(self, formula):
        if isinstance(formula, Membership) and self.value(formula.element) > 64:
            return int(formula.wanted)
        return super().penalty_of(formula)


class AbsoluteSkipsZero(Penalties):
    class intervals(Intervals):
        def _call(self, function, operand):
            reach = self.reach(operand)
            return super()._call(function, operand)._replace(low=min(abs(reach.low), abs(reach.high)))


class ReifiedAlwaysFree(Penalties):
    class intervals(Intervals):
        def reified(self, formula):
            return super().reified(formula)._replace(low=0, high=1)


class ProbeSeesOneVariable(stand_in.State):
    def delta(self, move):
        return sum(super(ProbeSeesOneVariable, self).delta({variable: move[variable]}) for variable in move)


class ProbeMoves(stand_in.State):
    def delta(self, move):
        change = super().delta(move)
        self.apply(move)
        return change


class StaleConflicts(stand_in.State):
    def conflict(self, variable):
        return vars(self).setdefault("kept", {}).setdefault(variable, super().conflict(variable))


def planted(fault, text):
    if issubclass(fault, stand_in.State):
        return stand_in.Model(text, state=fault)
    return stand_in.Model(text, evaluator=type("Faulty", (Evaluator,), {"rules": fault}))


SETS = "find S, T subset 1..2 "
SCALARS = "find x, y in -2..2 "
FAULTS = [
    (MinimumForConflictOfOr, SETS + "require 1 in S or 1 in T", [Check.CONFLICT, Check.SET_LOGIC]),
    (MaximumForConflictOfAnd, SETS + "require T subset S", [Check.CONFLICT, Check.SET_LOGIC]),
    (EveryVariableToBlame, SETS + "require 1 in S and 1 in T", [Check.SET_LOGIC]),
    (MaximumForPenaltyOfAnd, SETS + "require 1 in S and 1 in T", [Check.DEFINITION, Check.PROBE]),
    (StrictTakenAsWeak, SCALARS + "require x < y", [Check.HOLDS, Check.DEFINITION, Check.CONFLICT]),
    (UndefinedHolds, SCALARS + "require x // y < 9", [Check.HOLDS, Check.CONFLICT, Check.PROBE]),
    (OnlyOneWord, "find S subset 1..65 require 65 in S", [Check.HOLDS, Check.PROBE]),
    (AbsoluteSkipsZero, SCALARS + "minimize abs(x)", [Check.GRADIENT]),
    (ReifiedAlwaysFree, SCALARS + "minimize (x > 5) + y", [Check.ARITHMETIC]),
    (ProbeSeesOneVariable, SCALARS + "require x = y", [Check.PROBE]),
    (ProbeMoves, SCALARS + "require x = y", [Check.PROBE, Check.INCREMENTAL, Check.CONFLICT]),
    (StaleConflicts, SCALARS + "require x = y", [Check.INCREMENTAL]),
]


@pytest.mark.parametrize(("fault", "text", "checks"), FAULTS, ids=[fault.__name__ for fault, _, _ in FAULTS])
def test_fault_is_caught_on_a_given_model(fault, text, checks):
    assert verify(stand_in.Model(text), 3, 0).passed
    report = verify(planted(fault, text), 100, 0)
    assert not report.passed
    assert report.text.splitlines()[0] in [f"Failed: {check.value}" for check in checks]


@pytest.mark.parametrize(
    ("owner", "name", "fault", "text"),
    [
        (Algebra, "smallest", Algebra.add, SETS + "require 1 in S or 1 in T"),
        (literals, "_relax", lambda g, formula, frame, penalty: penalty, SETS + "require |S| >= 3"),
        (popcounts, "_TRUTH_TABLES", {"diff": 0b0010}, SETS + "require |S diff T| = 1"),
        (
            literals,
            "where_defined",
            lambda g, penalty, undefined, negated, crisp: penalty,
            SCALARS + "require x // y < 9",
        ),
        (esol.Term, "_behind", property(lambda term: {}, lambda term, moves: None), SCALARS + "minimize x * y"),
    ],
    ids=["sum for or", "size of a set too tight", "diff reversed", "undefined ignored", "stale term"],
)
def test_fault_in_the_compiler_is_caught(owner, name, fault, text, monkeypatch):
    assert verify(esol.loads(text), 3, 0).passed
    assert hasattr(owner, name) or owner is esol.Term
    monkeypatch.setattr(owner, name, fault, raising=False)
    report = verify(esol.loads(text), 100, 0)
    assert report.text.splitlines()[0] in [f"Failed: {check.value}" for check in Check]


@pytest.mark.parametrize("fault", [MinimumForConflictOfOr, StaleConflicts])
def test_fault_is_caught_on_drawn_models_and_printed_so_that_it_runs(fault, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(esol, "loads", lambda text, data: planted(fault, text))
        patch.setattr(writer, "LARGE_SIZES", [])  # the stand-in is too slow for them
        report = verify(None, 300, 0)
    assert not report.passed
    findings, _, text = report.text.partition("\nModel:\n")
    assert len(text) < 250
    (assignment,) = [line.partition(": ")[2] for line in findings.splitlines() if line.startswith("Assignment")]
    assert esol.loads(text).state(json.loads(assignment)).penalty >= 0


def test_crash_is_reported_on_a_shrunk_walk():
    class Crashes(stand_in.State):
        def apply(self, move):
            raise IndexError("out of bounds")

    report = verify(planted(Crashes, SCALARS + "require x = y"), 5, 0)
    assert "IndexError: out of bounds" in report.text
    assert 'Assignment: {"x": -2, "y": -2}' in report.text
    assert report.text.count("Then move") == 1
