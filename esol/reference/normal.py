"""Formulas with their quantifiers spelled out and their negations pushed down to the literals."""

from contextlib import suppress
from dataclasses import dataclass
from typing import TypeAlias

from esol.model import core
from esol.model.analysis import has_variable_length
from esol.model.problem import Let
from esol.model.types import BOOL, ListType, SetType, is_integer
from esol.reference import sequences
from esol.reference.meaning import apply_binary, array_of, members_as_terms
from esol.reference.recurrences import Recurrent
from esol.reference.shapes import Row, Shapes
from esol.reference.terms import Cell, Part, Term, UndefinedConstant, Variable
from esol.values import Value

OPPOSITE = {"=": "!=", "!=": "=", "<": ">=", ">=": "<", ">": "<=", "<=": ">"}


@dataclass
class AllOf:
    parts: list["Normal"]


@dataclass
class AnyOf:
    parts: list["Normal"]


@dataclass
class Truth:
    """A `bool` variable or a constant literal, and the value wanted of it."""

    formula: Term
    wanted: bool


@dataclass
class Comparison:
    operator: str
    left: Term
    right: Term

    @property
    def numeric(self) -> bool:
        return is_integer(self.left.expr.type) or is_integer(self.right.expr.type)


@dataclass
class Membership:
    element: Term
    set: Term
    wanted: bool


@dataclass
class WhereDefined:
    """`formula` where every operand that is present is defined, and the penalty `otherwise` elsewhere."""

    operands: list[Row]
    formula: "Normal"
    otherwise: int


@dataclass
class Chosen:
    """The formula that variable indices select, and the penalty `otherwise` if they select none."""

    indices: list[Term]
    formulas: dict[tuple[Value, ...], "Normal"]
    otherwise: int


Literal: TypeAlias = Truth | Comparison | Membership
Normal: TypeAlias = AllOf | AnyOf | WhereDefined | Chosen | Literal


def _join(conjunction: bool, parts: list[Normal]) -> Normal:
    return AllOf(parts) if conjunction else AnyOf(parts)


