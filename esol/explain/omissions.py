"""What came of leaving each requirement out."""

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from esol.words import Paint, amount_text, some_of, width_of

HEADING = "Short reruns, each with one requirement left out:"
_MOST_ROWS = 12


class Omission(NamedTuple):
    title: str
    penalty: int | Decimal | None  # the least that was reached without it; None if there was no time to try
    proven: bool  # that there is no solution even so

    @property
    def result(self) -> str:
        if self.proven:
            return "still no solution exists"
        return f"not solved, penalty {amount_text(self.penalty)}" if self.penalty else "solved"


def tried(omissions: Sequence[Omission]) -> list[Omission]:
    """The most telling reruns, successes first."""
    return sorted((one for one in omissions if one.penalty is not None), key=lambda one: one.penalty or 0)[:_MOST_ROWS]


def advice(omissions: Sequence[Omission], is_infeasible: bool = False) -> str:
    """`is_infeasible` says that the whole model is proved to have no solution."""
    helpful = [one.title for one in omissions if one.penalty == 0]
    untried = sum(one.penalty is None for one in omissions)
    rest = f" There was no time for {untried:,} of the {len(omissions):,} requirements." if untried else ""
    if not helpful:
        return f"No single omission was enough.{rest} A longer --time-limit may show more."
    which = helpful[0] if len(helpful) == 1 else f"one of {some_of(helpful, len(helpful), _MOST_ROWS)}"
    return f"Try relaxing {which}.{rest}" + "\nThis is evidence, not proof." * (not is_infeasible)


def omissions_text(omissions: Sequence[Omission], paint: Paint, is_infeasible: bool = False) -> str:
    rows = tried(omissions)
    if not rows:
        return "There was no time for reruns with a requirement left out. A longer --time-limit may show what to relax."
    widest = max(width_of(one.title) for one in rows)
    lines = [paint("strong", HEADING)]
    for one in rows:
        result = one.result if one.penalty else paint("good", one.result)
        lines.append(f"  without {one.title}{' ' * (widest - width_of(one.title))}  {result}")
    return "\n".join([*lines, advice(omissions, is_infeasible)])
