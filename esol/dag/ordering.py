"""Orders that NumPy cannot find in linear time (compiled)."""

from typing import Any

import numpy as np


def children_first(terms: Any, tops: Any, definition: Any) -> Any:
    """The terms under `tops`, each after its children.

    `definition` is empty, or gives for each leaf a term that counts as its child, or -1. A definition that closes
    a cycle is struck out.
    """
    first, count, child = terms.first, terms.count, terms.child
    mark = np.zeros(terms.size, np.uint8)  # 1 on the stack, 2 done
    order = np.empty(terms.size, np.int32)
    stack = np.empty(terms.size, np.int32)
    cursor = np.empty(terms.size, np.int32)
    done = 0
    for top in range(tops.shape[0]):
        if mark[tops[top]]:
            continue
        stack[0], cursor[0], depth = tops[top], 0, 0
        mark[tops[top]] = 1
        while depth >= 0:
            term = stack[depth]
            below = -1
            if cursor[depth] < count[term]:
                below = child[first[term] + cursor[depth]]
            elif definition.shape[0] and cursor[depth] == 0:
                below = definition[term]
            cursor[depth] += 1
            if below < 0:
                mark[term], order[done] = 2, term
                done += 1
                depth -= 1
            elif mark[below] == 0:
                depth += 1
                stack[depth], cursor[depth], mark[below] = below, 0, 1
            elif mark[below] == 1:
                while definition[stack[depth]] < 0:
                    mark[stack[depth]] = 0
                    depth -= 1
                definition[stack[depth]] = -1
    return np.asarray(order)[:done]


def group_by(keys: Any, size: int) -> Any:
    """A stable order for keys below `size`, and where each key starts in it, with the end last."""
    start = np.zeros(size + 2, np.int32)
    order = np.empty(keys.shape[0], np.int32)
    for at in range(keys.shape[0]):
        start[keys[at] + 2] += 1
    for key in range(size):
        start[key + 2] += start[key + 1]
    for at in range(keys.shape[0]):
        order[start[keys[at] + 1]] = at
        start[keys[at] + 1] += 1
    return np.asarray(order), np.asarray(start)[: size + 1]
