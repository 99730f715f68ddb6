"""Translates some or all of a problem's cases."""

from collections.abc import Container
from dataclasses import dataclass

import numpy as np

from esol.dag.ragged import Array
from esol.exact.problem import Problem
from esol.exact.translation import queues, recurrences, tours
from esol.exact.translation.all_different import AllDifferent
from esol.exact.translation.conditions import CONDITIONS
from esol.exact.translation.cumulatives import Cumulatives
from esol.exact.translation.fleets import Fleet, find_partitions
from esol.exact.translation.leaves import Leaves, StandIn
from esol.exact.translation.machines import Machines
from esol.exact.translation.model import Disagreement, Model
from esol.exact.translation.penalties import conjuncts, take_exclusions, views
from esol.exact.translation.reader import Dag, Reader, Rules, View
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
        self._may_use_arcs = True

    def correct(self, point: Array) -> None:
        """Make later translations judge the point as the model does. They also become stricter, and larger.

        The first correction puts back the permutations that queues stood in for, and the next traces cycles.
        """
        if not self._dag.recurrences:
            raise Disagreement
        self._misjudged.append((point, *self.problem.judge(point)))
        self._may_use_arcs = False

    def whole(self) -> Translation:
        if self._may_use_arcs and (translation := self._whole()) is not None:
            return translation
        self._may_use_arcs = False
        translation = self._whole()
        assert translation is not None
        return translation

    def _whole(self) -> Translation | None:
        """None if arcs were to stand in for leaves that something else turns out to read."""
        problem, dag, reader = self.problem, self._dag, self._reader()
        fleets, taken = self._fleets(reader)
        different = self._require(reader, problem.cases, taken)
        weights, shift = tours.opened(dag, [] if problem.cost is None else views(problem.cost))
        lookups = tours.Lookups(dag, weights if self._may_use_arcs else {})
        found = list(tours.find_tours(dag, lookups, self._sequences, different.scalars()))
        arcs = [tours.Arcs(reader, problem, tour) for tour in found]
        lengths = [(tour.lookups, each.length) for tour, each in zip(found, arcs)]
        lengths += [fleet.take_legs(lookups) for fleet in fleets]
        priced = {term for terms, _ in lengths for term in terms}
        others = [(reader.value(term), weight) for term, weight in weights.items() if term not in priced]
        cost = total([*others, *((length, 1) for _, length in lengths)], shift)
        reader.model.mentioned.update(cost.coefs)
        for fleet in fleets:
            fleet.carry_times()
        different.finish([tour.leaves for tour in found])
        stand_ins: list[StandIn] = [*arcs, *fleets, *self._finish_queues(reader)]
        replaced = [
            leaf for leaves in [each.leaves for each in found] + [each.leaves for each in fleets] for leaf in leaves
        ]
        if len(set(replaced)) < len(replaced) or any(leaf in reader.values for leaf in replaced):
            return None
        return self._finish(reader, problem.cases, None if problem.cost is None else cost, stand_ins, [])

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

    def _fleets(self, reader: Reader) -> tuple[list[Fleet], set[View]]:
        """With the penalties that they stand for."""
        if not self._may_use_arcs or self._sequences.is_permutation.all():
            return [], set()
        penalties, fleets, taken = list(conjuncts(self._dag, views(self.problem.penalties))), [], set[View]()
        for numbers, partition in find_partitions(self._dag, self._sequences, penalties).items():
            fleets.append(Fleet(reader, self.problem, numbers))
            taken.update(partition, fleets[-1].take_capacities(penalties))
        return fleets, taken

    def _require(self, reader: Reader, cases: Array, taken: Container[View] = ()) -> AllDifferent:
        tasks, rest = Tasks(reader), take_exclusions(reader, self.problem.penalties.take(cases))
        different = AllDifferent(reader, [each for each in conjuncts(self._dag, views(rest)) if each not in taken])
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
