"""The linear relaxation of a small network: what its linears and clauses say without their integrality."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from esol.dag.operators import Op
from esol.dag.ragged import Array

_MOST_ENTRIES = 60_000  # in the network; they are read here one by one
_LARGEST_TABLEAU = 2_000_000  # cells; a pivot then takes about a millisecond
_MOST_RULES_FOR_A_ROW = 0.25  # with more of the operators that it leaves out, the relaxation is no guide

Summands = list[tuple[int, int]]  # sides, with their coefficients


@dataclass(eq=False, repr=False)
class Inequalities:
    """`low <= rows @ x <= high`, in integers and in sparse form. The last row defines the cost, the last column."""

    variables: Array  # of the network, for each column
    start: Array
    column: Array
    coef: Array
    low: Array
    high: Array

    def dense(self) -> Array:
        matrix = np.zeros((len(self.low), len(self.variables)))
        matrix[np.arange(len(self.low)).repeat(np.diff(self.start)), self.column] = self.coef
        return matrix


def relax(network: Any, program: Any) -> Inequalities | None:
    """None where it would be too large to pay, or say too little."""
    if network.literal_count + network.summand_count > _MOST_ENTRIES or program.terms.op[program.cost] != Op.SUM:
        return None
    bound, cost = np.asarray(network.bound).tolist(), program.cost + 1
    ranges: dict[tuple[tuple[int, int], ...], list[int]] = {}
    for summands, limit in _rows(network, bound):
        row = _by_variable(summands)
        if len(row) > 1 and cost not in row:
            sign = 1 if row[min(row)] > 0 else -1  # so that the two halves of an equation become one row
            key = tuple(sorted((variable, sign * coef) for variable, coef in row.items()))
            ends = ranges.setdefault(key, _reach(key, bound))
            ends[:] = (ends[0], min(ends[1], limit)) if sign > 0 else (max(ends[0], -limit), ends[1])
    priced = program.terms.inputs_of(np.array([program.cost]))
    objective = _by_variable([*zip((2 * priced.child + 2).tolist(), priced.coef.tolist())])
    variables = sorted({variable for key in ranges for variable, _ in key} | objective.keys())
    if not 0 < len(ranges) * len(variables) <= _LARGEST_TABLEAU:
        return None
    if network.rule_count > _MOST_RULES_FOR_A_ROW * len(ranges):
        return None
    fixed = -int(program.terms.param[program.cost] + priced.offset.sum())
    rows, ends_of_rows = [*ranges, (*objective.items(), (cost, -1))], np.array([*ranges.values(), [fixed, fixed]])
    column = {variable: at for at, variable in enumerate([*variables, cost])}
    return Inequalities(
        np.array([*column], np.int32),
        np.cumsum([0, *map(len, rows)], dtype=np.int32),
        np.array([column[variable] for key in rows for variable, _ in key], np.int32),
        np.array([coef for key in rows for _, coef in key], np.int64),
        ends_of_rows[:, 0].astype(np.int64),
        ends_of_rows[:, 1].astype(np.int64),
    )


def _by_variable(summands: Summands) -> dict[int, int]:
    row: dict[int, int] = {}
    for side, coef in summands:
        row[side >> 1] = row.get(side >> 1, 0) + (-coef if side & 1 else coef)
    return {variable: coef for variable, coef in row.items() if coef}


def _reach(row: tuple[tuple[int, int], ...], bound: list[int]) -> list[int]:
    ends = [sorted((coef * bound[2 * variable], -coef * bound[2 * variable + 1])) for variable, coef in row]
    return [sum(low for low, _ in ends), sum(high for _, high in ends)]


def _rows(network: Any, bound: list[int]) -> Iterator[tuple[Summands, int]]:
    """Sums and their limits. A literal that holds as soon as its side leaves its bound can lift a limit."""

    def lifted(summands: Summands, limit: int, escapes: list[int]) -> Iterator[tuple[Summands, int]]:
        excess = sum(-coef * bound[side ^ 1] for side, coef in summands) - limit
        if excess * sum(max(abs(bound[side]), abs(bound[side ^ 1])) for side in escapes) < 2**53:
            yield [*summands, *((side, -excess) for side in escapes)], limit - excess * sum(bound[s] for s in escapes)

    literals, linears, summands = network.as_arrays()
    pairs = list(zip(summands["side"].tolist(), summands["coef"].tolist()))
    for _, _, limit, (least, guard, _), first, count in linears.tolist():
        if least <= bound[guard]:
            yield pairs[first : first + count], limit
        elif 1 - least == bound[guard ^ 1] + 1:
            yield from lifted(pairs[first : first + count], limit, [guard ^ 1])
    entries, at = list(zip(literals["side"].tolist(), literals["bound"].tolist())), 0
    while at < len(entries):
        clause = entries[at + 1 : at + 1 + entries[at][0]]
        at += 1 + len(clause)
        clause.sort(key=lambda literal: literal[1] - bound[literal[0]])
        if len(clause) > 1 and clause[-2][1] == bound[clause[-2][0]] + 1:
            side, least = clause.pop()
            yield from lifted([(side ^ 1, 1)], -least, [escape for escape, _ in clause])
