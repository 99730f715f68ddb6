"""What a search has to show."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from esol.grounding.recheck import Checked


class Progress(NamedTuple):
    """The best that the kernel has seen after so many seconds of search. It is not rechecked."""

    seconds: float
    penalty: int
    objective: int | None


@dataclass(eq=False, repr=False)
class Outcome:
    status: str  # "solved" or "unsolved"; with a proof, "optimal" or "infeasible"
    checked: Checked
    stats: dict[str, Any]  # steps, probes, terms, compile_seconds and search_seconds
    history: list[Progress]  # each record, in order
    interrupted: bool
