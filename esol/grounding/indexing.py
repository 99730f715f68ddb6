"""Cells of arrays and items of lists."""

import math

import numpy as np

from esol.dag import arithmetic
from esol.dag.columns import Column, Linear, Lists, Ranges, Runs
from esol.dag.ragged import filled, zeros
from esol.errors import EsolError
from esol.grounding.context import Context
from esol.grounding.frames import Frame
from esol.grounding.lookups import choose, locate
from esol.model import core
from esol.model.problem import Declaration
from esol.model.types import ListType


def index(g: Context, expr: core.Index, frame: Frame) -> Column:
    if isinstance(expr.target, core.Declared) and expr.target.declaration in g.readers:
        return _own_cell(g, expr, expr.target.declaration, frame)
    if isinstance(expr.target, core.Declared) and expr.target.declaration.indices:
        return _cell(g, expr, expr.target.declaration, frame)
    lists = g.value(expr.target, frame)
    assert isinstance(lists, Lists)
    if lists.runs.guard is not None:
        raise EsolError("this list cannot be indexed, because its length depends on variables", expr.span)
    place = _place(g, expr.indices[0], Ranges(filled(frame.size, 1), lists.counts), frame, "this list")
    if _is_settled(expr, expr.indices[0], place) and place.undefined is None:
        item = lists.runs.items.take(lists.runs.first[lists.ids] + place.offset)
    else:
        item = choose(g, place, lists)
    return item.unless(arithmetic.either(g, [lists.undefined, place.undefined, item.undefined]))


def _is_settled(expr: core.Index, index: core.Expr, place: Linear) -> bool:
    """A variable that chooses a list guards its items, and so caps their penalties, even if it has but one value."""
    return place.constant and not (index.variable and isinstance(expr.type, ListType))


def _place(g: Context, index: core.Expr, index_set: Column, frame: Frame, owner: str) -> Linear:
    element = g.value(index, frame)
    place = locate(g, index_set, element)
    if not index.variable and place.undefined is not None:
        missing = place.undefined.offset > 0
        g.refuse(missing, frame, index.span, lambda row: f"{owner} has no index {g.text(element, row, index.type)}")
    return place.unless(arithmetic.either(g, [element.undefined, place.undefined]))


def _own_cell(g: Context, expr: core.Index, array: Declaration, frame: Frame) -> Column:
    """A cell of a recurrence, read inside its own body."""
    steps, undefined = [], []
    for axis, (written, index_set) in enumerate(zip(expr.indices, g.declarations.index_sets(array))):
        place = _place(g, written, index_set.take(zeros(frame.size)), frame, f"`{array.name}`")
        stride = math.prod(map(len, array.indices[axis + 1 :]))
        steps.append(place.affine(stride) if place.constant else arithmetic.scale(g, place, filled(frame.size, stride)))
        undefined.append(place.undefined)
    target = (steps[0] if len(steps) == 1 else g.add(steps)).unless(arithmetic.either(g, undefined))
    cell = g.readers[array].read(target, frame)
    return cell.unless(arithmetic.either(g, [target.undefined, cell.undefined]))


def _cell(g: Context, expr: core.Index, array: Declaration, frame: Frame) -> Column:
    lengths = [len(members) for members in array.indices]
    corner = zeros(frame.size)  # the cell that the constant indices name, with the others at their first
    reach = zeros(1)  # from there, the cells that the variable indices can name
    choice: list[Linear] = []
    undefined = []
    for axis, (written, index_set) in enumerate(zip(expr.indices, g.declarations.index_sets(array))):
        place = _place(g, written, index_set.take(zeros(frame.size)), frame, f"`{array.name}`")
        stride = math.prod(lengths[axis + 1 :])
        undefined.append(place.undefined)
        if _is_settled(expr, written, place) and lengths[axis]:
            corner += np.clip(place.offset, 0, lengths[axis] - 1) * stride
        else:
            reach = np.add.outer(reach, np.arange(lengths[axis]) * stride).ravel()
            choice = [*(arithmetic.scale(g, step, filled(frame.size, lengths[axis])) for step in choice), place]
    cells = g.declarations.cells(array)
    if not choice:
        cell = cells.take(corner)
    else:
        corners, ids = np.unique(corner, return_inverse=True)
        options = Runs(filled(len(corners), len(reach)), cells.take(np.add.outer(corners, reach).ravel()))
        cell = choose(g, g.add(choice), Lists(options, ids))
    return cell.unless(arithmetic.either(g, [*undefined, cell.undefined]))
