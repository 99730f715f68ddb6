"""The commonest passes over arrays (compiled). Each would take NumPy several calls and as many temporary arrays.

They fill arrays that their callers in `ragged.py`, `terms.py` and `algebra.py` have made. Those that skip zeros leave
the pages of a large array untouched, and so without memory, where it has nothing else.
"""

from typing import Any

ADD, LEAST, GREATEST = 0, 1, 2


def fill_starts(counts: Any, result: Any) -> None:
    total = 0
    for row in range(counts.shape[0]):
        result[row] = total
        total += counts[row]


def fill_spread(first: Any, counts: Any, result: Any) -> None:
    at = 0
    for row in range(counts.shape[0]):
        for step in range(counts[row]):
            result[at + step] = first[row] + step
        at += counts[row]


def reduce_rows(how: int, values: Any, counts: Any, result: Any) -> None:
    """The result of an empty row is left as it is."""
    at = 0
    for row in range(counts.shape[0]):
        if not 0 <= counts[row] <= values.shape[0] - at:
            raise IndexError("the rows are longer than their items")
        if counts[row]:
            kept = values[at]
            for item in range(at + 1, at + counts[row]):
                kept = (
                    kept + values[item]
                    if how == 0
                    else min(kept, values[item])
                    if how == 1
                    else max(kept, values[item])
                )
            result[row] = kept
            at += counts[row]


def peak_of(values: Any) -> Any:
    smallest = largest = 0
    for at in range(values.shape[0]):
        smallest, largest = min(smallest, values[at]), max(largest, values[at])
    return smallest, largest


def copy_nonzero(values: Any, result: Any) -> None:
    for at in range(values.shape[0]):
        if values[at]:
            result[at] = values[at]


def gather_nonzero(values: Any, chosen: Any, result: Any) -> None:
    for at in range(chosen.shape[0]):
        if values[chosen[at]]:
            result[at] = values[chosen[at]]


def gather_inputs(terms: Any, chosen: Any, child: Any, coef: Any, offset: Any) -> None:
    first, count, children, coefs, offsets = terms.first, terms.count, terms.child, terms.coef, terms.offset
    done = 0
    for row in range(chosen.shape[0]):
        term = chosen[row] + (count.shape[0] if chosen[row] < 0 else 0)
        for at in range(first[term], first[term] + count[term]):
            child[done], coef[done] = children[at], coefs[at]
            if offsets[at]:
                offset[done] = offsets[at]
            done += 1


def fill_bounds(terms: Any, term: Any, coef: Any, offset: Any, result: Any) -> None:
    """The least and the greatest value of each view. One whose `coef` is 0 may name any term."""
    low, high = terms.low, terms.high
    for row in range(term.shape[0]):
        result[0, row] = result[1, row] = offset[row]
        if coef[row]:
            if not 0 <= term[row] < low.shape[0]:
                raise IndexError("a view names no term")
            result[0, row] += coef[row] * (low[term[row]] if coef[row] > 0 else high[term[row]])
            result[1, row] += coef[row] * (high[term[row]] if coef[row] > 0 else low[term[row]])
