from decimal import Decimal

import pytest

from esol.errors import EsolError
from esol.model.types import scale_of
from esol.model.what_if import amended
from tests.model.building import DECLARATIONS, build, refusal

GOALS = """
require fits: x <= 5  require half: y >= 0.5
minimize wages: x / 4
prefer wishes priority 1 weight 1.5: y <= 2.25
maximize served priority n: |S|
prefer rested weight 2: b
"""


def test_levels_are_ranked_and_each_has_one_scale():
    problem = build(DECLARATIONS + GOALS)
    levels = [(one.priority, one.objective and one.objective.name, one.sign, one.scale) for one in problem.levels]
    assert levels == [(3, "served", -1, 1), (1, None, 1, 1000), (0, "wages", 1, 4)]
    assert scale_of(problem.levels[2].objective.expression.type) == 4
    weights = {one.name: (one.written_weight, one.weight, one.unit, one.scale) for one in problem.constraints}
    assert weights == {
        "fits": (1, 10, 1, 10),
        "half": (1, 1, 10, 10),
        "wishes": (Decimal("1.5"), 15, 100, 1000),
        "rested": (2, 8, 1, 4),
    }


def test_a_what_if_leaves_the_model_as_it_was():
    problem = build(DECLARATIONS + GOALS)
    changed = amended(problem, ["y <= n / 4", "require cap weight 2: x < 3"], ["fits", "wishes"])
    assert [(one.name, one.written_weight) for one in changed.constraints if one.hard] == [
        ("half", 1),
        (None, 1),
        ("cap", 2),
    ]
    assert (changed.penalty_scale, [level.priority for level in changed.levels]) == (20, [3, 0])
    assert (problem.penalty_scale, len(problem.constraints)) == (10, 4)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"without": ["fit"]}, "did you mean `fits`"),
        ({"without": ["zzz"]}, "it has fits, half, wishes, rested"),
        ({"without": ["wages"]}, "is an objective"),
        ({"require": ["x +"]}, "--require:1:3"),
        ({"require": ["x + 1"]}, "expected a formula"),
    ],
)
def test_a_bad_what_if_is_refused(change, words):
    with pytest.raises(EsolError, match=words):
        build(DECLARATIONS + GOALS, **change)


@pytest.mark.parametrize(
    ("marked", "words"),
    [
        ("minimize x §maximize y", "write `minimize priority 1: ...`"),
        ("require r priority §1: b", "write `prefer`"),
        ("minimize r weight §2: x", "no weight"),
        ("minimize priority §x: y", "must not depend on variables"),
        ("minimize priority §1.5: y", "an integer"),
        ("prefer late: b §minimize late: x", "two costs are called `late`"),
        ("show h[§Colour] = 1", "write `show h[i in 1..n]"),
        ("show h = task(x, §red)", "expected a number"),
        ("show h = §point(x)", "takes 2 arguments"),
    ],
)
def test_faults(marked, words):
    assert words in refusal(marked)


def test_a_show_says_what_to_draw():
    problem = build(
        """
        find Route[1..2] sequence of 1..4  find Tour permutation of 1..4  find start[1..4] in 0..9
        minimize sum(a * b for t in 1..2, (a, b) in legs(Route[t], -t, 0)) + length(cycle(Tour))
        show total = sum(start)
        show plan[j in 1..4] = if j in Route[1] then task(start[j], 2) else (0, 0)
        show place[c in -2..4] = point(c / 2, c * c)
        """
    )
    assert [(let.name, let.view) for let in problem.shown] == [("total", None), ("plan", "task"), ("place", "point")]
    assert [(list(find.ends), find.closed) for find in problem.finds[:2]] == [([(-1, 0), (-2, 0)], False), ([], True)]


@pytest.mark.parametrize(
    ("formula", "warnings"),
    [
        ('t = "web"', ['"web" is not in `Track`; did you mean "Web"?']),
        ('t in {"Web", "Dta"}', ['"Dta" is not in `Track`; did you mean "Data"?']),
        ('(t, 1) != ("zzz", 1)', ['"zzz" is not in any set or data, so nothing equals it']),
        ('t < "zzz"', ['"zzz" is not in any set or data, so it comes after all names that are']),
        ('t = "Web" or t < "2027-01-01"', []),
        ('(if t = "Data" then "none" else t) = "none"', []),
    ],
)
def test_a_name_that_matches_nothing_gets_a_warning(formula, warnings):
    problem = build(f'given Track: set = {{"Web", "Data"}} find t in Track require {formula}')
    assert [warning.message for warning in problem.warnings] == warnings
