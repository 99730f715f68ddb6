"""States what the moves keep true of a sequence that holds all its members."""

from typing import Any

from cython.cimports.esol.kernel.propagation.records import CIRCUIT, always, negation, view_of


def state_tour(network: Any, size: int, following: int, preceding: int) -> int:
    """`size` counts the slots, and the others are the first leaves of `next` and of `previous`, or -1.

    No other flag of these leaves may exist yet, so that the flags of the arcs are numbered in order.
    """
    first_arc, never = 2 * network.variables, negation(always())
    for here in range(size):
        for there in range(size):
            network.equals(view_of(2 * (following + here) + 2, 1, 0), there)
    for there in range(size):
        network.add_implication(network.raised(first_arc + 2 * (size * there + there)), never, never)
        network.add_count(list(range(first_arc + 2 * there, first_arc + 2 * size * size, 2 * size)), 1, 1)
        for here in range(size if preceding >= 0 else 0):
            arc = first_arc + 2 * (size * here + there)
            back = network.equals(view_of(2 * (preceding + there) + 2, 1, 0), here)
            network.add_implication(network.raised(arc), network.raised(back), never)
            network.add_implication(network.raised(back), network.raised(arc), never)
    first = network.option_count
    for here in range(size):
        network.add_option(always(), view_of(2 * (following + here) + 2, 1, 0))
    return network.add_rule(CIRCUIT, 0, first, first_arc)
