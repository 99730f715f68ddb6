from pathlib import Path

import numpy as np
import pytest

import esol

TEXT = "find x[1..6] in 1..50 require all_different(x) minimize sum(x)"
MODEL = esol.loads(TEXT)
STATE, X = MODEL.state(), MODEL.variable("x", 1)


@pytest.mark.parametrize(
    ("call", "name", "wrong"),
    [
        (esol.load, "path", [3, None, b"m.esol"]),
        (esol.loads, "text", [3, None, TEXT.encode(), Path("m.esol")]),
        (lambda data: esol.loads(TEXT, data), "data", ["a.json", Path("a.json"), [("n", 1)], 0]),
        (MODEL.solve, "time_limit", ["5", True, 1j]),
        (MODEL.solve, "seed", [None, "1", 1.5]),
        (MODEL.solve, "steps", [1.5, "10", True]),
        (MODEL.solve, "target", [1.5, "3"]),
        (MODEL.solve, "threads", [1.0, "2"]),
        (MODEL.solve, "search", [None, ["tabu"]]),
        (MODEL.solve, "start", [3, [1, 2], STATE]),
        (MODEL.solve, "cluster", [8786, True]),
        (MODEL.solve, "on_solution", [True, []]),
        (MODEL.state, "values", [0, [1, 2]]),
        (MODEL.state, "seed", [None, 0.5]),
        (MODEL.variable, "name", [3, ["x"], X]),
        (STATE.watch, "expression", [3, X]),
        (lambda tabu: STATE.apply({}, tabu=tabu), "tabu", [None, 1.5]),
        (lambda among: STATE.best_swap(X, among), "among", [None, X]),
    ],
)
def test_wrong_type_is_refused_by_name(call, name, wrong):
    for value in wrong:
        with pytest.raises(esol.EsolError, match=f"^error: `{name}` must be .*, not "):
            call(**{name: value})


def test_numpy_numbers_serve_as_plain_ones():
    options = {"time_limit": 60, "seed": 3, "steps": 20, "target": 0, "threads": 1}
    from_numpy = MODEL.solve(**{name: np.int32(value) for name, value in options.items()})
    assert from_numpy.solution == MODEL.solve(**options).solution
    assert MODEL.state(seed=np.int64(3)).solution == MODEL.state(seed=3).solution
