"""Whatever the text, the front end gives a problem or an error with a place."""

import random
from collections import Counter

from esol.errors import EsolError, Source
from esol.library import library_index
from esol.model.functions import FUNCTIONS
from esol.syntax.hints import SIGNS
from esol.syntax.parser import whole
from esol.syntax.precedence import LEVELS
from esol.syntax.tokens import tokenize
from tests.grammar.ebnf import terminals
from tests.model.building import DECLARATIONS, build

STATEMENTS = [
    "given w[Colour, 1..2]: int = [[1, 2], [3, 4]] given R: set of (Colour, int) = {(red, 1)}",
    'given G[1..2]: set of 1..n = [[1], []] given k: Colour = "red" given on: bool = true',
    "find z[i, j in 1..n, (u, v) in E] in i..j + n + u",
    "let d[k in Colour] = sum(i ^ 2 for i in P[k] where i > 1 and x < 2) minimize d[red] + |S ∪ T|",
    "def f(X, e) = forall i in 1..length(X): X[i] != e prefer p weight n: f(m, max(x, y)) <-> b",
    "universe 1..n require ∃U ∀i (i ∈ U → ∃j j ∉ S)",
    "require partition(P, 1..n) and at_most(1, [b, c]) or all_different([flow[u, v] for (u, v) in E])",
    "require r: (if b then {x} else domain(a)) subset {penalty(c), list(m)[y] // 2}",
    "find R[1..2] sequence of 1..n minimize c priority 1: sum(j for (i, j) in legs(R[1], 0, 0)) + first(R[1], 0)",
    "find R permutation of 1..n let t[i in 0..n] = if i = 0 then 0 else t[previous(i, R, 0)] + R[i] / 2 show u = t[x]",
    "find z in {0.5, 1.25} prefer p weight 1.5: round(z / 3) + sqrt(n) * z ^ 2 in 1..n or (z, x) in E or a[x] > z % 2",
    'let D = date("2027-03-01")..date("2027-03-09") find d in D show s[i in D] = task(d + x, week(i), clock(y))',
]
OPERANDS = ["n", "x", "a", "m", "S", "P", "E", "b", "red", "Colour", "0", "{}", "[]", "(1, red)", "[[x]]", "[S]", "[b]"]
OPERANDS += ["1.5", 'date("2027-03-01")', '"2027-03-01"', "clock(x)"]
CALLS = [*FUNCTIONS, *library_index()]
ANYTHING = [*sorted(terminals("model")), *SIGNS, "\n", "#", "\0", "1.5", "\ud800"]


def mutate(chance, text):
    """Most changes keep the syntax, so that they reach the checker."""
    tokens = tokenize(whole(Source("m", text)))[:-1]
    words = [token.text for token in tokens]
    for at in chance.sample(range(len(tokens)), chance.choice([1, 1, 2])):
        if chance.random() < 0.25:
            words[at] = chance.choice(["", f"{words[at]} {chance.choice(ANYTHING)}", chance.choice(ANYTHING)])
        elif words[at] in CALLS:
            words[at] = chance.choice(CALLS)
        elif tokens[at].kind in ("name", "number"):
            words[at] = chance.choice(OPERANDS)
        elif tokens[at].kind in LEVELS:
            words[at] = chance.choice(list(LEVELS))
    return " ".join(words)


def test_mutated_models_end_in_a_problem_or_a_placed_error():
    chance, outcomes = random.Random(1), Counter()
    for statement in STATEMENTS:
        build(DECLARATIONS + statement)
        for _ in range(80):
            try:
                build(DECLARATIONS + mutate(chance, statement))
                outcomes["built"] += 1
            except EsolError as error:
                assert str(error).startswith("m.esol:")
                outcomes["refused"] += 1
    assert min(outcomes["built"], outcomes["refused"]) > 100
