"""What each predicate means, in plain Python, after MiniZinc's `flatzinc_builtins.mzn` and its decompositions."""

import operator
from itertools import combinations, pairwise


def _dot(factors, xs):
    return sum(map(operator.mul, factors, xs))


def _div(a, b):
    return int(a / b)


def _pow(a, b, c):
    return c == a**b if b >= 0 else a != 0 and c == _div(1, a**-b)


def _element(index, array, value):
    return 1 <= index <= len(array) and array[index - 1] == value


RELATIONS = {
    **{f"{kind}_{name}": getattr(operator, name) for kind in ("int", "bool") for name in ("eq", "ne", "le", "lt")},
    "int_lin_eq": lambda factors, xs, total: _dot(factors, xs) == total,
    "int_lin_ne": lambda factors, xs, total: _dot(factors, xs) != total,
    "int_lin_le": lambda factors, xs, total: _dot(factors, xs) <= total,
    "int_plus": lambda a, b, c: a + b == c,
    "bool2int": operator.eq,
    "bool_not": operator.ne,
    "bool_xor": operator.ne,
    "bool_and": operator.and_,
    "bool_or": operator.or_,
    "bool_clause": lambda true, false: any(true) or not all(false),
    "bool_lin_eq": lambda factors, xs, total: _dot(factors, xs) == total,
    "bool_lin_le": lambda factors, xs, total: _dot(factors, xs) <= total,
    "array_bool_and": all,
    "array_bool_or": any,
    "array_bool_xor": lambda xs: sum(xs) % 2 == 1,
    "set_in": lambda x, members: x in members,
    "set_eq": operator.eq,
    "set_ne": operator.ne,
    "set_le": lambda a, b: sorted(a) <= sorted(b),
    "set_lt": lambda a, b: sorted(a) < sorted(b),
    "set_subset": operator.le,
    "set_superset": operator.ge,
}

FUNCTIONS = {
    "int_abs": lambda a, b: abs(a) == b,
    "int_times": lambda a, b, c: a * b == c,
    "int_div": lambda a, b, c: b != 0 and _div(a, b) == c,
    "int_mod": lambda a, b, c: b != 0 and a - b * _div(a, b) == c,
    "int_pow": _pow,
    "int_pow_fixed": _pow,
    "int_min": lambda a, b, c: min(a, b) == c,
    "int_max": lambda a, b, c: max(a, b) == c,
    "array_int_minimum": lambda m, xs: m == min(xs, default=None),
    "array_int_maximum": lambda m, xs: m == max(xs, default=None),
    **{f"array_{var}{kind}_element": _element for var in ("", "var_") for kind in ("int", "bool", "set")},
    "set_card": lambda a, size: len(a) == size,
    "set_union": lambda a, b, c: a | b == c,
    "set_intersect": lambda a, b, c: a & b == c,
    "set_diff": lambda a, b, c: a - b == c,
    "set_symdiff": lambda a, b, c: a ^ b == c,
}


def _disjoint(sets):
    return not any(a & b for a, b in combinations(sets, 2))


def _cumulative(starts, durations, demands, most):
    tasks = list(zip(starts, durations, demands))
    return all(sum(r for s, d, r in tasks if s <= time < s + d) <= most for time in range(-9, 200) if tasks)


def _loads(loads, bins, sizes, first):
    packed = [sum(size for b, size in zip(bins, sizes) if b == first + at) for at in range(len(loads))]
    return loads == packed and all(0 <= b - first < len(loads) for b in bins)


def _subcircuit(xs, first):
    following = {at: x for at, x in enumerate(xs, first) if x != at}
    tour = list(following)[:1]
    while tour and following.get(tour[-1]) not in (None, *tour):
        tour.append(following[tour[-1]])
    return not tour or (set(tour) == set(following) and following[tour[-1]] == tour[0])


def _inverse(xs, first_x, ys, first_y):
    return {(i, j) for i, j in enumerate(xs, first_x)} == {(i, j) for j, i in enumerate(ys, first_y)}


def _disjunctive(starts, durations, strict):
    tasks = [(s, d) for s, d in zip(starts, durations) if d or strict]
    return min(durations, default=0) >= 0 and all(s + d <= t for (s, d), (t, _) in pairwise(sorted(tasks)))


def _regular(xs, symbols, moves, state, accepting):
    for x in xs:
        state = moves[(state - 1) * symbols + x - 1] if state and 1 <= x <= symbols else 0
    return state in accepting


GLOBALS = {
    "fzn_all_different_int": lambda xs: len(set(xs)) == len(xs),
    "fzn_all_disjoint": _disjoint,
    "fzn_at_most1": lambda sets: all(len(a & b) <= 1 for a, b in combinations(sets, 2)),
    "fzn_partition_set": lambda sets, whole: _disjoint(sets) and set().union(*sets) == whole,
    "fzn_count_eq": lambda xs, value, count: xs.count(value) == count,
    "fzn_global_cardinality": lambda xs, values, counts: (
        list(map(xs.count, values)) == counts and sum(counts) <= len(xs)
    ),
    "fzn_nvalue": lambda count, xs: len(set(xs)) == count,
    "fzn_cumulative": _cumulative,
    "fzn_lex_less_int": operator.lt,
    "fzn_lex_lesseq_int": operator.le,
    "esol_bin_packing_load": _loads,
    "esol_circuit": lambda xs, first: _subcircuit(xs, first) and all(x != at for at, x in enumerate(xs, first)),
    "esol_subcircuit": _subcircuit,
    "esol_inverse": _inverse,
    "esol_disjunctive": _disjunctive,
    "esol_regular": _regular,
    "esol_table": lambda xs, cells: any(cells[at : at + len(xs)] == xs for at in range(0, len(cells), len(xs))),
    "esol_if_then_else": lambda conditions, options, value: options[conditions.index(True)] == value,
}

MEANINGS = {
    **RELATIONS,
    **FUNCTIONS,
    **GLOBALS,
    **{f"{name}_reif": lambda *args, holds=holds: holds(*args[:-1]) == args[-1] for name, holds in RELATIONS.items()},
    **{f"{name}_imp": lambda *args, holds=holds: holds(*args[:-1]) >= args[-1] for name, holds in RELATIONS.items()},
}
