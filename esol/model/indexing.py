"""Check `a[i, j]`."""

from collections.abc import Sequence
from functools import partial

from esol.errors import EsolError, Span
from esol.model import core, decimals, nodes, sequences
from esol.model.analysis import has_variable_length
from esol.model.core import Expr
from esol.model.functions import as_list
from esol.model.problem import Declaration, Given, Let
from esol.model.types import INT, UNKNOWN, ListType, SequenceType, SetType, TupleType, Type
from esol.model.unify import mismatch
from esol.model.units import rescaled
from esol.values import LARGEST, Members


def check_index(span: Span, target: Expr, indices: Sequence[Expr], is_parameter: bool) -> Expr:
    """A `def` that takes a list may be handed an array of any shape, and then counts its cells from 1."""
    if isinstance(target, core.Declared) and target.declaration.indices:
        if not (is_parameter and len(indices) == 1 and len(target.declaration.indices) > 1):
            return _cell(span, target, target.declaration, indices)
        target = as_list(target.span, target)
    for index in indices:
        target = _item(span, target, index)
    return target


def _cell(span: Span, target: Expr, array: Declaration, indices: Sequence[Expr]) -> Expr:
    types = array.index_types
    if isinstance(array.type, SequenceType) and len(indices) == len(types) + 1 and not isinstance(types[0], TupleType):
        return sequences.at(span, _cell(span, target, array, indices[:-1]), indices[-1])
    if len(types) == 1 and len(indices) > 1 and (isinstance(types[0], TupleType) or types[0] is UNKNOWN):
        indices = [nodes.display(span, "(", indices)]
    if len(indices) != len(types):
        wanted = "1 index" if len(types) == 1 else f"{len(types)} indices"
        hint = f"write them in one bracket, `{array.name}[i, j]`; a row is `[{array.name}[i, j] for j in ...]`"
        raise EsolError(f"`{array.name}` takes {wanted}, not {len(indices)}", span, hint * (len(indices) < len(types)))
    return nodes.index(span, array.type, target, *map(partial(_index, array), indices, array.indices, types))


def _index(array: Declaration, index: Expr, members: Members, of: Type) -> Expr:
    """An index with more decimal places than the members is looked up among them, so a miss is worded as usual."""
    index = nodes.as_element(nodes.spelled(index, of))
    hint = f"each index of `{array.name}` is a member of the set that it was declared with"
    shared = nodes.agree(index, of, hint)
    index = nodes.converted(index, shared)
    if not nodes.is_rescaled(of, shared):
        return index
    finer = tuple(rescaled(member, of, shared) for member in members)
    if any(abs(part) > LARGEST for part in finer if isinstance(part, int)):
        raise mismatch(index, "an integer", "`//`, `floor`, `ceil` and `round` give integers")
    table = Given(array.name, array.span, of, (finer,), members, index_types=(shared,))
    return nodes.index(index.span, of, nodes.declared(index.span, table, False), index)


def _item(span: Span, target: Expr, index: Expr) -> Expr:
    if isinstance(target.type, SequenceType):
        return sequences.at(span, target, index)
    if not isinstance(target.type, ListType) and target.type is not UNKNOWN:
        hint = "write `x in S` to test a member, or `list(S)[i]`" if isinstance(target.type, SetType) else ""
        if isinstance(target.type, TupleType):
            hint = "name its parts where it is bound, as in `for (a, b) in Pairs`"
        raise mismatch(target, "an array or a list", hint)
    index = nodes.as_integer(index, "a list is counted from 1")
    if not has_variable_length(target):
        return nodes.index(span, nodes.item_type(target), target, index)
    if chosen := _chosen_row(target):
        return _item_of_row(span, *chosen, index)
    hint = "put the condition in the items instead: `[if c then a else b for ...]`"
    if isinstance(target, core.Legs):
        hint = "the i-th leg of `R` is `(R[i], R[i + 1])`"
    raise EsolError("the length of this list depends on variables, so it cannot be indexed", target.span, hint)


def _chosen_row(row: Expr) -> tuple[Expr, Expr] | None:
    """A list of rows of fixed lengths, and the variable position of this one among them."""
    match row:
        case core.Declared(declaration=Let(indices=(), body=body)):
            return _chosen_row(body)
        case core.If(condition=condition):
            rows = nodes.display(row.span, "[", [row.otherwise, row.then])
            position = decimals.total(row.span, [nodes.constant(row.span, 1), nodes.reified(condition)], (1, 1))
        case core.Index(target=core.Declared(declaration=array) as rows) if array.indices:
            numbers = Given(array.name, array.span, INT, array.indices, range(1, array.size + 1))
            numbers.index_types = array.index_types
            position = nodes.index(row.span, INT, nodes.declared(row.span, numbers, False), *row.indices)
        case core.Index(target=rows, indices=[position]):
            pass
        case _:
            return None
    if has_variable_length(rows) or has_variable_length(nodes.each(rows)[1]):
        return None
    return rows, position


def _item_of_row(span: Span, rows: Expr, row: Expr, index: Expr) -> Expr:
    """`rows[row][index]` as an item of all the rows laid end to end. Past either end of its row it is undefined."""
    zero, one = nodes.constant(span, 0), nodes.constant(span, 1)
    over_rows, each_row = nodes.each(rows)
    over_items, item = nodes.each(each_row)
    lengths = nodes.fold(span, "list", over_rows, core.Unary(span, INT, False, each_row.free, "length", each_row))
    lengths.variable = False  # though the items may be variable

    def up_to(last: Expr) -> Expr:
        return nodes.binary(span, SetType(INT), "..", one, last)

    over_numbers, number = nodes.each(up_to(nodes.unary(span, "length", INT, lengths)))
    over_earlier, earlier = nodes.each(up_to(decimals.total(span, [number, one], (1, -1))))
    offsets = nodes.fold(span, "list", over_numbers, nodes.fold(span, "sum", over_earlier, _at(lengths, earlier)))
    bounds = [nodes.compare(span, "<=", one, index), nodes.compare(span, "<=", index, _at(lengths, row))]
    is_inside = nodes.connective(span, "and", bounds)
    position = decimals.total(span, [_at(offsets, row), index], (1, 1))
    position = core.If(*nodes.over(span, INT, is_inside, position), is_inside, position, zero)
    return nodes.index(span, item.type, nodes.fold(span, "list", [*over_rows, *over_items], item), position)


def _at(numbers: Expr, position: Expr) -> Expr:
    return nodes.index(numbers.span, INT, numbers, position)
