"""Gives clauses back the distances that reification took from them.

`x + 3 <= y or y + 2 <= x` is flattened into a clause over two Booleans, whose penalty is just 0 or 1. Here each
such Boolean is replaced by a variable that is defined as the penalty of what it stands for.
"""

from collections.abc import Sequence

from esol.flatzinc.flat import UNBOUNDED, Operand, SetVar, Var
from esol.flatzinc.passes.bounds import hull, infer
from esol.flatzinc.rules import Form, Network, Rule, function
from esol.limits import check_time

_DEEPEST = 8  # levels of `and` and `or`


def grade_clauses(network: Network) -> None:
    grader = _Grader(network)
    for rule in network.rules:
        if rule.name == "element" and _compares_labels(network, rule):
            rule.form = Form.MATCHES  # an index that finds a near value is no nearer to one that finds the right one
        elif rule.name == "clause" and rule.form is Form.HOLDS:
            check_time()
            if graded := grader.clause(rule.args[0], rule.args[1], 0):
                rule.name, rule.args, rule.result, rule.form = graded.name, graded.args, 0, Form.EQUALS


def _compares_labels(network: Network, lookup: Rule) -> bool:
    """Whether the search can only mend a lookup through indices. One of bits has a penalty of 0 or 1 as it is."""
    result = lookup.result
    if isinstance(result, SetVar | range | tuple):
        return False
    low, high = hull(lookup.args[1])
    other = network.definitions.get(result)
    return high - low > 1 and (isinstance(result, int) or (other is not None and other.name == "element"))


class _Grader:
    """Each method gives None where the penalty would be no more than the plain 0 or 1."""

    def __init__(self, network: Network) -> None:
        self._network = network
        self._penalties: dict[tuple[Var, int], Var | None] = {}

    def clause(self, xs: Sequence[Operand], wanted: Sequence[int], depth: int) -> Rule | None:
        plain, values, penalties = self._sort(xs, wanted, depth)
        return function("shortfall", None, plain, values, penalties) if penalties else None

    def _conjunction(self, xs: Sequence[Operand], wanted: Sequence[int], depth: int) -> Rule | None:
        plain, values, penalties = self._sort(xs, wanted, depth)
        if not penalties and len(plain) <= 2:
            return None
        factors = [1 - 2 * value for value in values] + [1] * len(penalties)
        return function("linear", None, factors, plain + penalties, sum(values))

    def _sort(self, xs: Sequence[Operand], wanted: Sequence[int], depth: int) -> tuple[list[Operand], ...]:
        """The plain literals and their wanted values, and the penalties of the others."""
        plain, values, penalties = [], [], []
        for x, value in zip(xs, wanted):
            if penalty := self._literal(x, value, depth + 1):
                penalties.append(penalty)
            else:
                plain.append(x)
                values.append(value)
        return plain, values, penalties

    def _literal(self, x: Operand, wanted: int, depth: int) -> Var | None:
        definition = self._network.definitions.get(x)
        if definition is None or depth > _DEEPEST:
            return None
        if (x, wanted) not in self._penalties:
            penalty = None
            if rule := self._meaning(definition, wanted, depth):
                penalty = self._network.define(Var(UNBOUNDED), rule, definition.at)
                infer(penalty, rule)
            self._penalties[x, wanted] = penalty
        return self._penalties[x, wanted]

    def _meaning(self, rule: Rule, wanted: int, depth: int) -> Rule | None:
        if rule.name in ("clause", "conjunction"):
            xs, values = rule.args
            values = values if wanted else [1 - value for value in values]
            return (self.clause if (rule.name == "clause") == bool(wanted) else self._conjunction)(xs, values, depth)
        if not rule.name.startswith("linear"):
            return None
        factors, terms, total = rule.args
        if rule.name == "linear":
            negated = factors == [-1] and total == 1 and self._literal(terms[0], 1 - wanted, depth + 1)
            return function("linear", None, [1], [negated], 0) if negated else None
        if len(terms) <= 2 and all(term.domain[-1] - term.domain[0] <= 1 for term in terms):
            return None
        if rule.name == "linear_le":
            args = (factors, terms, total) if wanted else ([-factor for factor in factors], terms, -total - 1)
            return function("excess", None, *args)
        # In `x = 3` and `x = y` the values are mostly labels, of which none is nearer than another.
        labels = len(terms) == 1 or (len(terms) == 2 and total == 0)
        return None if labels or (rule.name == "linear_eq") != bool(wanted) else function("distance", None, *rule.args)
