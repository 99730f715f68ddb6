"""Takes the product along a walk through its public API, checks it against itself, and records what it said."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from random import Random
from typing import TYPE_CHECKING, Any, NamedTuple

from esol.model.build import check_expression
from esol.model.types import scale_of
from esol.reference import Variable, all_values
from esol.values import Value
from esol.verify.report import Check, Tally
from esol.verify.walks import Move, Space, Walk

if TYPE_CHECKING:
    from esol.api.model import Model

MOST_VARIABLES = 24  # followed along one walk
MOST_ENUMERATED = 1024  # values of one variable
SAMPLES = 32


class Outcome(NamedTuple):
    penalty: int
    terms: tuple[int | None, ...]  # None where undefined


@dataclass
class Reading:
    """All that the product says of one assignment."""

    values: Move
    outcome: Outcome
    objective: int | None
    conflicts: dict[Variable, int]
    bounds: list[dict[Variable, tuple[int, int]]]  # for each watched term, its low and high where it is defined
    probes: list[tuple[Move, Outcome]] = field(default_factory=list)


class Observer:
    def __init__(self, model: "Model", watched: Sequence[str], tally: Tally) -> None:
        self.model = model
        self.watched = watched
        self.tally = tally
        problem = model._problem
        self.space = Space(problem)
        self.penalty_scale, self.cost_scale = problem.penalty_scale, next((one.scale for one in problem.levels), 1)
        self.scales = [scale_of(check_expression(problem, text).type) for text in watched]

    def follow(self, walk: Walk) -> list[Reading]:
        """One reading at the start and one after each move."""
        moved = [variable for move in walk.moves for variable in move]
        others = Random(len(moved)).sample(list(self.space.slots), min(len(self.space.slots), MOST_VARIABLES))
        followed = list(dict.fromkeys(moved + others))[:MOST_VARIABLES]
        # The quiet state is asked nothing until the end, so its lazy terms have every move to catch up on.
        busy, quiet = _Cursor(self, walk.start), _Cursor(self, walk.start)
        readings = [busy.read(followed)]
        for move in walk.moves:
            probed = busy.probe(move, readings[-1].outcome)
            self._same(Check.PROBE, "after a probe", readings[-1], busy.read(followed))
            busy.apply(move)
            quiet.apply(move)
            readings.append(busy.read(followed))
            self._check_probe(probed, readings[-2].outcome, readings[-1].outcome)
            self._same(Check.INCREMENTAL, "after a move", _Cursor(self, busy.values).read(followed), readings[-1])
        self._same(Check.INCREMENTAL, "when not read between moves", readings[-1], quiet.read(followed))
        for variable in followed:
            self._try_values(busy, readings[-1], variable)
        return readings

    def _check_probe(self, probed: Outcome, before: Outcome, after: Outcome) -> None:
        self.tally.equal(Check.PROBE, "the probed penalty", after.penalty, probed.penalty)
        for text, old, new, foretold in zip(self.watched, before.terms, after.terms, probed.terms):
            if old is not None:
                self.tally.equal(Check.PROBE, f"the probed value of {text}", new, foretold)

    def _same(self, check: Check, when: str, expected: Reading, actual: Reading) -> None:
        for part in ("outcome", "objective", "conflicts", "bounds"):
            self.tally.equal(check, f"{part} {when}", getattr(expected, part), getattr(actual, part))

    def _try_values(self, cursor: "_Cursor", reading: Reading, variable: Variable) -> None:
        slot, tally, name = self.space.slots[variable], self.tally, self.space.label(variable)
        enumerated = slot.count <= MOST_ENUMERATED
        tally.enumerated += enumerated
        tally.sampled += not enumerated
        random = Random(name)
        samples = (slot.draw_near(reading.values[variable], random) for _ in range(SAMPLES))
        moves = [
            {variable: value}
            for value in (all_values(slot.type, slot.domain, slot.is_permutation) if enumerated else samples)
        ]
        outcomes = [cursor.probe(move, reading.outcome) for move in moves]
        reading.probes += zip(moves, outcomes)

        penalty, conflict = reading.outcome.penalty, reading.conflicts[variable]
        fall = max(0, penalty - min(outcome.penalty for outcome in outcomes))
        tally.expect(Check.CONFLICT, fall <= conflict <= penalty, f"conflict of {name}", f"{fall}..{penalty}", conflict)
        if enumerated:
            tally.conflicts.add(conflict, fall)
        for at, (text, value) in enumerate(zip(self.watched, reading.outcome.terms)):
            if value is None:
                continue
            reached = [value, *(other for outcome in outcomes if (other := outcome.terms[at]) is not None)]
            least, most, (low, high) = min(reached), max(reached), reading.bounds[at][variable]
            subject = f"{text} as {name} changes"
            tally.expect(Check.GRADIENT, low <= least and most <= high, subject, f"{least}..{most}", f"{low}..{high}")
            listed = least == most or cursor.handle(variable) in cursor.terms[at].variables
            tally.expect(Check.GRADIENT, listed, f"the variables of {text}", f"{name} among them", "the others only")
            if enumerated:
                tally.gradients.add(value - low, value - least)
                tally.gradients.add(high - value, most - value)


class _Cursor:
    """One state of the product, with its watched terms."""

    def __init__(self, observer: Observer, values: Move) -> None:
        self.observer = observer
        self.values = values
        self.state = observer.model.state(observer.space.solution(values), seed=0)
        self.terms = [self.state.watch(text) for text in observer.watched]

    def handle(self, variable: Variable) -> Any:
        return self.observer.model.variable(variable[0], *self.observer.space.slots[variable].index)

    def _handles(self, move: Move) -> dict[Any, Value]:
        slots = self.observer.space.slots
        return {self.handle(variable): slots[variable].public(value) for variable, value in move.items()}

    def apply(self, move: Move) -> None:
        self.state.apply(self._handles(move))
        self.values = {**self.values, **move}

    def probe(self, move: Move, now: Outcome) -> Outcome:
        """The outcome that a move would have. A term that is undefined before or after it has no change."""
        handles, terms = self._handles(move), []
        for term, scale, old in zip(self.terms, self.observer.scales, now.terms):
            change = None if old is None else term.delta(handles)
            terms.append(None if old is None or change is None else old + _held(change, scale))
        return Outcome(now.penalty + _held(self.state.delta(handles), self.observer.penalty_scale), tuple(terms))

    def read(self, variables: Sequence[Variable]) -> Reading:
        observer, state = self.observer, self.state
        handles = {variable: self.handle(variable) for variable in variables}
        for variable, handle in handles.items():
            subject, value = f"value of {observer.space.label(variable)}", self.values[variable]
            observer.tally.equal(
                Check.INCREMENTAL, subject, observer.space.slots[variable].public(value), state.value(handle)
            )
        values = [_held(term.value, scale) for term, scale in zip(self.terms, observer.scales)]
        outcome = Outcome(_held(state.penalty, observer.penalty_scale), tuple(values))
        conflicts = {variable: _held(state.conflict(at), observer.penalty_scale) for variable, at in handles.items()}
        bounds = [
            {
                variable: (value - _held(term.decrease(at), scale), value + _held(term.increase(at), scale))
                for variable, at in handles.items()
                if value is not None
            }
            for term, scale, value in zip(self.terms, observer.scales, values)
        ]
        return Reading(self.values, outcome, _held(state.objective, observer.cost_scale), conflicts, bounds)


def _held(number: Value, scale: int) -> Value:
    """A number of the API as the integer that the model holds. None stays None."""
    return number if number is None or scale == 1 else round(Fraction(number) * scale)
