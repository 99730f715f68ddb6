"""The plain meaning of expressions: values, and truth with two values. No rule here looks at a penalty."""

import itertools
import operator
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence

from esol.errors import EsolError
from esol.limits import check_limit, check_time
from esol.model import core
from esol.model.analysis import has_variable_length
from esol.model.problem import Assignment, Declaration, Find, Given, Let, Problem
from esol.model.types import BOOL, ListType, SequenceType, SetType, TupleType, scale_of
from esol.model.units import square_root
from esol.reference import sequences
from esol.reference.elements import Order, Set, combine, decode, encode, encode_set, ends, in_order, included, size
from esol.reference.recurrences import Recurrence, Recurrent
from esol.reference.terms import (
    Amount,
    Cell,
    Known,
    Missing,
    Part,
    Scope,
    Term,
    Undefined,
    Variable,
    bind,
    item_type,
    known,
    undefined,
)
from esol.values import LARGEST, Value, element_key

RELATIONS: dict[str, Callable[[Value, Value], bool]] = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


class Meaning(ABC):
    """Methods raise `Undefined` where a value is undefined under the assignment. A formula never is."""

    def __init__(self, problem: Problem, assignment: Assignment) -> None:
        self.problem = problem
        self.assignment = assignment
        self._constant_cells: dict[tuple[Declaration, int], Term] = {}
        self._axes: dict[Declaration, list[Sequence[Value]]] = {}
        self._assigned: dict[Variable, Value] = {}
        self._recurrences: dict[Let, Recurrence] = {}

    def reassign(self, assignment: Assignment) -> None:
        self.assignment = assignment
        self._assigned, self._recurrences = {}, {}

    @abstractmethod
    def domain(self, term: Term) -> Set:
        """The value of the function `domain`."""

    @abstractmethod
    def penalty(self, formula: Term) -> Amount:
        """The value of the function `penalty`, in the user's units."""

    @abstractmethod
    def possible_items(self, term: Term) -> list[Term]:
        """The items of `possible` or `padded`."""

    def value(self, term: Term) -> Value:
        expr = term.expr
        if isinstance(expr.type, ListType) and not isinstance(expr, Known):
            return [self.value(item) for item in self.items(term)]
        try:
            value = self._value(term)
        except Undefined:
            if expr.type is BOOL:
                return False  # this is the nearest literal
            raise
        if type(value) is int and abs(value) > LARGEST:
            raise too_large(expr)
        return value

    def _value(self, term: Term) -> Value:
        def of(part: core.Expr) -> Value:
            return self.value(term.at(part))

        match expr := term.expr:
            case Known():
                return expr.value
            case core.Bound() | core.Declared() | core.Index() | core.If():
                return self.value(self._meant(term))
            case core.Constant():
                return encode(expr.value, self.problem.names)
            case Cell():
                if expr.name not in self._assigned:
                    self._assigned[expr.name] = self._encoded(expr.find, self.assignment[expr.find.name][expr.number])
                return self._assigned[expr.name]
            case Missing():
                raise Undefined
            case Recurrent():
                return self._recurrence(expr.let).read(expr.number)
            case _ if isinstance(expr, sequences.SequenceFunction):
                return sequences.apply(expr, of)
            case Part():
                return of(expr.whole)[expr.position]
            case core.Display():
                return (tuple if isinstance(expr.type, TupleType) else frozenset)(map(of, expr.items))
            case core.Add():
                return sum(sign * of(operand) for sign, operand in zip(expr.signs, expr.operands))
            case core.Binary():
                return apply_binary(expr, of(expr.left), of(expr.right))
            case core.Unary():
                return self._call(expr, term.at(expr.operand))
            case core.Reify():
                return int(of(expr.formula))
            case core.Compare() if isinstance(expr.left.type, SetType):
                return _compare_sets(expr.operator, of(expr.left), of(expr.right))
            case core.Compare():
                return RELATIONS[expr.operator](of(expr.left), of(expr.right))
            case core.Member():
                return (of(expr.element) in of(expr.set)) != expr.absent
            case core.Not():
                return not of(expr.formula)
            case core.Implies():
                return not of(expr.condition) or of(expr.consequence)
            case core.Connective():
                return (all if expr.operator == "and" else any)(map(of, expr.operands))
            case core.Fold(kind="min" | "max") if (whole := _whole_set(expr)) and (members := of(whole)):
                return ends(members)[expr.kind == "max"]  # a range may be too long to walk
            case core.Fold():
                return _aggregate(expr, [self.value(item) for item in self._bodies(expr, term.scope)])
        raise TypeError(f"no meaning for {type(expr).__name__}")

    def _recurrence(self, let: Let) -> Recurrence:
        if let not in self._recurrences:
            self._recurrences[let] = Recurrence(lambda number: self.value(self.let_body(let, number)))
        return self._recurrences[let]

    def _call(self, call: core.Unary, operand: Term) -> Value:
        function = call.function
        if function == "domain":
            return self.domain(operand)
        if function == "penalty":
            return int(self.penalty(operand) * scale_of(call.type))
        if function == "sqrt":
            if self.value(operand) < 0:
                raise undefined(False, "a negative number has no square root", call)
            return square_root(self.value(operand), scale_of(operand.expr.type))
        if function == "length":
            return len(self.items(operand))
        return abs(self.value(operand)) if function == "abs" else size(self.value(operand))

    def _meant(self, term: Term) -> Term:
        """What a name, an index or a choice stands for under the assignment."""
        match expr := term.expr:
            case core.Bound():
                return term.scope[expr.local]
            case core.Declared():
                return self.cell(expr.declaration, 0, expr)
            case core.If():
                return term.at(expr.then if self.value(term.at(expr.condition)) else expr.otherwise)
        assert isinstance(expr, core.Index)
        keys = [self.value(term.at(index)) for index in expr.indices]
        if array := array_of(expr.target):
            number = 0
            for index, key, axis in zip(expr.indices, keys, self.axes(array)):
                if key not in axis:
                    raise out_of_range(expr, key, index.variable)
                number = number * len(axis) + axis.index(key)
            return self.cell(array, number, expr)
        items = self.items(term.at(expr.target))
        if not 1 <= keys[0] <= len(items):
            raise out_of_range(expr, keys[0], expr.indices[0].variable)
        item: Term = items[keys[0] - 1]
        return item

    def items(self, term: Term) -> list[Term]:
        """The items that a list has under the assignment. An undefined item does no harm until it is used."""
        match expr := term.expr:
            case Known():
                return [known(value, item_type(expr), expr) for value in expr.value]
            case core.Display():
                return [term.at(item) for item in expr.items]
            case core.Fold():
                return self._bodies(expr, term.scope)
            case core.Possible():
                return self.possible_items(term)
            case core.Legs():
                ends = [self.value(term.at(end)) for end in (expr.start, expr.end) if end is not None]
                legs = sequences.legs_of(self.value(term.at(expr.sequence)).order, ends, expr.closed)
                return [known(leg, item_type(expr), expr) for leg in legs]
            case core.Unary() if isinstance(expr.operand.type, SetType):
                return list(members_as_terms(self.value(term.at(expr.operand)), expr.operand))
            case core.Unary():
                return self.items(term.at(expr.operand))
            case core.Declared() if expr.declaration.indices:
                check_limit("constant-size", expr.declaration.size, expr.span)
                return [self.cell(expr.declaration, number, expr) for number in range(expr.declaration.size)]
        return self.items(self._meant(term))

    def _bodies(self, fold: core.Fold, scope: Scope) -> list[Term]:
        bodies = []
        for inner in self._bindings(fold.clauses, scope):
            bodies.append(Term(fold.body, inner))
            check_limit("constant-size", len(bodies), fold.span)
        return bodies

    def _bindings(self, clauses: Sequence[core.Binder | core.Where], scope: Scope) -> Iterator[Scope]:
        check_time()
        if not clauses:
            yield scope
        elif isinstance(first := clauses[0], core.Where):
            if self.value(Term(first.condition, scope)):
                yield from self._bindings(clauses[1:], scope)
        else:
            source = Term(first.source, scope)
            is_list = isinstance(first.source.type, ListType)
            for item in self.items(source) if is_list else members_as_terms(self.value(source), first.source):
                yield from self._bindings(clauses[1:], bind(scope, first.pattern, item))

    def axes(self, array: Declaration) -> list[Sequence[Value]]:
        """The index sets of an array, in order."""
        if array not in self._axes:
            names = self.problem.names
            self._axes[array] = [
                axis if isinstance(axis, range) else [encode(key, names) for key in axis] for axis in array.indices
            ]
        return self._axes[array]

    def keyed_cells(self, array: Declaration) -> Iterator[tuple[int, tuple[Value, ...]]]:
        return enumerate(itertools.product(*self.axes(array)))

    def cell(self, declaration: Declaration, number: int, near: core.Expr) -> Term:
        if isinstance(declaration, Find):
            return Term(Cell(near.span, declaration.type, True, frozenset(), declaration, number), {})
        if isinstance(declaration, Let) and declaration.recursive:
            variable = declaration.body.variable
            return Term(Recurrent(near.span, declaration.type, variable, frozenset(), declaration, number), {})
        if isinstance(declaration, Let) and declaration.body.variable:
            return self.let_body(declaration, number)
        if (declaration, number) not in self._constant_cells:
            if isinstance(declaration, Given):
                value = self._encoded(declaration, declaration.cells[number])
            else:
                assert isinstance(declaration, Let)
                value = self.value(self.let_body(declaration, number))
            self._constant_cells[declaration, number] = known(value, declaration.type, near)
        return self._constant_cells[declaration, number]

    def let_body(self, let: Let, number: int) -> Term:
        scope: Scope = {}
        for pattern, axis in reversed(list(zip(let.patterns, self.axes(let)))):
            number, position = divmod(number, len(axis))
            scope = _bind_key(scope, pattern, axis[position], let.body)
        return Term(let.body, scope)

    def _encoded(self, declaration: Declaration, value: Value) -> Value:
        if declaration.type is BOOL:
            return bool(value)
        if isinstance(declaration.type, SequenceType):
            return Order([encode(member, self.problem.names) for member in value])
        return (encode_set if isinstance(declaration.type, SetType) else encode)(value, self.problem.names)


