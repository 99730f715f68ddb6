"""The global constraints that `mznlib/` keeps whole, as rules."""

from esol.flatzinc.builtins import Builtin, computed, element, member, stated
from esol.flatzinc.flat import UNBOUNDED, Ints, Operand, Shared, Var, domain_of
from esol.flatzinc.rules import Rule, function, impossible, linear
from esol.flatzinc.tables import table


def _matched(*arrays: list[Operand]) -> None:
    if len(set(map(len, arrays))) > 1:
        raise ValueError("arrays differ in length")


def _among(xs: list[Operand], first: int, count: int) -> list[Rule]:
    return [member(x, range(first, first + count)) for x in xs]


def _cardinality(xs: list[Operand], values: list[int], counts: list[Operand]) -> list[Rule]:
    """Counts that are variables are stated one by one, so that each can be defined."""
    _matched(values, counts)
    # MiniZinc also limits the sum of the counts, which says more only where a value is listed twice.
    rules = [linear("le", [1] * len(counts), counts, len(xs))] if len(set(values)) < len(values) else []
    if not any(isinstance(count, Var) for count in counts):
        return [*rules, Rule("global_cardinality", (xs, values, counts))]
    return [*rules, *(function("occurrences", count, xs, value) for value, count in zip(values, counts))]


def _loads(loads: list[Operand], bins: list[Operand], sizes: list[int], first: int) -> list[Rule]:
    _matched(bins, sizes)
    totals = [function("load", load, bins, sizes, bin_) for bin_, load in enumerate(loads, first)]
    return [*_among(bins, first, len(loads)), *totals]


def _inverse(xs: list[Operand], first_x: int, ys: list[Operand], first_y: int) -> list[Rule]:
    """One side follows from the other, so that a move need not change both. `first_x` is the first index of xs."""
    if len(xs) != len(ys):
        return [impossible()]
    bounds = _among(xs, first_y, len(ys)) + _among(ys, first_x, len(xs))
    if not {x for x in xs if isinstance(x, Var)}.isdisjoint(ys):
        return [*bounds, Rule("shifted_inverse", (xs, first_x, ys, first_y))]
    positions = [function("position", y, xs, first_x, value) for value, y in enumerate(ys, first_y)]
    return [*bounds, Rule("all_different", (xs,)), *positions]


def _circuit(xs: list[Operand], first: int) -> list[Rule]:
    if len(xs) < 2:
        return [impossible()] if xs else []  # MiniZinc allows no loop
    return [*_among(xs, first, len(xs)), Rule("shifted_circuit", (xs, first))]


def _subcircuit(xs: list[Operand], first: int) -> list[Rule]:
    anchor = next((at for at, x in enumerate(xs, 1) if at + first - 1 not in domain_of(x)), 0)
    return [*_among(xs, first, len(xs)), Rule("subcircuit", (xs, first, anchor))] if xs else []


def _regular(xs: list[Operand], symbols: int, moves: list[int], first: int, accepting: Ints) -> list[Rule]:
    """A chain of states, each defined by the last. It stays put on a wrong symbol, so that every fault counts."""
    if symbols < 1 or len(moves) % symbols or not all(0 <= to <= len(moves) // symbols for to in [first - 1, *moves]):
        raise ValueError("the automaton is malformed")
    following = Shared(to or cell // symbols + 1 for cell, to in enumerate(moves))
    allowed = Shared(int(to > 0) for to in moves)
    rules = _among(xs, 1, symbols)
    state: Operand = first
    for x in xs:
        cell, before, state = Var(UNBOUNDED), state, Var(UNBOUNDED)
        rules.append(function("linear", cell, [symbols, 1], [before, x], -symbols))
        rules += [element(cell, following, state), element(cell, allowed, 1)]
    return [*rules, member(state, accepting)]


def _disjunctive(starts: list[Operand], durations: list[Operand], strict: bool) -> list[Rule]:
    _matched(starts, durations)
    may_vanish = strict and any(domain_of(duration)[0] <= 0 for duration in durations)
    tasks = Rule("strictly_apart" if may_vanish else "no_overlap", (starts, durations))
    return [*(linear("le", [-1], [duration], 0) for duration in durations), tasks]


def _cumulative(starts: list[Operand], durations: list[Operand], demands: list[Operand], most: Operand) -> list[Rule]:
    _matched(starts, durations, demands)
    return [Rule("cumulative", (starts, durations, demands, most))] if starts else []


def _choice(conditions: list[Operand], options: list[Operand], result: Operand) -> Rule:
    _matched(conditions, options)
    return function("first_chosen", result, conditions, options) if options else impossible()


GLOBALS: dict[str, Builtin] = {
    "fzn_all_different_int": ("var int[]", stated("all_different")),
    "fzn_all_disjoint": ("var set[]", lambda sets: Rule("all_disjoint", (sets or [()],))),
    "fzn_at_most1": ("var set[]", lambda sets: Rule("max_intersect", (sets or [()], 1))),
    "fzn_partition_set": ("var set[], set", lambda sets, whole: Rule("partition", (sets or [()], whole))),
    "fzn_count_eq": ("var int[], var int, var int", computed("occurrences")),
    "fzn_global_cardinality": ("var int[], int[], var int[]", _cardinality),
    "fzn_nvalue": ("var int, var int[]", lambda count, xs: function("nvalue", count, xs)),
    "fzn_cumulative": ("var int[], var int[], var int[], var int", _cumulative),
    "fzn_lex_less_int": ("var int[], var int[]", stated("lex_less")),
    "fzn_lex_lesseq_int": ("var int[], var int[]", stated("lex_lesseq")),
    "esol_bin_packing_load": ("var int[], var int[], int[], int", _loads),
    "esol_circuit": ("var int[], int", _circuit),
    "esol_subcircuit": ("var int[], int", _subcircuit),
    "esol_inverse": ("var int[], int, var int[], int", _inverse),
    "esol_disjunctive": ("var int[], var int[], bool", _disjunctive),
    "esol_regular": ("var int[], int, int[], int, set", _regular),
    "esol_table": ("var int[], int[]", table),
    "esol_if_then_else": ("var bool[], var int[], var int", _choice),
}
