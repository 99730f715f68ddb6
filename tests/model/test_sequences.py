from datetime import date
from decimal import Decimal

import pytest

from esol.model.types import BOOL, DATE, INT, DecimalType
from tests.model.building import DECLARATIONS, build, refusal, worth

ROUTES = DECLARATIONS + "find R[1..2] sequence of 1..4  find Tour permutation of Colour\n"
VALUES = {"R": [[3, 1], [4]], "Tour": ["green", "red"], "x": 2}


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("(R[1][1], R[1, 2], R[x][1], Tour[x])", (3, 1, 4, "red")),
        ("(position(1, R[1]), position(2, R[1]))", (2, 0)),
        ('(first(Tour, "none"), last(R[1], 0))', ("green", 1)),
        ("(previous(1, R, 0), next(1, R, 9), next(3, R[1], 0), next(2, R, 9))", (3, 9, 1, 9)),
        ("{leg for Q in R, leg in legs(Q, 0, 5)}", {(0, 3), (3, 1), (1, 5), (0, 4), (4, 5)}),
        ("{leg for leg in cycle(R[1])}", {(3, 1), (1, 3)}),
        ("R[1] union R[2]", {1, 3, 4}),
        ("R[1] = {1, 3} and length(R[1]) = 2", True),
    ],
)
def test_values(text, value):
    assert worth(text, ROUTES, **VALUES) == value


@pytest.mark.parametrize(
    ("marked", "words"),
    [
        ('let h = legs(R[1], §"depot", 0)', "expected a number, but this is a name: what `legs` puts at an end"),
        ("let h = first(Tour, §0)", "expected a name"),
        ("let h = next(1, R, §0.5)", "expected a number, but this is a decimal"),
        ("let h = last(R[1], §x)", "must not depend on variables"),
        ("let h = §legs(R[1], 0)", "takes 1 or 3 arguments, not 2"),
        ("let h = §previous(1, R)", "where a is the value if there is no such member"),
        ("let h = cycle(§S)", "a set has no order"),
        ("let h = cycle(§R[1] union R[2])", "a set has no order"),
        ("let h = legs(§R)", "one at a time"),
        ("let h = next(1, §P, 0)", "a sequence, or a list of sequences"),
        ("let h = next(1, §[Q for Q in R where b], 0)", "must not be chosen by variables"),
        ("let h = position(§red, R[1])", "expected a number"),
        ("let h = Tour[§red]", "`position(x, R)`"),
        ("let h = §legs(Tour)[1]", "(R[i], R[i + 1])"),
        ("let h = §h + 1", "only an array can read its own cells"),
        ("let h[i in 1..3] = §h[i] + 1", "`h[1]` depends on itself"),
        ("let h[i in 1..3] = x + §h[i % 3 + 1]", "`h[1]` depends on itself: it reads `h[2]`, which reads `h[3]`"),
        ("let h[i in 1..3] = if i = 1 then h[x] else max(0, §h[5 - i])", "`h[2]` depends on itself"),
        ("let h[i in 1..3] = sum(§h[j] for j in 1..i)", "`h[1]` depends on itself"),
        ("let h[i in 1..3] = max(§h)", "name the cells that are meant"),
        ("let §h[i in 1..30] = if i = 1 then 1 else 1.05 * h[i - 1]", "round each cell"),
        ("let §h[i in 1..3] = [h[1]]", "cannot be lists"),
        ("let Day = 1..2 let h = §Dya", "did you mean `Day`"),
        ("let h[i in 1..3] = §g[i] let g[i in 1..3] = h[i]", "write its body here"),
        ("def f(k) = §f(k)", "cannot be recursive"),
    ],
)
def test_faults(marked, words):
    assert words in refusal(marked, ROUTES)


@pytest.mark.parametrize(
    ("body", "of", "variable", "last"),
    [
        ("if i = 1 then 1 else i * h[i - 1]", INT, False, 24),
        ("sum(h[j] for j in 1..i - 1) + x", INT, True, 16),
        ("if i > 1 then h[i - 1] + 0.5 else 1", DecimalType(10), False, Decimal("2.5")),
        ("if i = 1 then 100 else round(105 * h[i - 1]) / 100", DecimalType(100), False, Decimal("115.76")),
        ('if i = 1 then date("2027-03-01") else h[i - 1] + x', DATE, True, date(2027, 3, 7)),
        ("i = 1 or (h[i - 1] and x = 2)", BOOL, True, True),
        ("if x = 2 then i else h[i]", INT, True, 4),
        ("if previous(i, R, 0) = 0 then i else h[previous(i, R, 0)]", INT, True, 4),
        ("h[x]", INT, True, None),
    ],
)
def test_a_recurrence_finds_its_own_type(body, of, variable, last):
    statements = f"{ROUTES}let h[i in 1..4] = {body}"
    let = build(statements).declarations["h"]
    assert (let.recursive, let.type, let.body.variable) == (True, of, variable)
    assert worth("h[4]", statements, **VALUES) == last


def test_no_new_word_is_reserved():
    words = "next first last position cycle legs date time day week round floor show from priority sequence task point"
    lets = " ".join(f"let {word} = {number}" for number, word in enumerate(words.split()))
    assert worth(" + ".join(words.split()), lets) == sum(range(len(words.split())))
    assert worth("first(3) + next[1]", "def first(k) = 2 * k  let next = [5]") == 11
    assert worth("next(next[1], R, 0)", "find R permutation of 1..2  let next = [2]", R=[2, 1]) == 1


def test_a_list_compared_with_a_sequence_gets_a_warning():
    (warning,) = build("find R permutation of 1..2  require R = [2, 1] and R = {1, 2}").warnings
    assert "ignores their order" in warning.message
