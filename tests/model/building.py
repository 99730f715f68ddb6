"""Builds models from text, and writes checked expressions back as text."""

import warnings

import pytest

import esol
from esol.data import DataSet
from esol.errors import EsolError, Source
from esol.explain.reading import Reading
from esol.grounding.frames import Frame
from esol.grounding.recheck import recheck
from esol.model import core
from esol.model.build import build_problem, check_expression
from esol.model.types import BOOL, SetType
from esol.model.units import to_user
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
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", esol.EsolWarning)
        model = esol.loads(f"{statements}\nlet asked = {text}")
    ground, point = model._ground, model.state(values)._point
    expr = check_expression(ground.problem, "asked")
    expected = to_user(Evaluator(ground.problem, ground.layout.assignment(point)).value(expr), expr.type)
    reading = Reading(ground, recheck(ground, point))
    column = ground.grounder.value(expr, Frame(1))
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
