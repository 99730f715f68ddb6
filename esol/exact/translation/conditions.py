"""When a term is at most a limit. These rules turn penalties back into the logic that they came from."""

from collections.abc import Callable

from esol.dag.operators import Op
from esol.exact.translation.formulas import Formula, all_of, any_of
from esol.exact.translation.reader import Reader, View
from esol.exact.translation.sums import FALSE, TRUE


def _sum_at_most(reader: Reader, term: int, limit: int, sign: int = 1) -> Formula:
    """When `sign` times the term's inner sum is at most the limit."""
    dag, rest = reader.dag, limit - sign * reader.dag.param[term]
    views = dag.inputs(term)
    if sign < 0:
        views = [(child, -coef, -offset) for child, coef, offset in views]
    if len(views) == 1:
        return reader.view_at_most(views[0], rest)
    ends = [dag.bounds(view) for view in views]
    room, surplus = rest - sum(low for low, _ in ends), sum(high for _, high in ends) - rest
    if room < 0 or surplus <= 0:
        return FALSE if room < 0 else TRUE
    step = min(abs(coef) for _, coef, _ in views)
    if room < step:  # no input may rise from its least
        return all_of([reader.view_at_most(view, low) for view, (low, _) in zip(views, ends)])
    if surplus <= step:  # any input that falls from its greatest is enough
        return any_of([reader.view_at_most(view, high - 1) for view, (_, high) in zip(views, ends)])
    return reader.at_most(reader.inner_sum(term).affine(sign), limit)


def _sum_is_zero(reader: Reader, term: int) -> Formula:
    dag = reader.dag
    views = dag.inputs(term)
    if len(views) != 1 or dag.op[views[0][0]] != Op.SCALAR:  # a scalar has a literal for each value
        low, high = (dag.param[term] + sum(side) for side in zip((0, 0), *map(dag.bounds, views)))
        if low >= 0 or high <= 0:
            return _sum_at_most(reader, term, 0, 1 if low >= 0 else -1)
    return reader.equals(reader.inner_sum(term), 0)


def _abs(reader: Reader, term: int, limit: int) -> Formula:
    if not limit:
        return _sum_is_zero(reader, term)
    return all_of([_sum_at_most(reader, term, limit, sign) for sign in (1, -1)])


def _any_input(reader: Reader, term: int, limit: int) -> Formula:
    return any_of([reader.view_at_most(view, limit) for view in reader.dag.inputs(term)])


def _element(reader: Reader, term: int, limit: int) -> Formula | None:
    index, *options = reader.dag.inputs(term)
    if len(options) != 2:
        return None
    is_first = reader.view_at_most(index, 0)
    first, second = (reader.view_at_most(option, limit) for option in options)
    if TRUE in (first, second):
        return any_of([is_first, second] if first == TRUE else [~is_first, first])
    if FALSE in (first, second):
        return all_of([~is_first, second] if first == FALSE else [is_first, first])
    picks_first = reader.literal(is_first)
    return all_of([any_of([~picks_first, first]), any_of([picks_first, second])])


def _popcount(reader: Reader, term: int, limit: int) -> Formula | None:
    if limit:
        return None
    size, truth = divmod(reader.dag.param[term], 16)
    (left, _, _), (right, _, _) = reader.dag.inputs(term)
    counted = [(case >> 1, case & 1) for case in range(4) if truth >> case & 1]

    def is_not(bit: int, value: int) -> Formula:
        view: View = (bit, 1, 0) if value else (bit, -1, 1)
        return reader.view_at_most(view, 0)

    return all_of(any_of([is_not(left + at, a), is_not(right + at, b)]) for at in range(size) for a, b in counted)


CONDITIONS: dict[int, Callable[[Reader, int, int], Formula | None]] = {
    Op.SUM: _sum_at_most,
    Op.HINGE: _sum_at_most,
    Op.POSITIVE: _sum_at_most,
    Op.ABS: _abs,
    Op.NONZERO: lambda reader, term, _: _sum_is_zero(reader, term),
    Op.ZERO: lambda reader, term, _: ~_sum_is_zero(reader, term),
    Op.AND: _any_input,
    Op.MIN: _any_input,
    Op.RELAXED: lambda reader, term, limit: reader.view_at_most(reader.dag.inputs(term)[0], limit),
    Op.ELEMENT: _element,
    Op.POPCOUNT: _popcount,
}
