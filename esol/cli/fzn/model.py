"""A model whose `Problem` comes from FlatZinc rather than from esol text."""

import time
from collections.abc import Iterator

import numpy as np

from esol.api.compiled import Compiled
from esol.api.model import Model
from esol.dag.advice import Advice, Pick
from esol.errors import EsolError, Place, Source
from esol.flatzinc.translate import Translation
from esol.grounding.layout import Layout
from esol.grounding.model import ground_problem
from esol.limits import without_collections

_PICKS = {
    "first_fail": Pick.NARROWEST,
    "most_constrained": Pick.NARROWEST,
    "dom_w_deg": Pick.NARROWEST,
    "smallest": Pick.LOWEST,
    "largest": Pick.HIGHEST,
}
_FROM_THE_TOP = ("indomain_max", "indomain_reverse_split", "outdomain_min")


class FlatZincModel(Model):
    def __init__(self, source: Source, wants_several: bool = False) -> None:
        started = time.perf_counter()
        try:
            with without_collections():
                self.translation = Translation(source, wants_several)
                ground = ground_problem(self.translation.problem)
        except EsolError as error:
            if error.place and error.place.file == source.name:
                raise
            raise EsolError(error.message, Place(source.name), error.hint) from None  # the user wrote no esol
        ground.advice = list(self._advice(ground.layout))
        firsts = {find.name: first for find, first in ground.layout.first_variable.items()}
        ground.distinct_on = np.array([firsts[name] + cell - 1 for name, cell in self.translation.outputs()], np.int64)
        self.compiled = Compiled(source, ground, time.perf_counter() - started)
        super().__init__(self.compiled)

    def _advice(self, layout: Layout) -> Iterator[Advice]:
        """The numbers are the first `find`, so each one's variable is its cell."""
        for cells, variable_choice, value_choice in self.translation.branchings():
            leaves = np.array([layout.leaves(cell - 1).start for cell in cells], np.int64)
            yield Advice(leaves, _PICKS.get(variable_choice, Pick.FIRST), value_choice in _FROM_THE_TOP)
