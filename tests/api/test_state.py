import json

import pytest

import esol

MODEL = """
enum Colour = {red, green}
find S subset Colour
find x[1..3] in 0..9
find c in Colour
find b in bool
find pair in {(1, red), (2, green)}
require weight 2: x[1] >= |S| + 4
require c in S
prefer b
maximize x[2] + x[3] + (pair = (1, red))
"""
VALUES = {"S": {"red"}, "x": {1: 3, 2: 7, 3: 1}, "c": "green", "b": False, "pair": (2, "green")}


@pytest.fixture(scope="module")
def model():
    return esol.loads(MODEL)


@pytest.fixture
def state(model):
    return model.state(VALUES)


def test_figures(model, state):
    assert (state.penalty, state.objective) == (5, 7)
    assert repr(state) == "State(penalty=5, objective=7)"
    assert [state.conflict(model.variable("x", i)) for i in (1, 2)] == [4, 0]
    assert (state.conflict(model.variable("S")), state.conflict(model.variable("c"))) == (3, 1)


def test_values_come_back_as_they_were_given(model, state):
    assert state.solution == VALUES
    for name in ("S", "c", "b", "pair"):
        value = state.value(model.variable(name))
        assert (value, type(value)) == (VALUES[name], type(VALUES[name]))
    assert type(state.value(model.variable("x", 2))) is int


def test_changing_a_returned_set_leaves_the_state_alone(model, state):
    state.value(model.variable("S")).clear()
    state.solution["S"].clear()
    assert state.solution == VALUES


def test_state_from_lists_and_from_a_file(model, tmp_path):
    plain = {**VALUES, "S": ["red"], "x": [3, 7, 1], "pair": [2, "green"]}
    (tmp_path / "result.json").write_text(json.dumps({"status": "unsolved", "solution": plain}))
    assert model.state(plain).solution == model.state(tmp_path / "result.json").solution == VALUES


def test_the_rest_is_drawn_by_the_seed(model):
    drawn = [model.state({"x": {2: 7}}, seed=seed).solution for seed in range(80)]
    assert {solution["x"][2] for solution in drawn} == {7}
    assert {solution["x"][1] for solution in drawn} == set(range(10))
    assert len({frozenset(solution["S"]) for solution in drawn}) == 4
    assert model.state({"x": {2: 7}}, seed=5).solution == drawn[5]


def test_delta_foretells_apply_and_moves_nothing(model, state):
    move = {model.variable("S"): {"red", "green"}, model.variable("x", 1): 5, model.variable("b"): True}
    assert state.delta(move) == -3
    assert state.solution == VALUES
    state.apply(move)
    assert (state.penalty, state.objective) == (2, 8)
    assert state.solution == {**VALUES, "S": {"red", "green"}, "x": {1: 5, 2: 7, 3: 1}, "b": True}
    assert state.delta(move) == state.delta({}) == 0


def test_states_of_one_model_are_independent(model, state):
    model.state(VALUES).apply({model.variable("x", 1): 9})
    assert (state.penalty, state.solution) == (5, VALUES)


def test_objective_is_none_where_there_is_none():
    assert esol.loads("find x in 0..2 require x > 0").state().objective is None
    model = esol.loads("find x in 0..2 minimize 6 // x")
    assert [model.state({"x": x}).objective for x in range(3)] == [None, 6, 3]


def test_wide_domain_costs_no_memory():
    model = esol.loads("find x in 0..1000000000000000 require x = 999999999999999")
    state, x = model.state({"x": 0}), model.variable("x")
    assert state.conflict(x) == -state.delta({x: 10**15 - 1}) == 10**15 - 1


@pytest.mark.parametrize(
    ("values", "message"),
    [({"y": 1}, "no variable called"), ({"x": [1, 2]}, "has 2 values"), ({"c": "blue"}, "not in the domain")],
)
def test_values_that_do_not_fit_are_refused(model, values, message):
    with pytest.raises(esol.EsolError, match=message):
        model.state(values)


@pytest.mark.parametrize("method", ["delta", "apply"])
@pytest.mark.parametrize(
    ("variable", "value", "message"),
    [
        (("x", 2), 10, r"10 is not in the domain 0\.\.9 \(in `x\[2\]`\)"),
        (("x", 2), 1.5, "fraction"),
        (("S",), {"blue"}, "not in the domain"),
        (("S",), "red", "expected a list of members"),
        (("b",), 2, "true or false"),
        (("pair",), (1, "green"), "not in the domain"),
    ],
)
def test_move_that_does_not_fit_is_refused_whole(model, state, method, variable, value, message):
    with pytest.raises(esol.EsolError, match=message):
        getattr(state, method)({model.variable("x", 1): 9, model.variable(*variable): value})
    assert (state.penalty, state.solution) == (5, VALUES)


@pytest.mark.parametrize("stranger", ["c", None, esol.loads(MODEL).variable("c")], ids=["name", "none", "other model"])
def test_only_the_models_own_variables_are_taken(model, state, stranger):
    c, term = model.variable("c"), state.watch("c = red")
    calls = [state.value, state.conflict, state.best_value, term.increase, term.decrease]
    calls += [lambda v: state.best_swap(v, [c]), lambda v: state.best_swap(c, [v])]
    calls += [lambda v, call=call: call({v: "red"}) for call in (state.delta, state.apply, term.delta)]
    for call in calls:
        with pytest.raises(esol.EsolError, match="not a variable of this model"):
            call(stranger)


def test_move_must_be_a_dict(model, state):
    with pytest.raises(esol.EsolError, match="a move is a dict"):
        state.apply([(model.variable("b"), True)])
