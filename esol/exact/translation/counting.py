"""The values of the operators that count."""

from esol.exact.translation.formulas import Formula, all_of, any_of
from esol.exact.translation.reader import Reader
from esol.exact.translation.sums import FALSE, TRUE, Literal, Sum, count, indicator, total

_MOST_VALUES_FOR_AN_ITEM = 4  # with more values than this for each item, DISTINCT compares pairs of items


def counted_items(reader: Reader, histogram: int) -> list[Sum]:
    """Each as a function of one variable, whose literals then serve every value that is counted."""
    if histogram not in reader.histograms:
        items = reader.operands(histogram)
        reader.histograms[histogram] = [
            item if reader.encodings.subject([item]) is not None else reader.named(item) for item in items
        ]
    return reader.histograms[histogram]


def count_equal(reader: Reader, term: int) -> Sum:
    items, value = counted_items(reader, reader.dag.inputs(term)[0][0]), reader.dag.param[term]
    return count([reader.literal(reader.equals(item, value)) for item in items])


def popcount(reader: Reader, term: int) -> Sum:
    size, truth = divmod(reader.dag.param[term], 16)
    (left, _, _), (right, _, _) = reader.dag.inputs(term)
    neither, theirs, ours, both = (truth >> case & 1 for case in range(4))
    joint = both - ours - theirs + neither
    parts = []
    for at in range(size):
        parts += [(reader.value(left + at), ours - neither), (reader.value(right + at), theirs - neither)]
        if joint:
            has_both = ~any_of([reader.term_at_most(first + at, 0) for first in (left, right)])
            parts.append((reader.truth(has_both), joint))
    return total(parts, size * neither)


def distinct(reader: Reader, term: int) -> Sum:
    items = reader.operands(term)
    cases = [reader.cases(item, _MOST_VALUES_FOR_AN_ITEM * len(items)) for item in items]
    if None not in cases:
        holders: dict[int, list[Formula]] = {}
        for each in cases:
            for value, formula in (each or {}).items():
                holders.setdefault(value, []).append(formula)
        return count(reader.literal(any_of(formulas)) for formulas in holders.values())
    is_new = (all_of([~reader.equals(item - other, 0) for other in items[:at]]) for at, item in enumerate(items))
    return count(map(reader.literal, is_new))


def successor_arcs(reader: Reader, successors: list[Sum], size: int) -> dict[tuple[int, int], Literal]:
    """For each successor and each value below `size` that it may have, the literal that says that it does."""
    arcs = {}
    for tail, successor in enumerate(successors):
        cases = reader.cases(successor)
        if cases is None:
            cases = {head: reader.equals(reader.named(successor), head) for head in range(size)}
        for head, formula in cases.items():
            if 0 <= head < size and formula != FALSE:
                arcs[tail, head] = reader.literal(formula)
    return arcs


def orbit(reader: Reader, term: int) -> Sum:
    """The walk is a circuit that closes through one more node. It ends only where it could go nowhere new."""
    model, successors, start = reader.model, reader.operands(term), reader.dag.param[term]
    size = len(successors)
    if not 0 <= start < size:
        return indicator(FALSE)
    visited = [TRUE if node == start else model.boolean() for node in range(size)]
    is_last = [model.boolean() for _ in range(size)]
    arcs = [(size, start, TRUE), *((node, size, is_last[node]) for node in range(size))]
    arcs += [(node, node, ~visited[node]) for node in range(size) if node != start]
    for (tail, head), is_next in successor_arcs(reader, successors, size).items():
        model.clause([visited[head]], [visited[tail], is_next])
        if head not in (tail, start):
            arcs.append((tail, head, model.boolean()))
            model.clause([is_next], [arcs[-1][2]])
    model.circuit(arcs)
    return count(visited)
