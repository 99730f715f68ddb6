"""Examples 5 to 8 of Ågren, Flener and Pearson (2006), on the kernel and on the reference."""

import pytest

import esol
from tests.verify import stand_in

PROPER_SUBSET = "enum U = {a, b, c} universe U require ∃S ∃T ((∀x (x ∉ S ∨ x ∈ T)) ∧ (∃x (x ∈ T ∧ x ∉ S)))"
SCALARS = "find x, y in 0..9 require "
EXAMPLES = {
    "5 and 8": (PROPER_SUBSET, {"S": ["a", "b"], "T": []}, 3, {"S": 2, "T": 3}),
    "6, satisfied": (SCALARS + "x = 4 or y = 3", {"x": 3, "y": 3}, 0, {"x": 0, "y": 0}),
    "6, violated": (SCALARS + "x = 4 or y = 3", {"x": 2, "y": 6}, 2, {"x": 2, "y": 2}),
    "7": (SCALARS + "x = 5 or (y = 3 and x = 4)", {"x": 4, "y": 4}, 1, {"x": 1, "y": 1}),
}


@pytest.mark.parametrize("side", ["kernel", "reference"])
@pytest.mark.parametrize("example", EXAMPLES)
def test_example(side, example):
    text, values, penalty, conflicts = EXAMPLES[example]
    model = esol.loads(text) if side == "kernel" else stand_in.Model(text)
    state = model.state(values, seed=0)
    assert state.penalty == penalty
    assert {name: state.conflict(model.variable(name)) for name in conflicts} == conflicts
