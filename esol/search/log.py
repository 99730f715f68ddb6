"""What the attempts of a run have done and proved."""

import time
from decimal import Decimal

from esol.model.units import amount
from esol.search.attempt import Attempt
from esol.search.candidates import Candidate
from esol.search.outcome import Core, Progress
from esol.search.proof import Proof
from esol.search.request import Request

_CONTRADICTED = "the exact solver's proof was dropped, because a solution contradicts it"


class Log:
    """Only the first round's attempts prove anything of the model: later rounds leave solutions out."""

    def __init__(self, request: Request, began: float, load_seconds: float) -> None:
        self._request, self._began, self._load_seconds = request, began, load_seconds
        self._attempt: Attempt | None = None  # the one under way
        self._stage, self._is_first_round = 0, True
        self._searching_since: float | None = None
        self._ended: float | None = None
        self._records: list[tuple[float, int, int, int]] = []  # of those that have ended: time, penalty, cost, stage
        self._bounds: dict[int, int] = {}  # by stage
        self._proofs: list[Proof] = []
        self._is_infeasible = False
        self._terms: int | None = None
        self.steps = self._probes = 0

    def follow(self, attempt: Attempt, stage: int, is_first_round: bool) -> None:
        self._attempt, self._stage, self._is_first_round, self._ended = attempt, stage, is_first_round, None

    def prove(self, stage: int, bound: int) -> None:
        self._bounds[stage] = max(bound, self._bounds.get(stage, bound))

    def proved(self, stage: int) -> int | None:
        return self._bounds.get(stage)

    def close(self) -> None:
        """The attempt has ended."""
        attempt = self._attempt
        assert attempt is not None
        self._note_proofs()
        self._records += self._current_records()
        self.steps, self._probes = self._counts()
        self._searching_since, self._terms = self._since(), self._terms or attempt.terms
        self._proofs.append(attempt.proof)
        self._attempt, self._ended = None, time.perf_counter()

    def _note_proofs(self) -> None:
        if self._attempt is not None and self._is_first_round:
            self._is_infeasible |= self._attempt.is_infeasible
            if (bound := self._attempt.bound) is not None:
                self.prove(self._stage, bound)

    def _since(self) -> float | None:
        if self._searching_since is None and self._attempt is not None and self._attempt.has_begun:
            return self._attempt.incumbent.began
        return self._searching_since

    def _counts(self) -> tuple[int, int]:
        counts = [] if self._attempt is None else list(self._attempt.incumbent.counts.values())
        return self.steps + sum(steps for steps, _ in counts), self._probes + sum(probes for _, probes in counts)

    def _current_records(self) -> list[tuple[float, int, int, int]]:
        if self._attempt is None or not self._is_first_round:
            return []
        incumbent = self._attempt.incumbent
        offset = incumbent.began - (self._since() or incumbent.began)
        records = [record for record in list(incumbent.records) if not (self._stage and record[1])]
        return [(offset + seconds, penalty, cost, self._stage) for seconds, penalty, cost in records]

    def stats(self) -> dict[str, int | float]:
        now, (steps, probes) = self._ended or time.perf_counter(), self._counts()
        since = self._since() or now
        return {
            "steps": steps,
            "probes": probes,
            "terms": self._terms or (self._attempt.terms if self._attempt else self._request.ground.terms.size),
            "compile_seconds": round(self._load_seconds + since - self._began, 6),
            "search_seconds": round(now - since, 6),
        }

    def history(self, best: Candidate) -> list[Progress]:
        return [self._progress(*record, best) for record in self._records + self._current_records()]

    def progress(self, best: Candidate | None, with_bound: bool) -> Progress:
        """The latest record, as of now."""
        assert self._attempt is not None
        _, penalty, cost = self._attempt.incumbent.records[-1]
        stage, seconds = self._stage, time.perf_counter() - (self._since() or self._began)
        if best is not None and best.checked.feasible and (penalty or not self._is_first_round):
            penalty, cost, stage = 0, 0, len(self._request.stages)  # the figures are those of `best`
        bound = self.bound(best) if with_bound else None
        return self._progress(seconds, penalty, cost, stage, best)._replace(bound=self._in_user_units(bound))

    def _progress(self, seconds: float, penalty: int, cost: int, stage: int, best: Candidate | None) -> Progress:
        request = self._request

        def level(number: int | None) -> int | None:
            """The cost of the highest level of the stage of this number."""
            if number is None or number > stage:
                return None
            if number == stage:
                return request.stages[stage].highest(cost)
            return None if best is None else best.costs[number]

        scale = request.ground.problem.penalty_scale
        objective = self._in_user_units(level(request.objective))
        changes = level(None if request.near is None else 0)
        return Progress(seconds, amount(penalty, scale), objective, changes)

    def _in_user_units(self, cost: int | None) -> int | Decimal | None:
        if cost is None:
            return None
        level = self._request.ground.problem.levels[0]
        return amount(level.sign * cost, level.scale)

    def is_proved(self, stage: int, best: Candidate) -> bool:
        """Whether no solution is better at this stage, without being worse at an earlier one."""
        self._note_proofs()
        return best.checked.feasible and self._request.stages[stage].cost_of(best.costs) == self._bounds.get(stage)

    def status(self, best: Candidate) -> str:
        self._note_proofs()
        if not best.checked.feasible:
            return "infeasible" if self._is_infeasible else "unsolved"
        stages = range(len(self._request.stages))
        return "optimal" if stages and all(self.is_proved(stage, best) for stage in stages) else "solved"

    def bound(self, best: Candidate | None) -> int | None:
        """On the cost of the objective's level."""
        self._note_proofs()
        request, number = self._request, self._request.objective
        is_solved = best is not None and best.checked.feasible
        if number is None or (self._is_infeasible and not is_solved):
            return None
        bound = int(request.ground.grounder.bounds(request.ground.levels[0])[0][0])
        if number in self._bounds and not (best is not None and self._is_contradicted(number, best)):
            bound = max(bound, request.stages[number].highest(self._bounds[number]))
        return bound

    def _is_contradicted(self, stage: int, best: Candidate) -> bool:
        stages = self._request.stages
        return best.checked.feasible and bool(stages) and stages[stage].cost_of(best.costs) < self._bounds[stage]

    def core(self) -> Core | None:
        proof = next((proof for proof in self._proofs if proof.core is not None), None)
        if proof is None or proof.core is None:
            return None
        pinned = self._request.pinned
        places = [int(pinned[part][row]) for part, row in proof.core if part in pinned]
        return Core([case for case in proof.core if case[0] not in pinned], places, proof.core_is_minimal)

    def warnings(self, best: Candidate) -> list[str]:
        found = [proof.warning for proof in self._proofs if proof.warning][:1]
        is_false = (self._is_infeasible and best.checked.feasible) or any(
            self._is_contradicted(stage, best) for stage in self._bounds
        )
        is_exact = any(proof.bound is not None or proof.is_infeasible for proof in self._proofs)
        return found + [_CONTRADICTED] * (is_false and is_exact)
