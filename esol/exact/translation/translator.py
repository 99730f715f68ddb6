"""Translates some or all of a problem's cases."""

from dataclasses import dataclass

import numpy as np

from esol.dag.ragged import Array
from esol.exact.problem import Problem
from esol.exact.translation import queues, recurrences, tours
from esol.exact.translation.all_different import AllDifferent
from esol.exact.translation.conditions import CONDITIONS
from esol.exact.translation.cumulatives import Cumulatives
from esol.exact.translation.leaves import Leaves, StandIn
from esol.exact.translation.machines import Machines
from esol.exact.translation.model import Disagreement, Model
from esol.exact.translation.penalties import conjuncts, take_exclusions, views
from esol.exact.translation.reader import Dag, Reader, Rules
from esol.exact.translation.sequences import tie_sequences
from esol.exact.translation.sums import Literal, Sum, total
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
    largest: int  # the greatest magnitude of any variable
    switches: list[Literal]  # of the cases, if they can be switched off


class Translator:
    """Each solution of the cases is one of their translation, at the same cost, so CP-SAT's bounds hold for the model.

    The converse is true too, unless the model has a recurrence: see `correct`.
    """

    def __init__(self, problem: Problem, room: float = float("inf")) -> None:
        self.problem, self._room = problem, room
        tops = problem.penalties.term if problem.cost is None else np.append(problem.penalties.term, problem.cost.term)
        self._dag = Dag(problem.terms, tops)
        self._sequences = problem.sequences.renumbered(problem.leaves)
        scratch = Reader(Model(room), self._dag, Rules(VALUES, CONDITIONS))
        self._queues = queues.find_queues(scratch, self._sequences) if self._dag.recurrences else []
        self._misjudged: list[tuple[Array, Array, int]] = []  # points, the cases that they break, and their costs
        self._has_tours = True

    def correct(self, point: Array) -> None:
        """Make later translations judge the point as the model does. They also become stricter, and larger.

        The first correction puts back the permutations that queues stood in for, and the next traces cycles.
        """
        if not self._dag.recurrences:
            raise Disagreement
        self._misjudged.append((point, *self.problem.judge(point)))
        self._has_tours = False

    def whole(self) -> Translation:
        problem, reader = self.problem, self._reader()
        different = self._require(reader, problem.cases)
        cost, found, arcs = None, [], []
        if problem.cost is not None:
            weights, shift = tours.opened(self._dag, views(problem.cost)[0])
            if self._has_tours:
                found = list(tours.find_tours(self._dag, weights, self._sequences, different.scalars()))
            arcs = [tours.Arcs(reader, problem, tour) for tour in found]
            priced = {term for tour in found for term in tour.lookups}
            others = [(reader.value(term), weight) for term, weight in weights.items() if term not in priced]
            cost = total([*others, *((each.length, 1) for each in arcs)], shift)
            reader.model.mentioned.update(cost.coefs)
        different.finish([tour.leaves for tour in found])
        stand_ins = self._finish_queues(reader)
        replaced = [leaf for tour in found for leaf in tour.leaves]
        if len(set(replaced)) < len(replaced) or any(leaf in reader.values for leaf in replaced):
            self._has_tours = False
            return self.whole()
        return self._finish(reader, problem.cases, cost, [*arcs, *stand_ins], [])

    def only(self, cases: Array) -> Translation:
        reader = self._reader()
        self._require(reader, cases).finish([])
        return self._finish(reader, cases, None, self._finish_queues(reader), [])

    def switchable(self, cases: Array) -> Translation:
        """Each case need hold only if a literal of its own does."""
        reader, switches = self._reader(), []
        for penalty in views(self.problem.penalties.take(cases)):
            switches.append(reader.model.boolean())
            reader.require(reader.view_at_most(penalty, 0), switches[-1:])
        return self._finish(reader, cases[:0], None, self._finish_queues(reader), switches)

    def _reader(self) -> Reader:
        traces_cycles = len(self._misjudged) > bool(self._queues)
        reader = Reader(Model(self._room), self._dag, Rules(VALUES, CONDITIONS, traces_cycles))
        for queue in self._queues:  # `_finish_queues` says what they read
            reader.values.update({wait.read: reader.result(wait.read) for wait in queue.waits})
        return reader

    def _require(self, reader: Reader, cases: Array) -> AllDifferent:
        tasks, rest = Tasks(reader), take_exclusions(reader, self.problem.penalties.take(cases))
        different = AllDifferent(reader, list(conjuncts(self._dag, views(rest))))
        penalties = Cumulatives(reader, tasks).take(different.rest)
        for formula in Machines(reader, tasks).take([reader.view_at_most(penalty, 0) for penalty in penalties]):
            reader.require(formula)
        return different

    def _finish_queues(self, reader: Reader) -> list[StandIn]:
        """A permutation that only one queue reads is left out, and the members may wait longer than they need.

        That is the usual model of a machine. Where later is never better it has the same optimum.
        """
        used = [queue for queue in self._queues if queue.waits[0].cell in reader.values]
        numbers = [queue.sequence for queue in used]
        stand_ins: list[StandIn] = []
        for queue in used:
            queues.keep_apart(reader, queue)
            is_read = any(leaf in reader.values for leaf in self._sequences.values(queue.sequence, [])[0].tolist())
            if is_read or self._misjudged or numbers.count(queue.sequence) > 1:
                for wait in queue.waits:
                    reader.model.equate(reader.values[wait.read], recurrences.read(reader, wait.read))
            else:
                stand_ins.append(queues.OrderByTime(reader, self.problem, queue))
        return stand_ins

    def _finish(
        self, reader: Reader, cases: Array, cost: Sum | None, stand_ins: list[StandIn], switches: list[Literal]
    ) -> Translation:
        model, plain = reader.model, cost or Sum({})
        order_blocks = tie_sequences(reader, self._sequences)
        for point, broken, true_cost in self._misjudged:
            held = zip(self.problem.leaves.tolist(), point.tolist())
            is_here = [reader.literal(reader.equals(reader.values[at], n)) for at, n in held if at in reader.values]
            if broken[cases].any():
                model.clause([], is_here)
            elif cost is not None:
                model.linear(cost, [true_cost, true_cost], is_here)
        leaves = Leaves(reader, self.problem, reader.encodings.finish(), order_blocks, stand_ins)
        magnitude = sum(abs(coef) * max(-model.low[at], model.high[at]) for at, coef in plain.coefs.items())
        text, largest = "".join(model.constraints), max(max(model.high), -min(model.low))
        return Translation(model.declarations(), text, leaves, cost, model.bounds(plain), magnitude, largest, switches)
