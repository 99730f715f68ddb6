"""Check `a[i, j]`."""

from collections.abc import Sequence

from esol.errors import EsolError, Span
from esol.model import core, nodes
from esol.model.analysis import has_variable_length
from esol.model.core import Expr
from esol.model.functions import as_list
from esol.model.problem import Declaration
from esol.model.types import INT, UNKNOWN, ListType, SetType, TupleType
from esol.model.unify import member_type, mismatch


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
    types = [member_type(members) for members in array.indices]
    if len(types) == 1 and len(indices) > 1 and (isinstance(types[0], TupleType) or types[0] is UNKNOWN):
        indices = [nodes.display(span, "(", indices)]
    if len(indices) != len(types):
        wanted = "1 index" if len(types) == 1 else f"{len(types)} indices"
        hint = f"write them in one bracket, `{array.name}[i, j]`; a row is `[{array.name}[i, j] for j in ...]`"
        raise EsolError(f"`{array.name}` takes {wanted}, not {len(indices)}", span, hint * (len(indices) < len(types)))
    indices = tuple(map(nodes.as_element, indices))
    for index, of in zip(indices, types):
        nodes.agree(index, of, f"each index of `{array.name}` is a member of the set that it was declared with")
    return core.Index(*nodes.over(span, array.type, target, *indices), target, indices)


def _item(span: Span, target: Expr, index: Expr) -> Expr:
    if not isinstance(target.type, ListType) and target.type is not UNKNOWN:
        hint = "write `x in S` to test a member, or `list(S)[i]`" if isinstance(target.type, SetType) else ""
        raise mismatch(target, "an array or a list", hint)
    if has_variable_length(target):
        hint = "put the condition in the items instead: `[if c then a else b for ...]`"
        raise EsolError("the length of this list depends on variables, so it cannot be indexed", target.span, hint)
    index = nodes.reified(index)
    nodes.agree(index, INT, "a list is counted from 1")
    return core.Index(*nodes.over(span, nodes.item_type(target), target, index), target, (index,))
