"""Gradients are never looser than Figures 7 and 12 of Van Hentenryck and Michel (2006), transcribed here.

This shares nothing with the reference evaluator, which `test_operators` holds the kernel against.
"""

from typing import NamedTuple

from hypothesis import given
from hypothesis import strategies as st

import esol
from tests.presolve.small_models import quickly

LEAST, MOST = -3, 4


class Graded(NamedTuple):
    """An expression's value, and its increasing and decreasing gradients for x."""

    text: str
    value: int
    up: int
    down: int

    @property
    def ends(self):
        return self.value - self.down, self.value + self.up


def between(text, value, low, high):
    return Graded(text, value, high - value, value - low)


def constant(value):
    return Graded(f"({value})", value, 0, 0)


def plus(a, b):
    return Graded(f"({a.text} + {b.text})", a.value + b.value, a.up + b.up, a.down + b.down)


def minus(a, b):
    return Graded(f"({a.text} - {b.text})", a.value - b.value, a.up + b.down, a.down + b.up)


def negative(a):
    return Graded(f"(-{a.text})", -a.value, a.down, a.up)


def absolute(a):
    down = min(a.value, a.down) if a.value >= 0 else min(-a.value, a.up)
    return Graded(f"abs({a.text})", abs(a.value), max(map(abs, a.ends)) - abs(a.value), down)


def square(a):
    return between(f"({a.text} ^ 2)", a.value**2, *(end**2 for end in absolute(a).ends))


def least(a, b):
    return between(f"min({a.text}, {b.text})", min(a.value, b.value), *map(min, a.ends, b.ends))


def greatest(a, b):
    return between(f"max({a.text}, {b.text})", max(a.value, b.value), *map(max, a.ends, b.ends))


def times(a, b):
    corners = [ours * theirs for ours in a.ends for theirs in b.ends]
    return between(f"({a.text} * {b.text})", a.value * b.value, min(corners), max(corners))


# A relation is graded by its violation.
def equal(a, b):
    return absolute(minus(a, b))._replace(text=f"({a.text} = {b.text})")


def at_most(a, b):
    return greatest(minus(a, b), constant(0))._replace(text=f"({a.text} <= {b.text})")


def unequal(a, b):
    return minus(constant(1), least(constant(1), equal(a, b)))._replace(text=f"({a.text} != {b.text})")


def both(r, s):
    return plus(r, s)._replace(text=f"({r.text} and {s.text})")


def either(r, s):
    return least(r, s)._replace(text=f"({r.text} or {s.text})")


def reified(r):
    holds = r.value == 0
    return Graded(f"(1 * {r.text})", int(holds), int(not holds and r.down >= r.value), int(holds and r.up > 0))


@st.composite
def cases(draw):
    x, y = draw(st.integers(LEAST, MOST)), draw(st.integers(LEAST, MOST))

    def number(depth):
        if not depth:
            ours = between("x", x, LEAST, MOST)
            return draw(st.sampled_from([ours, ours, Graded("y", y, 0, 0), constant(2), constant(-1)]))
        rule = draw(st.sampled_from([plus, minus, least, greatest, times, negative, absolute, square, reified]))
        if rule is reified:
            return reified(relation(depth - 1))
        return rule(*(number(draw(st.integers(0, depth - 1))) for _ in range(rule.__code__.co_argcount)))

    def relation(depth):
        rule = draw(st.sampled_from([equal, at_most, unequal, both, either][: 5 if depth else 3]))
        if rule in (both, either):
            return rule(relation(depth - 1), relation(depth - 1))
        return rule(number(depth), number(0))

    return {"x": x, "y": y}, number(3)


MODEL = esol.loads(f"find x, y in {LEAST}..{MOST} require x != y")


@quickly(300)
@given(cases())
def test_gradients_are_sound_and_no_looser_than_the_figures(case):
    values, figure = case
    term, x = MODEL.state(values).watch(figure.text), MODEL.variable("x")
    changes = [term.delta({x: value}) for value in range(LEAST, MOST + 1)]
    assert term.value == figure.value
    assert max(changes) <= term.increase(x) <= figure.up
    assert -min(changes) <= term.decrease(x) <= figure.down
