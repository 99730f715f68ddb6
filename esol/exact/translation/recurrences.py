"""The values of a recurrence's terms. `dag/recurrences.py` describes them.

The true values always satisfy these constraints, so every bound holds. Cycles could let false values satisfy them too.
The recheck finds such a point, and the translator then adds ranks, which are costly and seldom needed, and corrects it.
"""

from esol.exact.translation.choices import chosen
from esol.exact.translation.formulas import all_of, any_of
from esol.exact.translation.reader import Reader
from esol.exact.translation.sums import TRUE, Literal, Sum, constant


def solved(reader: Reader, term: int) -> Sum:
    own_cell, whole = reader.dag.inputs(term)
    reader.view(whole)
    return reader.view(own_cell)


def cell(reader: Reader, term: int) -> Sum:
    """`recurrence` says what it is, once every cell has a variable."""
    result, *reads = reader.dag.inputs(term)
    low, high = reader.dag.bounds(result)
    is_plain = not reads and reader.dag.low[term] <= low and high <= reader.dag.high[term]
    return reader.view(result) if is_plain else reader.result(term)


def read(reader: Reader, term: int) -> Sum:
    (target,) = reader.operands(term)
    options = [constant(reader.dag.high[term]), *reader.readable[term]]
    if not target.coefs:
        return options[max(target.constant, -1) + 1]
    return chosen(reader, target.affine(1, 1), options, reader.result(term))


def recurrence(reader: Reader, term: int) -> Sum:
    dag = reader.dag
    cells, values = [child for child, _, _ in dag.inputs(term)], reader.operands(term)
    reader.readable.update({each: values for own in cells for each, _, _ in dag.inputs(own)[1:]})
    ranks = [reader.number(0, len(cells)) for _ in cells] if reader.rules.ranks_cells else []
    for number, (own, value) in enumerate(zip(cells, values)):
        (result, *reads), undefined = dag.inputs(own), dag.high[own]
        is_defined = reader.literal(reader.at_most(value, undefined - 1))
        if value is not reader.view(result):
            reader.model.equate(value, reader.view(result), [is_defined])
        excuses = [~reader.view_at_most(result, undefined - 1), reader.view_at_most(result, dag.low[own] - 1)]
        for view in reads:
            target = dag.inputs(view[0])[0]
            excuses.append(all_of([~reader.view_at_most(target, -1), ~reader.view_at_most(view, undefined - 1)]))
            if ranks:
                _rank_above(reader, ranks, number, reader.view(target), is_defined)
        reader.require(any_of(excuses), [~is_defined])
    return constant(0)


def _rank_above(reader: Reader, ranks: list[Sum], number: int, target: Sum, is_defined: Literal) -> None:
    """A cell ranks no lower than any that it reads, and higher if it is defined, so no defined cell is on a cycle."""
    below = chosen(reader, target.affine(1, 1), [constant(-1), *ranks], reader.number(-1, len(ranks)))
    for margin, when in ((0, TRUE), (1, is_defined)):
        reader.require(reader.at_most(below - ranks[number], -margin), [when])
