"""The type written after the colon of a `given`, and values checked against it."""

from collections.abc import Container, Sequence
from typing import cast, get_args

from esol.errors import EsolError, Span
from esol.limits import check_time
from esol.model import core, nodes
from esol.model.constants import Constants, cell_name
from esol.model.core import Expr
from esol.model.data_interface import Kind, TypeWord
from esol.model.problem import Given
from esol.model.types import (
    BOOL,
    CLOCK,
    DATE,
    DECIMAL,
    INT,
    UNKNOWN,
    DecimalType,
    ListType,
    SetType,
    TupleType,
    Type,
    element_type,
    has_units,
    is_number,
)
from esol.model.unify import describe, mismatch, unify
from esol.model.units import from_user, lowered, to_user
from esol.syntax import tree
from esol.values import Members, Value, element_key

_TYPES: dict[TypeWord, Type] = {"int": INT, "decimal": DECIMAL, "date": DATE, "time": INT}


def type_word(node: tree.Node | None) -> TypeWord | None:
    return cast(TypeWord, node.text) if isinstance(node, tree.Name) and node.text in get_args(TypeWord) else None


def kind_of(statement: tree.Given) -> Kind:
    return Kind.SET if statement.is_set else Kind.BOOL if tree.is_word(statement.element, "bool") else Kind.ELEMENT


def parts_of(statement: tree.Given) -> tuple[tree.Node, ...]:
    element = statement.element
    if element is None or kind_of(statement) is Kind.BOOL:
        return ()
    if statement.is_set and isinstance(element, tree.Brackets) and element.opener == "(":
        return element.items
    return (element,)


class CellType:
    def __init__(self, constants: Constants, statement: tree.Given) -> None:
        self._constants, self._is_set, self._written = constants, statement.is_set, parts_of(statement)
        self._is_bool = kind_of(statement) is Kind.BOOL
        self._parts: list[Members | None] = []
        self.words: list[TypeWord | None] = []
        self.part_types: list[Type] = []
        for part in self._written:
            self._add_part(part)
        self.type = self._of_parts(self.part_types)

    def _add_part(self, part: tree.Node) -> None:
        problem, word = self._constants.problem, type_word(part)
        namesake = problem.declarations.get(word or "")
        if word != "int" and namesake and isinstance(namesake.type, SetType) and not namesake.indices:
            word = None
        self.words.append(word)
        if word:
            self._parts.append(None)
            self.part_types.append(_TYPES[word])
            return
        if isinstance(part, tree.Name) and part.text not in problem.places:
            raise _not_a_type(self._constants, part)
        expression, members = self._constants.set(part, "a type")
        self._parts.append(members)
        self.part_types.append(nodes.item_type(expression) if members or has_units(expression.type) else UNKNOWN)

    def _of_parts(self, types: Sequence[Type]) -> Type:
        element = (
            TupleType(tuple(types)) if len(types) > 1 else types[0] if types else BOOL if self._is_bool else UNKNOWN
        )
        return SetType(element) if self._is_set else element

    @property
    def user_parts(self) -> list[Members | None]:
        return [to_user(members, SetType(of)) for members, of in zip(self._parts, self.part_types)]

    def held(self, given: Given, cells: Sequence[Value]) -> tuple[Sequence[Value], Type]:
        """Cells from the data as the model holds them, and their type."""
        of = self.type
        if self._parts in ([], [()]) and not self._is_bool and not has_units(of):  # only the data tells the type
            example = next((cell[0] if self._is_set else cell for cell in cells if not self._is_set or cell), None)
            of = of if example is None else self._of_parts([element_type(example)])
        if not has_units(of):
            return cells, of
        try:
            distinct = list(set(cells))  # a large table repeats its values, and each is slow to convert
            held, of = (
                lowered(distinct, of) if "decimal" in self.words else ([from_user(one, of) for one in distinct], of)
            )
        except ValueError as error:
            hint = "the values of one `given` share their decimal places, so round the longest"
            raise EsolError(f"a value of `{given.name}` cannot be held exactly: {error}", given.span, hint) from None
        meanings = dict(zip(distinct, map(_as_run, held) if self._is_set else held))
        return list(map(meanings.__getitem__, cells)), of

    def read(self, given: Given, value: Expr, checks_members: bool = True) -> tuple[Sequence[Value], Type]:
        """One value for all the cells, a list of them in order, or lists nested as the indices are."""
        name, indices = given.name, given.indices
        levels, leaf = _levels(value.type)
        lists_as_sets = self._is_set and levels > 0 and not isinstance(leaf, SetType)
        if lists_as_sets and (leaf is not UNKNOWN or levels > len(indices)):
            levels -= 1
            value = _sets_at(value, levels)
        spelling = [CLOCK if word == "time" else of for word, of in zip(self.words, self.part_types)]
        value = nodes.spelled(value, _in_lists(self._of_parts(spelling), levels))
        leaf = _levels(value.type)[1]
        formulas_as_numbers = leaf is BOOL and not self._is_set and self.words in (["int"], ["decimal"])
        of = INT if formulas_as_numbers else self._shared_with(leaf)
        if of is None or levels not in ((0, 1, len(indices)) if indices else (0,)):
            raise self._mismatch(value, f"{'each cell of ' * bool(indices)}`{name}`")
        written = self._constants.value(nodes.converted(value, _in_lists(of, levels)), f"the value of `{name}`")
        cells = _flatten(name, written, [given.size] if levels == 1 else list(map(len, indices[:levels])), value.span)
        if formulas_as_numbers:
            cells = list(map(int, cells))
        if checks_members:
            self._check_members(name, given.user_indices if levels else (), cells, of, value.span)
        return cells if levels else cells * given.size, of

    def _shared_with(self, found: Type) -> Type | None:
        """The type of the cells, if a value of the type `found` may fill them."""
        if not self._written or found is UNKNOWN:
            return unify(self.type, found) if "decimal" not in self.words else lowered([], self.type)[1]
        if self._is_set != isinstance(found, SetType):
            return None
        item = found.item if isinstance(found, SetType) else found
        count = len(self._written)
        items = [item] * count if count == 1 or item is UNKNOWN else item.parts if isinstance(item, TupleType) else ()
        shared = [_shared(*part) for part in zip(self.words, self.part_types, items)]
        return self._of_parts(list(filter(None, shared))) if len(items) == count and all(shared) else None

    def _mismatch(self, value: Expr, what: str) -> EsolError:
        wanted = describe(self.type) if self.type != SetType(UNKNOWN) else "a set"
        wanted = "`true` or `false`" if self._is_bool else wanted
        if self.words == ["time"] and not self._is_set:
            return mismatch(value, f"a time for {what}", 'write it as "07:30", or as a whole number of minutes')
        if self.type is INT and isinstance(_levels(value.type)[1], DecimalType):
            return mismatch(
                value, f"an integer for {what}", "declare the `given` as `decimal`" * (self.words == ["int"])
            )
        return mismatch(value, f"{wanted} for {what}")

    def _check_members(self, name: str, indices: Sequence[Members], cells: list[Value], of: Type, at: Span) -> None:
        for position, (members, part) in enumerate(zip(self.user_parts, self._written)):
            if members is None:
                continue
            allowed: Container[Value] = members if isinstance(members, range) else set(members)
            for cell, value in enumerate(to_user(cells, ListType(of))):
                check_time()
                if isinstance(value, range) and isinstance(members, range):
                    value = [*value[:1], *value[-1:]]
                for element in value if self._is_set else [value]:
                    if (item := element[position] if len(self._parts) > 1 else element) not in allowed:
                        what = f"`{cell_name(name, indices, cell)}` {'holds' if self._is_set else 'is'}"
                        raise EsolError(f"{what} {element_key(item)}, which is not in `{part.span.text}`", at)


