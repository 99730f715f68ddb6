"""Give each `given` its value: from `-D`, from the data, or from its default."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache

from esol.errors import EsolError, Span
from esol.model.analysis import bottom_up
from esol.model.cell_types import CellType, kind_of, parts_of, type_word
from esol.model.constants import Constants, count_cells
from esol.model.core import Declaration, Declared
from esol.model.data_interface import DataSource, Part, Signature
from esol.model.declarations import binding
from esol.model.defines import Unparsed as Unparsed
from esol.model.defines import check_define
from esol.model.expressions import check
from esol.model.origins import Origin
from esol.model.problem import Given, Let
from esol.model.types import UNKNOWN, DecimalType, SetType, Type, has_units
from esol.model.units import to_user
from esol.syntax import tree
from esol.values import Value


def signatures(statement: tree.Given, statements: Sequence[tree.Statement]) -> Iterator[Signature]:
    """`statements` are all those of the model: a set called `date` among the earlier ones hides the type."""
    parts = []
    for part in parts_of(statement):
        word = type_word(part)
        is_hidden = word is not None and word != "int" and _declares_set(statements, word, statement)
        parts.append(Part(_bare_name(part)) if word is None or is_hidden else Part(word=word))
    table, header = (None, None, *statement.source)[-2:]
    has_default = statement.default is not None
    for name, indices in statement.declarators:
        index_names = tuple(map(_bare_name, indices))
        yield Signature(name.text, name.span, kind_of(statement), index_names, tuple(parts), has_default, header, table)


def _declares_set(statements: Sequence[tree.Statement], name: str, end: tree.Given) -> bool:
    for statement in statements:
        if statement is end:
            break
        match statement:
            case tree.Enum() if statement.name.text == name:
                return True
            case tree.Given(is_set=True) if any(
                one.name.text == name and not one.indices for one in statement.declarators
            ):
                return True
            case tree.Let(declarator=declarator) if declarator.name.text == name and not declarator.indices:
                return not isinstance(statement.body, tree.Plain)
    return False


def _bare_name(node: tree.Node) -> str | None:
    return node.text if isinstance(node, tree.Name) else None


def declare_givens(
    constants: Constants, statement: tree.Given, data: DataSource, defines: Mapping[str, tree.Node | Unparsed]
) -> None:
    cell = CellType(constants, statement)
    for name, written in statement.declarators:
        for index in written:
            if sides := binding(index):
                raise EsolError("the indices of a `given` have no names", sides[0].span, "write only the set")
        sets = [constants.set(index, "an index set") for index in written]
        given = Given(
            name.text,
            name.span,
            cell.type,
            tuple(members for _, members in sets),
            [],
            index_types=tuple(_index_type(expression.type, bool(members)) for expression, members in sets),
            index_names=tuple(map(_bare_name, written)),
            is_time=cell.words == ["time"] and not statement.is_set,
        )
        count_cells(given.indices, name.span)
        given.cells, given.type, given.origin = _value(constants, statement, given, cell, data, defines)
        constants.problem.declare(name, given)


def _index_type(of: Type, has_members: bool) -> Type:
    return of.item if isinstance(of, SetType) and (has_members or has_units(of)) else UNKNOWN


def _value(
    constants: Constants,
    statement: tree.Given,
    given: Given,
    cell: CellType,
    data: DataSource,
    defines: Mapping[str, tree.Node | Unparsed],
) -> tuple[Sequence[Value], Type, Origin]:
    problem, written = constants.problem, statement.default
    if given.name in defines:
        return *cell.read(given, check_define(problem, given.name, cell, defines, data)), Origin("-D")

    @cache
    def default() -> list[Value]:
        """For blank cells it may lie outside the set, as "none" does for a choice of projects."""
        assert written is not None
        cells, of = cell.read(given, check(problem, written), checks_members=False)
        return [Fraction(value, of.scale) if isinstance(of, DecimalType) else to_user(value, of) for value in cells]

    problem.settle_ranks()
    sets = [
        problem.declarations.get(name or "") for name in (*given.index_names, *map(_bare_name, parts_of(statement)))
    ]
    derived = {one.name: _givens_behind(one) for one in sets if isinstance(one, Let)}
    if fetched := data.fetch(given.name, given.user_indices, cell.user_parts, default if written else None, derived):
        return *cell.held(given, fetched.cells), fetched.origin
    if written:
        return *cell.read(given, check(problem, written)), Origin("default")
    if given.size == 0:
        return [], cell.held(given, [])[1], Origin("default")
    raise _no_value(given.name, given.span, "[...]" if given.indices else "{...}" if statement.is_set else "...", data)


def _givens_behind(let: Let) -> set[str]:
    """The `given`s that a `let` reads, itself or through others."""
    found: set[Declaration] = {let}
    waiting = [let]
    while waiting:
        for node, _ in bottom_up(waiting.pop().body):
            if isinstance(node, Declared) and node.declaration not in found:
                found.add(node.declaration)
                waiting += [node.declaration] if isinstance(node.declaration, Let) else []
    return {declaration.name for declaration in found if isinstance(declaration, Given)}


def _no_value(name: str, at: Span, example: str, data: DataSource) -> EsolError:
    usual = f"pass a data file that holds it, or `-D {name}={example}`, or add a default: `= {example}`"
    return EsolError(f"`{name}` has no value", at, data.hint_for_missing(name) or usual)
