"""Make core nodes, working out what each depends on, and turn one type into another where the language allows it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from esol.errors import EsolError, Span
from esol.limits import check_limit
from esol.model import core
from esol.model.core import Expr, Local
from esol.model.problem import Declaration, Given
from esol.model.types import (
    BOOL,
    CLOCK,
    DATE,
    INT,
    NAME,
    UNKNOWN,
    DecimalType,
    ListType,
    SetType,
    TupleType,
    Type,
    has_units,
    is_number,
    number_type,
    scale_of,
)
from esol.model.unify import describe, mismatch, unify
from esol.model.units import least_scale, value_text
from esol.values import LARGEST, Members, parse_clock, parse_iso_date
from esol.words import printable

Clause = core.Binder | core.Where

_CLOSED: frozenset[Local] = frozenset()


@dataclass(eq=False, repr=False)
class Row(Local):
    """A local over lists or formulas. Its source decides whether a length is known, and the unit of a penalty."""

    source: Expr


def over(span: Span, of: Type, *operands: Expr) -> tuple[Span, Type, bool, frozenset[Local]]:
    """The first fields of a node with these operands."""
    variable, free = False, _CLOSED
    for operand in operands:
        variable = variable or operand.variable
        if operand.free:
            free = free | operand.free if free else operand.free
    return span, of, variable, free


def constant(span: Span, value: int | Decimal | bool | str) -> core.Constant:
    if isinstance(value, Decimal):
        scale = least_scale(Fraction(value))
        return held(span, int(Fraction(value) * scale), number_type(scale))
    of = BOOL if isinstance(value, bool) else NAME if isinstance(value, str) else INT
    return core.Constant(*over(span, of), value)


def held(span: Span, integer: int, of: Type) -> core.Constant:
    """The decimal, date or number that `integer` holds."""
    return core.Constant(*over(span, of), integer)


def constant_set(span: Span, members: Members, of: Type) -> Expr:
    return declared(span, Given("", span, SetType(of), (), [members]), False)


def scaled_type(scale: int, at: Span) -> Type:
    if scale > LARGEST:
        hint = "products add up the places of their factors: round some, as in `round(100 * x) / 100`"
        raise EsolError("this has too many decimal places to be exact: the most is 18", at, hint)
    return number_type(scale)


def declared(span: Span, declaration: Declaration, variable: bool) -> core.Declared:
    of = ListType(declaration.type) if declaration.indices else declaration.type
    return core.Declared(span, of, variable, _CLOSED, declaration)


def bound(span: Span, local: Local) -> core.Bound:
    return core.Bound(span, local.type, local.variable, frozenset([local]), local)


def unary(span: Span, function: Any, of: Type, operand: Expr) -> core.Unary:
    return core.Unary(*over(span, of, operand), function, operand)


def binary(span: Span, of: Type, operator: Any, left: Expr, right: Expr) -> Expr:
    return core.Binary(*over(span, of, left, right), operator, left, right)


def index(span: Span, of: Type, target: Expr, *indices: Expr) -> Expr:
    return core.Index(*over(span, of, target, *indices), target, indices)


def compare(span: Span, operator: Any, left: Expr, right: Expr) -> Expr:
    return core.Compare(*over(span, BOOL, left, right), operator, left, right)


def retyped(span: Span, operand: Expr, of: Type) -> Expr:
    """The same integer, read as another type."""
    return core.Add(*over(span, of, operand), (operand,), (1,))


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
    types: dict[str, Type] = {
        "sum": number_type(scale_of(body.type)),
        "list": ListType(body.type),
        "set": SetType(body.type),
    }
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
    return Row(name, of, variable, source) if isinstance(of, ListType) or of is BOOL else Local(name, of, variable)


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
    raise mismatch(expression, "a formula", hints.get(INT if is_number(expression.type) else expression.type, ""))


def reified(expression: Expr) -> Expr:
    """A formula as 1 or 0, and anything else as it is."""
    if expression.type is not BOOL:
        return expression
    return core.Reify(*over(expression.span, INT, expression), expression)


def as_number(expression: Expr) -> Expr:
    if is_number(expression.type) or expression.type is BOOL or expression.type is UNKNOWN:
        return reified(expression)
    hint = ""
    if isinstance(expression.type, SetType):
        hint = "its size is `|S|`; sets are combined with `union`, `intersect` and `diff`"
    elif isinstance(expression.type, ListType):
        hint = "pick one item with `a[i]`, or add them up with `sum(a)`"
    elif expression.type is DATE:
        hint = "two dates differ by a number, and `weekday`, `week`, `day`, `month` and `year` give numbers"
    elif expression.type is CLOCK:
        hint = "`clock` only spells a time: do the arithmetic on the minutes inside it"
    raise mismatch(expression, "a number", hint)


def as_integer(expression: Expr, hint: str = "") -> Expr:
    if isinstance(expression.type, DecimalType):
        raise mismatch(expression, "an integer", "`//`, `floor`, `ceil` and `round` give integers")
    if hint and expression.type not in (INT, BOOL, UNKNOWN):
        raise mismatch(expression, "a number", hint)
    return as_number(expression)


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
    if any(is_number(expression.type) for expression in expressions):
        expressions = [reified(expression) for expression in expressions]
    elif any(isinstance(expression.type, SetType) for expression in expressions):
        expressions = [as_set(one) if isinstance(one.type, ListType) else one for one in expressions]
    with_units = next((expression.type for expression in expressions if has_units(expression.type)), None)
    if with_units:
        expressions = [spelled(expression, with_units) for expression in expressions]
    shared: Type = UNKNOWN
    for expression in expressions:
        shared = agree(expression, shared, hint)
    return tuple(converted(expression, shared) if with_units else expression for expression in expressions), shared


def converted(expression: Expr, wanted: Type) -> Expr:
    """The expression in the scales of `wanted`, which `unify` gave for its type and another."""
    span, of = expression.span, expression.type
    if not is_rescaled(of, wanted):
        return expression
    if isinstance(wanted, DecimalType):
        factor = wanted.scale // scale_of(of)
        scaled_type(wanted.scale, span)
        if not isinstance(expression, core.Constant):
            return binary(span, wanted, "*", expression, constant(span, factor))
        if abs(int(expression.value)) * factor > LARGEST:
            raise EsolError(f"beside these decimals, no value may pass {value_text(LARGEST, wanted)}", span)
        return held(span, int(expression.value) * factor, wanted)
    if isinstance(wanted, TupleType):
        return _converted_tuple(expression, wanted)
    assert isinstance(wanted, SetType | ListType)
    is_set = isinstance(wanted, SetType)
    if isinstance(expression, core.Display):
        return display(span, "{" if is_set else "[", [converted(item, wanted.item) for item in expression.items])
    clauses, item = each(expression)
    return fold(span, "set" if is_set else "list", clauses, converted(item, wanted.item))


class Spelling(NamedTuple):
    parse: Callable[[str], int | None]
    example: str


def _parse_ordinal(text: str) -> int | None:
    day = parse_iso_date(text)
    return day.toordinal() if day else None


SPELLINGS: dict[Type, Spelling] = {DATE: Spelling(_parse_ordinal, "2027-03-01"), CLOCK: Spelling(parse_clock, "07:30")}


def spelling_of(text: core.Constant, of: Type) -> int:
    value = SPELLINGS[of].parse(str(text.value))
    if value is None:
        what, form = ("a date", "year-month-day") if of is DATE else ("a time", "hours:minutes")
        hint = f'write {form}, as in `"{SPELLINGS[of].example}"`'
        raise EsolError(f'"{printable(str(text.value))}" is not {what}', text.span, hint)
    return value


def spelled(expression: Expr, wanted: Type) -> Expr:
    """The expression with each text in quotes read as a date or a clock time, where one is due."""
    match expression, wanted:
        case core.Constant(value=str()), _ if wanted in SPELLINGS:
            assert isinstance(expression, core.Constant)
            return held(expression.span, spelling_of(expression, wanted), wanted)
        case core.Display(type=TupleType(), items=items), TupleType(parts=parts) if len(items) == len(parts):
            return display(expression.span, "(", list(map(spelled, items, parts))) if has_units(wanted) else expression
        case core.Display(type=SetType() | ListType() as of, items=items), SetType(item=item) | ListType(item=item):
            opener = "{" if isinstance(of, SetType) else "["
            if has_units(item):
                return display(expression.span, opener, [spelled(one, item) for one in items])
    return expression


def is_rescaled(of: Type, wanted: Type) -> bool:
    if isinstance(of, TupleType) and isinstance(wanted, TupleType):
        return any(map(is_rescaled, of.parts, wanted.parts))
    if isinstance(of, SetType | ListType) and isinstance(wanted, SetType | ListType):
        return is_rescaled(of.item, wanted.item)
    return is_number(of) and isinstance(wanted, DecimalType) and of != wanted


def _converted_tuple(element: Expr, wanted: TupleType) -> Expr:
    span = element.span
    if isinstance(element, core.Display):
        return display(span, "(", list(map(converted, element.items, wanted.parts)))
    assert isinstance(element.type, TupleType)
    source = display(span, "[", [element])  # only a pattern takes a tuple apart
    pattern = tuple(new_local("_", part, source) for part in element.type.parts)
    changed = _converted_tuple(display(span, "(", [bound(span, local) for local in pattern]), wanted)
    return index(span, changed.type, fold(span, "list", [core.Binder(pattern, source)], changed), constant(span, 1))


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


def _tuples_within(of: Type) -> int:
    return 1 + sum(map(_tuples_within, of.parts)) if isinstance(of, TupleType) else 0


def _range_hint(expression: Expr) -> str:
    return "the numbers from 1 to n are `1..n`" if expression.type is INT else ""
