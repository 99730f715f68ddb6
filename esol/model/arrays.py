"""Arrays that the checker makes out of other values."""

from collections.abc import Sequence

from esol.errors import EsolError, Span
from esol.model import core, nodes
from esol.model.analysis import has_variable_length
from esol.model.core import Expr, Local
from esol.model.decimals import ValuesOf
from esol.model.functions import length
from esol.model.problem import Let
from esol.model.types import INT, ListType


def same_cells(name: str, span: Span, array: core.Declared) -> Let:
    """An array under another name, as `show hours = worked` makes."""
    old = array.declaration
    locals_ = tuple(Local("_", of, False) for of in old.index_types)
    body = nodes.index(array.span, old.type, array, *(nodes.bound(array.span, local) for local in locals_))
    return Let(
        name, span, old.type, old.indices, locals_, body, index_types=old.index_types, index_names=old.index_names
    )


def is_grid(rows: Expr) -> bool:
    """Whether this is a list of lists that no binder and no variable can reshape."""
    if not isinstance(rows.type, ListType) or not isinstance(rows.type.item, ListType) or rows.free:
        return False
    return not has_variable_length(rows) and not has_variable_length(nodes.each(rows)[1])


def as_array(rows: Expr, values_of: ValuesOf, widths: Sequence[int] = ()) -> Expr:
    """A list of lists as an array with two indices. Its rows must be equally long, and as long as any of `widths`."""
    span, rows = rows.span, nodes.unary(rows.span, "list", rows.type, rows)
    clauses, row = nodes.each(rows)
    ends = [max(values_of(nodes.fold(span, kind, clauses, length(span, row)))) for kind in ("min", "max")]
    if len({*ends, *widths}) > 1:
        wanted = f"each must have {widths[0]}" if widths else "they must be equally long"
        raise EsolError(f"these rows have {' to '.join(map(str, dict.fromkeys(ends)))} items, but {wanted}", span)
    indices = (range(1, max(values_of(length(span, rows))) + 1), range(1, ends[0] + 1))
    first, second = Local("row", INT, False), Local("column", INT, False)
    chosen = nodes.index(span, row.type, rows, nodes.bound(span, first))
    body = nodes.index(span, nodes.item_type(row), chosen, nodes.bound(span, second))
    return nodes.declared(span, Let("rows", span, body.type, indices, (first, second), body), rows.variable)
