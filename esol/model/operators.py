"""Check a chain of operators whose operands are already checked."""

from collections.abc import Callable, Sequence
from typing import Any

from esol.errors import Span
from esol.limits import check_limit
from esol.model import core, dates, decimals, nodes
from esol.model.core import Expr
from esol.model.decimals import ValuesOf
from esol.model.guards import connective, implication
from esol.model.nodes import as_formula, as_number, as_set, over
from esol.model.types import BOOL, CLOCK, DATE, INT, NAME, DecimalType, ListType, SetType, is_number, scale_of
from esol.model.unify import mismatch
from esol.syntax.precedence import RELATIONS
from esol.values import parse_clock, parse_iso_date

_ASSOCIATIVE = ("*", "union", "intersect", "symdiff")
_INCLUSIONS = {"subset": "<=", "superset": ">=", "⊂": "<", "⊃": ">"}

# The span of the operands from one position to another, both included.
Between = Callable[[int, int], Span]


def check_chain(operators: Sequence[str], operands: Sequence[Expr], between: Between, values_of: ValuesOf) -> Expr:
    first, span = operators[0], between(0, len(operators))
    if first in ("and", "or"):
        return connective(span, first, [as_formula(operand) for operand in operands])
    if first in ("+", "-"):
        signs = (1, *(1 if sign == "+" else -1 for sign in operators))
        if any(operand.type is DATE for operand in operands):
            return dates.shifted(span, operands, signs)
        return decimals.total(span, list(map(as_number, operands)), signs)
    if first in RELATIONS:
        links = [_relation(between(at, at + 1), sign, *operands[at : at + 2]) for at, sign in enumerate(operators)]
        return nodes.connective(span, "and", links)
    if first in ("->", "^"):
        check_limit("nesting", len(operators), span)
        right = operands[-1]
        for at in reversed(range(len(operators))):
            right = _binary(between(at, len(operators)), first, operands[at], right, values_of)
        return right
    return _from_the_left(operators, operands, between, values_of)


def negative(span: Span, operand: Expr) -> Expr:
    operand = as_number(operand)
    if isinstance(operand, core.Constant):
        return nodes.held(span, -int(operand.value), operand.type)
    return decimals.total(span, [operand], (-1,))


def _from_the_left(operators: Sequence[str], operands: Sequence[Expr], between: Between, values_of: ValuesOf) -> Expr:
    """A run of one associative operator becomes a balanced tree, so that a long one is not deep."""

    def balanced(run: Sequence[Expr], operator: str, starts: Sequence[int], last: int) -> Expr:
        if len(run) == 1:
            return run[0]
        half = (len(run) + 1) // 2
        left = balanced(run[:half], operator, starts[:half], starts[half] - 1)
        right = balanced(run[half:], operator, starts[half:], last)
        return _binary(between(starts[0], last), operator, left, right, values_of)

    left, start = operands[0], 0
    for at, operator in enumerate(operators):
        if operator not in _ASSOCIATIVE or at + 1 == len(operators) or operators[at + 1] != operator:
            left = balanced([left, *operands[start + 1 : at + 2]], operator, [0, *range(start + 1, at + 2)], at + 1)
            start = at + 1
    return left


def _binary(span: Span, operator: str, left: Expr, right: Expr, values_of: ValuesOf) -> Expr:
    if operator in ("->", "<->"):
        left, right = as_formula(left), as_formula(right)
        if operator == "->":
            return implication(span, left, right)
        return nodes.connective(span, "and", [nodes.implies(span, left, right), nodes.implies(span, right, left)])
    if operator in ("union", "intersect", "diff", "symdiff"):
        (left, right), of = nodes.alike([as_set(left), as_set(right)], "the members of a set are all of one type")
        return nodes.binary(span, SetType(of.item) if isinstance(of, SetType) else of, operator, left, right)
    if operator == "..":
        return _range(span, left, right)
    left, right = as_number(left), as_number(right)
    if operator == "*":
        return decimals.product(span, left, right)
    if operator in ("//", "%"):
        return decimals.whole_division(span, operator, left, right)
    return (decimals.quotient if operator == "/" else decimals.power)(span, left, right, values_of)


