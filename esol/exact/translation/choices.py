"""The values of LOOKUP and ELEMENT."""

from collections.abc import Callable, Sequence

from esol.exact.translation.arithmetic import clamped
from esol.exact.translation.reader import Reader
from esol.exact.translation.sums import Sum, constant

_MOST_TUPLES = 1000  # of a table constraint, for each of which CP-SAT makes a literal
_MOST_OPTIONS = 200  # of an ELEMENT that is written as one implication for each
_EXPANSION = 6  # the mentions of variables that CP-SAT makes of each option of its own element constraint


def lookup(reader: Reader, term: int) -> Sum:
    table, (index,) = reader.dag.table(term), reader.operands(term)

    def entry(place: int) -> int:
        return table[min(max(place, 0), len(table) - 1)]

    if not index.coefs:
        return constant(entry(index.constant))
    encodings = reader.encodings
    if (subject := encodings.subject([index])) is not None:
        return encodings.of_table(subject, list(map(entry, encodings.table(index, subject))))
    if (sides := encodings.split(index)) is not None:
        return _matrix_entry(reader, term, entry, sides)
    return chosen(reader, index, list(map(constant, table)), reader.result(term))


def _matrix_entry(reader: Reader, term: int, entry: Callable[[int], int], sides: dict[int, Sum]) -> Sum:
    """A table's entry at the sum of functions of two variables, such as `distance[x, y]`."""
    model, encodings, result = reader.model, reader.encodings, reader.result(term)
    (row, starts), (column, steps) = ((subject, encodings.table(side, subject)) for subject, side in sides.items())
    if len(starts) * len(steps) <= _MOST_TUPLES:
        cells = [
            number
            for a, start in zip(model.values(row), starts)
            for b, step in zip(model.values(column), steps)
            for number in (a, b, entry(start + step))
        ]
        body = model.fields("exprs", [Sum({row: 1}), Sum({column: 1}), result])
        model.add("table", f"{body}values:{cells}", len(cells))
        return result
    for a, start in zip(model.values(row), starts):
        in_row = encodings.of_table(column, [entry(start + step) for step in steps])
        model.equate(result, in_row, [encodings.equals(row, a)])
    return result


def element(reader: Reader, term: int) -> Sum:
    dag = reader.dag
    picker, *views = dag.inputs(term)
    options, result = [reader.view(view) for view in views], reader.result(term)
    if len(options) > 2:
        return chosen(reader, reader.view(picker), options, result)
    is_first = reader.literal(reader.view_at_most(picker, 0))
    reader.model.equate(result, options[0], [is_first])
    reader.model.equate(result, options[-1], [~is_first])
    return result


def chosen(reader: Reader, index: Sum, options: Sequence[Sum], result: Sum) -> Sum:
    """Makes `result` the option at the index, which is held within their range."""
    model, last = reader.model, len(options) - 1
    if reader.encodings.subject([index], _MOST_OPTIONS) is not None or not index.coefs:
        for place, formula in (reader.cases(index) or {}).items():
            model.equate(result, options[min(max(place, 0), last)], [reader.literal(formula)])
        return result
    index = reader.named(clamped(reader, index, 0, last))
    body = model.field("linear_index", index) + model.field("linear_target", result)
    model.add("element", body + model.fields("exprs", map(reader.named, options)), _EXPANSION * len(options))
    return result
