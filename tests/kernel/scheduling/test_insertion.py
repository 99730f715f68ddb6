import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from esol.kernel.engine.random_generator import RandomGenerator
from esol.kernel.scheduling.insertion import Insertion
from esol.presolve.scheduling.flow_shop import makespans


def makespan(work, order):
    free = [0] * work.shape[1]
    for job in order:
        done = 0
        for machine, length in enumerate(work[job]):
            done = free[machine] = max(done, free[machine]) + length
    return free[-1]


@settings(max_examples=40, deadline=None)
@given(st.integers(2, 7), st.integers(1, 4), st.integers(0, 2**32))
def test_a_job_goes_to_a_best_place_and_the_makespan_is_foretold(jobs, machines, seed):
    random = np.random.default_rng(seed)
    work = random.integers(0, 20, (jobs, machines))
    line, order = Insertion(work, RandomGenerator(seed)), []
    for turn in range(4 * jobs):
        job = turn
        if turn >= jobs:
            place = int(random.integers(jobs))
            job = line.remove(place)
            assert job == order.pop(place)
        best = min(makespan(work, [*order[:place], job, *order[place:]]) for place in range(len(order) + 1))
        assert line.insert(job) == best
        order = list(line.order)[: len(order) + 1]
        assert makespan(work, order) == makespans(work, np.array([order]))[0] == best
