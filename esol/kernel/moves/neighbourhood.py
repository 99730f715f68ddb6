"""The contract of a kind of move."""

from typing import Any


class Neighbourhood:
    """A subclass writes `supports` and `explore`, and has a line in `registry.py`, which gives it its `kind`.

    Every move keeps the cardinalities and permutations, and each leaf within its domain. Where a leaf has more than
    `breadth` moves, about so many are drawn at random. If a basic kind is `exclusive`, no compound kind is offered
    its leaves.
    """

    exclusive = False

    def __init__(self, selector: Any, move_odds: Any, plan: Any, breadth: int, kind: int) -> None:
        self.selector, self.move_odds, self.breadth, self.kind = selector, move_odds, breadth, kind
        self.state, self.engine, self.random = self.selector.state, self.selector.engine, self.selector.random
        self.graph = self.engine.graph

    @staticmethod
    def supports(plan: Any) -> Any:
        """For each leaf, whether this kind has moves that change it."""
        raise NotImplementedError

    def explore(self, leaf: int, direction: int) -> None:
        """Offer the selector moves that change the leaf. `direction` is the change that would help, or 0 if unknown.

        The engine is left as it was found.
        """
        self.engine.lacks_rule = True