def _range(span: Span, low: Expr, high: Expr) -> Expr:
    if DATE in (low.type, high.type):
        (low, high), _ = nodes.alike([low, high], "a range runs from a date to a date")
        return nodes.binary(span, SetType(DATE), "..", low, high)
    for end in (low, high):
        if isinstance(end.type, DecimalType):
            hint = "round it with `floor` or `ceil`; a range in quarters is `{k / 4 for k in 0..40}`"
            raise mismatch(end, "an integer", hint)
        if isinstance(end, core.Constant) and isinstance(end.value, str) and parse_iso_date(end.value):
            raise mismatch(end, "a number or a date", f'write `date("{end.value}")`')
    return nodes.binary(span, SetType(INT), "..", as_number(low), as_number(high))


def _membership(span: Span, element: Expr, members: Expr, absent: bool) -> Expr:
    if isinstance(element.type, SetType):
        raise mismatch(element, "a number, a name or a tuple", "write `subset` to compare two sets")
    element, members = nodes.as_element(element), as_set(nodes.spelled(members, SetType(element.type)))
    of = nodes.item_type(members)
    element = nodes.spelled(element, of)
    shared = nodes.agree(element, of, "it is looked for in a set of those")
    element = nodes.converted(element, shared)
    if not is_number(of) or shared == of:
        members = nodes.converted(members, SetType(shared))
        return core.Member(*over(span, BOOL, element, members), element, members, absent)
    # The element has more places than the members. To scale those up would spell out every member of a range.
    step = nodes.constant(span, scale_of(shared) // scale_of(of))
    whole, rest = nodes.binary(element.span, of, "//", element, step), nodes.binary(span, INT, "%", element, step)
    is_exact = nodes.reified(nodes.compare(span, "=", rest, nodes.constant(span, 0)))
    is_member = nodes.reified(core.Member(*over(span, BOOL, whole, members), whole, members, False))
    found = nodes.binary(span, INT, "*", is_exact, is_member)
    is_defined = nodes.binary(span, INT, "*", whole, nodes.constant(span, 0))  # so that `notin` fails too if not
    found = core.Add(*over(span, INT, found, is_defined), (found, is_defined), (1, 1))
    test = nodes.compare(span, "=", found, nodes.constant(span, int(not absent)))
    return core.RescaledMember(**vars(test), written=[element, members], absent=absent)


def _relation(span: Span, operator: Any, left: Expr, right: Expr) -> Expr:
    if operator in ("in", "notin"):
        return _membership(span, left, right, operator == "notin")
    if operator in _INCLUSIONS:
        operator, left, right = _INCLUSIONS[operator], as_set(left), as_set(right)
    elif not isinstance(left.type, SetType) and not isinstance(right.type, SetType):
        for side in (left, right):
            if isinstance(side.type, ListType):
                raise mismatch(side, "a single value", "compare the items one by one: `forall i in 1..n: a[i] ...`")
    hint = "the two sides of a comparison are of one type"
    if DATE in (left.type, right.type):
        hint = 'a date is compared with a date, such as `date("2027-03-01")`; `date(x)` reads a name as one'
    elif CLOCK in (left.type, right.type):
        hint = "`clock` only spells a time: compare the minutes, and write `time(x)` for those of a name"
    elif NAME in (left.type, right.type) and (is_number(left.type) or is_number(right.type)):
        hint = "a name is not a number: look its number up in an array, as in `size[x]`"
        for side in (left, right):
            if isinstance(side, core.Constant) and parse_clock(str(side.value)) is not None:
                hint = f'for its minutes, write `time("{side.value}")`'
    elif SetType in (type(left.type), type(right.type)) and INT in (left.type, right.type):
        hint = "the size of a set is `|S|`, and membership is `x in S`"
    (left, right), _ = nodes.alike([nodes.reified(left), nodes.reified(right)], hint)
    return nodes.compare(span, operator, left, right)
