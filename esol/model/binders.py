"""Bind the names of patterns, and put each condition where it filters earliest."""

from esol.errors import EsolError
from esol.model import core, nodes
from esol.model.analysis import may_be_undefined
from esol.model.core import Expr, Local
from esol.model.nodes import Clause
from esol.model.types import UNKNOWN, TupleType, Type
from esol.model.unify import describe
from esol.syntax import tree


def bind(pattern: tree.Node, source: Expr, names: dict[str, Local]) -> core.Binder:
    """Bind `pattern` to the items of `source`, and add its locals to `names`."""

    def match(part: tree.Node, of: Type) -> core.Pattern:
        if isinstance(part, tree.Name):
            if part.text in names and part.text != "_":
                raise EsolError(f"`{part.text}` is bound twice", part.span, "give each binder a name of its own")
            names[part.text] = nodes.new_local(part.text, of, source)
            return names[part.text]
        if not isinstance(part, tree.Brackets) or part.opener != "(":
            raise EsolError("expected a name or a tuple of names before `in`", part.span)
        if of is UNKNOWN:
            return tuple(match(item, UNKNOWN) for item in part.items)
        if not isinstance(of, TupleType) or len(of.parts) != len(part.items):
            raise EsolError(f"this has {len(part.items)} parts, but each item is {describe(of)}", part.span)
        return tuple(map(match, part.items, of.parts))

    return core.Binder(match(pattern, nodes.item_type(source)), source)


def add_condition(clauses: list[Clause], condition: Expr) -> None:
    if condition.variable:
        clauses.append(core.Where(condition))
    elif isinstance(condition, core.Connective) and condition.operator == "and":
        for conjunct in condition.operands:
            add_condition(clauses, conjunct)
    else:
        position = len(clauses) if may_be_undefined(condition) else _earliest(clauses, condition)
        clauses.insert(position, core.Where(condition))


def _earliest(clauses: list[Clause], condition: Expr) -> int:
    """Where the binder stands that follows the last one needed. The first clause stays a binder."""
    position = len(clauses)
    for at in range(len(clauses) - 1, 0, -1):
        if isinstance(clause := clauses[at], core.Binder):
            if not condition.free.isdisjoint(nodes.locals_of(clause.pattern)):
                break
            position = at
    return position
