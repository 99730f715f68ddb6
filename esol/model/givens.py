"""Give each `given` its value: from `-D`, from the data, or from its default."""

from collections.abc import Container, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from esol.errors import EsolError, Span
from esol.limits import check_time
from esol.model import core, nodes
from esol.model.constants import Constants, cell_name, count_cells
from esol.model.core import Expr
from esol.model.data_interface import DataSource, Fetched, Kind, Part, Signature
from esol.model.declarations import binding
from esol.model.expressions import check
from esol.model.problem import Given
from esol.model.scope import Scope
from esol.model.types import BOOL, INT, NAME, UNKNOWN, ListType, SetType, TupleType, Type
from esol.model.unify import describe, member_type, mismatch, unify
from esol.syntax import tree
from esol.syntax.tokens import tokenize
from esol.values import Members, Value, element_key


class Unparsed(NamedTuple):
    """The text of a `-D` that is no expression. It may still spell a date, a time or an amount of money."""

    span: Span
    error: EsolError


def signatures(statement: tree.Given) -> Iterator[Signature]:
    kind = _kind(statement)
    parts = tuple(
        Part(is_int=True) if tree.is_word(part, "int") else Part(_bare_name(part)) for part in _parts(statement)
    )
    for name, indices in statement.declarators:
        index_names = tuple(map(_bare_name, indices))
        yield Signature(name.text, name.span, kind, index_names, parts, statement.default is not None)


def declare_givens(
    constants: Constants, statement: tree.Given, data: DataSource, defines: Mapping[str, tree.Node | Unparsed]
) -> None:
    cell = _CellType(constants, statement)
    for name, written in statement.declarators:
        for index in written:
            if sides := binding(index):
                raise EsolError("the indices of a `given` have no names", sides[0].span, "write only the set")
        indices = tuple(constants.set(index, "an index set")[1] for index in written)
        size = count_cells(indices, name.span)
        if name.text in defines:
            define = defines[name.text]
            if isinstance(define, Unparsed):
                raise define.error
            scope = _bare_words(constants, define.span, cell.type)
            found = cell.read(name.text, indices, check(constants.problem, define, scope))
        elif fetched := data.fetch(name.text, indices, cell.parts):
            found = Fetched(fetched.cells, unify(cell.type, fetched.type) or fetched.type)
        elif statement.default:
            found = cell.read(name.text, indices, check(constants.problem, statement.default))
        elif size == 0:
            found = Fetched([], cell.type)
        else:
            example = "[...]" if indices else "{...}" if statement.is_set else "..."
            hint = f"pass a data file that holds it, or `-D {name.text}={example}`, or add a default: `= {example}`"
            raise EsolError(f"`{name.text}` has no value", name.span, hint)
        constants.problem.declare(name, Given(name.text, name.span, found.type, indices, found.cells))


def _kind(statement: tree.Given) -> Kind:
    if statement.is_set:
        return Kind.SET
    if tree.is_word(statement.element, "int"):
        return Kind.INT
    return Kind.BOOL if tree.is_word(statement.element, "bool") else Kind.MEMBER


def _parts(statement: tree.Given) -> tuple[tree.Node, ...]:
    element = statement.element
    if element is None or _kind(statement) in (Kind.INT, Kind.BOOL):
        return ()
    if statement.is_set and isinstance(element, tree.Brackets) and element.opener == "(":
        return element.items
    return (element,)


def _bare_name(node: tree.Node) -> str | None:
    return node.text if isinstance(node, tree.Name) else None


def _holds_names(of: Type) -> bool:
    if isinstance(of, SetType):
        return _holds_names(of.item)
    return any(map(_holds_names, of.parts)) if isinstance(of, TupleType) else of is NAME or of is UNKNOWN


