"""What the search asks of an exact solver that runs beside it."""

from dataclasses import dataclass
from typing import Protocol

from esol.grounding.parts import Part
from esol.grounding.recheck import Checked


@dataclass(frozen=True)
class Proof:
    """What has been proved so far."""

    bound: int | None = None  # no solution has a lower cost
    is_infeasible: bool = False
    core: list[tuple[Part, int]] | None = None  # rows of requirements that cannot all hold
    core_is_minimal: bool = False
    warning: str | None = None  # why the solver gave up


class Prover(Protocol):
    search_threads: int  # the search's share of the threads
    proof: Proof
    is_working: bool

    def start(self, deadline: float) -> None:
        """Returns at once. The deadline is on the clock of `time.monotonic`."""

    def exchange(self, best: Checked | None) -> Checked | None:
        """Takes the search's best, and gives a better solution if it has one, rechecked. It never waits."""

    def close(self) -> None: ...
