"""What a search has to show."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, NamedTuple

from esol.errors import EsolWarning
from esol.grounding.parts import Part
from esol.grounding.recheck import Checked
from esol.search.listing import Listing


class Progress(NamedTuple):
    """The best that the kernel has seen after so many seconds of search, in the user's units. It is not rechecked."""

    seconds: float
    penalty: int | Decimal
    objective: int | Decimal | None
    changes: int | None = None
    bound: int | Decimal | None = None


class Core(NamedTuple):
    """What cannot all hold."""

    cases: list[tuple[Part, int]]  # rows of the model's requirements
    pinned: list[int]  # places in a point
    is_minimal: bool


@dataclass(eq=False, repr=False)
class Outcome:
    """What a run has found, rechecked, and how it got there."""

    status: str  # "solved" or "unsolved"; with a proof, "optimal" or "infeasible"
    checked: Checked
    stats: dict[str, Any]  # steps, probes, terms, compile_seconds and search_seconds
    history: list[Progress]  # each record, in order
    interrupted: bool
    pins: Listing | None = None
    near: Listing | None = None
    changes: int | None = None  # from `near`
    changes_are_fewest: bool = False  # it is proved
    # If several were asked for: different solutions, best first, each with its changes.
    solutions: list[tuple[Checked, int | None]] | None = None
    is_complete: bool = False  # it is proved that there are no others
    is_exact: bool = False  # an exact solver took part
    bound: int | None = None  # no solution costs less at the highest level
    core: Core | None = None
    warnings: list[EsolWarning] = field(default_factory=list)
