"""Shares the effort among the kinds of move, and chooses for each which stage to evaluate first."""

from typing import Any

import numpy as np

from esol.dag.ragged import Array

_MEMORY = 0.8  # of the counts, from one review to the next: what pays changes with the temperature
_BY_REACH = 0.4  # the part of the effort that follows cells woken, and not cost moved; either alone starves some moves
_LEAST_SHARE = 0.02  # for all the idle kinds together, which must still be able to show that they pay
_SAVING_QUANTILE = 0.995  # a move that breaks a constraint is dropped unless this large a saving could pay for that
_SURVEYED = 400  # draws of each kind


class Effort:
    """A kind earns effort by the cost that its accepted moves shift, and by waking cells that have long stood still."""

    def __init__(self, metropolis: Any, proposals: list[Any]) -> None:
        self._metropolis, self.proposals = metropolis, proposals
        self._totals = np.zeros((3, len(proposals)))
        self._work_of_a_draw, self._shares = np.ones(len(proposals)), np.ones(len(proposals))

    @property
    def odds(self) -> Array:
        odds: Array = self._shares / self._work_of_a_draw
        return odds

    def review(self) -> int:
        """Take the kinds' counts, and return how many moves they drew."""
        work, flux, reach, drawn = np.array([proposal.take_counts() for proposal in self.proposals]).T
        self._work_of_a_draw = np.where(drawn > 0, work / np.maximum(drawn, 1), self._work_of_a_draw)
        self._totals = _MEMORY * self._totals + [work, flux / self._metropolis.temperature, reach]
        by_flux, by_reach = (self._totals[1:] + 0.1) / (self._totals[0] + 1)
        self._shares = (1 - _BY_REACH) * by_flux / by_flux.sum() + _BY_REACH * by_reach / by_reach.sum()
        self._shares += _LEAST_SHARE / len(self._shares)
        return int(drawn.sum())

    def order_stages(self) -> None:
        """First comes the stage that leaves the less work, counting the moves that get through to the other."""
        temperature = self._metropolis.temperature
        for proposal in self.proposals:
            violation, hard_work, cost, cost_work, conflict = self._metropolis.survey(proposal, _SURVEYED).T
            if len(cost):
                proposal.saving = max(0.0, -np.sort(cost)[int((1 - _SAVING_QUANTILE) * len(cost))])
                costs_first = cost_work.sum() + hard_work[cost <= temperature + conflict].sum()
                costs_last = hard_work.sum() + cost_work[violation <= temperature + proposal.saving].sum()
                proposal.costs_first = costs_first < costs_last
