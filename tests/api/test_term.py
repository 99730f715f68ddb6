import gc

import pytest

import esol

MODEL = """
find S subset 1..3
find x[1..3] in 0..9
let gap = abs(x[1] - x[2])
def big(v) = v > 5
require |S| + gap <= x[3]
"""


@pytest.fixture(scope="module")
def model():
    return esol.loads(MODEL)


@pytest.fixture
def state(model):
    return model.state({"S": {1, 2}, "x": [3, 7, 0]})


def test_value_gradients_and_variables(model, state):
    term, members, x = state.watch("abs(x[1] - x[2]) * |S|"), model.variable("S"), model.variable("x", 1)
    assert (term.value, repr(term)) == (8, "<Term abs(x[1] - x[2]) * |S| = 8>")
    assert (term.decrease(x), term.increase(x)) == (8, 6)
    assert (term.decrease(members), term.increase(members)) == (8, 4)
    assert term.decrease(model.variable("x", 3)) == term.increase(model.variable("x", 3)) == 0
    assert term.variables == [members, x, model.variable("x", 2)]


def test_term_follows_the_state_and_delta_moves_nothing(model, state):
    term, x = state.watch("gap * |S|"), model.variable("x", 1)
    move = {x: 0, model.variable("S"): {1}}
    assert (term.delta(move), term.value, state.value(x)) == (-1, 8, 3)
    state.apply(move)
    assert (term.value, term.decrease(x), term.increase(x)) == (7, 7, 0)
    assert state.watch("gap * |S|").value == 7


def test_term_is_not_updated_until_it_is_read(model, state):
    term = state.watch("gap")
    for value in (9, 0, 5):
        state.apply({model.variable("x", 1): value})
    assert term._tracker.search.engine.values(term._outputs)[0] == 4
    assert term.value == 2


def test_dropped_term_is_forgotten(state):
    state.watch("gap")
    gc.collect(0)
    assert not state._terms


def test_watching_leaves_other_states_alone(model, state):
    penalty = state.penalty
    state.watch("sum(x) ^ 2 + sum(S)")
    assert state.penalty == model.state(state.solution).penalty == penalty


@pytest.mark.parametrize(
    ("text", "value"),
    [("big(x[2])", 1), ("big(x[1])", 0), ("penalty(big(x[1]))", 3), ("all_different(x)", 1), ("6 * 7", 42)],
)
def test_formulas_definitions_and_constants(state, text, value):
    assert state.watch(text).value == value


def test_undefined_value_is_none(model, state):
    term, x = state.watch("12 // x[3]"), model.variable("x", 3)
    assert (term.value, term.delta({x: 4}), term.increase(x), term.decrease(x)) == (None, None, 0, 0)
    state.apply({x: 4})
    assert (term.value, term.delta({x: 6}), term.delta({x: 0})) == (3, -1, None)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("S", "only a number or a formula"),
        ("x[1] +", "expected an expression"),
        ("1 + y", r"<expression>:1:5: .*`y` is not declared"),
        ("x[4]", "no index 4"),
        ("(x[1] * 1000000000) ^ 2", r"2\^62"),
        (7, "the text of an expression"),
    ],
)
def test_faulty_expression_is_refused_and_harms_nothing(state, text, message):
    with pytest.raises(esol.EsolError, match=message):
        state.watch(text)
    assert state.watch("gap").value == 4
