"""Python mappings and JSON files."""

import json

import numpy as np
import pytest

from tests.data.loading import fault, givens, warnings_of

GRID = "enum Day = {Mon, Tue}\ngiven a[Day, 1..2]: int"
FEES = "given Actor, Scene: set\ngiven fee[Actor]: int\ngiven Cast: set of (Scene, Actor)"


@pytest.mark.parametrize(
    "value",
    [
        [[1, 2], [3, 4]],
        ((1.0, 2), range(3, 5)),
        np.arange(1, 5).reshape(2, 2),
        [np.array([1.0, 2.0]), [np.int8(3), np.uint64(4)]],
        {"Tue": [3, 4], "Mon": {"1": 1, 2: 2}},
        {("Mon", 1): 1, ("Mon", 2): 2, ("Tue", "1"): 3, ("Tue", np.int64(2)): 4},
    ],
)
def test_array_shapes(value):
    cells = givens(GRID, data={"a": value})["a"]
    assert cells == [1, 2, 3, 4]
    assert {type(cell) for cell in cells} == {int}


@pytest.mark.parametrize(
    "value", [[3, 1, 2, 1], {1, 2, 3}, range(1, 4), range(3, 0, -1), np.array([2, 1, 3]), {1: 0, 2: 0, 3: 0}.keys()]
)
def test_set_shapes(value):
    assert givens("given S: set", data={"S": value})["S"] == [1, 2, 3]


def test_python_set_of_names_has_a_repeatable_order():
    assert givens("given S: set", data={"S": set("dcba")})["S"] == list("abcd")


def test_bools_members_and_tuples():
    model = "given P: set\ngiven on[P]: bool\ngiven best: P"
    data = {"P": np.array([[1, 2], [0, 5]]), "on": {(1, 2): np.True_, "(0,5)": 0}, "best": [1, 2]}
    assert givens(model, data=data) == {"P": [(0, 5), (1, 2)], "on": [False, True], "best": [1, 2]}


def test_sets_take_the_members_seen():
    text = '{"fee": {"Patt": 5, "Zoe\\u0308": 7}, "Cast": [[3, "Zoë"], [1, "Patt"]]}'
    expected = {"Actor": ["Patt", "Zoë"], "Scene": [1, 3], "fee": [5, 7], "Cast": [(1, "Patt"), (3, "Zoë")]}
    assert givens(FEES, {"d.json": text}) == givens(FEES, data=json.loads(text)) == expected


def test_keys_seen_may_be_numbers_or_tuples():
    assert givens("given B: set\ngiven c[B]: int", data={"c": {"10": 1, "9": 2}}) == {"B": [9, 10], "c": [2, 1]}
    model = "given A: set of (int, int)\ngiven c[A]: int"
    assert givens(model, data={"c": {"(1, 2)": 7}})["A"] == [(1, 2)]


def test_unknown_key_gets_a_warning():
    found = warnings_of("given periods: int = 1", {"d.json": '{\n "period": 2}'})
    assert 'd.json:2:2: warning: the model has no `given` called "period"' in found
    assert 'did you mean "periods"?' in found


def test_list_against_an_unsorted_index_gets_a_warning():
    assert "in the order of `B`" in warnings_of("given B: set\ngiven c[B]: int", data={"B": [2, 1], "c": [5, 6]})


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ('{"a": [[1, 2],\n  [3, 4.5]]}', "2:7: expected an integer, but found the fraction 4.5"),
        ('{"a": [[1, 2],\r  [3]]}', "2:3: this list has 1 value, but 1..2 has 2 members"),
        ('{"a": [[1, "2"], [3, 4]]}', '1:12: expected an integer, but found "2"'),
        ('{"a": [[1, true], [3, 4]]}', "1:12: expected an integer, but found true"),
        ('{"a": [[1, NaN], [3, 4]]}', "1:12: expected an integer, but found nan"),
        ('{"a": [[1, 1e17], [3, 4]]}', "1:12: 1e+17 is too large to be exact"),
        ('{"a": [[1, 4611686018427387905], [3, 4]]}', "1:12: 4611686018427387905 is too large"),
        ('{"a": {"Mon": [1, 2], "Tues": [3, 4]}}', '1:23: "Tues" is not in `Day`'),
        ('{"a": {"Mon": [1, 2]}}', "1:7: `a[Tue, 1]` has no value"),
        ('{"a": {"Mon": {"1": 1, "01": 1}}}', "1:24: this cell is given twice"),
        ('{"a": {"Mon": ["{", 2],\n "Mon": [3, 4]}}', '2:2: the key "Mon" is given twice'),
        ('{"a": 3}', "1:7: expected a list or an object"),
        ("// note\n{}", "1:1: this is not valid JSON: expecting value; JSON has no comments"),
        ("[1]", "1:1: expected a JSON object"),
        ("", "1:1: this file is empty"),
        pytest.param('{"a": ' + "9" * 5000 + "}", "1:7: ", id="thousands of digits"),
        pytest.param("[" * 200_000, "1:1: this JSON is nested too deeply", id="deep"),
    ],
)
def test_json_fault_is_placed(text, expected):
    assert fault(GRID, {"d.json": text}).startswith(f"d.json:{expected}")


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        ({"Actor": ["a", 1]}, '1 is not of the same type as "a" (in the data at Actor[1])'),
        ({"Actor": "abc"}, 'expected a list of members, but found "abc"'),
        ({"Actor": ["\ud800"]}, "is not valid Unicode"),
        ({"Actor": ["a"], "fee": [1], "Cast": [(1, "b")]}, '"b" is not in `Actor` (in the data at Cast[0][1])'),
        ({"Actor": ["a"], "fee": [1], "Cast": [(1, "a"), (1,)]}, "expected a tuple of 2 parts"),
    ],
)
def test_python_fault_names_its_path(data, expected):
    assert expected in fault(FEES, data=data)
