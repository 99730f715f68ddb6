"""What an expression is whatever the assignment: the term that a name means, a table of bindings, a domain."""

import itertools
import math
from abc import abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from esol.limits import check_limit, check_time
from esol.model import core, nodes
from esol.model.problem import Declaration
from esol.model.types import BOOL, INT, NAME, ListType, SetType, TupleType, is_integer
from esol.reference.elements import EMPTY, Set, combine, encode_set, ends, in_order, size, union_of
from esol.reference.meaning import Meaning, array_of, members_as_terms, out_of_range
from esol.reference.recurrences import Recurrent
from esol.reference.sequences import HasLeg, Leg, operands
from esol.reference.terms import Cell, Missing, Part, Term, bind, item_type, known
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
            case core.If() if self.fails_by_constants(term.at(expr.condition), True):
                return self.resolve(term.at(expr.otherwise))
            case core.If() if self.fails_by_constants(term.at(expr.condition), False):
                return self.resolve(term.at(expr.then))
            case core.Index() if not any(index.variable for index in expr.indices):
                if array_of(expr.target):
                    return self.resolve(self._meant(term))
                return self.resolve(self.choices(term)[0][1])
        return term

    def fails_by_constants(self, formula: Term, wanted: bool) -> bool:
        """Whether its constant operands already keep a formula from having the wanted value."""
        match expr := formula.expr:
            case _ if not expr.variable:
                return bool(self.value(formula) != wanted)
            case core.Not():
                return self.fails_by_constants(formula.at(expr.formula), not wanted)
            case core.Connective():
                is_conjunction, operands = (expr.operator == "and") == wanted, [(one, wanted) for one in expr.operands]
            case core.Implies():
                is_conjunction, operands = not wanted, [(expr.condition, not wanted), (expr.consequence, wanted)]
            case _:
                return False
        return (any if is_conjunction else all)(self.fails_by_constants(formula.at(one), to) for one, to in operands)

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
        constant = self.constant_keys(term, expr, array)
        return [
            (keys, self.cell(array, number, expr))
            for number, keys in self.keyed_cells(array)
            if all(keys[at] == key for at, key in constant.items())
        ]

    def constant_keys(self, term: Term, index: core.Index, array: Declaration) -> dict[int, Value]:
        """The value of each constant index, by its axis. One that is out of range is an error."""
        keys = {at: self.value(term.at(written)) for at, written in enumerate(index.indices) if not written.variable}
        for at, key in keys.items():
            if key not in self.axes(array)[at]:
                raise out_of_range(index, key, variable=False)
        return keys

    def table(self, term: Term, prune: bool = False) -> Table:
        """The rows of a fold, a display or a list. To `prune` is to leave out those that constants rule out."""
        term = self.resolve(term)
        table = Table()
        match expr := term.expr:
            case core.Fold():
                prune = prune or expr.kind in ("sum", "min", "max")
                self._add_rows(table, expr.clauses, Row((), term.at(expr.body)), prune)
            case core.Legs():
                self._add_legs(table, term, expr)
            case core.Possible():
                inner = self.table(term.at(expr.items))
                rows = [Row((), _or_zero(row) if expr.padded else row.term) for row in inner.rows]
                return Table(rows, inner.sources, [term.at(expr.items)])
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
        choices = dict(self.choices(term))
        for keys, chosen in choices.items():
            table.rows += _under((_selects(term, [keys]),), self.table(chosen), table)
        missing = term.at(Missing(index.span, INT, True, index.free))
        table.sources.append(Row((_negation(_selects(term, choices)),), missing))

    def sequence_variables(self, sequence: Term) -> list[Row]:
        """The variables that an expression could stand for."""
        sequence = self.resolve(sequence)
        match expr := sequence.expr:
            case core.If():
                holds = _crisp(sequence.at(expr.condition))
                options = [(holds, sequence.at(expr.then)), (_negation(holds), sequence.at(expr.otherwise))]
            case core.Index():
                options = [(_selects(sequence, [keys]), cell) for keys, cell in self.choices(sequence)]
            case _:
                return [Row((), sequence)]
        return [Row((guard, *row.guards), row.term) for guard, one in options for row in self.sequence_variables(one)]

    def _add_legs(self, table: Table, term: Term, legs: core.Legs) -> None:
        """A row for the start and for each possible member, whether the sequence has that leg or not."""
        table.sources += [Row((), term.at(part)) for part in (legs.sequence, legs.start, legs.end) if part is not None]
        for guards, variable in self.sequence_variables(term.at(legs.sequence)):
            plain = replace(legs, sequence=variable.expr)
            for origin in [*[None] * (legs.start is not None), *in_order(self.domain(variable), legs.span)]:
                leg = Leg(legs.span, item_type(legs), True, legs.free, plain, origin)
                table.rows.append(Row((*guards, term.at(HasLeg(legs.span, BOOL, True, legs.free, leg))), term.at(leg)))

    def possible_items(self, term: Term) -> list[Term]:
        table = self.table(term)
        for guards, source in table.sources:
            if all(map(self.value, guards)):
                self.value(source)  # raises if it is undefined
        return [row.term for row in table.rows]

    def _add_rows(self, table: Table, clauses: Sequence[core.Binder | core.Where], row: Row, prune: bool) -> None:
        check_time()
        guards, body = row
        if not clauses:
            table.rows.append(row)
        elif isinstance(first := clauses[0], core.Binder):
            for inner, item in _under(guards, self._range_over(body.at(first.source)), table):
                self._add_rows(
                    table, clauses[1:], Row(inner, Term(body.expr, bind(body.scope, first.pattern, item))), prune
                )
        elif first.condition.variable:
            if not (prune and self.fails_by_constants(body.at(first.condition), True)):
                self._add_rows(table, clauses[1:], Row((*guards, body.at(first.condition)), body), prune)
        elif self.value(body.at(first.condition)):
            self._add_rows(table, clauses[1:], row, prune)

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
            case Recurrent() if expr.type is NAME:
                return encode_set(self.problem.names, self.problem.names)
            case Recurrent() if not is_integer(expr.type):
                return self.domain(self.let_body(expr.let, expr.number))
            case core.At() | core.End() | core.Neighbour() | Leg():
                return self._sequence_domain(term, expr)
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

    def _sequence_domain(self, term: Term, expr: core.At | core.End | core.Neighbour | Leg) -> Set:
        sequence, *arguments = map(term.at, operands(expr))
        ends = arguments if isinstance(expr, Leg) else [] if isinstance(expr, core.At) else arguments[-1:]
        members = self._domain_of_all([sequence, *ends], expr)
        return frozenset(itertools.product(members, members)) if isinstance(expr, Leg) else members

    def _domain_of_all(self, terms: list[Term], whole: core.Expr) -> Set:
        return union_of(map(self.domain, terms), whole.span)