def _shared(word: TypeWord | None, declared: Type, found: Type) -> Type | None:
    if found is UNKNOWN:
        return INT if word == "decimal" else declared
    if word == "decimal":
        return found if is_number(found) else None
    if declared is INT and isinstance(found, DecimalType):
        return None
    return INT if word == "time" and found is CLOCK else unify(declared, found)


def _as_run(members: Members) -> Members:
    """Dates that follow one another are a `range`, as integers are."""
    first, last = (members[0], members[-1]) if members else (None, None)
    is_run = isinstance(first, int) and isinstance(last, int) and last - first == len(members) - 1
    return range(cast(int, first), cast(int, last) + 1) if is_run else members


def _levels(of: Type) -> tuple[int, Type]:
    """How deep lists are nested, and what the innermost hold."""
    levels = 0
    while isinstance(of, ListType):
        levels, of = levels + 1, of.item
    return levels, of


def _in_lists(of: Type, levels: int) -> Type:
    return _in_lists(ListType(of), levels - 1) if levels else of


def _not_a_type(constants: Constants, word: tree.Name) -> EsolError:
    error = constants.problem.unknown(word, [*get_args(TypeWord), "bool", "set"])
    if word.text in ("bool", "set"):
        return EsolError(f"a set cannot hold a `{word.text}`", word.span, "members are integers, names or tuples")
    usual = "a type is `int`, `decimal`, `date`, `time`, `bool`, a set that holds the value, `set` or `set of ...`"
    hint = "write `decimal`" if word.text in ("float", "real", "double", "number", "money") else error.hint or usual
    return EsolError(error.message, word.span, hint)


def _sets_at(lists: Expr, level: int) -> Expr:
    """Turn the lists that lie `level` deep into sets."""
    if level == 0:
        return nodes.as_set(lists)
    if isinstance(lists, core.Display):
        return nodes.display(lists.span, "[", [_sets_at(item, level - 1) for item in lists.items])
    clauses, item = nodes.each(lists)
    return nodes.fold(lists.span, "list", clauses, _sets_at(item, level - 1))


def _flatten(name: str, value: Value, lengths: Sequence[int], at: Span) -> list[Value]:
    rows = [value]
    for length in lengths:
        for row in rows:
            if len(row) != length:
                raise EsolError(f"`{name}` needs a list of {length:,} here, and this one has {len(row):,}", at)
        rows = [item for row in rows for item in row]
    return rows
