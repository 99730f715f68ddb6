"""What an expression is whatever the assignment: the term that a name means, a table of bindings, a domain."""

import itertools
import math
from abc import abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from esol.limits import check_limit, check_time
from esol.model import core
from esol.model.types import BOOL, INT, ListType, SetType, TupleType
from esol.reference.elements import EMPTY, Set, combine, encode_set, ends, in_order, size, union_of
from esol.reference.meaning import Meaning, array_of, members_as_terms, out_of_range
from esol.reference.terms import Cell, Missing, Part, Term, bind, known
from esol.values import Value


class Row(NamedTuple):
    """A term that is present where all its guards, which are formulas, hold."""

    guards: tuple[Term, ...]
    term: Term


@dataclass
class Table:
    """Every item that a list or a fold could have. It is undefined where one of `sources` is present and undefined."""

    rows: list[Row] = field(default_factory=list)
    sources: list[Row] = field(default_factory=list)
    lists: list[Term] = field(default_factory=list)  # those ranged over: a fault in an item counts though it is unused

    @property
    def fixed(self) -> bool:
        return not self.sources and not any(row.guards for row in self.rows)


class Shapes(Meaning):
    @abstractmethod
    def hull(self, number: Term) -> Set:
        """A range that holds every value of a compound number."""

    def resolve(self, term: Term) -> Term:
        """The term meant by a local, a `let`, a constant index or a constant `if`."""
        match expr := term.expr:
            case core.Bound():
                return self.resolve(term.scope[expr.local])
            case core.Declared() if not expr.declaration.indices:
                return self.resolve(self.cell(expr.declaration, 0, expr))
            case core.If() if not expr.condition.variable:
                return self.resolve(self._meant(term))
            case core.Index() if not any(index.variable for index in expr.indices):
                if array_of(expr.target):
                    return self.resolve(self._meant(term))
                return self.resolve(self.choices(term)[0][1])
        return term

    def choices(self, term: Term) -> list[tuple[tuple[Value, ...], Term]]:
        """The cells that an index could select, with their keys."""
        expr = term.expr
        assert isinstance(expr, core.Index)
        array = array_of(expr.target)
        if array is None:
            rows = self.table(term.at(expr.target)).rows
            items = [((position,), row.term) for position, row in enumerate(rows, 1)]
            if expr.indices[0].variable:
                return items
            if not 1 <= (position := self.value(term.at(expr.indices[0]))) <= len(items):
                raise out_of_range(expr, position, variable=False)
            return [items[position - 1]]
        constant = {at: self.value(term.at(index)) for at, index in enumerate(expr.indices) if not index.variable}
        for at, key in constant.items():
            if key not in self.axes(array)[at]:
                raise out_of_range(expr, key, variable=False)
        return [
            (keys, self.cell(array, number, expr))
            for number, keys in self.keyed_cells(array)
            if all(keys[at] == key for at, key in constant.items())
        ]

    def table(self, term: Term) -> Table:
        """The rows of a fold, a display or a list."""
        term = self.resolve(term)
        table = Table()
        match expr := term.expr:
            case core.Fold():
                self._add_rows(table, expr.clauses, Row((), term.at(expr.body)))
            case core.Unary() if isinstance(expr.operand.type, ListType):
                return self.table(term.at(expr.operand))
            case core.If():
                unless = core.Not(expr.span, BOOL, True, expr.free, expr.condition)
                for guard, branch in (expr.condition, expr.then), (unless, expr.otherwise):
                    table.rows += _under((term.at(guard),), self.table(term.at(branch)), table)
            case core.Index():
                self._add_chosen_lists(table, term, expr)
            case _:
                table.rows = [Row((), item) for item in self.items(term)]
        return table

    def _add_chosen_lists(self, table: Table, term: Term, index: core.Index) -> None:
        """The rows of every list that a variable index could select, each guarded by its being selected."""
        span, free = index.span, index.free
        position = core.Display(span, TupleType(tuple(at.type for at in index.indices)), True, free, index.indices)

        def among(keys: Iterable[tuple[Value, ...]], absent: bool = False) -> Term:
            members = known(frozenset(keys), SetType(position.type), index).expr
            selected = core.Member(span, BOOL, True, free, position, members, False)
            return term.at(core.Not(span, BOOL, True, free, selected) if absent else selected)

        choices = dict(self.choices(term))
        for keys, chosen in choices.items():
            table.rows += _under((among([keys]),), self.table(chosen), table)
        table.sources.append(Row((among(choices, absent=True),), term.at(Missing(span, INT, True, free))))

    def _add_rows(self, table: Table, clauses: Sequence[core.Binder | core.Where], row: Row) -> None:
        check_time()
        guards, body = row
        if not clauses:
            table.rows.append(row)
        elif isinstance(first := clauses[0], core.Binder):
            for inner, item in _under(guards, self._range_over(body.at(first.source)), table):
                self._add_rows(table, clauses[1:], Row(inner, Term(body.expr, bind(body.scope, first.pattern, item))))
        elif first.condition.variable:
            self._add_rows(table, clauses[1:], Row((*guards, body.at(first.condition)), body))
        elif self.value(body.at(first.condition)):
            self._add_rows(table, clauses[1:], row)

    def _range_over(self, source: Term) -> Table:
        if isinstance(source.expr.type, ListType):
            table = self.table(source)
            return Table(table.rows, table.sources, [source])
        members = members_as_terms(self.domain(source), source.expr)
        if not source.expr.variable:
            return Table([Row((), member) for member in members])
        return Table([Row((_membership(member, source),), member) for member in members], [Row((), source)])

    def domain(self, term: Term) -> Set:
        term = self.resolve(term)
        expr = term.expr
        if isinstance(expr.type, ListType):
            return self._domain_of_all([row.term for row in self.table(term).rows], expr)
        if not expr.variable:
            value = self.value(term)
            if isinstance(expr.type, SetType):
                members: Set = value
                return members
            return frozenset([int(value) if expr.type is BOOL else value])
        match expr:
            case Cell():
                return encode_set(expr.find.domain(expr.number), self.problem.names)
            case _ if expr.type is BOOL:
                return range(2)
            case core.If():
                return self._domain_of_all([term.at(expr.then), term.at(expr.otherwise)], expr)
            case core.Index():
                return self._domain_of_all([cell for _, cell in self.choices(term)], expr)
            case Part() if isinstance((whole := self.resolve(term.at(expr.whole))).expr, core.Display):
                return self.domain(whole.at(whole.expr.items[expr.position]))
            case Part():
                wholes = in_order(self.domain(term.at(expr.whole)), expr.span)
                return frozenset(parts[expr.position] for parts in wholes)
            case core.Display() if isinstance(expr.type, TupleType):
                parts = [self.domain(term.at(item)) for item in expr.items]
                check_limit("constant-size", math.prod(map(size, parts)), expr.span)
                return frozenset(itertools.product(*parts))
            case core.Binary() if isinstance(expr.type, SetType):
                return _combine_domains(expr, self.domain(term.at(expr.left)), self.domain(term.at(expr.right)))
            case core.Display() | core.Fold(kind="set" | "min" | "max"):
                return self._domain_of_all([row.term for row in self.table(term).rows], expr)
        return self.hull(term)

    def _domain_of_all(self, terms: list[Term], whole: core.Expr) -> Set:
        return union_of(map(self.domain, terms), whole.span)


def _under(guards: tuple[Term, ...], inner: Table, outer: Table) -> list[Row]:
    """The rows of `inner` behind further guards. Its sources become those of `outer`."""
    outer.lists += inner.lists
    outer.sources += [Row(guards + row.guards, row.term) for row in inner.sources]
    return [Row(guards + row.guards, row.term) for row in inner.rows]


def _membership(member: Term, source: Term) -> Term:
    return source.at(core.Member(source.expr.span, BOOL, True, source.expr.free, member.expr, source.expr, False))


def _combine_domains(expr: core.Binary, left: Set, right: Set) -> Set:
    if expr.operator == "..":
        return range(ends(left)[0], ends(right)[1] + 1) if left and right else EMPTY
    if expr.operator == "diff":
        return left
    return combine("intersect" if expr.operator == "intersect" else "union", left, right, expr.span)
