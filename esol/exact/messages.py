"""What passes between the search's process and CP-SAT's."""

from typing import NamedTuple, TypeAlias

from esol.dag.ragged import Array
from esol.exact.problem import Problem


class Job(NamedTuple):
    """The first message to CP-SAT's process. The later ones are the search's solutions."""

    problem: Problem
    threads: int
    seed: int
    megabytes: int
    seconds: float = float("inf")


class Solution(NamedTuple):
    point: Array
    cost: int


class Bound(NamedTuple):
    cost: int


class Infeasible(NamedTuple):
    pass


class Core(NamedTuple):
    cases: Array
    is_minimal: bool


class Ended(NamedTuple):
    obstacle: str | None = None  # completes "CP-SAT cannot ...", if it gave up


Message: TypeAlias = Solution | Bound | Infeasible | Core | Ended
