"""How low and how high a term can go when some variables range over their domains and the others stay."""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from esol.model import core
from esol.model.analysis import children
from esol.model.problem import Find, Let
from esol.model.types import BOOL, SetType, TupleType, is_integer, scale_of
from esol.reference.elements import EMPTY, ends, size, union_of
from esol.reference.meaning import RELATIONS, orbit
from esol.reference.normal import (
    OPPOSITE,
    AllOf,
    AnyOf,
    Chosen,
    Comparison,
    Membership,
    Normal,
    NormalForms,
    Truth,
    WhereDefined,
)
from esol.reference.reach import Reach, absolute, add, any_partial, binary, negate, one_of, point, zero_or_one
from esol.reference.recurrences import Recurrent
from esol.reference.sequences import SequenceFunction
from esol.reference.shapes import Row, Table
from esol.reference.terms import Cell, Missing, Part, Term, Undefined, Variable, in_user_units
from esol.values import LARGEST, Value


class Item(NamedTuple):
    """A row that may be present, and is `sure` to be if its guards cannot fail."""

    term: Term
    sure: bool


class Intervals:
    def __init__(self, forms: NormalForms, varies: Callable[[Variable], bool]) -> None:
        self.forms = forms
        self.varies = varies

    def penalty(self, formula: Normal) -> Reach:
        match formula:
            case AllOf():
                return add([self.penalty(part) for part in formula.parts])
            case AnyOf():
                parts = [self.penalty(part) for part in formula.parts] or [point(1)]
                return Reach(min(part.low for part in parts), min(part.high for part in parts))
            case WhereDefined():
                try:
                    partial = self._may_be_undefined(formula.operands)
                except Undefined:
                    return point(formula.otherwise)
                low, high, _ = self.penalty(formula.formula)
                return Reach(min(low, formula.otherwise), max(high, formula.otherwise)) if partial else Reach(low, high)
            case Chosen():
                indices = [self.reach(index) for index in formula.indices]
                parts = [self.penalty(part) for keys, part in formula.formulas.items() if _within(keys, indices)]
                if not (parts and all(index.exact for index in indices)):
                    parts.append(point(formula.otherwise))
                return Reach(min(part.low for part in parts), max(part.high for part in parts))
            case Truth():
                truth = self._reach(formula.formula)
                return add([point(1), negate(truth)]) if formula.wanted else add([truth])
            case Membership():
                return self._membership(formula)
            case Comparison():
                return self.comparison(formula)

    def _membership(self, literal: Membership) -> Reach:
        element, members = self.reach(literal.element), self.reach(literal.set)
        inside = element.low in members.high if element.exact else True
        outside = element.low not in members.low if element.exact else True
        return zero_or_one(inside, outside) if literal.wanted else zero_or_one(outside, inside)

    def comparison(self, literal: Comparison) -> Reach:
        left, right = self.reach(literal.left), self.reach(literal.right)
        operator = literal.operator
        if operator == "!=" or not literal.numeric:
            reach = zero_or_one(_may_hold(operator, left, right), _may_hold(OPPOSITE[operator], left, right))
        elif operator == "=":
            reach = absolute(add([left, negate(right)]))
        else:
            smaller, larger = (left, right) if "<" in operator else (right, left)
            excess = add([smaller, negate(larger), point(int("=" not in operator))])
            reach = Reach(max(excess.low, 0), max(excess.high, 0))
        if operator != "!=" and literal.numeric:
            kind = literal.left.expr.type
            reach = Reach(in_user_units(reach.low, kind), in_user_units(reach.high, kind))
        sized = self.forms.sized_variable(literal)
        return Reach(0 if sized and self.varies(sized) else reach.low, reach.high)

    def reified(self, formula: Term) -> Reach:
        penalty = self.penalty(self.forms.normal(formula))
        return zero_or_one(penalty.high > 0, penalty.low == 0)

    def reach(self, term: Term) -> Reach:
        return self.reified(term) if term.expr.type is BOOL else self._reach(self.forms.resolve(term))

    def _reach(self, term: Term) -> Reach:
        def of(part: core.Expr) -> Reach:
            return self.reach(term.at(part))

        match expr := term.expr:
            case Cell() if self.varies(expr.name):
                domain = self.forms.domain(term)
                if isinstance(expr.type, SetType):
                    return Reach(domain if expr.find.permutation else EMPTY, domain)
                return Reach(*ends(domain))
            case _ if isinstance(expr, Cell | Missing) or not expr.variable:
                return point(self.forms.value(term))
            case _ if isinstance(expr, SequenceFunction | Recurrent):
                return self._opaque(term)
            case core.Add():
                return add(
                    [of(part) if sign > 0 else negate(of(part)) for sign, part in zip(expr.signs, expr.operands)]
                )
            case core.Binary() if str(expr.operator) == "orbit":
                return self._orbit(term.at(expr.left), of(expr.right).low)
            case core.Binary():
                return binary(expr, of(expr.left), of(expr.right))
            case core.Unary():
                return self._call(expr, term.at(expr.operand))
            case core.Reify():
                return of(expr.formula)
            case core.If():
                condition = of(expr.condition)
                branches = [expr.then] * condition.high + [expr.otherwise] * (1 - condition.low)
                return self._one_of(map(term.at, branches), False, expr)
            case core.Index():
                return self._index(term, expr)
            case core.Display() if isinstance(expr.type, TupleType):
                lows, highs, partials = zip(*map(of, expr.items))
                return Reach(lows, highs, any(partials))
            case Part():
                whole = of(expr.whole)
                low, high = (whole.low[expr.position],) * 2 if whole.exact else ends(self.forms.domain(term))
                return Reach(low, high, whole.partial)
            case core.Display():
                return self._aggregate("set", term)
            case core.Fold():
                return self._aggregate(expr.kind, term)
        raise TypeError(f"no interval rule for {type(expr).__name__}")

    def _opaque(self, term: Term) -> Reach:
        """Orders and recurrences have no finer rule: one that a varying variable reaches may be anything."""
        if not self._may_vary(term):
            return point(self.forms.value(term))
        if term.expr.type is BOOL:
            return Reach(0, 1)
        if isinstance(term.expr, Recurrent | core.Position) and is_integer(term.expr.type):
            return Reach(-LARGEST, LARGEST, True)
        domain = self.forms.domain(term)
        if isinstance(term.expr.type, SetType):
            return Reach(EMPTY, domain, True)
        if not domain:
            raise Undefined
        return Reach(*ends(domain), True)

    def _may_vary(self, term: Term) -> bool:
        """Whether it mentions a variable that varies, or an array that has one."""
        pending, seen = [term], set()
        while pending:
            term = pending.pop()
            match expr := term.expr:
                case Cell() if self.varies(expr.name):
                    return True
                case core.Declared(declaration=Find() as find):
                    if any(self.varies((find.name, cell)) for cell in range(find.size)):
                        return True
                case core.Declared(declaration=Let() as let) | Recurrent(let=let) if let not in seen:
                    seen.add(let)
                    pending.append(Term(let.body, {}))
                case core.Bound() if expr.local in term.scope:
                    pending.append(term.scope[expr.local])
                case _:
                    pending += map(term.at, children(expr))
        return False

    def _call(self, call: core.Unary, operand: Term) -> Reach:
        function = call.function
        if function == "penalty":
            low, high, _ = self.penalty(self.forms.normal(operand))
            return Reach(int(low * scale_of(call.type)), int(high * scale_of(call.type)))
        if function == "length":
            items, partial = self._items(self.forms.table(operand))
            return Reach(sum(item.sure for item in items), len(items), partial)
        reach = self.reach(operand)
        return absolute(reach) if function == "abs" else Reach(size(reach.low), size(reach.high), reach.partial)

    def _index(self, term: Term, expr: core.Index) -> Reach:
        indices = [self.reach(term.at(index)) for index in expr.indices]
        partial = any_partial(indices) or not all(index.exact for index in indices)
        cells = [cell for keys, cell in self.forms.choices(term) if _within(keys, indices)]
        return self._one_of(cells, partial, expr)

    def _one_of(self, terms: Iterable[Term], partial: bool, whole: core.Expr) -> Reach:
        defined, partial_item = self._defined([Item(term, False) for term in terms])
        return one_of([reach for _, reach in defined], partial or partial_item, whole.span)

    def _orbit(self, successors: Term, start: int) -> Reach:
        items, partial = self._present(self.forms.table(successors))
        if all(item.sure and reach.exact for item, reach in items):
            return point(orbit([reach.low for _, reach in items], start))._replace(partial=partial)
        return Reach(0, len(items), partial)

    def _aggregate(self, kind: str, term: Term) -> Reach:
        items, partial = self._present(self.forms.table(term))
        sure = [reach for item, reach in items if item.sure]
        if kind == "sum":
            optional = [Reach(min(reach.low, 0), max(reach.high, 0)) for item, reach in items if not item.sure]
            return add(sure + optional)._replace(partial=partial)
        if kind == "set":
            return self._set_of(items, term.expr)._replace(partial=partial)
        low, high, _ = one_of([reach for _, reach in items], False, term.expr.span)
        if not sure:
            return Reach(low, high, True)
        if kind == "min":
            return Reach(low, min(reach.high for reach in sure), partial)
        return Reach(max(reach.low for reach in sure), high, partial)

    def _set_of(self, items: list[tuple[Item, Reach]], whole: core.Expr) -> Reach:
        low = frozenset(reach.low for item, reach in items if item.sure and reach.exact)
        if (
            isinstance(whole.type, SetType)
            and is_integer(whole.type.item)
            and not all(reach.exact for _, reach in items)
        ):
            hull = one_of([reach for _, reach in items], False, whole.span)
            return Reach(low, range(hull.low, hull.high + 1))
        highs = (frozenset([reach.low]) if reach.exact else self.forms.domain(item.term) for item, reach in items)
        return Reach(low, union_of(highs, whole.span))

    def _may_be_present(self, rows: Sequence[Row]) -> list[Item]:
        guarded = [(row.term, [self.reified(guard) for guard in row.guards]) for row in rows]
        return [Item(term, all(g.low for g in guards)) for term, guards in guarded if all(g.high for g in guards)]

    def _defined(self, items: Sequence[Item]) -> tuple[list[tuple[Item, Reach]], bool]:
        """The items that may be defined, with their reach, and whether one may be present and undefined."""
        defined = []
        for item in items:
            try:
                defined.append((item, self.reach(item.term)))
            except Undefined:
                if item.sure:
                    raise
        return defined, len(defined) < len(items) or any_partial([reach for _, reach in defined])

    def _may_be_undefined(self, rows: Sequence[Row]) -> bool:
        return self._defined(self._may_be_present(rows))[1]

    def always_defined(self, rows: Sequence[Row]) -> bool:
        try:
            return not self._may_be_undefined(rows)
        except Undefined:
            return False

    def _items(self, table: Table) -> tuple[list[Item], bool]:
        partial = self._may_be_undefined(table.sources)
        return self._may_be_present(table.rows), partial

    def _present(self, table: Table) -> tuple[list[tuple[Item, Reach]], bool]:
        items, partial_table = self._items(table)
        defined, partial_item = self._defined(items)
        return defined, partial_table or partial_item


def _within(keys: tuple[Value, ...], indices: Sequence[Reach]) -> bool:
    return all(index.low <= key <= index.high for key, index in zip(keys, indices))


def _may_hold(operator: str, left: Reach, right: Reach) -> bool:
    if operator == "=":
        return bool(left.low <= right.high and right.low <= left.high)
    return RELATIONS[operator](left.low, right.high) or RELATIONS[operator](left.high, right.low)
