"""Orders and longest paths along precedences."""

import numpy as np

from esol.dag.ragged import Array, tally


def topological_order(size: int, before: Array, after: Array) -> Array:
    """The nodes that no cycle leads to, each after its predecessors."""
    successors: list[list[int]] = [[] for _ in range(size)]
    for source, target in zip(before.tolist(), after.tolist()):
        successors[source].append(target)
    waiting = tally(after, size).tolist()
    order = [node for node in range(size) if not waiting[node]]
    for node in order:
        for target in successors[node]:
            waiting[target] -= 1
            if not waiting[target]:
                order.append(target)
    return np.array(order, np.int64)


def near_cycles(size: int, before: Array, after: Array) -> Array:
    """A mask of the nodes that lie on a cycle, or between two."""
    mask = np.ones(size, bool)
    mask[topological_order(size, before, after)] = mask[topological_order(size, after, before)] = False
    return mask


def longest_paths(least: Array, before: Array, after: Array, lag: Array) -> Array:
    """The least values, from `least` up, that respect the arcs. Those that a cycle leads to may fall short."""
    rank = np.full(len(least), len(least))
    order = topological_order(len(least), before, after)
    rank[order] = np.arange(len(order))
    values, arcs = least.tolist(), np.argsort(rank[before], kind="stable")
    for source, target, length in zip(before[arcs].tolist(), after[arcs].tolist(), lag[arcs].tolist()):
        values[target] = max(values[target], values[source] + length)
    return np.array(values, np.int64)


def descendants(size: int, before: Array, after: Array) -> list[int]:
    """For each node, those that it leads to, as the bits of an integer."""
    rank = np.full(size, size)
    order = topological_order(size, before, after)
    rank[order] = np.arange(len(order))
    found, arcs = [0] * size, np.argsort(-rank[before], kind="stable")
    for source, target in zip(before[arcs].tolist(), after[arcs].tolist()):
        found[source] |= found[target] | 1 << target
    return found
