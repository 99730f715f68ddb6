"""Clauses between the flags of a term's values and those of its inputs' values.

Bounds alone cannot rule out a value in the middle of a domain, and in a table or an automaton most values are there.
"""

from collections import defaultdict
from typing import Any

from cython.cimports.esol.kernel.engine.native import clamp
from cython.cimports.esol.kernel.propagation.records import view_of

_MOST_PAIRS = 5000  # of the values of a sum's two parts
_PAIRS_FOR_A_FLAG = 16  # with fewer of the sum's values tested than this allows, it is no index


def _implies_any(network: Any, condition: int, flags: Any) -> int:
    start = network.literals_staged
    network.stage(network.raised(condition ^ 1))
    for flag in flags:
        network.stage(network.raised(flag))
    return network.add_clause(start)


def link_lookup(network: Any, graph: Any, term: int, index: Any) -> int:
    table, own, supports = graph.param[term], view_of(2 * term + 2, 1, 0), defaultdict(list)
    for position in network.values_of(index):
        supports[graph.tables[table + clamp(position, 0, graph.tables[table - 1] - 1)]].append(position)
    if len(supports) == 1 and list(supports) == network.values_of(own):
        return 0
    for value in {*supports, *network.values_of(own)}:
        flag, flags = network.equals(own, value), []
        for position in supports[value]:
            flags.append(network.equals(index, position))
            _implies_any(network, network.equals(index, position), [flag])
        _implies_any(network, flag, flags)
    return 0


def _parts(network: Any, graph: Any, structure: Any, term: int, flags: int) -> Any:
    """For each input, or one-hot group of inputs, each amount that it may add with its flag. None if they are many."""
    groups, singles = defaultdict(dict), []
    for at in range(graph.first[term], graph.first[term] + graph.count[term]):
        child, group = graph.child[at], structure.group_of[graph.child[at]] if graph.child[at] < graph.bits else -1
        if group >= 0 and structure.cardinality[group] == 1:
            groups[group][child] = groups[group].get(child, 0) + graph.coef[at]
        else:
            singles.append(at)
        if len(groups) + len(singles) > 2 or graph.offset[at]:
            return None
    pairs = 1
    for group in groups:
        pairs *= int(structure.group_start[group + 1] - structure.group_start[group])
    for single in singles:
        pairs *= len(network.values_of(view_of(2 * graph.child[single] + 2, 1, 0)))
    if pairs > min(_MOST_PAIRS, _PAIRS_FOR_A_FLAG * flags):
        return None
    parts = []
    for group, coefs in groups.items():
        bits = structure.group_bits[structure.group_start[group] : structure.group_start[group + 1]].tolist()
        parts.append([(coefs.get(bit, 0), 2 * bit + 2) for bit in bits])
    for single in singles:
        view = view_of(2 * graph.child[single] + 2, 1, 0)
        parts.append([])
        for value in network.values_of(view):
            parts[len(parts) - 1].append((graph.coef[single] * value, network.equals(view, value)))
    return parts


def link_sum(network: Any, graph: Any, structure: Any, term: int, unties: bool) -> bool:
    """For a sum of one or two parts with few values, such as the index of a cell in a matrix. Tells whether it is one.

    If it `unties` the sum, these clauses are all that is said of it. Its bounds would only cost time.
    """
    parts = _parts(network, graph, structure, term, len((network.listed if unties else network.equalities)[term + 1]))
    if not parts:
        return False
    if unties:
        network.untied.add(term + 1)
    one, other = parts[0], parts[1] if len(parts) > 1 else [(0, 1)]
    own = view_of(2 * term + 2, 1, -graph.param[term])
    for ours, theirs in ((one, other), (other, one)):
        supports = defaultdict(list)
        for amount, flag in ours:
            totals = []
            for rest, _ in theirs:
                totals.append(network.equals(own, amount + rest))
                supports[totals[len(totals) - 1]].append(flag)
            _implies_any(network, flag, totals)
        for total in network.equalities.get(term + 1, {}).values():
            _implies_any(network, total, supports[total])
    # Where each total arises in one way, the clauses above give it as soon as both parts are known.
    is_ambiguous = len({amount + rest for amount, _ in one for rest, _ in other}) < len(one) * len(other)
    for amount, flag in one if is_ambiguous and len(parts) > 1 else ():
        for rest, partner in other:
            _implies_any(network, flag, [partner ^ 1, network.equals(own, amount + rest)])
    return True
