"""Copies and pickles of models, results, states and terms."""

import copy
import gc
import pickle
import weakref

import pytest

import esol

TEXT = """
find x[1..3] in 0..3
find S subset {"a", "b"}
require sum(x) >= 7 and |S| = 1
prefer apart: forall i in 2..3: x[i - 1] + x[i] <= 1
show total = sum(x)
"""
VALUES = {"x": {1: 3, 2: 1, 3: 3}, "S": {"a"}}
COPIERS = pytest.mark.parametrize("copied", [copy.copy, copy.deepcopy, lambda thing: pickle.loads(pickle.dumps(thing))])


@pytest.fixture(scope="module")
def model():
    return esol.loads(TEXT)


@COPIERS
def test_a_copy_of_a_state_moves_on_its_own(model, copied):
    state, first = model.state(VALUES), model.variable("x", 1)
    term = state.watch("x[1]")
    saved = copied(state)
    state.apply({first: 0})
    assert (saved.solution, saved.penalty, saved.value(first)) == (VALUES, 0, 3)
    saved.apply({first: 2, model.variable("S"): {"b"}})
    assert (saved.penalty, saved.watch("x[1] * x[3]").value) == (1, 6)
    assert (state.penalty, term.value, state.solution["S"]) == (3, 0, {"a"})


@COPIERS
def test_a_copy_of_a_state_keeps_its_tabu_marks(model, copied):
    state = model.state(VALUES)
    state.apply({model.variable("x", 1): 0}, tabu=5)
    assert copied(state).most_conflicting() == model.variable("x", 2)


@COPIERS
def test_a_copy_of_a_used_model_works(model, copied):
    model.state().watch("x[1]")
    twin = copied(model)
    assert twin.state(VALUES).watch("x[1] * x[2]").value == 3
    assert twin.solve(steps=1000, threads=1).objective == 6


@COPIERS
def test_a_copy_of_a_result_says_the_same(model, copied):
    fields = "status", "solution", "costs", "shown", "changes", "solutions", "violations", "explanation"
    for request in ({"near": VALUES, "solutions": 2}, {"pin": {"x": {1: 0}}}):
        result = model.solve(steps=100_000, threads=1, **request)
        twin = copied(result)
        assert [getattr(twin, name) for name in fields] == [getattr(result, name) for name in fields]
        assert twin.explanation and copied(result).solutions == result.solutions


@COPIERS
def test_a_copy_of_a_term_has_its_value(model, copied):
    state = model.state(VALUES)
    term = state.watch("x[1] + x[2]")
    state.apply({model.variable("x", 2): 2})
    assert copied(term).value == term.value == 5


def test_a_variable_of_another_model_is_refused(model):
    with pytest.raises(esol.EsolError, match="not a variable of this model"):
        model.state().value(esol.loads(TEXT).variable("S"))


def test_a_dropped_term_leaves_nothing_behind(model):
    state, size = model.state(), model._ground.terms.size
    term = state.watch("x[1] * x[2] + 17 * |S|")
    terms = weakref.ref(term._program.terms)
    del term
    gc.collect()
    assert terms() is None and model._ground.terms.size == size
