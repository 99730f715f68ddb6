"""One search of a model with one cost: a team of workers, and perhaps an exact solver beside them."""

import math
import time
from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple, Protocol

import numpy as np

from esol.dag.memory import give_back
from esol.dag.ragged import Array
from esol.grounding.model import GroundModel
from esol.grounding.recheck import Checked, recheck
from esol.kernel.engine.engine import Engine
from esol.kernel.engine.graph import Graph
from esol.presolve.pipeline import Plan, prepare
from esol.search.incumbent import Incumbent
from esol.search.members import portfolio_members
from esol.search.options import Options
from esol.search.points import Decoder, Start, first_point
from esol.search.portfolio import HIGHEST, Record
from esol.search.proof import Proof, Prover
from esol.search.threads import Job, Threads

_STEPS_WITHOUT_HOPE = 20_000  # for a best attempt at a model that is known to have no solution

MakeProver = Callable[[GroundModel, Options], Prover]


class Team(Protocol):
    def start(self) -> None: ...

    def join(self) -> None: ...


class Allowance(NamedTuple):
    steps: int
    deadline: float  # on the clock of time.monotonic
    handover: float  # with a solution in hand, it ends at this time, to leave the rest to later attempts
    patience: float = math.inf  # or when it has gone so many seconds without a record
    proving: float = math.inf  # when a prover must end; a limit on steps means nothing to it
    needs_solution: bool = True  # or it hands over without one too


class Attempt:
    def __init__(self, ground: GroundModel, options: Options, plan: Plan | None = None) -> None:
        self.ground, self._options, self._plan = ground, options, plan
        self.incumbent = Incumbent()
        self.has_begun = False
        self._team: Team | None = None
        self._prover: Prover | None = None
        self._taken: Record | None = None
        self._told: tuple[Array, Checked] | None = None  # the last point that the prover heard of

    def engage(self, make_prover: MakeProver, deadline: float) -> None:
        self._prover = make_prover(self.ground, self._options)
        self._prover.start(deadline)

    @property
    def plan(self) -> Plan:
        if self._plan is None:
            self._plan = prepare(self.ground)
        return self._plan

    @property
    def is_enumerable(self) -> bool:
        """Whether the portfolio has the search for a proof, which is the member with no share of its own."""
        return any(not member.share for member in portfolio_members(self.plan, self._options.search))

    @cached_property
    def decode(self) -> Decoder:
        return Decoder(self.ground, self.plan)

    def begin(self, start: Start | None, goal: int | None, allowance: Allowance) -> None:
        plan, options = self.plan, self._options
        goal = plan.least_cost if goal is None else max(plan.least_cost, min(goal, HIGHEST - 1))
        steps = min(allowance.steps, _STEPS_WITHOUT_HOPE) if plan.infeasible else allowance.steps
        seconds = max(0.0, allowance.handover - time.monotonic())
        job = Job(plan, start, options.search, options.seed, goal, steps, seconds)
        self.incumbent = Incumbent()
        if options.cluster is None:
            workers = options.workers if self._prover is None else self._prover.search_threads
            self._team = Threads(job, self.incumbent, workers)
        else:
            from esol.search.cluster import Cluster

            self._team = Cluster(job, self.incumbent, options.cluster, allowance.deadline)
        self.has_begun = True
        self._team.start()

    def end(self) -> None:
        self.incumbent.close()
        try:
            if self._team is not None:
                self._team.join()
        finally:
            if self._prover is not None:
                self._prover.close()
        give_back(self.ground.terms.size)
        if self.incumbent.failure is not None:
            raise self.incumbent.failure

    @property
    def is_searching(self) -> bool:
        return not self.incumbent.stop[0]

    @property
    def is_proving(self) -> bool:
        return self._prover is not None and self._prover.is_working and self.incumbent.failure is None

    @property
    def has_solution(self) -> bool:
        """By the kernel's figures."""
        return self.incumbent.best is not None and not self.incumbent.best.penalty

    @property
    def proof(self) -> Proof:
        return Proof() if self._prover is None else self._prover.proof

    @property
    def is_infeasible(self) -> bool:
        is_exhausted = self.incumbent.is_exhausted and not self.has_solution
        return is_exhausted or self.proof.is_infeasible or (self._plan is not None and self._plan.infeasible)

    @property
    def bound(self) -> int | None:
        """No solution costs less."""
        bounds = [self.proof.bound, None if self._plan is None else self._plan.least_cost]
        if self.incumbent.is_exhausted and self.incumbent.best is not None and self.has_solution:
            bounds.append(self.incumbent.best.cost)
        return max((bound for bound in bounds if bound is not None), default=None)

    @property
    def terms(self) -> int:
        return self.ground.terms.size if self._plan is None else self._plan.program.terms.size

    def take(self) -> Array | None:
        """The workers' best, as a point of the model, unless it has been taken before."""
        record = self.incumbent.best
        if record is None or record is self._taken:
            return None
        point = self.decode(record.point)
        self._taken = record
        return point

    def trade(self, best: Array | None) -> Array | None:
        """Tell the prover of the best solution, and pass a better one of its own on to the workers."""
        if self._prover is None:
            return None
        if best is not None and (self._told is None or self._told[0] is not best):
            self._told = best, recheck(self.ground, best)
        told = self._told[1] if self._told is not None and self._told[1].feasible else None
        found = self._prover.exchange(told)
        if found is None:
            return None
        if self.has_begun and self.is_searching:
            self.incumbent.offer(self._record(found.point))
        return found.point

    @cached_property
    def _engine(self) -> Any:
        return Engine(Graph(self.plan.program))

    def _record(self, values: Array) -> Record:
        point = first_point(self.plan, (values, np.ones(len(values), bool)), self._options.seed)
        self._engine.load(point)
        cost = self._engine.values(np.array([self.plan.program.cost], np.int32))[0]
        return Record(int(self._engine.penalty), int(cost), point)
