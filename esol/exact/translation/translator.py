"""Translates some or all of a problem's cases."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from esol.dag.columns import Linear
from esol.dag.operators import Op
from esol.dag.ragged import Array
from esol.exact.problem import Problem
from esol.exact.translation.all_different import AllDifferent
from esol.exact.translation.conditions import CONDITIONS
from esol.exact.translation.cumulatives import Cumulatives
from esol.exact.translation.leaves import Leaves
from esol.exact.translation.machines import Machines
from esol.exact.translation.model import Disagreement, Model
from esol.exact.translation.queues import add_queues
from esol.exact.translation.reader import Dag, Reader, Rules, View
from esol.exact.translation.sequences import tie_sequences
from esol.exact.translation.sums import Literal, Sum
from esol.exact.translation.tasks import Tasks
from esol.exact.translation.values import VALUES


@dataclass(eq=False, repr=False)
class Translation:
    variables: list[str]  # in text, as are the constraints
    constraints: str
    leaves: Leaves
    cost: Sum | None
    cost_bounds: tuple[int, int]
    cost_magnitude: int  # no sum of some of the cost's terms is larger
    switches: list[Literal]  # of the cases, if they can be switched off


class Translator:
    def __init__(self, problem: Problem, room: float = float("inf")) -> None:
        self.problem, self._room = problem, room
        tops = problem.penalties.term if problem.cost is None else np.append(problem.penalties.term, problem.cost.term)
        self._dag = Dag(problem.terms, tops)
        self._sequences = problem.sequences.renumbered(problem.leaves)
        self._misjudged: list[tuple[Array, Array, int]] = []  # points, the cases that they break, and their costs

    def correct(self, point: Array) -> None:
        """Later translations must judge this point as the model does. Only a recurrence can excuse that one did not."""
        if Op.RECURRENCE not in self._dag.operators:
            raise Disagreement
        self._misjudged.append((point, *self.problem.judge(point)))

    def whole(self) -> Translation:
        reader = self._reader()
        cost = None if self.problem.cost is None else reader.view(_views(self.problem.cost)[0])
        if cost is not None:
            reader.model.mentioned.update(cost.coefs)
        self._require(reader, self.problem.cases)
        return self._finish(reader, self.problem.cases, cost, [])

    def only(self, cases: Array) -> Translation:
        reader = self._reader()
        self._require(reader, cases)
        return self._finish(reader, cases, None, [])

    def switchable(self, cases: Array) -> Translation:
        """Each case need hold only if a literal of its own does."""
        reader, switches = self._reader(), []
        for penalty in _views(self.problem.penalties.take(cases)):
            switches.append(reader.model.boolean())
            reader.require(reader.view_at_most(penalty, 0), switches[-1:])
        return self._finish(reader, cases[:0], None, switches)

    def _reader(self) -> Reader:
        return Reader(Model(self._room), self._dag, Rules(VALUES, CONDITIONS, bool(self._misjudged)))

    def _require(self, reader: Reader, cases: Array) -> None:
        tasks = Tasks(reader)
        different = AllDifferent(reader, list(self._conjuncts(_views(self.problem.penalties.take(cases)))))
        penalties = Cumulatives(reader, tasks).take(different.rest)
        for formula in Machines(reader, tasks).take([reader.view_at_most(penalty, 0) for penalty in penalties]):
            reader.require(formula)
        add_queues(reader, self._sequences)
        different.finish()

    def _conjuncts(self, penalties: list[View]) -> Iterator[View]:
        """Each once. A sum of penalties is 0 when they all are."""
        dag, seen = self._dag, set()
        penalties = penalties[::-1]
        while penalties:
            term, coef, offset = penalty = penalties.pop()
            if penalty in seen:
                continue
            seen.add(penalty)
            if dag.op[term] == Op.SUM and coef > 0 and not offset and not dag.param[term]:
                inputs = dag.inputs(term)
                if all(dag.bounds(view)[0] >= 0 for view in inputs):
                    penalties += inputs[::-1]
                    continue
            yield penalty

    def _finish(self, reader: Reader, cases: Array, cost: Sum | None, switches: list[Literal]) -> Translation:
        model, plain = reader.model, cost or Sum({})
        order_blocks = tie_sequences(reader, self._sequences)
        for point, broken, true_cost in self._misjudged:
            held = zip(self.problem.leaves.tolist(), point.tolist())
            is_here = [reader.literal(reader.equals(reader.values[at], n)) for at, n in held if at in reader.values]
            if broken[cases].any():
                model.clause([], is_here)
            elif cost is not None:
                model.linear(cost, [true_cost, true_cost], is_here)
        leaves = Leaves(reader, self.problem, reader.encodings.finish(), order_blocks)
        magnitude = sum(abs(coef) * max(-model.low[at], model.high[at]) for at, coef in plain.coefs.items())
        text = "".join(model.constraints)
        return Translation(model.declarations(), text, leaves, cost, model.bounds(plain), magnitude, switches)


def _views(column: Linear) -> list[View]:
    return list(zip(column.term.tolist(), column.coef.tolist(), column.offset.tolist()))
