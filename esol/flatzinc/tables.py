"""Words a `table` constraint by what it forbids, as a lookup, or by its rows: whichever is cheapest to probe."""

import math
from itertools import product
from operator import mul

from esol.flatzinc.builtins import element, member
from esol.flatzinc.flat import UNBOUNDED, Operand, Var, common, domain_of, ints
from esol.flatzinc.rules import Rule, function, impossible

_MOST_COMPARED = 1000  # cells; a probe looks at them all, so in a larger table the search picks a row instead
_SPARSEST = 64  # a table becomes a lookup if that takes at most this many entries for each of its cells


def table(xs: list[Operand], cells: list[int]) -> list[Rule]:
    if not xs or not cells:
        return [impossible()] if xs else []
    if len(cells) % len(xs):
        raise ValueError("the last row is short")
    columns = [cells[start :: len(xs)] for start in range(len(xs))]
    bounds = [member(x, ints(column)) for x, column in zip(xs, columns)]
    rules = _nogoods(xs, columns)
    if rules is None:
        rules = _lookup(xs, columns)
    if rules is None and len(cells) > _MOST_COMPARED:
        row = Var(range(1, len(columns[0]) + 1))
        rules = [element(row, column, x) for x, column in zip(xs, columns)]
    return bounds + ([Rule("table", (xs, cells))] if rules is None else rules)


def _nogoods(xs: list[Operand], columns: list[list[int]]) -> list[Rule] | None:
    """One rule for each missing row, unless they outnumber the rows or the values."""
    values = [common(domain_of(x), ints(column)) for x, column in zip(xs, columns)]
    rows = set(zip(*columns))
    if math.prod(map(len, values)) >= 2 * len(rows):
        return None
    missing = [row for row in product(*values) if row not in rows]
    return [Rule("nogood", (xs, list(row))) for row in missing] if len(missing) <= sum(map(len, values)) else None


def _lookup(xs: list[Operand], columns: list[list[int]]) -> list[Rule] | None:
    """Where the other columns settle the last, the lookup gives its value, and may define it."""
    result: Operand = 1
    indexed, entries, missing = columns, [1] * len(columns[0]), 0
    if len(set(zip(*columns[:-1]))) == len(columns[0]) and isinstance(xs[-1], Var):
        result, indexed, entries, missing = xs[-1], columns[:-1], columns[-1], min(columns[-1]) - 1
    widths = [max(column) - min(column) + 1 for column in indexed]
    if math.prod(widths) > _SPARSEST * len(xs) * len(entries):
        return None
    strides = [math.prod(widths[after:]) for after in range(1, len(widths) + 1)]
    corner = sum(map(mul, strides, map(min, indexed)))
    lookup = [missing] * math.prod(widths)
    for key, entry in zip(zip(*indexed), entries):
        lookup[sum(map(mul, strides, key)) - corner] = int(entry)
    index = Var(UNBOUNDED)
    return [function("linear", index, strides, xs[: len(strides)], 1 - corner), element(index, lookup, result)]
