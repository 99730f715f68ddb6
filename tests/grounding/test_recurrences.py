"""Arrays that read their own cells: in the kernel, in the reference and in the recheck."""

from random import Random

import pytest

import esol
from esol.dag.operators import Op
from esol.errors import EsolError
from esol.grounding.recheck import recheck
from esol.reference import Evaluator
from esol.verify.grammar import DECLARATIONS
from esol.verify.walks import Space
from esol.verify.writer import Writer
from tests.properties.test_corners import both_sides, value

pytestmark = pytest.mark.filterwarnings("ignore::esol.EsolWarning")

DEPTH = "find up[1..5] in 0..6 let depth[v in 0..5] = if v = 0 then 0 else depth[up[v]] + 1"


@both_sides
@pytest.mark.parametrize(
    ("up", "depths"),
    [
        ([2, 3, 4, 5, 0], [5, 4, 3, 2, 1]),
        ([0, 3, 2, 3, 1], [1, None, None, None, 2]),  # a cycle, and a cell that reads one on it
        ([1, 6, 2, 0, 4], [None, None, None, 1, 2]),  # a cell that reads itself, and an index out of range
    ],
)
def test_a_cell_on_a_cycle_is_undefined(side, up, depths):
    values = {"up": dict(enumerate(up, 1))}
    assert [value(side, DEPTH, values, f"depth[{v}]") for v in range(1, 6)] == depths


@both_sides
@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("if x = i then 7 else f[3 - i] + 1", [7, 8]),  # only the branch that is taken is read
        ("max(0, sum(f[k] for k in 1..2 where k = x and k != i)) + 1", [1, 2]),
        ("if f[x] > 0 then 1 else 2", [None, 2]),  # the second is on no cycle, and its comparison is just false
        ("if x = i or f[x] > 0 then i else 0", [1, 2]),
    ],
)
def test_what_a_cell_reads(side, body, expected):
    text = f"find x in 1..2 let f[i in 1..2] = {body}"
    assert [value(side, text, {"x": 1}, f"f[{i}]") for i in (1, 2)] == expected


@both_sides
def test_a_chain_may_be_longer_than_the_stack(side):
    text = "find T permutation of 1..1500 let at[c in 0..1500] = if c = 0 then 0 else at[previous(c, T, 0)] + c"
    assert value(side, text, {"T": list(range(1500, 0, -1))}, "at[1]") == 1500 * 1501 // 2


@both_sides
@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("let f[i in 1..20] = if i <= 2 then 1 else f[i - 1] + f[i - 2]", 6765),
        ("let f[i in 1..20] = if i <= 2 then 1 else f[f[i - 1]] + f[i - f[i - 1]]", 12),
        ("let f[i in 20..30] = 1 + sum(f[k] for k in i + 1..30)", 1024),
        ("let A[i in 1..20] = if i = 1 then {1} else A[i - 1] symdiff {i % 3} let f[i in 1..20] = sum(A[i])", 3),
    ],
)
def test_constant_recurrences(side, text, expected):
    assert value(side, text, {}, "f[20]") == expected


def test_constant_indices_leave_only_ordinary_terms():
    text = "find x[1..9] in 0..3 let s[i in 0..9] = if i = 0 then 0 else max(0, s[i - 1] + x[i] - 2) minimize s[9]"
    terms = esol.loads(text)._ground.terms
    assert terms.op[: terms.size].max() < Op.SOLVED


def test_the_length_of_the_array_bounds_its_values():
    ground = esol.loads(DEPTH + " minimize depth[1]")._ground
    low, high = ground.grounder.bounds(ground.cost)
    assert low[0] == 0
    assert 5 <= high[0] <= 10


def test_cells_that_variables_choose_must_be_scalars():
    with pytest.raises(EsolError, match=r"(?s):2:5:.*numbers, names or formulas"):
        esol.loads("find x in 0..1\nlet A[i in 0..1] = if i = 0 then {1} else A[x] union {2}\nrequire 1 in A[1]")


@pytest.mark.parametrize("name", [name for name, (text, *_) in DECLARATIONS.items() if text.count(f"{name}[") > 1])
def test_the_recheck_agrees_with_the_reference(name):
    cells = [f"{name}[{i}]" for i in range(3)]
    read = {"leader": "count(v = red for v in [{}])", "seen": "sum(sum(v) for v in [{}])"}.get(name, "sum([{}])")
    rules = [f"minimize {read.format(', '.join(cells))}", *(f"require {cell} = {cell}" for cell in cells)]
    model = esol.loads(Writer(lambda options: options[0], "order", 3).draft(rules).text)
    space, ground = Space(model._problem), model._ground
    for seed in Random(name).sample(range(1000), 25):
        assignment = space.assignment(space.draw_start(seed))
        checked, reference = recheck(ground, ground.layout.point(assignment)[0]), Evaluator(model._problem, assignment)
        assert (checked.penalty, checked.cost) == (reference.penalty(), reference.objective())


def test_a_search_over_one_hot_indices_ends_with_a_tree():
    """Between the two flips of an exchange, an index is the sum of two values and may name no cell."""
    result = esol.loads("""
        find parent[1..12] in 0..12
        let size[v in 1..12] = 1 + sum(size[u] for u in 1..12 where parent[u] = v)
        let depth[v in 0..12] = if v = 0 then 0 else depth[parent[v]] + 1
        require forall v in 1..12: size[v] <= 5 and depth[v] <= 3
        minimize sum((v * 7 + parent[v] * 13) % 17 for v in 1..12)
    """).solve(threads=1, steps=3000)
    parent = {0: 0, **result.solution["parent"]}
    assert result.status in ("solved", "optimal")
    assert all(parent[parent[parent[v]]] == 0 for v in parent)


def test_cells_may_be_multiplied_by_each_other():
    text = "find up[1..4] in 0..4 let f[i in 0..4] = if i = 0 then 1 else f[up[i]] * f[up[i]] + 1"
    assert value("kernel", text, {"up": {1: 0, 2: 1, 3: 2, 4: 3}}, "f[4]") == 677
