"""The functions of sequences."""

from collections.abc import Sequence

from esol.errors import EsolError, Span
from esol.model import core, nodes
from esol.model.analysis import has_variable_length
from esol.model.core import Expr
from esol.model.types import INT, ListType, SequenceType, SetType, TupleType, Type, has_units
from esol.model.unify import describe, mismatch

# The ways to call each function.
FORMS = {
    "position": ("x, R",),
    "first": ("R, a",),
    "last": ("R, a",),
    "legs": ("R", "R, a, b"),
    "cycle": ("R",),
    "previous": ("x, Rs, a",),
    "next": ("x, Rs, b",),
}


def at(span: Span, sequence: Expr, position: Expr) -> Expr:
    position = nodes.as_integer(position, "a sequence is counted from 1; `position(x, R)` gives a member's place")
    return core.At(*nodes.over(span, _member_type(sequence), sequence, position), sequence, position)


def call(span: Span, name: str, arguments: Sequence[Expr]) -> Expr:
    counts = [len(form.split(",")) for form in FORMS[name]]
    if len(arguments) not in counts:
        hint = "write " + " or ".join(f"`{name}({form})`" for form in FORMS[name])
        if name in ("first", "last", "previous", "next"):
            hint += f", where {FORMS[name][0][-1]} is the value if there is no such member"
        wanted = f"{' or '.join(map(str, counts))} argument{'s' * (counts != [1])}"
        raise EsolError(f"`{name}` takes {wanted}, not {len(arguments)}", span, hint)
    if name == "position":
        element = _element(arguments[0], _member_type(arguments[1]))
        return core.Position(*nodes.over(span, INT, element, arguments[1]), element, arguments[1])
    if name in ("previous", "next"):
        return _neighbour(span, name, *arguments)
    sequence = arguments[0]
    of, ends = _constants(name, arguments[1:], _member_type(sequence))
    if name in ("first", "last"):
        return core.End(*nodes.over(span, of, sequence, *ends), name == "last", sequence, ends[0])
    start, end = ends or (None, None)
    pairs = ListType(TupleType((of, of)))
    return core.Legs(*nodes.over(span, pairs, sequence, *ends), sequence, start, end, name == "cycle")


def _neighbour(span: Span, name: str, element: Expr, sequences: Expr, default: Expr) -> Expr:
    if isinstance(sequences.type, SequenceType):
        sequences = nodes.display(sequences.span, "[", [sequences])
    if not isinstance(sequences.type, ListType) or not isinstance(sequences.type.item, SequenceType):
        raise mismatch(sequences, "a sequence, or a list of sequences", _no_order(sequences.type))
    if has_variable_length(sequences):
        message = f"the sequences that `{name}` looks in must not be chosen by variables"
        raise EsolError(message, sequences.span, "give them all: the first that holds the member is used")
    of, (default,) = _constants(name, [default], sequences.type.item.item)
    element = _element(element, of)
    fields = nodes.over(span, of, element, sequences, default)
    return core.Neighbour(*fields, name == "next", element, sequences, default)


def _member_type(sequence: Expr) -> Type:
    if not isinstance(sequence.type, SequenceType):
        raise mismatch(sequence, "a sequence", _no_order(sequence.type))
    return sequence.type.item


def _no_order(of: Type) -> str:
    if isinstance(of, ListType) and isinstance(of.item, SequenceType):
        return "take them one at a time, as in `for R in Route`"
    if isinstance(of, SetType):
        return "a set has no order of its own: declare `find R sequence of A`, or take `min(S)` or `max(S)`"
    return "the items of a list are `xs[1]` to `xs[length(xs)]`" if isinstance(of, ListType) else ""


def _element(element: Expr, of: Type) -> Expr:
    return _like_members(element, of, "it is looked for in a sequence of those")


def _constants(name: str, written: Sequence[Expr], of: Type) -> tuple[Type, list[Expr]]:
    """What stands for a member past an end, such as a depot."""
    constants = []
    for constant in written:
        hint = f"what `{name}` puts at an end has the type of the members, though it need not be one of them"
        constants.append(_like_members(constant, of, hint))
        if constant.variable:
            raise EsolError(f"what `{name}` puts at an end must not depend on variables", constant.span)
        of = nodes.agree(constants[-1], of)
    return of, constants


def _like_members(element: Expr, of: Type, hint: str) -> Expr:
    element = nodes.as_element(nodes.spelled(element, of))
    shared = nodes.agree(element, of, hint)
    if nodes.is_rescaled(of, shared):
        raise mismatch(
            element, f"{describe(of)} with no more places than the members" if has_units(of) else describe(of), hint
        )
    return nodes.converted(element, shared)
