"""For each library definition, how to call it and what it means, in plain Python.

A case declares its variables over `I`, an index set of n members that does not start at 1, and `J`, of one more.
"""

from collections.abc import Callable
from itertools import combinations, pairwise
from typing import NamedTuple


class Case(NamedTuple):
    call: str
    variables: dict[str, str]
    meaning: Callable  # of the variables, arrays being lists

    @property
    def name(self):
        return self.call.partition("(")[0]


def distinct(xs):
    return len(set(xs)) == len(xs)


def cells(start, length):
    return set(range(start, start + length))


def demand_at(time, start, duration, demand):
    return sum(amount for at, length, amount in zip(start, duration, demand) if time in cells(at, length))


def cumulative(start, duration, demand, capacity):
    times = {-1}.union(*map(cells, start, duration))
    return all(demand_at(time, start, duration, demand) <= capacity for time in times)


def boxes_apart(x, y, width, height):
    return distinct([(a, b) for box in zip(x, width, y, height) for a in cells(*box[:2]) for b in cells(*box[2:])])


def circuit(xs):
    position, visited = 1, []
    while len(visited) < len(xs) and 1 <= position <= len(xs):
        position = xs[position - 1]
        visited.append(position)
    return sorted(visited) == list(range(1, len(xs) + 1))


def no_two_ones_and_ends_in_zero(xs):
    return (1, 1) not in pairwise(xs) and xs[-1:] != [1]


CONSTANTS = """
let room[b in 0..2] = b + 1
let mass[e in 1..3] = 2 * e - 3
let rows[r in 0..1, i in I] = (r + i) % 2
let next[q in 1..2, symbol in 0..1] = if symbol = 0 then 1 else if q = 1 then 2 else 0
"""
XS = {"xs": "[I] in 0..2"}
SETS = {"X": "[I] subset 1..2"}
FLAGS = {"flags": "[I] in bool", "k": " in 0..2"}
TASKS = {"start": "[I] in 0..3", "duration": "[I] in 0..2", "demand": "[I] in 0..2", "capacity": " in -1..3"}
BOXES = {"x": "[I] in 0..2", "y": "[I] in 0..2", "width": "[I] in 0..2", "height": "[I] in 1..2"}

CASES = [
    Case("partition(X, A)", {**SETS, "A": " subset 2..3"}, lambda X, A: sorted(e for S in X for e in S) == sorted(A)),
    Case("all_disjoint(X)", SETS, lambda X: distinct([e for S in X for e in S])),
    Case("max_intersect(X, 1)", SETS, lambda X: all(len(S & T) <= 1 for S, T in combinations(X, 2))),
    Case("max_intersect(X, 0)", SETS, lambda X: not any(S & T for S, T in combinations(X, 2))),
    Case("max_weighted_sum(S, mass, 1)", {"S": " subset 1..n"}, lambda S: sum(2 * e - 3 for e in S) <= 1),
    Case("proper_subset(S, T)", {"S": " subset I", "T": " subset I"}, lambda S, T: S < T),
    Case("at_most(k, flags)", FLAGS, lambda k, flags: sum(flags) <= k),
    Case("at_least(k, flags)", FLAGS, lambda k, flags: sum(flags) >= k),
    Case("exactly(k, flags)", FLAGS, lambda k, flags: sum(flags) == k),
    Case("all_different(xs)", XS, distinct),
    Case("all_different([x * 100000 for x in xs])", XS, distinct),
    Case("all_different_except(xs, 0)", XS, lambda xs: distinct([x for x in xs if x])),
    Case("all_equal(xs)", XS, lambda xs: len(set(xs)) <= 1),
    Case("all_equal(X)", SETS, lambda X: len(set(X)) <= 1),
    Case("nvalue(xs) = k", {**XS, "k": " in 0..3"}, lambda xs, k: len(set(xs)) == k),
    Case(
        "global_cardinality(xs, {0, 2}, counts)",
        {**XS, "counts": "[0..1] in 0..1"},
        lambda xs, counts: [xs.count(0), xs.count(2)] == counts,
    ),
    Case("global_cardinality(xs, [2, 0], [1, 0])", XS, lambda xs: xs.count(2) == 1 and 0 not in xs),
    Case(
        "knapsack(xs, size, room)",
        {**XS, "size": "[I] in 1..2"},
        lambda xs, size: all(sum(s for x, s in zip(xs, size) if x == b) <= b + 1 for b in range(3)),
    ),
    Case("table(xs, rows)", {"xs": "[I] in 0..1"}, lambda xs: all(a != b for a, b in pairwise(xs))),
    Case("increasing(xs)", XS, lambda xs: xs == sorted(xs)),
    Case("strictly_increasing(xs)", XS, lambda xs: xs == sorted(set(xs))),
    Case("decreasing(xs)", XS, lambda xs: xs == sorted(xs, reverse=True)),
    Case("strictly_decreasing(xs)", XS, lambda xs: xs == sorted(set(xs), reverse=True)),
    Case("lex_less(xs, ys)", {**XS, "ys": "[I] in 0..1"}, lambda xs, ys: xs < ys),
    Case("lex_less(xs, ys)", {**XS, "ys": "[J] in 0..1"}, lambda xs, ys: xs < ys),
    Case("lex_lesseq(xs, ys)", {**XS, "ys": "[I] in 0..1"}, lambda xs, ys: xs <= ys),
    Case("lex_lesseq(ys, xs)", {**XS, "ys": "[J] in 0..1"}, lambda xs, ys: ys <= xs),
    Case(
        "no_overlap(start, duration)",
        {"start": "[I] in 0..3", "duration": "[I] in 0..2"},
        lambda start, duration: distinct([time for task in zip(start, duration) for time in cells(*task)]),
    ),
    Case("no_overlap_2d(x, y, width, height)", BOXES, boxes_apart),
    Case(
        "demand_at(1, start, duration, demand) = capacity",
        TASKS,
        lambda capacity, **tasks: demand_at(1, **tasks) == capacity,
    ),
    Case("cumulative(start, duration, demand, capacity)", TASKS, cumulative),
    Case("cumulative(start, duration, demand, capacity)", {**TASKS, "start": "[I] in {0, 1}"}, cumulative),
    Case(
        "cumulative(start, [30 for i in I], [1 for i in I], 1)",
        {"start": "[I] in 0..99"},
        lambda start: all(b - a >= 30 for a, b in pairwise(sorted(start))),
    ),
    Case(
        "inverse(xs, ys)",
        {"xs": "[I] in 1..2", "ys": "[1..min(n, 2)] in 0..2"},
        lambda xs, ys: set(enumerate(xs, 1)) == {(y, j) for j, y in enumerate(ys, 1)},
    ),
    Case("circuit(xs)", {"xs": "[I] in 1..n + 1"}, circuit),
    Case("regular(xs, next, 1, {1})", {"xs": "[I] in 0..1"}, no_two_ones_and_ends_in_zero),
]