def _bare_words(constants: Constants, value: Span, of: Type) -> Scope:
    """A shell eats quotes, so in `-D` a word that means nothing else stands for the name of that spelling."""
    problem, tokens = constants.problem, tokenize(value)
    words = {}
    if _holds_names(of) and not any(token.kind in ("for", "forall", "exists", "..") for token in tokens):
        for token, following in pairwise(tokens):
            if token.kind == "name" and token.text not in problem.places and following.kind != "(":
                problem.rank(token.text)
                words[token.text] = nodes.constant(token.span, token.text)
    return Scope(words)


class _CellType:
    """The type written after the colon, against which it checks values that are written as expressions."""

    def __init__(self, constants: Constants, statement: tree.Given) -> None:
        self._constants, self._is_set, self._written = constants, statement.is_set, _parts(statement)
        self.parts: list[Members | None] = []
        types = []
        for part in self._written:
            if isinstance(part, tree.Name) and part.text not in constants.problem.places and part.text != "int":
                raise _not_a_type(constants, part)
            self.parts.append(None if tree.is_word(part, "int") else constants.set(part, "a type")[1])
            types.append(INT if self.parts[-1] is None else member_type(self.parts[-1]))
        plain = {Kind.INT: INT, Kind.BOOL: BOOL}.get(_kind(statement), UNKNOWN)
        element = TupleType(tuple(types)) if len(types) > 1 else types[0] if types else plain
        self.type: Type = SetType(element) if statement.is_set else element

    def read(self, name: str, indices: tuple[Members, ...], value: Expr) -> Fetched:
        """One value for all the cells, a list of them in order, or lists nested as the indices are."""
        levels, leaf = 0, value.type
        while isinstance(leaf, ListType):
            levels, leaf = levels + 1, leaf.item
        lists_as_sets = self._is_set and levels > 0 and not isinstance(leaf, SetType)
        lists_as_sets = lists_as_sets and (leaf is not UNKNOWN or levels > len(indices))
        if lists_as_sets:
            levels, leaf = levels - 1, SetType(leaf)
        formulas_as_numbers = self.type is INT and leaf is BOOL
        of = INT if formulas_as_numbers else unify(self.type, leaf)
        if of is None or levels not in ((0, 1, len(indices)) if indices else (0,)):
            wanted = describe(self.type) if self.type != SetType(UNKNOWN) else "a set"
            wanted = "`true` or `false`" if self.type is BOOL else wanted
            raise mismatch(value, f"{wanted} for {'each cell of ' * bool(indices)}`{name}`")
        written = self._constants.value(_sets_at(value, levels) if lists_as_sets else value, f"the value of `{name}`")
        size = count_cells(indices, value.span)
        cells = _flatten(name, written, [size] if levels == 1 else list(map(len, indices[:levels])), value.span)
        if formulas_as_numbers:
            cells = list(map(int, cells))
        self._check_members(name, indices if levels else (), cells, value.span)
        return Fetched(cells if levels else cells * size, of)

    def _check_members(self, name: str, indices: Sequence[Members], cells: list[Value], at: Span) -> None:
        for position, (members, part) in enumerate(zip(self.parts, self._written)):
            if members is None:
                continue
            allowed: Container[Value] = members if isinstance(members, range) else set(members)
            for cell, value in enumerate(cells):
                check_time()
                if isinstance(value, range) and isinstance(members, range):
                    value = [*value[:1], *value[-1:]]
                for element in value if self._is_set else [value]:
                    if (item := element[position] if len(self.parts) > 1 else element) not in allowed:
                        what = f"`{cell_name(name, indices, cell)}` {'holds' if self._is_set else 'is'}"
                        raise EsolError(f"{what} {element_key(item)}, which is not in `{part.span.text}`", at)


def _not_a_type(constants: Constants, word: tree.Name) -> EsolError:
    error = constants.problem.unknown(word, ["int", "bool", "set"])
    if word.text in ("bool", "set"):
        return EsolError(f"a set cannot hold a `{word.text}`", word.span, "members are integers, names or tuples")
    hint = error.hint or "a type is `int`, `bool`, a set that holds the value, `set` or `set of ...`"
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
