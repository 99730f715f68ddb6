"""The supports of a program whose leaves belong to sequences, or stand for the places of a tour."""

import numpy as np

from esol.dag.operators import Op
from esol.dag.program import Program
from esol.dag.ragged import Array, owners, spread, starts, zeros
from esol.presolve.routing import role
from esol.presolve.routing.scenes import Scenes
from esol.presolve.routing.sharing import Sharing
from esol.presolve.routing.supports import no_supports, spread_supports


def _leaves_alone(program: Program) -> Array:
    supports: Array = no_supports(program.terms.size)
    supports["roles"][: program.leaves] = role.OTHER
    return supports


def _give(supports: Array, leaves: Array, roles: Array | int, stop: Array | None, vehicle: Array | int) -> None:
    supports["roles"][leaves], supports["vehicle"][leaves] = roles, vehicle
    if stop is not None:
        supports["low"][leaves], supports["high"][leaves], supports["stops"][leaves] = stop, stop, 1


def place_supports(program: Program, places: Array) -> Array:
    """The "stops" of these supports are places."""
    supports = _leaves_alone(program)
    _give(supports, places, role.PLACE, np.arange(len(places)), role.NONE)
    spread_supports(program.terms, program.leaves, supports)
    return supports


def sequence_supports(program: Program, sharing: Sharing) -> Array:
    """Members are stops, and sequences vehicles. A cell has a clock if it follows from its stop's predecessor."""
    supports, sequences = _leaves_alone(program), sharing.sequences
    blocks = (
        ("bits", role.HELD, 0),
        ("next", role.NEXT, 1),
        ("previous", role.PREVIOUS, 1),
        ("position", role.POSITION, 0),
    )
    for block, roles, skipped in blocks:
        first = getattr(sequences, block)
        sizes = sequences.size * (first >= 0)
        vehicle = owners(sizes)
        stop = sharing.member[sharing.domain[vehicle], np.arange(len(vehicle)) - starts(sizes)[vehicle] + 1]
        _give(supports, spread(first + skipped, sizes), roles, stop, vehicle)
    last_item = np.where(sequences.is_permutation & (sequences.item >= 0), sequences.item + sequences.size - 1, -1)
    for leaves, roles in (
        (sequences.next, role.FIRST),
        (sequences.previous, role.LAST),
        (last_item, role.LAST),
        (sequences.item, role.FIRST),
    ):
        vehicle = np.flatnonzero((leaves >= 0) & (sequences.size > 0))
        _give(supports, leaves[vehicle], roles, None, vehicle)
    spared = np.flatnonzero(sharing.spare_bit >= 0)
    meanings = np.where(sharing.spare_if_absent[spared], role.SKIPPED, role.SERVED)
    _give(supports, sharing.spare_bit[spared], meanings, spared, role.NONE)
    waits = _waits(program)
    supports["roles"][waits[supports["roles"][waits] == role.OTHER]] = 0
    spread_supports(program.terms, program.leaves, supports)
    if _number_clocks(program, supports):
        spread_supports(program.terms, program.leaves, supports)
    return supports


def _waits(program: Program) -> Array:
    """The scalars that only hold up a cell of a recurrence, as in `max(ready[c], ...)`. They rest at their lowest."""
    terms = program.terms
    below = terms.under(np.flatnonzero(terms.op == Op.CELL))
    inputs = terms.inputs_of(below[(terms.op[below] == Op.MIN) & (terms.count[below] == 2)])
    waits: Array = inputs.child[(terms.op[inputs.child] == Op.SCALAR) & (inputs.coef == -1)]
    return waits


def _number_clocks(program: Program, supports: Array) -> int:
    """A recurrence may have several cells for one stop, such as one for each kind of load. Each makes a clock."""
    clocks = 0
    for recurrence in np.flatnonzero(program.terms.op == Op.RECURRENCE):
        cells = program.terms.inputs_of(np.array([recurrence])).child
        found = supports[cells]
        known = role.HELD | role.PREVIOUS | role.READING | role.FIRST
        returns = cells[(found["stops"] == 0) & (found["roles"] & ~role.READING == role.LAST)]
        cells = cells[(found["stops"] == 1) & (found["roles"] & ~known == 0) & (found["roles"] & role.PREVIOUS > 0)]
        keys = supports["low"][cells].astype(np.int64) << 32 | (supports["vehicle"][cells] - role.MANY)
        order = np.argsort(keys, kind="stable")
        ordinal = np.arange(len(cells)) - np.searchsorted(keys[order], keys[order])
        supports["clock"][cells[order]] = clocks + ordinal
        if len(cells) and not ordinal.any():
            supports["clock"][returns] = clocks
        clocks += int(ordinal.max(initial=-1)) + 1
    return clocks


def mark_timetables(program: Program, supports: Array, scenes: Scenes, slot: Array) -> dict[int, Array]:
    """Make a clock of each array of free scalars that a neighbour picks from, as in `arrival[next(c)]`.

    Gives each such clock's number, and the leaf of each stop."""
    terms, found = program.terms, {}
    picks = np.flatnonzero(
        (terms.op == Op.ELEMENT) & (terms.count > slot.shape[1]) & (supports["roles"] & role.OTHER > 0)
    )
    index = supports.take(terms.child[terms.first[picks]])
    picks = picks[(index["stops"] == 1) & np.isin(index["roles"] & ~role.HELD, (role.NEXT, role.PREVIOUS))]
    arrays, stops = terms.child[terms.first[picks] + 2], np.arange(slot.shape[1])
    for array in np.unique(arrays):
        # No stop is its own neighbour, so it takes the picks of two stops to name every leaf.
        leaves, alike = zeros(len(stops)), picks[arrays == array]
        for pick in alike[np.unique(supports["low"][terms.child[terms.first[alike]]], return_index=True)[1][:2]]:
            at, options = terms.first[pick], terms.inputs_of(np.array([pick])).child[1:]
            stop, vehicle = supports[["low", "vehicle"]][terms.child[at]].tolist()
            others, vehicle = np.delete(stops, stop), vehicle if vehicle >= 0 else slot[:, stop].argmax()
            chosen = scenes(terms.child[at], stop=stop, vehicle=vehicle, before=others, after=others)
            leaves[others] = options[np.clip(chosen * terms.coef[at] + terms.offset[at], 0, len(options) - 1)]
        is_free = (
            (terms.op[leaves] == Op.SCALAR) & (supports["roles"][leaves] == role.OTHER) & (terms.param[leaves] == 0)
        )
        if is_free.all() and len(np.unique(leaves)) == len(leaves):
            number = int(supports["clock"].max()) + 1
            scalars = options[(terms.op[options] == Op.SCALAR) & (supports["roles"][options] == role.OTHER)]
            _give(
                supports, scalars, role.CLOCK, None, role.NONE
            )  # the depot's own has no stop, and stays at its lowest
            _give(supports, leaves, role.CLOCK, stops, role.NONE)
            supports["clock"][scalars], found[number] = number, leaves
    if found:
        spread_supports(terms, program.leaves, supports)
    return found
