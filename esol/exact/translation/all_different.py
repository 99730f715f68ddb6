"""Finds `all_different` and `circuit` among the requirements, and gives them to CP-SAT's own constraints."""

from collections import Counter
from collections.abc import Sequence

from esol.dag.operators import Op
from esol.exact.translation.counting import counted_items, successor_arcs
from esol.exact.translation.reader import Dag, Reader, View

_MOST_VALUES = 100_000  # that are tried one by one, to see whether a list's counts are all limited


def _limit(dag: Dag, penalty: View) -> tuple[int, int, int]:
    """The penalty is 0 when `sign * term <= limit`. Gives the term, the sign and the limit."""
    term, coef, offset = penalty
    limit = 0
    while coef:
        sign, limit = (1 if coef > 0 else -1), (limit - offset) // abs(coef)
        is_plain = dag.op[term] == Op.SUM or (dag.op[term] == Op.HINGE and sign > 0 and limit >= 0)
        if not is_plain or len(inputs := dag.inputs(term)) != 1:
            return term, sign, limit
        ((child, coef, offset),) = inputs
        term, coef, offset = child, sign * coef, sign * (offset + dag.param[term])
    return term, 0, 0


def _possible(dag: Dag, view: View) -> Sequence[int]:
    """All that the view could be, and perhaps more."""
    term, coef, offset = view
    if dag.op[term] == Op.LOOKUP or (dag.op[term] == Op.SCALAR and dag.param[term]):
        return [value * coef + offset for value in set(dag.table(term))] if coef else [offset]
    low, high = dag.bounds(view)
    return range(low, high + 1, abs(coef) or 1)


def _contested(dag: Dag, items: list[View]) -> set[int] | None:
    """The values that two of the items could have, unless they are very many."""
    holders = Counter[int]()
    for item in items:
        if len(values := _possible(dag, item)) > _MOST_VALUES:
            return None
        holders.update(values)
    return {value for value, count in holders.items() if count > 1}


class AllDifferent:
    """Takes the penalties that are parts of these constraints, and leaves the others in `rest`."""

    def __init__(self, reader: Reader, penalties: list[View]) -> None:
        self._reader, dag = reader, reader.dag
        self._lists: list[int] = []  # terms whose inputs must all differ
        self.rest: list[View] = []
        if not {Op.HISTOGRAM, Op.DISTINCT} & dag.operators:
            self.rest = penalties
            return
        limited: dict[int, dict[int, View]] = {}  # by histogram, the values that may occur at most once
        walks: list[tuple[int, View]] = []
        for penalty in penalties:
            term, sign, limit = _limit(dag, penalty)
            if dag.op[term] == Op.COUNT_EQ and (sign, limit) == (1, 1):
                limited.setdefault(dag.inputs(term)[0][0], {})[dag.param[term]] = penalty
            elif dag.op[term] == Op.DISTINCT and (sign, limit) == (-1, -len(dag.inputs(term))):
                self._lists.append(term)
            elif dag.op[term] == Op.ORBIT and (sign, limit) == (-1, -len(dag.inputs(term))):
                walks.append((term, penalty))
            else:
                self.rest.append(penalty)
        for histogram, by_value in limited.items():
            contested = _contested(dag, dag.inputs(histogram))
            if contested is not None and contested <= by_value.keys():
                self._lists.append(histogram)
            else:
                self.rest += by_value.values()
        self.rest += [penalty for term, penalty in walks if not self._add_circuit(term)]

    def scalars(self) -> list[list[int]]:
        """The lists that are of scalar leaves alone."""
        return [leaves for term in self._lists if (leaves := self._as_scalars(term))]

    def _as_scalars(self, term: int) -> list[int]:
        dag = self._reader.dag
        items = dag.inputs(term)
        leaves = [child for child, coef, offset in items if (dag.op[child], coef, offset) == (Op.SCALAR, 1, 0)]
        return leaves if len(leaves) == len(items) else []

    def _add_circuit(self, walk: int) -> bool:
        """A walk that visits every position of a permutation returns to its start."""
        reader, dag = self._reader, self._reader.dag
        successors = dag.inputs(walk)
        size, ends = len(successors), [end for view in successors for end in dag.bounds(view)]
        if size < 2 or min(ends) < 0 or max(ends) >= size or not 0 <= dag.param[walk] < size:
            return False
        from_one = [(child, coef, offset + 1) for child, coef, offset in successors]
        for term in self._lists:
            if dag.inputs(term) == from_one:
                arcs = successor_arcs(reader, reader.operands(walk), size)
                for node in range(size):  # CP-SAT skips a node that has no arc, or whose loop is taken
                    reader.model.clause([~arcs.setdefault((node, node), reader.model.boolean())])
                reader.model.circuit([(tail, head, literal) for (tail, head), literal in arcs.items()])
                self._lists.remove(term)
                return True
        return False

    def finish(self, replaced: list[list[int]]) -> None:
        """Adds the constraints, but for those on lists of scalars that are replaced.

        Variables that the rest of the model sees only through their literals are kept apart by those literals.
        """
        reader, model = self._reader, self._reader.model
        for items in [counted_items(reader, term) for term in self._lists if self._as_scalars(term) not in replaced]:
            subjects = [reader.encodings.subject([item]) for item in items if item.coefs]
            if any(subject is None or subject in model.mentioned for subject in subjects):
                model.add("all_diff", model.fields("exprs", map(reader.named, items)), len(items))
                continue
            holders: dict[int, list[int]] = {}
            for item in items:
                for value, formula in (reader.cases(item) or {}).items():
                    holders.setdefault(value, []).append(reader.literal(formula))
            for literals in holders.values():
                model.on_literals("exactly_one" if len(holders) == len(items) else "at_most_one", literals)
