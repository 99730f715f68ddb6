"""Make core nodes, working out what each depends on, and turn one type into another where the language allows it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from esol.errors import Span
from esol.limits import check_limit
from esol.model import core
from esol.model.core import Expr, Local
from esol.model.problem import Declaration
from esol.model.types import BOOL, INT, NAME, UNKNOWN, ListType, SetType, TupleType, Type
from esol.model.unify import describe, mismatch, unify

Clause = core.Binder | core.Where

_CLOSED: frozenset[Local] = frozenset()


@dataclass(eq=False, repr=False)
class Row(Local):
    """A local that stands for each list in a list of lists, which decides whether its length is known."""

    source: Expr


def over(span: Span, of: Type, *operands: Expr) -> tuple[Span, Type, bool, frozenset[Local]]:
    """The first fields of a node with these operands."""
    variable, free = False, _CLOSED
    for operand in operands:
        variable = variable or operand.variable
        if operand.free:
            free = free | operand.free if free else operand.free
    return span, of, variable, free


def constant(span: Span, value: int | bool | str) -> core.Constant:
    of = BOOL if isinstance(value, bool) else NAME if isinstance(value, str) else INT
    return core.Constant(*over(span, of), value)


def declared(span: Span, declaration: Declaration, variable: bool) -> core.Declared:
    of = ListType(declaration.type) if declaration.indices else declaration.type
    return core.Declared(span, of, variable, _CLOSED, declaration)


def bound(span: Span, local: Local) -> core.Bound:
    return core.Bound(span, local.type, local.variable, frozenset([local]), local)


def unary(span: Span, function: Any, of: Type, operand: Expr) -> core.Unary:
    return core.Unary(*over(span, of, operand), function, operand)


def connective(span: Span, operator: Any, operands: Sequence[Expr]) -> Expr:
    if len(operands) == 1:
        return operands[0]
    return core.Connective(*over(span, BOOL, *operands), operator, tuple(operands))


def implies(span: Span, condition: Expr, consequence: Expr) -> Expr:
    return core.Implies(*over(span, BOOL, condition, consequence), condition, consequence)


def negation(span: Span, formula: Expr) -> Expr:
    return core.Not(*over(span, BOOL, formula), formula)


def locals_of(pattern: core.Pattern) -> list[Local]:
    return [local for part in pattern for local in locals_of(part)] if isinstance(pattern, tuple) else [pattern]


def fold(span: Span, kind: Any, clauses: Sequence[Clause], body: Expr) -> core.Fold:
    types: dict[str, Type] = {"sum": INT, "list": ListType(body.type), "set": SetType(body.type)}
    parts = [clause.source if isinstance(clause, core.Binder) else clause.condition for clause in clauses]
    span, of, variable, free = over(span, types.get(kind, body.type), body, *parts)
    own = [local for clause in clauses if isinstance(clause, core.Binder) for local in locals_of(clause.pattern)]
    return core.Fold(span, of, variable, free.difference(own), kind, tuple(clauses), body)


def item_type(collection: Expr) -> Type:
    if isinstance(collection.type, SetType | ListType):
        return collection.type.item
    if collection.type is UNKNOWN:
        return UNKNOWN
    raise mismatch(collection, "a set or a list", _range_hint(collection))


def new_local(name: str, of: Type, source: Expr) -> Local:
    """A local for the items of `source`, or for a part of them. The members of a variable set are constants."""
    variable = source.variable and isinstance(source.type, ListType)
    return Row(name, of, variable, source) if isinstance(of, ListType) else Local(name, of, variable)


def each(collection: Expr) -> tuple[tuple[Clause, ...], Expr]:
    """Clauses that run through a set or list, and the item at each step."""
    if isinstance(collection, core.Fold) and collection.kind == "list":
        return collection.clauses, collection.body
    local = new_local("_", item_type(collection), collection)
    return (core.Binder(local, collection),), bound(collection.span, local)


def as_formula(expression: Expr) -> Expr:
    if expression.type is BOOL or expression.type is UNKNOWN:
        return expression
    hints: dict[Type, str] = {
        INT: "compare it with something, as in `x > 0`",
        ListType(BOOL): "join them with `forall x in A: ...` or `exists x in A: ...`",
    }
    raise mismatch(expression, "a formula", hints.get(expression.type, ""))


def reified(expression: Expr) -> Expr:
    """A formula as 1 or 0, and anything else as it is."""
    if expression.type is not BOOL:
        return expression
    return core.Reify(*over(expression.span, INT, expression), expression)


def as_number(expression: Expr) -> Expr:
    if expression.type is INT or expression.type is BOOL or expression.type is UNKNOWN:
        return reified(expression)
    hint = ""
    if isinstance(expression.type, SetType):
        hint = "its size is `|S|`; sets are combined with `union`, `intersect` and `diff`"
    elif isinstance(expression.type, ListType):
        hint = "pick one item with `a[i]`, or add them up with `sum(a)`"
    raise mismatch(expression, "a number", hint)


def as_element(expression: Expr) -> Expr:
    if isinstance(expression.type, SetType | ListType):
        raise mismatch(expression, "a number, a name or a tuple")
    return reified(expression)


def as_set(expression: Expr) -> Expr:
    if isinstance(expression.type, SetType) or expression.type is UNKNOWN:
        return expression
    if isinstance(expression.type, ListType) and not isinstance(expression.type.item, SetType | ListType):
        clauses, item = each(expression)
        return fold(expression.span, "set", clauses, reified(item))
    raise mismatch(expression, "a set", _range_hint(expression))


def agree(expression: Expr, wanted: Type, hint: str = "") -> Type:
    """The type that `expression` shares with `wanted`."""
    shared = unify(wanted, expression.type)
    if shared is None:
        raise mismatch(expression, describe(wanted), hint)
    return shared


def alike(expressions: Sequence[Expr], hint: str) -> tuple[tuple[Expr, ...], Type]:
    """The expressions as one type: formulas among numbers count as numbers, and lists among sets as sets."""
    if any(expression.type is INT for expression in expressions):
        expressions = [reified(expression) for expression in expressions]
    elif any(isinstance(expression.type, SetType) for expression in expressions):
        expressions = [as_set(one) if isinstance(one.type, ListType) else one for one in expressions]
    shared: Type = UNKNOWN
    for expression in expressions:
        shared = agree(expression, shared, hint)
    return tuple(expressions), shared


def display(span: Span, opener: str, items: Sequence[Expr]) -> Expr:
    of: Type
    if opener == "(":
        items = [as_element(item) for item in items]
        of = TupleType(tuple(item.type for item in items))
        check_limit("nesting", _tuples_within(of), span)  # each `let` could double them
    elif opener == "{":
        items, shared = alike([as_element(item) for item in items], "the members of a set are all of one type")
        of = SetType(shared)
    else:
        items, shared = alike(items, "the items of a list are all of one type")
        of = ListType(shared)
    return core.Display(*over(span, of, *items), tuple(items))


def conditional(span: Span, condition: Expr, then: Expr, otherwise: Expr) -> Expr:
    condition = as_formula(condition)
    (then, otherwise), of = alike([then, otherwise], "both branches of an `if` are of one type")
    if of is BOOL and condition.variable:
        cases = [implies(span, condition, then), implies(span, negation(condition.span, condition), otherwise)]
        return connective(span, "and", cases)
    return core.If(*over(span, of, condition, then, otherwise), condition, then, otherwise)


def _tuples_within(of: Type) -> int:
    return 1 + sum(map(_tuples_within, of.parts)) if isinstance(of, TupleType) else 0


def _range_hint(expression: Expr) -> str:
    return "the numbers from 1 to n are `1..n`" if expression.type is INT else ""
