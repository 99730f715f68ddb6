"""From a model's text and data to a checked `Problem`."""

import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from esol.errors import EsolError, EsolWarning, Source, Span
from esol.limits import check_time
from esol.model import declarations, nodes
from esol.model.constants import Constants
from esol.model.core import Expr
from esol.model.data_interface import DataFile, Layer, OpenData
from esol.model.definitions import define
from esol.model.expressions import check
from esol.model.givens import declare_givens, signatures
from esol.model.problem import Constraint, Evaluate, Objective, Problem
from esol.model.scope import CheckedProblem
from esol.model.sources import read_source, read_statements
from esol.syntax import tree
from esol.syntax.hints import did_you_mean
from esol.syntax.parser import parse_expression, room_to_nest, whole

__all__ = ["build_problem", "check_expression", "read_source"]


def build_problem(
    source: Source,
    evaluate: Evaluate,
    open_data: OpenData,
    *,
    base: Path | None = None,
    data_files: Sequence[Path] = (),
    data: Mapping[str, object] | None = None,
    defines: Sequence[str] = (),
) -> Problem:
    """Check a model and bind its data.

    `base` is the folder in which `import` and `data` look, and `defines` are texts of the form `name=expression`.
    They override `data`, which overrides `data_files`, then the `data` statements, then the defaults.
    """
    with room_to_nest(Span(source, 0, 0)):
        read = read_statements(source, base or Path())
    statements = [statement for statement in read if not isinstance(statement, DataFile)]
    layers: list[Layer] = [statement for statement in read if isinstance(statement, DataFile)]
    layers += [*(DataFile(Path(path)) for path in data_files), *([data] if data else [])]
    givens = [statement for statement in statements if isinstance(statement, tree.Given)]
    given_names = [declarator.name.text for given in givens for declarator in given.declarators]
    overrides = dict(_parse_define(text, given_names) for text in defines)

    problem = CheckedProblem(later={name.text: name.span for one in statements for name in _declared_by(one)})
    dataset = open_data([signature for given in givens for signature in signatures(given)], layers, problem.names)
    constants = Constants(problem, evaluate)
    for statement in statements:
        check_time()
        with room_to_nest(statement.span):
            if isinstance(statement, tree.Given):
                declare_givens(constants, statement, dataset, overrides)
            else:
                _take(constants, statement)
    problem.warnings += dataset.warnings
    _warn_of_unused(problem, given_names)
    return problem


def check_expression(problem: Problem, text: str) -> Expr:
    """Any expression, in the scope at the end of a model that `build_problem` made."""
    assert isinstance(problem, CheckedProblem)
    span = whole(Source("<expression>", text))
    with room_to_nest(span):
        return check(problem, parse_expression(span))


def _parse_define(text: str, given_names: Sequence[str]) -> tuple[str, tree.Node]:
    source = Source("-D", text)
    head = re.match(r"\s*(\w+)\s*=", text)
    if not head:
        raise EsolError("expected NAME=VALUE", whole(source), "write `-D n=8`")
    if head[1] not in given_names:
        hint = did_you_mean(head[1], given_names) or f"it has {', '.join(given_names) or 'none'}"
        raise EsolError(f"the model has no `given` called `{head[1]}`", Span(source, *head.span(1)), hint)
    try:
        return head[1], parse_expression(Span(source, head.end(), len(text)))
    except EsolError as error:
        hint = """a value is an expression, such as `8`, `1..9`, `'{1, 4}'` or `'"Mary Ann"'`"""
        raise EsolError(error.message, error.place, error.hint or hint) from None


def _declared_by(statement: tree.Statement) -> Iterator[tree.Name]:
    match statement:
        case tree.Given() | tree.Find():
            yield from (declarator.name for declarator in statement.declarators)
        case tree.Let():
            yield statement.declarator.name
        case tree.Def():
            yield statement.name
        case tree.Enum():
            yield from (statement.name, *statement.members)


def _take(constants: Constants, statement: tree.Statement) -> None:
    match statement:
        case tree.Enum():
            declarations.declare_enum(constants.problem, statement)
        case tree.Universe():
            declarations.declare_universe(constants, statement)
        case tree.Find():
            declarations.declare_finds(constants, statement)
        case tree.Let():
            declarations.declare_let(constants, statement)
        case tree.Def():
            define(constants.problem, statement)
        case tree.Constraint():
            _add_constraint(constants, statement)
        case tree.Objective():
            _set_objective(constants.problem, statement)


def _add_constraint(constants: Constants, statement: tree.Constraint) -> None:
    problem, weight = constants.problem, 1
    if statement.label.weight:
        weight = int(constants.value(nodes.as_number(check(problem, statement.label.weight)), "a weight"))
        if weight < 0:
            hint = "to count against a formula, negate it with `not`"
            raise EsolError(f"a weight must not be negative, and this is {weight}", statement.label.weight.span, hint)
    written = declarations.declare_opening_sets(problem, statement.formula) if statement.hard else statement.formula
    formula = nodes.as_formula(check(problem, written))
    if weight:
        name = statement.label.name.text if statement.label.name else None
        problem.constraints.append(Constraint(name, statement.span, formula, weight, statement.hard))
    else:
        problem.warnings.append(EsolWarning("this constraint has weight 0, so it does not count", statement.span))


def _set_objective(problem: CheckedProblem, statement: tree.Objective) -> None:
    if problem.objective:
        hint = f"the first is at {problem.objective.span.place}; add them up, with weights, or use `prefer`"
        raise EsolError("a model has at most one objective", statement.span, hint)
    expression = nodes.as_number(check(problem, statement.expression))
    problem.objective = Objective(statement.span, expression, statement.maximize)


def _warn_of_unused(problem: CheckedProblem, given_names: Sequence[str]) -> None:
    kinds = dict.fromkeys(given_names, "given") | {find.name: "variable" for find in problem.finds}
    for name, declaration in problem.declarations.items():
        if name in kinds and name not in problem.used:
            problem.warnings.append(EsolWarning(f"the {kinds[name]} `{name}` is never used", declaration.span))
