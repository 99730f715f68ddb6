"""Definition 7 of Ågren, Flener and Pearson: the conflict of a variable S with respect to a formula.

A quantifier has been ground into a conjunction or a disjunction, so the two share a clause here. Clause (a), for the
∃S that opens a formula, needs no code. Each function is given only the parts that mention S. A part's `value` is its
penalty, and its `decrease` is its conflict.

The same clauses give the decrease of any sum or minimum of numbers, and `gradients.py` has the other scalar cases.
"""

from typing import Any


def of_literal(penalty: int) -> int:
    """(g) conflict(x ∈ S) = penalty(x ∈ S).

    (f) conflict(|S| ≤ c) = penalty(|S| ≤ c) follows, since |S| is a sum of such literals. Where no size of S would
    satisfy the comparison, the grounder wraps it in a RELAXED term, whose conflict is also its penalty.
    """
    return penalty


def of_conjunction(parts: Any, part: int) -> int:
    """(b) conflict(∀x φ) and (d) conflict(φ ∧ ψ) are the sum of the parts' conflicts."""
    conflict = 0
    while part >= 0:
        conflict += parts[part].decrease
        part = parts[part].next
    return conflict


def of_disjunction(penalty: int, parts: Any, part: int) -> int:
    """(c) conflict(∃x φ) and (e) conflict(φ ∨ ψ) = max {0} ∪ {penalty - (penalty(γ) - conflict(γ)) for each part γ}."""
    conflict = 0
    while part >= 0:
        remaining = parts[part].value - parts[part].decrease
        fall = penalty - remaining if remaining < penalty else 0
        conflict = max(conflict, fall)
        part = parts[part].next
    return conflict
