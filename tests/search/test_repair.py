"""The complete search for a small repair, on random models of the whole language, against trying every point."""

import random

import numpy as np
import pytest

import esol
from esol.exact.problem import problem_of, required_parts
from esol.grounding.recheck import recheck
from esol.search.listing import Listing
from esol.search.repair import repair
from esol.search.request import Request
from tests.exact.brute_force import points
from tests.exact.random_models import KINDS, random_model

pytestmark = pytest.mark.filterwarnings("ignore::esol.EsolWarning")


def some_cells(draw, ground, point, share):
    whole = ground.layout.assignment(point)
    cells = {name: [one if draw.random() < share else None for one in values] for name, values in whole.items()}
    return Listing(ground.layout, cells)


def check_repairs(draw, text):
    """Tells how many repairs were proved to be the best."""
    try:
        ground = esol.loads(text)._ground
    except esol.EsolError:  # a random model may divide a constant by 0
        return 0
    every_point, proved = points(problem_of(ground, required_parts(ground)), 600), 0
    solutions = [one for point in every_point or () if (one := recheck(ground, point)).feasible]
    for share in (1, 1, 1, 0.7) if solutions else ():
        near = some_cells(draw, ground, draw.choice(every_point), share)
        pins = some_cells(draw, ground, draw.choice(solutions).point, draw.choice([0, 0.3]))
        if (found := repair(Request(ground, pins, near), draw.choice(every_point))) is None:
            continue

        def rank(checked, near=near):
            return int(np.count_nonzero((checked.point != near.values) & near.known)), checked.cost

        best = min(rank(one) for one in solutions if (pins.over(one.point) == one.point).all())
        checked = recheck(ground, found.point)
        assert checked.feasible and (pins.over(found.point) == found.point).all(), text
        assert found.least == rank(checked)[0] == best[0], text
        assert not found.is_best or rank(checked) == best, text
        proved += found.is_best
    return proved


def test_a_repair_has_the_fewest_changes_and_the_least_cost():
    draw = random.Random(0)
    assert sum(check_repairs(draw, random_model(draw, kind)) for kind in KINDS * 3) > 20
