"""Follows an expression under one assignment: to the data that it reads, and to what makes it undefined."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from esol.dag.columns import Column
from esol.errors import EsolError
from esol.explain.reading import Reading, shown_text
from esol.grounding.bindings import expand
from esol.grounding.frames import Frame, UndefinedConstant
from esol.model import core
from esol.model.analysis import children
from esol.model.problem import Declaration, Given, Let
from esol.model.types import SetType
from esol.values import index_of
from esol.words import element_text, one_line, some_of

_MOST_ROWS = 5000  # of one table of bindings; among more, no one cell is to blame
_MOST_LETS = 4  # entered one within another
_LONGEST_CHAIN = 1000  # cells of a recurrence that are followed to find a cycle
_MOST_NAMED = 6

Step = tuple[core.Expr, Frame]


class Cell(NamedTuple):
    declaration: Declaration
    number: int

    def __str__(self) -> str:
        keys = list(map(element_text, index_of(self.declaration.user_indices, self.number)))
        return f"{self.declaration.name}[{', '.join(keys)}]" if keys else self.declaration.name


def data_read(reading: Reading, expr: core.Expr, frame: Frame, lets: int = _MOST_LETS) -> Iterator[Cell]:
    """The cells of `given`s whose values go into the expression, other than through a `where`."""
    if frame.size > _MOST_ROWS or not frame.size:
        return
    with suppress(UndefinedConstant, EsolError):  # ruled out by a constant on its left, or past a limit
        match expr:
            case core.Declared(declaration=Given() as given) if not isinstance(given.type, SetType):
                yield from (Cell(given, number) for number in range(min(given.size, _MOST_ROWS)))
            case core.Declared(declaration=Let(indices=(), body=body)) if lets:
                yield from data_read(reading, body, Frame(1), lets - 1)
            case core.Index(target=core.Declared(declaration=Given() as given)) if given.indices:
                yield from (Cell(given, number) for number in _cell_numbers(reading, expr, given, frame) if number >= 0)
            case core.Index(target=core.Unary(function="list", operand=core.Declared(declaration=Given() as given))):
                places = reading.numbers(reading.grounder.number(expr.indices[0], frame)).tolist()
                yield from (Cell(given, place - 1) for place in places if given.indices and 0 < place <= given.size)
            case core.Index(target=core.Declared(declaration=Let() as let)) if let.indices and lets:
                inside = frame.where(np.array(_cell_numbers(reading, expr, let, frame)) >= 0)
                yield from data_read(reading, let.body, _entered(reading, expr, let, inside), lets - 1)
        for part, inner in _evaluated_parts(reading, expr, frame):
            yield from data_read(reading, part, inner, lets)


def undefined_text(reading: Reading, expr: core.Expr, frame: Frame) -> str:
    """`frame` has one row, in which the expression is undefined."""
    cause = ""
    with suppress(UndefinedConstant, EsolError):
        cause = _cause(reading, expr, frame)
    return f"a value in `{one_line(expr.span.text)}` is undefined" + f": {cause}" * bool(cause)


def _cause(reading: Reading, expr: core.Expr, frame: Frame) -> str:
    """What the user cannot see in their own line: a sequence that is too short, or cells that wait for each other."""
    chain: dict[Cell, None] = {}
    while len(chain) < _LONGEST_CHAIN:
        if step := _undefined_part(reading, expr, frame):
            expr, frame = step
            continue
        match expr:
            case core.Declared(declaration=Let(indices=(), body=body)):
                expr, frame = body, Frame(1)
            case core.Index(target=core.Declared(declaration=Let() as let)) as read if let.indices:
                cell = Cell(let, _cell_numbers(reading, read, let, frame)[0])
                if cell.number < 0:
                    break
                if cell in chain:
                    return _cycle_text(list(chain)[list(chain).index(cell) :])
                chain[cell] = None
                expr, frame = let.body, _entered(reading, read, let, frame)
            case core.At(sequence=sequence, position=position):
                name = reading.describe(reading.grounder.value(sequence, frame), sequence.type)[0]
                return f"{shown_text(name)} has no member at position {reading.element(position, frame)}"
            case _:
                break
    return f"{list(chain)[-1]} needs `{one_line(expr.span.text)}`, which has no value" if chain else ""


def _cycle_text(cycle: list[Cell]) -> str:
    others = some_of(map(str, cycle[1:]), len(cycle) - 1, _MOST_NAMED)
    return f"{cycle[0]} depends on itself" + f", through {others}" * bool(others)


def _undefined_part(reading: Reading, expr: core.Expr, frame: Frame) -> Step | None:
    for part, inner in _evaluated_parts(reading, expr, frame):
        if not inner.size or not part.variable:
            continue
        if isinstance(part, core.Display):  # a list is defined even where an item is not
            if step := _undefined_part(reading, part, inner):
                return step
            continue
        undefined = reading.grounder.value(part, inner).undefined
        if undefined is not None and len(rows := np.flatnonzero(reading.numbers(undefined))):
            return part, inner.take(rows[:1])
    return None


def _evaluated_parts(reading: Reading, expr: core.Expr, frame: Frame) -> Iterator[Step]:
    """The operands, each in the rows where it counts."""
    g = reading.grounder
    match expr:
        case core.If():
            holds = reading.numbers(g.penalty(expr.condition, frame, False, True)) == 0
            yield from ((expr.then, frame.where(holds)), (expr.otherwise, frame.where(~holds)))
        case core.Fold(clauses=[core.Binder(source=source) as binder], body=core.Bound(local=local)) if (
            local is binder.pattern
        ):
            yield source, frame
        case core.Fold():
            table = expand(g, expr, frame)
            yield expr.body, table.frame.take(reading.present(table))
        case core.Index(target=core.Declared() | core.Unary(operand=core.Declared())):
            yield from ((index, frame) for index in expr.indices)
        case core.Unary(function="domain" | "length"):
            pass
        case _:
            yield from ((child, frame) for child in children(expr))


def _present_indices(reading: Reading, cell: core.Index, frame: Frame) -> list[Column]:
    return [reading.settled(reading.grounder.value(index, frame)) for index in cell.indices]


def _cell_numbers(reading: Reading, cell: core.Index, array: Declaration, frame: Frame) -> list[int]:
    """For each row, the cell that the indices now pick, or -1."""
    numbers = [0] * frame.size
    for column, index, members in zip(_present_indices(reading, cell, frame), cell.indices, array.indices):
        places = (reading.ground.layout.position(members, one) for one in reading.held(column, index.type))
        numbers = [-1 if min(number, at) < 0 else number * len(members) + at for number, at in zip(numbers, places)]
    return numbers


def _entered(reading: Reading, cell: core.Index, let: Let, frame: Frame) -> Frame:
    """The frame of a `let`'s body, for the cells that the indices now pick."""
    inner = Frame(frame.size)
    if frame.size:
        for pattern, column in zip(let.patterns, _present_indices(reading, cell, frame)):
            inner.bind(pattern, column, np.arange(frame.size))
    return inner
