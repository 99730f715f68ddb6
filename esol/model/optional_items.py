"""`possible` and `padded`, which give a list of variable length a fixed one."""

from collections.abc import Sequence

from esol.errors import EsolError, Span
from esol.model import core, nodes
from esol.model.analysis import has_variable_length
from esol.model.core import Expr
from esol.model.types import UNKNOWN, ListType, is_integer
from esol.model.unify import mismatch

NAMES = ("possible", "padded")


def call(span: Span, name: str, lists: Sequence[Expr]) -> Expr:
    """A list of fixed length is left as it is."""
    if len(lists) not in (1, 2):
        raise EsolError(f"`{name}` takes 1 or 2 arguments, not {len(lists)}", span)
    items, like = lists[0], lists[-1]
    if not has_variable_length(items) and not has_variable_length(like):
        return items
    item = nodes.item_type(items)
    if not is_integer(item) and item is not UNKNOWN:
        raise mismatch(items, "a list of numbers")
    return core.Possible(*nodes.over(span, ListType(item), items, like), items, like, name == "padded")
