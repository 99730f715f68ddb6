"""Builds models from text, and writes checked expressions back as text."""

import pytest

from esol.data import DataSet
from esol.errors import EsolError, Source
from esol.explain.reading import Reading
from esol.grounding.frames import Frame
from esol.grounding.grounder import Grounder
from esol.grounding.model import ground_model
from esol.grounding.recheck import recheck
from esol.model import core
from esol.model.build import build_problem, check_expression
from esol.model.types import BOOL, SetType
from esol.model.units import from_user, to_user
from esol.reference import Evaluator, evaluate_constant

DECLARATIONS = """\
given n: int = 3
enum Colour = {red, green}
let E = {(1, 2), (2, 3)}
find x, y, a[0..2], m[1..2, 1..2], flow[E] in 0..9
find S, T, P[Colour] subset 1..n
find b, c in bool
"""


def build(text, **options):
    return build_problem(Source("m.esol", text), evaluate_constant, DataSet, **options)


def checked(text, statements=""):
    return check_expression(build(DECLARATIONS + statements), text)


def worth(text, statements="", **values):
    """An expression in the user's units, or None where it is undefined. Grounding and the reference must agree."""
    problem = build(f"{statements}\nlet asked = {text}")
    expr, grounder = check_expression(problem, "asked"), Grounder(problem)
    column = grounder.value(expr, Frame(1))
    ground = ground_model(grounder)
    point, known = ground.layout.point({find.name: _cells(find, values.get(find.name)) for find in problem.finds})
    point[~known] = ground.layout.lowest_point(ground.terms)[~known]
    expected = to_user(Evaluator(problem, ground.layout.assignment(point)).value(expr), expr.type)
    reading = Reading(ground, recheck(ground, point))
    if expr.type is BOOL:
        found = bool(reading.numbers(ground.grounder.truth(column))[0])
    elif reading.is_undefined(column):
        found = None
    elif isinstance(expr.type, SetType):
        found = frozenset(reading.members(column, expr.type))
    else:
        found = reading.elements(column, expr.type)[0]
    assert found == expected, text
    return found


def _cells(find, value):
    return [] if value is None else [from_user(cell, find.type) for cell in (value if find.indices else [value])]


def refusal(marked, before=DECLARATIONS, **options):
    """The message and hint for a model whose fault is at the `§`."""
    with pytest.raises(EsolError) as caught:
        build(before + marked.replace("§", ""), **options)
    lines = (before + marked).partition("§")[0].split("\n")
    assert str(caught.value.place) == f"m.esol:{len(lines)}:{len(lines[-1]) + 1}"
    return f"{caught.value.message}: {caught.value.hint}"


def shown(part):
    """Each node as `Class(fields)`, and a leaf as its name or value."""
    match part:
        case core.Constant():
            return str(part.value)
        case core.Declared():
            return part.declaration.name
        case core.Bound():
            return part.local.name
        case core.Local():
            return part.name
        case core.Expr() | core.Binder() | core.Where():
            fields = [field for name, field in vars(part).items() if name not in ("span", "type", "variable", "free")]
            return f"{type(part).__name__}({', '.join(map(shown, fields))})"
        case tuple():
            return f"[{', '.join(map(shown, part))}]"
    return str(part)
