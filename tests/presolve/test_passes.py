"""What each pass makes of a small model. Every plan here is also held against brute force."""

from collections import Counter

import numpy as np
import pytest
from hypothesis import assume, given

from esol.dag.operators import Op
from esol.presolve.passes import popcounts
from esol.presolve.pipeline import prepare
from tests.presolve.brute_force import check_plan, load, load_if_small
from tests.presolve.small_models import models, quickly


def planned(text):
    model = load(text)
    plan = prepare(model._ground)
    check_plan(model, plan)
    return plan


def operators(plan):
    program = plan.program
    return Counter(map(Op, program.terms.op[program.leaves :]))


def weights(plan):
    return sorted(plan.program.weight[plan.program.roots].tolist())


def groups(plan):
    """The size and the cardinality of each."""
    return sorted(zip(np.diff(plan.structure.group_start).tolist(), plan.structure.cardinality.tolist()))


@quickly(150)
@given(models())
def test_passes_keep_the_solutions_and_the_optimum(text):
    assume(model := load_if_small(text))
    check_plan(model, prepare(model._ground))


@pytest.mark.parametrize(
    ("text", "leaves"),
    [
        ("find x, y, z in 0..5 require z = x * y", 2),
        ("find x, y in 0..5 find z in {1, 4, 6} require x * y = z", 2),
        ("find x, y in 0..5 require x = 5 - y and y = x * x - 1", 1),
        ("find x, y in 0..3 find z in 0..20 require x + 2 * y + z = 9", 2),
        ("find x in 0..5 find b in bool require b <-> x > 2", 1),
        ("find A, B, C subset 1..2 require C = A intersect B", 4),
        ("find S subset 1..3 require 1 in S and 3 notin S", 1),
        ("find x in -1..7 find y in 0..9 require y = x // 2", 1),
    ],
)
def test_definitions_leave_the_search_with_their_domains_enforced_and_no_cycle(text, leaves):
    plan = planned(text)
    assert plan.program.leaves == leaves
    assert any("leave the search" in note for note in plan.notes)


def test_definitions_outside_the_domain_are_a_proof():
    assert planned("find y in 2..2 require y = 3").infeasible


def test_folding_drops_what_fixed_values_decide():
    plan = planned("find a, b in bool find x in 0..9 require a require not a or b require b or x * x = 7")
    assert (plan.program.leaves, weights(plan)) == (1, [])


def test_folding_narrows_the_bound_on_the_cost():
    assert planned("find x in 0..9 find y in 0..3 require x = y + 4 minimize max(x, 1)").least_cost == 4


@pytest.mark.parametrize(
    "wording",
    [
        "partition(A, 1..2)",
        "forall e in 1..2: count(e in S for S in A) = 1",
        "all_disjoint(A) and forall e in 1..2: exists S in A: e in S",
        "forall e in 1..2: (exists S in A: e in S) and forall i, j in 1..3 where i < j: e notin A[i] or e notin A[j]",
        "(forall i, j in 1..3 where i < j: |A[i] intersect A[j]| = 0) and forall e in 1..2: exists S in A: e in S",
    ],
)
def test_groups_are_found_however_exactly_one_is_worded(wording):
    plan = planned(f"find A[1..3] subset 1..2 require {wording}")
    assert (groups(plan), weights(plan)) == ([(3, 1), (3, 1)], [])


@pytest.mark.parametrize(
    ("formula", "kept", "roots"),
    [("|S| = 2", [(5, 2)], 0), ("|S| <= 1", [(6, 1)], 0), ("|S| <= 2", [], 1)],
)
def test_groups_keep_fixed_sizes_and_at_most_one(formula, kept, roots):
    plan = planned(f"find S subset 1..5 require {formula}")
    assert (groups(plan), len(weights(plan))) == (kept, roots)


def test_groups_that_overlap_are_not_all_kept():
    plan = planned("find A[1..3] subset 1..3 require partition(A, 1..3) require forall S in A: |S| = 1")
    assert (groups(plan), len(weights(plan))) == ([(3, 1)] * 3, 3)


def test_inlining_leaves_no_sum_under_a_sum():
    plan = planned(
        "find x[1..4] in 0..2 let upto[i in 1..4] = sum(x[j] for j in 1..i) require upto[2] + 2 * upto[4] <= 7"
    )
    assert operators(plan) == {Op.HINGE: 1, Op.SUM: 1}  # the root, and the cost of 0


@pytest.mark.parametrize("operation", ["intersect", "union", "diff", "symdiff"])
def test_overlaps_become_products_unless_there_are_too_many(operation, monkeypatch):
    text = f"find S, T subset 1..4 require |S {operation} T| >= 2"
    encoded = operators(planned(text))
    assert (encoded[Op.POPCOUNT], encoded[Op.AND]) == (0, 8 if operation == "symdiff" else 4)
    monkeypatch.setattr(popcounts, "_MOST_PRODUCTS", 0)
    kept = operators(planned(text))
    assert (kept[Op.POPCOUNT], kept[Op.AND]) == (1, 0)


@pytest.mark.parametrize(
    ("text", "slots"),
    [
        ("find x[1..4] in 1..4 require all_different(x)", [1, 2, 3, 4]),
        ("find x[1..3] in {2, 5, 9} require all_different(x)", [2, 5, 9]),
        ("find x[1..3] in 1..4 require all_different(x)", [1, 2, 3, 4]),
        ("find x[1..5] in 1..3 require global_cardinality(x, 1..3, [2, 2, 1])", [1, 1, 2, 2, 3]),
    ],
)
def test_pools_keep_permutations_and_counts(text, slots):
    plan = planned(text)
    assert (plan.structure.slots.tolist(), weights(plan)) == (slots, [])


def test_pools_need_enough_seats():
    assert not len(planned("find x[1..4] in 1..3 require all_different(x)").structure.slots)


@pytest.mark.parametrize(
    ("statements", "leaves"),
    [
        ("require z >= x + 1 and z >= 4 - y minimize 2 * z", 2),
        ("require z <= x + y maximize 2 * z - x * y", 2),
        ("require z >= x and z * y != 3 minimize z - x * y", 3),
        ("prefer weight 2: z >= x * y + 3 minimize z", 3),
    ],
)
def test_pressing_defines_a_variable_that_only_inequalities_hold_back(statements, leaves):
    assert planned(f"find x, y in 0..3 find z in 0..9 {statements}").program.leaves == leaves


def test_pressing_takes_no_part_of_the_cost_for_a_constraint():
    assert planned("find A[1..2] subset 1..1 maximize |A[2]| + |A[1] symdiff A[2]|").program.leaves == 2


def test_spelling_turns_scalars_that_are_tested_for_equality_into_bits():
    plan = planned("find x[1..3] in {1, 4, 6} require x[1] != x[2] and x[2] != x[3] and (x[1] = 4 or x[3] = 6)")
    assert (plan.program.bits, plan.program.leaves, groups(plan)) == (9, 9, [(3, 1)] * 3)
    assert planned("find x[1..3] in {1, 4, 6} require x[1] < x[2] and x[2] < x[3]").program.bits == 0


def test_splitting_gives_each_part_the_weight_of_the_whole():
    plan = planned("find x, y in 0..5 require weight 3: penalty(x < y and x * y <= 6) <= 0")
    assert weights(plan) == [3, 3]


def test_splitting_distributes_or_over_memberships():
    plan = planned("find S subset 1..4 require weight 2: 1 in S or (forall e in 2..4: e in S)")
    assert (operators(plan)[Op.AND], weights(plan)) == (3, [2, 2, 2])
