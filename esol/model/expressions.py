"""Check one expression: resolve its names, expand its definitions, and make the core nodes."""

import itertools
from collections.abc import Sequence

from esol.errors import EsolError, Span
from esol.library import library_definition, library_index, library_summary
from esol.limits import check_limit, check_time, limit
from esol.model import decimals, nodes
from esol.model.analysis import check_extent, too_long
from esol.model.arrays import as_array, is_grid
from esol.model.binders import add_condition, bind
from esol.model.core import Expr, Local
from esol.model.definitions import not_a_function
from esol.model.functions import FUNCTIONS, call_function, cardinality, length
from esol.model.guards import conditional, guarded_choice, split
from esol.model.indexing import check_index
from esol.model.operators import check_chain, negative
from esol.model.scope import UNIVERSE, CheckedProblem, Definition, Scope, is_variable
from esol.model.surroundings import Surroundings
from esol.model.unify import Mismatch, describe
from esol.syntax import tree
from esol.syntax.tokens import join
from esol.values import parse_iso_date

_TOP = Scope()
_GRIDS = {"table": "rows", "regular": "next"}  # library parameters that want an array, and get one for a list of lists


def check(problem: CheckedProblem, node: tree.Node, scope: Scope = _TOP) -> Expr:
    checked = _Checker(problem, scope).check(node, scope)
    problem.settle_ranks()
    return check_extent(checked)


class _Checker:
    def __init__(self, problem: CheckedProblem, scope: Scope) -> None:
        self.problem = problem
        self.around = Surroundings(problem, scope.binders)
        self.depth = 0
        self.deepest = limit("nesting")
        self.expanded = 0  # the syntax nodes that the user's definitions have added

    def check(self, node: tree.Node, scope: Scope) -> Expr:
        span = scope.place(node.span)
        self.depth += 1
        if self.depth > self.deepest:
            check_limit("nesting", self.depth, span)
        checked = self._dispatch(node, span, scope)
        self.depth -= 1
        return checked

    def _all(self, parts: Sequence[tree.Node], scope: Scope) -> list[Expr]:
        check_time()
        return [self.check(part, scope) for part in parts]

    def _dispatch(self, node: tree.Node, span: Span, scope: Scope) -> Expr:
        match node:
            case tree.Name():
                return self._name(node, span, scope)
            case tree.Plain():
                if isinstance(node.value, str):
                    self.problem.rank(node.value)
                return nodes.constant(span, node.value)
            case tree.Chain():
                if span.end - span.start == len("2027-03-01") and parse_iso_date(span.text):
                    self.problem.warn(f'this is a subtraction; a date is written `date("{span.text}")`', span)
                return self._chain(node.operands, [operator.kind for operator in node.operators], scope)
            case tree.Subscript(target=target):
                is_parameter = isinstance(target, tree.Name) and isinstance(scope.names.get(target.text), Expr)
                return check_index(span, self.check(target, scope), self._all(node.indices, scope), is_parameter)
            case tree.Call():
                return self._call(node, span, scope)
            case tree.Comprehension():
                with self.around.extended():
                    return self._comprehension(node, span, scope)
            case tree.Brackets():
                return nodes.display(span, node.opener, self._all(node.items, scope))
            case tree.Conditional():
                condition = self.check(node.condition, scope)
                then = self._assuming(condition, True, node.then, scope)
                return conditional(span, condition, then, self._assuming(condition, False, node.otherwise, scope))
        assert isinstance(node, tree.Prefix)
        operand = self.check(node.operand, scope)
        if node.operator == "not":
            return nodes.negation(span, nodes.as_formula(operand))
        return negative(span, operand) if node.operator == "-" else cardinality(span, operand)

    def _assuming(self, condition: Expr, holds: bool, node: tree.Node, scope: Scope) -> Expr:
        with self.around.extended():
            self.around.assume(condition, holds)
            return self.check(node, scope)

    def _chain(self, parts: Sequence[tree.Node], operators: Sequence[str], scope: Scope) -> Expr:
        def between(first: int, last: int) -> Span:
            return scope.place(join(parts[first].span, parts[last].span))

        if operators[0] not in ("and", "or", "->"):
            return check_chain(operators, self._all(parts, scope), between, self.around.values_of)
        operands = []
        with self.around.extended():
            for part in parts:
                check_time()
                operands.append(self.check(part, scope))
                self.around.assume(operands[-1], operators[0] != "or")
        return check_chain(operators, operands, between, self.around.values_of)

    def _name(self, name: tree.Name, span: Span, scope: Scope) -> Expr:
        if meaning := scope.names.get(name.text):
            return nodes.bound(span, meaning) if isinstance(meaning, Local) else meaning
        if not scope.library_call:
            if name.text in self.problem.declarations:
                return self._declared(name.text, span)
            if (unfinished := self.problem.unfinished) and name.text == unfinished.name:
                if not unfinished.indices:
                    hint = "only an array can read its own cells, as in `let a[i in 1..n] = ... a[i - 1] ...`"
                    raise EsolError(f"`{name.text}` depends on itself", span, hint)
                return nodes.declared(span, unfinished, is_variable(unfinished))
            if name.text in self.problem.members:
                return nodes.constant(span, name.text)
            if definition := self.problem.definitions.get(name.text):
                return self._expand_users(definition, [], span, scope)
        raise self.problem.unknown(name, scope.names)

    def _declared(self, name: str, span: Span) -> Expr:
        self.problem.used.add(name)
        declaration = self.problem.declarations[name]
        return nodes.declared(span, declaration, is_variable(declaration))

    def _comprehension(self, node: tree.Comprehension, span: Span, scope: Scope) -> Expr:
        clauses: list[nodes.Clause] = []
        names: dict[str, Local] = {}
        for patterns, written, condition in node.generators:
            check_limit("nesting", len(names) + len(patterns), span)
            source = self.check(written, scope) if written else self._universe(patterns[0], scope)
            binders = [bind(pattern, source, names) for pattern in patterns]
            clauses += binders
            self.around.clauses += binders
            scope = scope.extended(names)
            if condition:
                formula = nodes.as_formula(self.check(condition, scope))
                # Under `exists`, a binding that a mixed condition rules out still counts towards the penalty.
                for conjunct in (node.kind != "exists" and split(formula, "and")) or [formula]:
                    add_condition(clauses, conjunct)
                self.around.assume(formula)
        body = self.check(node.body, scope)
        if node.kind != "list":
            body = nodes.as_element(body) if node.kind == "set" else nodes.as_formula(body)
        if node.kind == "exists":
            clauses, body = guarded_choice(clauses, body)
        return nodes.fold(span, node.kind, clauses, body)

    def _universe(self, pattern: tree.Node, scope: Scope) -> Expr:
        if UNIVERSE not in self.problem.declarations or scope.library_call:
            text = pattern.span.text
            hint = f"write `{text} in A`, or declare a `universe`"
            raise EsolError(f"`{text}` has no set to range over", scope.place(pattern.span), hint)
        return self._declared(UNIVERSE, pattern.span)

    def _call(self, node: tree.Call, span: Span, scope: Scope) -> Expr:
        name = node.function.text
        definition = self.problem.definitions.get(name)
        if definition and definition.number < scope.horizon:
            return self._expand_users(definition, self._all(node.arguments, scope), span, scope)
        if name in FUNCTIONS:
            return self._built_in(node, span, scope)
        if name in library_index():
            return self._expand_library(library_definition(name), self._all(node.arguments, scope), span, scope)
        raise not_a_function(self.problem, node.function, name in scope.names)

    def _built_in(self, node: tree.Call, span: Span, scope: Scope) -> Expr:
        name = node.function.text
        match node.arguments:
            case [tree.Chain() as ratio] if name in decimals.ROUNDINGS and _is_ratio(ratio):
                signs = ["*", *(operator.kind for operator in ratio.operators)]
                factors = zip(signs, map(nodes.as_number, self._all(ratio.operands, scope)))
                return decimals.rounded_quotient(span, name, list(factors))
        arguments = self._all(node.arguments, scope)
        try:
            return call_function(span, name, arguments, itertools.chain(self.problem.names, self.problem.unranked))
        except EsolError as error:
            array = None if scope.library_call else self.problem.declarations.get(name)
            if array is None or len(array.indices) != len(arguments):
                raise
            raise EsolError(error.message, error.place, f"your array `{name}` is indexed as `{name}[i]`") from None

    def _expand_users(self, definition: Definition, arguments: list[Expr], span: Span, scope: Scope) -> Expr:
        inner = Scope(_parameters(definition.syntax, arguments, span), definition.number)
        if scope.horizon != _TOP.horizon:
            return self.check(definition.syntax.body, inner)
        self.expanded += definition.size
        if self.expanded > limit("model-size"):
            raise too_long(span)
        try:
            return self.check(definition.syntax.body, inner)
        except EsolError as error:
            call = f"this is in the call of `{definition.syntax.name.text}` at {span.place}"
            raise EsolError(error.message, error.place, f"{error.hint}; {call}" if error.hint else call) from None

    def _expand_library(self, syntax: tree.Def, arguments: list[Expr], span: Span, scope: Scope) -> Expr:
        parameters = _parameters(syntax, arguments, span)
        if (grid := _GRIDS.get(syntax.name.text)) and is_grid(parameters[grid]):
            widths = [*self.around.values_of(length(span, arguments[0]))] if grid == "rows" else []
            parameters[grid] = as_array(parameters[grid], self.around.values_of, widths)
        try:
            return self.check(syntax.body, Scope(parameters, 0, span))
        except EsolError as error:
            if scope.library_call or self.depth > self.deepest:
                raise
            raise _at_library_call(error, syntax, parameters, span) from None