class NormalForms(Shapes):
    _checked: frozenset[Let] = frozenset()

    def normal(self, term: Term, wanted: bool = True) -> Normal:
        """The normal form of a formula, or of its negation if it is not `wanted`."""
        term = self.resolve(term)
        match expr := term.expr:
            case core.Not():
                return self.normal(term.at(expr.formula), not wanted)
            case core.Connective():
                operands = [(term.at(operand), wanted) for operand in expr.operands]
                return self._chain((expr.operator == "and") == wanted, operands)
            case core.Implies():
                condition, consequence = term.at(expr.condition), term.at(expr.consequence)
                if wanted and not expr.condition.variable:
                    return self.normal(consequence) if self.value(condition) else AllOf([])
                return self._chain(not wanted, [(condition, not wanted), (consequence, wanted)])
            case core.Fold():
                universal = (expr.kind == "forall") == wanted
                table = self.table(term, prune=universal)
                for source in table.lists:
                    self.check(source)
                rows = [self._row(row, universal, wanted) for row in table.rows]
                return self._where_defined(table.sources, _join(universal, rows), wanted)
            case core.Compare() if expr.variable:
                left, right = term.at(expr.left), term.at(expr.right)
                if isinstance(expr.left.type, SetType):
                    literal = self._compare_sets(expr.operator, left, right, wanted)
                else:
                    literal = Comparison(expr.operator if wanted else OPPOSITE[expr.operator], left, right)
                return self._where_defined([Row((), left), Row((), right)], literal, wanted)
            case core.Member() if expr.variable:
                element, members = term.at(expr.element), term.at(expr.set)
                literal = self._member(element, members, wanted != expr.absent)
                return self._where_defined([Row((), element), Row((), members)], literal, wanted)
            case core.Index():
                indices = list(map(term.at, expr.indices))
                formulas = {keys: self.normal(cell, wanted) for keys, cell in self.choices(term)}
                literal = Chosen(indices, formulas, int(wanted))
                return self._where_defined([Row((), index) for index in indices], literal, wanted)
        self._check_parts(term)
        return Truth(term, wanted)

    def _chain(self, conjunction: bool, operands: list[tuple[Term, bool]]) -> Normal:
        parts: list[Normal] = []
        decided = False
        for operand, wanted in operands:
            if not decided:
                parts.append(self.normal(operand, wanted))
                decided = self.fails_by_constants(operand, wanted == conjunction)
            elif conjunction:
                with suppress(UndefinedConstant):
                    parts.append(self.normal(operand, wanted))
        return _join(conjunction, parts)

    def _row(self, row: Row, universal: bool, wanted: bool) -> Normal:
        guards = [self.normal(guard, not universal) for guard in row.guards]
        return _join(not universal, [*guards, self.normal(row.term, wanted)])

    def _where_defined(self, operands: list[Row], formula: Normal, wanted: bool) -> Normal:
        for operand in operands:
            self.check(operand.term)
        return WhereDefined(operands, formula, int(wanted))

    def _member(self, element: Term, members: Term, wanted: bool) -> Normal:
        members = self.resolve(members)
        expr = members.expr
        if not (isinstance(expr, core.Binary) and expr.variable and expr.operator != ".."):
            return Membership(element, members, wanted)

        def sides(conjunction: bool, in_left: bool, in_right: bool) -> Normal:
            left = self._member(element, members.at(expr.left), in_left == wanted)
            right = self._member(element, members.at(expr.right), in_right == wanted)
            return _join(conjunction == wanted, [left, right])

        if expr.operator == "symdiff":
            return _join(not wanted, [sides(True, True, False), sides(True, False, True)])
        return sides(expr.operator != "union", True, expr.operator != "diff")

    def _compare_sets(self, operator: str, left: Term, right: Term, wanted: bool) -> Normal:
        if operator in (">", ">="):
            return self._compare_sets(operator.replace(">", "<"), right, left, wanted)
        if operator == "!=":
            return self._compare_sets("=", left, right, not wanted)
        within = self._subset(left, right, wanted)
        if operator == "<=":
            return within
        return _join(wanted, [within, self._subset(right, left, wanted == (operator == "="))])

    def _subset(self, left: Term, right: Term, wanted: bool) -> Normal:
        rows = []
        for member in members_as_terms(self.domain(left), left.expr):
            guards = [self._member(member, left, not wanted)] if left.expr.variable else []
            rows.append(_join(not wanted, [*guards, self._member(member, right, wanted)]))
        return _join(wanted, rows)

    def sized_variable(self, literal: Comparison) -> Variable | None:
        """The set variable whose size a literal compares with a constant, if that is what it does."""
        for side, bound in (literal.left, literal.right), (literal.right, literal.left):
            side = self.resolve(side)
            if not bound.expr.variable and isinstance(side.expr, core.Unary) and side.expr.function == "card":
                cell = self.resolve(side.at(side.expr.operand)).expr
                return cell.name if isinstance(cell, Cell) and not cell.find.permutation else None
        return None

    def check(self, term: Term) -> None:
        """Raise the error of any undefined constant inside a term that no constant condition rules out."""
        if term.expr.type is BOOL:
            self.normal(term)
        else:
            self._check_parts(self.resolve(term))

    def _check_parts(self, term: Term) -> None:
        if not term.expr.variable:
            self.value(term)
            return
        for part in self._parts(term):
            self.check(part)
        match expr := term.expr:
            case core.Binary(operator="//" | "%" | "^") if not expr.right.variable:
                apply_binary(expr, 1, self.value(term.at(expr.right)))
            case core.Fold(kind="min" | "max") if not has_variable_length(expr) and not self.table(term).rows:
                self.value(term)

    def _parts(self, term: Term) -> list[Term]:
        expr = term.expr
        if isinstance(expr, core.Fold) or isinstance(expr.type, ListType):
            table = self.table(term)
            return table.lists + [part for row in table.rows + table.sources for part in (*row.guards, row.term)]
        match expr:
            case core.Index(target=core.Declared(declaration=Let(recursive=True) as let)):
                self.constant_keys(term, expr, let)
                return [*map(term.at, expr.indices), self.cell(let, 0, expr)]
            case core.Index():
                cells = [cell for _, cell in self.choices(term)]
                array = array_of(expr.target)
                inner = [term.at(expr.target)] if array is None else cells if isinstance(array, Let) else []
                return [*map(term.at, expr.indices), *inner]
            case Recurrent() if expr.let not in self._checked:  # all its cells at once, since they read each other
                self._checked = self._checked | {expr.let}
                return [self.let_body(expr.let, number) for number in range(expr.let.size)]
            case _ if isinstance(expr, sequences.SequenceFunction):
                return list(map(term.at, sequences.operands(expr)))
            case core.Display(items=parts) | core.Add(operands=parts):
                return list(map(term.at, parts))
            case core.Binary():
                return [term.at(expr.left), term.at(expr.right)]
            case core.If():
                return [term.at(expr.condition), term.at(expr.then), term.at(expr.otherwise)]
            case core.Unary(operand=part) | core.Reify(formula=part) | Part(whole=part):
                return [term.at(part)]
        return []
