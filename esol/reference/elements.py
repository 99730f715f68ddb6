"""Values as the reference holds them: names that sort by rank, and sets that may be lazy ranges."""

from collections.abc import Iterable, Mapping, Sequence
from typing import TypeAlias

from esol.errors import Span
from esol.limits import check_limit
from esol.model.types import ListType, SequenceType, SetType, Type
from esol.values import Value

Set: TypeAlias = range | frozenset[Value]
EMPTY: Set = frozenset()


class Name(int):
    """A name as its rank, so that Python orders names, and tuples of them, as the language does."""

    text: str


class Order(frozenset[Value]):
    """A sequence: a set, with the order of its members."""

    def __init__(self, members: Sequence[Value]) -> None:
        self.order = tuple(members)


def encode(element: Value, ranks: Mapping[str, int]) -> Value:
    if isinstance(element, tuple):
        return tuple(encode(part, ranks) for part in element)
    if isinstance(element, str):
        name = Name(ranks[element])
        name.text = element
        return name
    return element


def encode_set(members: Iterable[Value], ranks: Mapping[str, int]) -> Set:
    return members if isinstance(members, range) else frozenset(encode(member, ranks) for member in members)


def decode(value: Value) -> Value:
    """The plain form of a value. A set becomes its members in order."""
    if isinstance(value, Name):
        return value.text
    if isinstance(value, frozenset):
        return tuple(map(decode, sorted(value)))
    if isinstance(value, tuple | list):
        return type(value)(map(decode, value))
    return value


def decode_as(value: Value, kind: Type) -> Value:
    """The same, but a set is a frozenset, and a sequence is a tuple in its own order."""
    if isinstance(kind, ListType):
        return [decode_as(item, kind.item) if isinstance(kind.item, SequenceType) else decode(item) for item in value]
    if isinstance(kind, SequenceType):
        return decode(value.order)
    return frozenset(decode(value)) if isinstance(kind, SetType) else decode(value)


def size(members: Set) -> int:
    return max(0, members.stop - members.start) if isinstance(members, range) else len(members)


def ends(members: Set) -> tuple[Value, Value]:
    return (members[0], members[-1]) if isinstance(members, range) else (min(members), max(members))


def in_order(members: Set, at: Span) -> Sequence[Value]:
    check_limit("constant-size", size(members), at)
    return members if isinstance(members, range) else sorted(members)


def included(left: Set, right: Set) -> bool:
    if isinstance(left, range) and isinstance(right, range):
        return not left or (left[0] in right and left[-1] in right)
    return size(left) <= size(right) and all(member in right for member in left)


def combine(operator: str, left: Set, right: Set, at: Span) -> Set:
    """`union`, `intersect`, `diff` or `symdiff`. A range is spelled out only where the result is no range."""
    if operator == "union":
        return _union(left, right, at)
    if operator == "intersect":
        if isinstance(left, range) and isinstance(right, range):
            return range(max(left.start, right.start), min(left.stop, right.stop))
        smaller, larger = sorted((left, right), key=size)
        return frozenset(member for member in smaller if member in larger)
    if operator == "diff":
        return _diff(left, right, at)
    return _union(_diff(left, right, at), _diff(right, left, at), at)


def union_of(sets: Iterable[Set], at: Span) -> Set:
    runs: Set = EMPTY
    loose: set[Value] = set()
    for members in sets:
        if isinstance(members, range):
            runs = _union(runs, members, at)
        else:
            loose |= members
    return _union(runs, frozenset(loose), at)


def _union(left: Set, right: Set, at: Span) -> Set:
    if included(left, right):
        return right
    if included(right, left):
        return left
    if isinstance(left, range) and isinstance(right, range) and left.start <= right.stop and right.start <= left.stop:
        return range(min(left.start, right.start), max(left.stop, right.stop))
    check_limit("constant-size", size(left) + size(right), at)
    return frozenset(left).union(right)


def _diff(left: Set, right: Set, at: Span) -> Set:
    if not combine("intersect", left, right, at):
        return left
    if isinstance(left, range) and isinstance(right, range):
        return _union(range(left.start, right.start), range(right.stop, left.stop), at)
    check_limit("constant-size", size(left), at)
    return frozenset(member for member in left if member not in right)
