import numpy as np
import pytest

from esol.kernel.engine.random_generator import RandomGenerator
from esol.kernel.routing.lin_kernighan import LinKernighan


@pytest.mark.parametrize("is_symmetric", [True, False])
@pytest.mark.parametrize("size", [8, 9, 60])
def test_the_kept_cost_is_that_of_the_tour(size, is_symmetric):
    costs = np.random.default_rng(size).integers(0, 100, (size, size))
    costs = costs + costs.T if is_symmetric else costs
    search = LinKernighan(costs, np.arange(size), RandomGenerator(1))
    for kick in range(200):
        before, allowed = search.cost, 30 * (kick % 2)
        search.kick(allowed)
        nodes = search.tour.nodes(0)
        assert sorted(nodes) == list(range(size))
        assert costs[nodes, np.roll(nodes, -1)].sum() == search.cost <= before + allowed


@pytest.mark.parametrize("seed", range(3))
def test_it_finds_the_shortest_way_through_a_grid(seed):
    points = 100 * np.indices((10, 10)).reshape(2, -1).T
    costs = np.hypot(*(points[:, None] - points).T).astype(np.int64, order="C")
    search = LinKernighan(costs, np.random.default_rng(seed).permutation(100), RandomGenerator(seed))
    for _ in range(2000):
        search.kick(0)
    assert search.cost == 100 * 100
