"""Builds models from text, and writes checked expressions back as text."""

import pytest

from esol.data import DataSet
from esol.errors import EsolError, Source
from esol.model import core
from esol.model.build import build_problem, check_expression
from esol.reference import evaluate_constant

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