def _under(guards: tuple[Term, ...], inner: Table, outer: Table) -> list[Row]:
    """The rows of `inner` behind further guards. Its sources become those of `outer`."""
    outer.lists += inner.lists
    outer.sources += [Row(guards + row.guards, row.term) for row in inner.sources]
    return [Row(guards + row.guards, row.term) for row in inner.rows]


def _selects(term: Term, keys: Iterable[tuple[Value, ...]]) -> Term:
    """The formula that the indices of an `Index` are among these."""
    index = term.expr
    assert isinstance(index, core.Index)
    kind = TupleType(tuple(at.type for at in index.indices))
    position = core.Display(index.span, kind, True, index.free, index.indices)
    members = known(frozenset(keys), SetType(kind), index).expr
    return term.at(core.Member(index.span, BOOL, True, index.free, position, members, False))


def _negation(formula: Term) -> Term:
    return formula.at(core.Not(formula.expr.span, BOOL, True, formula.expr.free, formula.expr))


def _crisp(formula: Term) -> Term:
    """The same formula, with a penalty of 0 or 1."""
    span, free = formula.expr.span, formula.expr.free
    truth, ones = core.Reify(span, INT, True, free, formula.expr), known(range(1, 2), SetType(INT), formula.expr)
    return formula.at(core.Member(span, BOOL, True, free, truth, ones.expr, False))


def _or_zero(row: Row) -> Term:
    """The row's number where its guards hold, and 0 elsewhere."""
    term, span, kind = row.term, row.term.expr.span, row.term.expr.type
    for guard in row.guards:
        holds, item = core.Local("holds", BOOL, True), core.Local("item", kind, True)
        parts = [nodes.bound(span, holds), nodes.bound(span, item), known(0, kind, term.expr).expr]
        term = Term(core.If(span, kind, True, frozenset([holds, item]), *parts), {holds: guard, item: term})
    return term


def _membership(member: Term, source: Term) -> Term:
    return source.at(core.Member(source.expr.span, BOOL, True, source.expr.free, member.expr, source.expr, False))


def _combine_domains(expr: core.Binary, left: Set, right: Set) -> Set:
    if expr.operator == "..":
        return range(ends(left)[0], ends(right)[1] + 1) if left and right else EMPTY
    if expr.operator == "diff":
        return left
    return combine("intersect" if expr.operator == "intersect" else "union", left, right, expr.span)
