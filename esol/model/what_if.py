"""A checked model with a requirement more, or some fewer."""

from collections.abc import Sequence
from dataclasses import replace

from esol.errors import EsolError, Source
from esol.model.constants import Constants
from esol.model.goals import add_constraint, share_scales
from esol.model.misspellings import misspellings
from esol.model.problem import Problem
from esol.model.scope import CheckedProblem
from esol.syntax import tree
from esol.syntax.hints import did_you_mean
from esol.syntax.parser import parse_requirement, room_to_nest, whole
from esol.words import printable, some_of

WHAT_IF = "--require"  # stands for the file's name in messages about an added requirement
_MOST_NAMES_LISTED = 12


def amended(problem: Problem, require: Sequence[str] = (), without: Sequence[str] = ()) -> Problem:
    """A copy that shares the declarations. It must be grounded afresh."""
    assert isinstance(problem, CheckedProblem)
    copy = replace(problem, constraints=list(problem.constraints), warnings=list(problem.warnings))
    copy.declarations, copy.places = dict(problem.declarations), dict(problem.places)
    copy.names = type(problem.names)(problem.names)
    amend(copy, require, without)
    copy.finish()
    copy.warnings += [one for one in misspellings(copy) if one.place and one.place.file == WHAT_IF]
    return copy


def amend(problem: CheckedProblem, require: Sequence[str], without: Sequence[str]) -> None:
    for name in without:
        _refuse_unknown(problem, name)
    problem.constraints = [constraint for constraint in problem.constraints if constraint.name not in without]
    constants = Constants(problem)
    for text in require:
        span = whole(Source(WHAT_IF, text))
        with room_to_nest(span):
            label, formula = parse_requirement(span)
            add_constraint(constants, tree.Constraint(span, True, label, formula))
    share_scales(problem)


def _refuse_unknown(problem: CheckedProblem, name: str) -> None:
    known = list(dict.fromkeys(constraint.name for constraint in problem.constraints if constraint.name))
    if name in known or name in problem.weightless:
        return
    if any(objective.name == name for objective in problem.objectives):
        hint = f"`{name}` is an objective, and those cannot be left out"
    elif known:
        hint = did_you_mean(name, known) or f"it has {some_of(known, len(known), _MOST_NAMES_LISTED)}"
    else:
        hint = "name one in the model, as in `require fits: ...`"
    raise EsolError(f"the model has no requirement or preference called `{printable(name)}`", hint=hint)
