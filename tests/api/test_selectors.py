"""Each selector against trying every choice by hand."""

import pytest

import esol

MODEL = """
find x[1..5] in 1..5
find sparse in {1, 4, 9}
find S subset 1..5
require all_different(x)
require weight 2: forall i in 1..4: abs(x[i] - x[i + 1]) >= 2
require sparse in S and |S| = x[1]
maximize x[5] - sum(S)
"""
every_seed = pytest.mark.parametrize("seed", range(5))


@pytest.fixture(scope="module")
def model():
    return esol.loads(MODEL)


@pytest.fixture(scope="module")
def scalars(model):
    return [*(model.variable("x", i) for i in range(1, 6)), model.variable("sparse")]


def domain(variable):
    return {1, 4, 9} if variable.name == "sparse" else {1, 2, 3, 4, 5}


def score(model, state, move):
    moved = model.state(state.solution)
    moved.apply(move)
    return moved.penalty - moved.objective


@every_seed
def test_most_conflicting_passes_over_tabu_variables(model, scalars, seed):
    state, variables, recent = model.state(seed=seed), [*scalars, model.variable("S")], []
    for _ in range(30):
        chosen, allowed = state.most_conflicting(), set(variables) - set(recent[-3:])
        assert chosen in allowed
        assert state.conflict(chosen) == max(map(state.conflict, allowed))
        state.apply({chosen: state.best_value(chosen)}, tabu=3)
        recent.append(chosen)


def test_most_conflicting_is_none_until_the_tabu_ends():
    model = esol.loads("find x in 0..9 require x > 5")
    state, x = model.state({"x": 0}), model.variable("x")
    state.apply({x: 1}, tabu=2)
    for _ in range(2):
        assert state.most_conflicting() is None
        state.apply({})
    assert state.most_conflicting() == x
    state.apply({x: 2}, tabu=10**30)
    assert state.most_conflicting() is None
    assert esol.loads("require 1 > 2").state().most_conflicting() is None


@pytest.mark.parametrize("tabu", [-1, 1.5, "3"])
def test_faulty_tabu_is_refused_before_anything_moves(model, scalars, tabu):
    state = model.state({"sparse": 1})
    with pytest.raises(esol.EsolError, match="whole number of moves"):
        state.apply({scalars[-1]: 4}, tabu=tabu)
    assert state.value(scalars[-1]) == 1


def test_ties_are_broken_at_random():
    model = esol.loads("find x[1..3] in 0..3 require forall v in x: v > 0")
    x = [model.variable("x", i) for i in (1, 2, 3)]
    states = [model.state({"x": [0, 0, 0]}, seed) for seed in range(30)]
    assert {state.most_conflicting() for state in states} == set(x)
    assert {state.best_value(x[0]) for state in states} == {1, 2, 3}
    assert {model.state({"x": [0, 1, 2]}, seed).best_swap(x[0], x) for seed in range(30)} == set(x[1:])


@every_seed
def test_best_value_is_the_best_other_value(model, scalars, seed):
    state, members = model.state(seed=seed), model.variable("S")
    before = state.solution
    choices = {variable: domain(variable) - {state.value(variable)} for variable in scalars}
    choices[members] = [state.value(members) ^ {member} for member in range(1, 6)]
    for variable, values in choices.items():
        best = state.best_value(variable)
        assert best in values
        assert score(model, state, {variable: best}) == min(score(model, state, {variable: v}) for v in values)
    assert state.solution == before


def test_best_value_of_each_kind():
    model = esol.loads(
        "enum C = {red, green, blue} find c in C find b in bool find pair in {(1, 2), (3, 4), (5, 6)} "
        "find wide in 0..1000000000000 find one in 4..4 find Empty subset 1..0 "
        "require c = blue and b and pair = (3, 4) and wide = 123456789012 and |Empty| < one"
    )
    state = model.state({"c": "red", "b": False, "pair": (1, 2), "wide": 0})
    best = {"c": "blue", "b": True, "pair": (3, 4), "wide": 123456789012, "one": None, "Empty": None}
    assert {name: state.best_value(model.variable(name)) for name in best} == best


@every_seed
def test_best_swap_is_the_best_that_both_domains_allow(model, scalars, seed):
    state = model.state(seed=seed)
    before = state.solution
    for variable in scalars:
        ours = state.value(variable)
        scores = {
            other: score(model, state, {variable: theirs, other: ours})
            for other in scalars
            if (theirs := state.value(other)) != ours and theirs in domain(variable) and ours in domain(other)
        }
        best = state.best_swap(variable, iter(scalars))
        assert scores[best] == min(scores.values()) if scores else best is None
    assert state.best_swap(scalars[0], []) is None
    assert state.solution == before


def test_swap_needs_variables_that_are_alike():
    model = esol.loads(
        "find S, T subset 1..2 find x in 0..1 find b in bool find p, q in {(1, 1), (2, 2)} find r in {(2, 2), (3, 3)} "
        "require S = T and x = b and p = r and q = r"
    )
    state = model.state({"p": (1, 1), "q": (2, 2), "r": (3, 3)})
    assert state.best_swap(model.variable("p"), [model.variable("q")]) == model.variable("q")
    for ours, theirs in ("ST", "xS", "xb", "pr"):
        with pytest.raises(esol.EsolError, match="cannot be swapped"):
            state.best_swap(model.variable(ours), [model.variable(theirs)])