def _bind_key(scope: Scope, pattern: core.Pattern, key: Value, near: core.Expr) -> Scope:
    if isinstance(pattern, core.Local):
        return bind(scope, pattern, known(key, pattern.type, near))
    for inner, part in zip(pattern, key):
        scope = _bind_key(scope, inner, part, near)
    return scope


def array_of(target: core.Expr) -> Declaration | None:
    return target.declaration if isinstance(target, core.Declared) and target.declaration.indices else None


def members_as_terms(members: Set, source: core.Expr) -> Iterator[Term]:
    return (known(member, item_type(source), source) for member in in_order(members, source.span))


def out_of_range(index: core.Index, key: Value, variable: bool) -> Exception:
    return undefined(variable, f"`{index.target.span.text}` has no index {element_key(decode(key))}", index)


def too_large(expr: core.Expr) -> EsolError:
    return EsolError("this value could pass 2^62", expr.span, "use smaller units")


def apply_binary(expr: core.Binary, left: Value, right: Value) -> Value:
    match str(expr.operator):
        case "*":
            return left * right
        case "//" | "%" if right == 0:
            raise undefined(expr.right.variable, "this divides by zero", expr)
        case "//":
            return left // right
        case "%":
            return left % right
        case "^" if right < 0:
            raise EsolError(f"this exponent is {right}, and cannot be negative", expr.right.span)
        case "^" if abs(left) > 1 and right > LARGEST.bit_length():
            raise too_large(expr)
        case "^":
            return left**right
        case "..":
            return range(left, right + 1)
        case "orbit":
            return orbit(left, right)
    return combine(expr.operator, left, right, expr.span)


def orbit(successors: Sequence[int], position: int) -> int:
    visited = set()
    while 1 <= position <= len(successors) and position not in visited:
        visited.add(position)
        position = successors[position - 1]
    return len(visited)


def _compare_sets(relation: str, left: Set, right: Set) -> bool:
    within, around = included(left, right), included(right, left)
    return {
        "=": within and around,
        "!=": not (within and around),
        "<=": within,
        ">=": around,
        "<": within and not around,
        ">": around and not within,
    }[relation]


_AGGREGATES: dict[str, Callable[[list[Value]], Value]] = {
    "forall": all,
    "exists": any,
    "sum": sum,
    "min": min,
    "max": max,
    "set": frozenset,
}


def _whole_set(fold: core.Fold) -> core.Expr | None:
    """S, if the fold is over `x for x in S`."""
    match fold.clauses, fold.body:
        case (core.Binder(pattern, source),), core.Bound(local=local) if local is pattern:
            return source if isinstance(source.type, SetType) else None
    return None


def _aggregate(fold: core.Fold, values: list[Value]) -> Value:
    if fold.kind in ("min", "max") and not values:
        raise undefined(has_variable_length(fold), f"this takes the {fold.kind} of nothing", fold)
    return _AGGREGATES[fold.kind](values)
