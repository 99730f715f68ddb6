"""One strategy's entry in a portfolio."""

import importlib
from typing import Any, NamedTuple


class Member(NamedTuple):
    search: str  # the value of `--search` that chooses it, as `auto` does too
    strategy: str  # its module under `esol.kernel`, and its class
    settings: dict[str, Any]
    share: float  # of the effort, at first; 0 for the search for a proof, whose share the portfolio sets
    follows: bool = True  # it moves to a better solution that another has found
    leads: bool = False  # it fits the model's shape and plans for the whole budget, so it gets most of that
    # For one that gives no sign of progress until it succeeds: its effort, over that of the ordinary members.
    ratio: float = 0
    bids: bool = False  # its strategy has a `claim` to so many times the ordinary members' effort; 0 retires it
    wait: int = 0  # the work that is done before its first turn, because it is slow to set up

    @property
    def is_ordinary(self) -> bool:
        return bool(self.share) and not (self.leads or self.ratio or self.bids)

    def build(self, worker: Any) -> Any:
        module, name = self.strategy.rsplit(".", 1)
        return getattr(importlib.import_module(f"esol.kernel.{module}"), name)(worker, **self.settings)
