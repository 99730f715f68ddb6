"""The values of a recurrence's terms. `dag/recurrences.py` describes them.

The true values always satisfy these constraints, so every bound holds. Cycles could let false values satisfy them too.
The recheck finds such a point, and the translator then asks for cycles to be traced, which is costly and seldom needed.
"""

from esol.exact.translation.choices import chosen
from esol.exact.translation.counting import successor_arcs
from esol.exact.translation.formulas import all_of, any_of
from esol.exact.translation.reader import Reader
from esol.exact.translation.sums import Literal, Sum, constant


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
    on_cycle = _trace_cycles(reader, cells) if reader.rules.traces_cycles else None
    for number, (own, value) in enumerate(zip(cells, values)):
        (result, *reads), undefined = dag.inputs(own), dag.high[own]
        is_defined = reader.literal(reader.at_most(value, undefined - 1))
        if value is not reader.view(result):
            reader.model.equate(value, reader.view(result), [is_defined])
        excuses = [~reader.view_at_most(result, undefined - 1), reader.view_at_most(result, dag.low[own] - 1)]
        if on_cycle is None:  # a cell on a cycle reads another that is, and that one is undefined
            for view in reads:
                is_made = ~reader.view_at_most(dag.inputs(view[0])[0], -1)
                excuses.append(all_of([is_made, ~reader.view_at_most(view, undefined - 1)]))
        else:
            excuses.append(on_cycle[number])
            reader.model.clause([~is_defined], [on_cycle[number]])
        reader.require(any_of(excuses), [~is_defined])
    return constant(0)


def _trace_cycles(reader: Reader, cells: list[int]) -> list[Literal]:
    """For each cell, a literal that is true exactly when it is on a cycle.

    A cell ranks no lower than any that it reads, and higher unless it is on a cycle. A cell on a cycle names a leader
    that it both leads to and is reached from, each time through a cell with that leader that is nearer to it.
    """
    model, size = reader.model, len(cells)
    on_cycle = [model.boolean() for _ in cells]
    rank, leader, steps_to, steps_from = ([reader.number(0, size) for _ in cells] for _ in range(4))
    is_leader = [reader.equals(leader[number], number) for number in range(size)]
    ways_on: list[list[Literal]] = [[] for _ in cells]
    ways_in: list[list[Literal]] = [[] for _ in cells]
    for tail, own in enumerate(cells):
        targets = [reader.operands(term)[0] for term, _, _ in reader.dag.inputs(own)[1:]]
        for (_, head), arc in successor_arcs(reader, targets, size).items():
            reader.require(reader.at_most(rank[head] - rank[tail], 0), [arc])
            reader.require(reader.at_most(rank[head] - rank[tail], -1), [arc, ~on_cycle[tail]])
            goes_on, comes_in = model.boolean(), model.boolean()
            for way in (goes_on, comes_in):
                reader.require(all_of([arc, on_cycle[tail], on_cycle[head]]), [way])
                reader.require(reader.equals(leader[tail] - leader[head], 0), [way])
            reader.require(any_of([is_leader[tail], reader.at_most(steps_to[head] - steps_to[tail], -1)]), [goes_on])
            reader.require(reader.at_most(steps_from[tail] - steps_from[head], -1), [comes_in])
            ways_on[tail].append(goes_on)
            ways_in[head].append(comes_in)
    for number, is_on_cycle in enumerate(on_cycle):
        model.clause(ways_on[number], [is_on_cycle])
        reader.require(any_of([is_leader[number], *ways_in[number]]), [is_on_cycle])
    return on_cycle
