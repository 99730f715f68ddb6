"""From a model's text and data to a checked `Problem`."""

import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from itertools import permutations
from pathlib import Path

from esol.errors import EsolError, EsolWarning, Source, Span
from esol.limits import check_time
from esol.model import core, declarations
from esol.model.analysis import bottom_up
from esol.model.constants import Constants
from esol.model.core import Expr
from esol.model.data_interface import DataFile, Layer, OpenData
from esol.model.definitions import define
from esol.model.expressions import check
from esol.model.givens import Unparsed, declare_givens, signatures
from esol.model.goals import add_constraint, add_objective
from esol.model.misspellings import misspellings
from esol.model.problem import Evaluate, Problem
from esol.model.scope import CheckedProblem
from esol.model.sources import read_source, read_statements
from esol.model.types import SequenceType
from esol.model.views import note_route_ends
from esol.model.what_if import amend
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
    require: Sequence[str] = (),
    without: Sequence[str] = (),
) -> Problem:
    """Check a model and bind its data.

    `base` is the folder in which `import` and `data` look, and `defines` are texts of the form `name=expression`.
    They override `data`, which overrides `data_files`, then the `data` statements, then the defaults.
    `require` holds more requirements, and `without` the names of constraints to leave out.
    """
    with room_to_nest(Span(source, 0, 0)):
        read = read_statements(source, base or Path())
    statements = [statement for statement in read if not isinstance(statement, DataFile)]
    layers: list[Layer] = [statement for statement in read if isinstance(statement, DataFile)]
    layers += [*(DataFile(Path(path)) for path in data_files), *([data] if data else [])]
    givens = [statement for statement in statements if isinstance(statement, tree.Given)]
    given_names = [declarator.name.text for given in givens for declarator in given.declarators]
    overrides = dict(_parse_define(text, given_names) for text in defines)

    later = {name.text: name.span for one in statements for name in _declared_by(one)}
    problem = CheckedProblem(later=later, evaluate=evaluate)
    wanted = [signature for given in givens for signature in signatures(given, statements)]
    dataset = open_data(wanted, layers, problem.names)
    constants = Constants(problem)
    for statement in statements:
        check_time()
        with room_to_nest(statement.span):
            if isinstance(statement, tree.Given):
                declare_givens(constants, statement, dataset, overrides)
            else:
                _take(constants, statement)
    note_route_ends(problem, evaluate)
    amend(problem, require, without)
    problem.finish()
    problem.unused_columns = dataset.finish()
    problem.warnings += dataset.warnings
    problem.warnings += misspellings(problem)
    _warn_of_ignored_orders(problem)
    _warn_of_unused(problem, given_names)
    return problem


def check_expression(problem: Problem, text: str) -> Expr:
    """Any expression, in the scope at the end of a model that `build_problem` made."""
    assert isinstance(problem, CheckedProblem)
    span = whole(Source("<expression>", text))
    with room_to_nest(span):
        return check(problem, parse_expression(span))


def _parse_define(text: str, given_names: Sequence[str]) -> tuple[str, tree.Node | Unparsed]:
    text = unicodedata.normalize("NFC", text)
    source = Source("-D", text)
    head = re.match(r"\s*([^\s=]+)\s*=", text)
    if not head:
        raise EsolError("expected NAME=VALUE", whole(source), "write `-D n=8`")
    if head[1] not in given_names:
        hint = did_you_mean(head[1], given_names) or f"it has {', '.join(given_names) or 'none'}"
        raise EsolError(f"the model has no `given` called `{head[1]}`", Span(source, *head.span(1)), hint)
    value = Span(source, head.end(), len(text))
    try:
        return head[1], parse_expression(value)
    except EsolError as error:
        hint = """a value is an expression, such as `8`, `1..9`, `'{1, 4}'` or `'"Mary Ann"'`"""
        return head[1], Unparsed(value, EsolError(error.message, error.place, error.hint or hint))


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
            add_constraint(constants, statement)
        case tree.Objective():
            add_objective(constants, statement)


def _warn_of_ignored_orders(problem: CheckedProblem) -> None:
    roots = problem.expressions if any(find.is_sequence for find in problem.finds) else []
    for node in (node for root in roots for node, _ in bottom_up(root) if isinstance(node, core.Compare)):
        for ordered, other in permutations([node.left, node.right]):
            if isinstance(ordered.type, SequenceType) and other.span.text.startswith("["):
                message = "this compares the members, and ignores their order; for that, compare each `R[i]`"
                problem.warn(message, node.span)


def _warn_of_unused(problem: CheckedProblem, given_names: Sequence[str]) -> None:
    kinds = dict.fromkeys(given_names, "given") | {find.name: "variable" for find in problem.finds}
    for name, declaration in problem.declarations.items():
        if name in kinds and name not in problem.used:
            problem.warnings.append(EsolWarning(f"the {kinds[name]} `{name}` is never used", declaration.span))
