"""FlatZinc's syntax, and what is said of a file that breaks it."""

import random
import re
import sys

import pytest

from esol.errors import EsolError, Source
from esol.flatzinc.flat import Shared
from esol.flatzinc.reader import read_flatzinc
from esol.flatzinc.translate import Translation
from tests.flatzinc.enumeration import load, translated_solutions

EVERY_FORM = """\
% a comment; with a semicolon
predicate own(array [int] of var int: xs, set of int: s, var 1..3: y);
int: two = 0x2;
bool: yes = true;
set of int: odd = {1, 3,};
array [1..3] of int: factors = [1, -0o1, two];
array [1..0] of int: nothing = [];
array [1..2] of set of int: options = [1..2, {}];
var 1..3: x :: output_var :: mzn_path("a; \\"b\\" % c");
var {0, 2}: y::output_var::var_is_introduced :: is_defined_var;
var 2..9: same :: output_var = x;
var bool: b :: output_var = yes;
var set of 1..2: S :: output_var;
array [1..3] of var int: xs :: output_array([1..1, 0..2]) = [x, y, 1];
constraint set_in(xs[1], odd) :: domain;
constraint int_lin_eq(factors, xs, 3)
    :: defines_var(y) :: mzn_constraint_name("sum");
constraint int_lin_le(nothing, [], 0);
constraint array_set_element(1, options, S);
solve :: seq_search([int_search(xs, first_fail, indomain_min, complete), set_search([S], a, b, c)]) minimize y;
"""


def test_every_form_is_read():
    flat = read_flatzinc(Source("model.fzn", EVERY_FORM.replace("\n", "\r\n")))
    outputs = {output.name: output for output in flat.outputs}
    assert list(outputs) == ["x", "y", "same", "b", "S", "xs"]
    assert outputs["xs"].index_sets == ["1..1", "0..2"]
    assert (flat.goal, flat.objective) == ("minimize", outputs["y"].value)
    assert [search.variables for search in flat.searched] == [outputs["xs"].value, [outputs["S"].value]]
    assert translated_solutions(EVERY_FORM.replace(":: output_array([1..1, 0..2])", "")) == {
        (3, 2, 3, True, frozenset({1, 2}))
    }


@pytest.mark.parametrize(
    ("item", "message"),
    [
        ("var float: f;", "no floats"),
        ("var 0.0..1.5: f;", "no floats"),
        ("array [1..1] of float: f = [1e3];", "no floats"),
        ("constraint float_le(1.0, 2.0);", "no floats"),
        ("constraint int_eq(x, y);", "`y` is not declared"),
        ("constraint int_equal(x, x);", "no predicate `int_equal`"),
        ("constraint int_abs_reif(x, x, true);", "no predicate"),
        ("constraint int_eq(x);", "takes (var int, var int)"),
        ("constraint set_card(x, x);", "takes (var set, var int)"),
        ("constraint int_lin_eq([1, 2], [x], 3);", "do not agree in size"),
        ("constraint int_lin_eq([1, [2]], [x], 3);", "cannot hold an array"),
        ("constraint int_lin_eq([1, [x], 3);", "brackets or commas"),
        ("constraint int_eq(x, 9999999999999999999);", "past 2^62"),
        ("constraint x < 3;", "not a FlatZinc item"),
        ("var 1..3: x;", "declared twice"),
        ("int: n;", "has no value"),
        ("array [1..2] of int: a = [1];", "type and length"),
        ("array [0..1] of int: a = [1, 2];", "index set is `1..n`"),
        ("array [1..99999999999] of var bool: a;", "at most"),
        ("var set of int: S :: output_var;", "finite universe"),
        ("solve minimize [x];", "one number"),
        ("solve :: warm_start([x], [true]) satisfy;", "`warm_start` takes"),
    ],
)
def test_fault_is_reported_at_its_line(item, message):
    with pytest.raises(EsolError, match=rf"^model\.fzn:2:\d+: .*{re.escape(message)}"):
        load(f"var 1..3: x;\n{item}\nsolve satisfy;")


@pytest.mark.parametrize(
    ("text", "message"),
    [("", "no `solve` item"), ("solve satisfy", "does not end with"), ("solve satisfy; solve satisfy;", "two `solve`")],
)
def test_there_is_one_solve_item(text, message):
    with pytest.raises(EsolError, match=message):
        load(text)


def test_damaged_file_is_read_or_refused():
    words, chance, refused = re.findall(r"\w+|\s+|.", EVERY_FORM), random.Random(1), 0
    for _ in range(200):
        damaged = list(words)
        damaged[chance.randrange(len(words))] = chance.choice(["", *words])
        try:
            Translation(Source("model.fzn", "".join(damaged)))
        except EsolError as error:
            assert error.place.file == "model.fzn"
            refused += 1
    assert 50 < refused < 200


def _chain(size):
    lines = [f"array [1..{size}] of int: table = {list(range(size))};"]
    lines += [f"var 0..{size}: x{i}; var int: y{i}; var bool: b{i};" for i in range(size + 1)]
    for i in range(size):
        lines.append(f"constraint array_int_element(x{i}, table, y{i});")
        lines.append(f"constraint int_lin_eq([1, 1, -1], [x{i}, y{i}, x{i + 1}], 0) :: defines_var(x{i + 1});")
        lines.append(f"constraint int_le_reif(x{i}, 5, b{i}); constraint bool_clause([b{i}], [b{i + 1}]);")
    return "\n".join([*lines, "solve satisfy;"])


def _calls_to_translate(text):
    calls = 0

    def count(*_):
        nonlocal calls
        calls += 1

    sys.setprofile(count)
    try:
        Translation(Source("model.fzn", text))
    finally:
        sys.setprofile(None)
    return calls


def test_shared_array_is_not_scanned_for_each_constraint(monkeypatch):
    scans = []
    monkeypatch.setattr(Shared, "__iter__", lambda array: scans.append(array) or list.__iter__(array), raising=False)
    load(_chain(100))
    assert 0 < len(scans) < 10


def test_work_grows_linearly():
    _calls_to_translate(_chain(2))  # parses the meanings, once
    small, medium, large = (_calls_to_translate(_chain(size)) for size in (50, 100, 200))
    assert large - medium < 2.1 * (medium - small)


def test_wide_domain_beside_one_with_gaps_is_not_listed():
    model = load(f"var {{1, 3}}: a; var 0..{2**50}: b; constraint int_le(a, b); solve satisfy;")
    assert model._ground.terms.high.max() >= 2**50