def _is_ratio(chain: tree.Chain) -> bool:
    return {operator.kind for operator in chain.operators} - {"*"} == {"/"}


def _heading(syntax: tree.Def) -> str:
    return f"{syntax.name.text}({', '.join(parameter.text for parameter in syntax.parameters)})"


def _parameters(syntax: tree.Def, arguments: list[Expr], span: Span) -> dict[str, Expr]:
    wanted = len(syntax.parameters)
    if len(arguments) != wanted:
        message = f"`{_heading(syntax)}` takes {wanted} argument{'s' * (wanted != 1)}, not {len(arguments)}"
        raise EsolError(message, span, "several values go in one list: `[a, b, c]`" * (0 < wanted < len(arguments)))
    return {parameter.text: argument for parameter, argument in zip(syntax.parameters, arguments)}


def _at_library_call(error: EsolError, syntax: tree.Def, parameters: dict[str, Expr], span: Span) -> EsolError:
    """Speak of the arguments, which the user wrote, and not of the definition."""
    heading = _heading(syntax)
    hint = f"it means: {library_summary(syntax.name.text)}"
    if not isinstance(error, Mismatch):
        return EsolError(f"`{heading}` cannot take these arguments: {error.message}", span, hint)
    for name, argument in parameters.items():
        if argument is error.expression:
            message = f"`{heading}` needs {error.wanted} for `{name}`, but this is {describe(argument.type)}"
            return EsolError(message, argument.span, hint)
    given = ", ".join(f"`{name}` is {describe(argument.type)}" for name, argument in parameters.items())
    return EsolError(f"`{heading}` cannot take these arguments: {given}", span, hint)
