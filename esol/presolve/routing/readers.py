"""Reads routing off a program, whether it is worded with sequences or by the places of a permutation."""

from contextlib import suppress

import numpy as np

from esol.dag.program import Program
from esol.dag.ragged import Array, filled, zeros
from esol.dag.sequences import BLOCKS
from esol.presolve.routing import role
from esol.presolve.routing.assembly import assemble_network
from esol.presolve.routing.depots import cut_at_depots
from esol.presolve.routing.encoding import Encoding
from esol.presolve.routing.fleet import Fleet, Unreadable
from esol.presolve.routing.fleet_clocks import read_clocks
from esol.presolve.routing.fleet_pairs import read_pairs
from esol.presolve.routing.fleet_sums import read_bans, read_costs, read_fleet_size
from esol.presolve.routing.fleet_totals import read_totals
from esol.presolve.routing.guides import add_guide, has_leg_costs
from esol.presolve.routing.network import NEVER
from esol.presolve.routing.places import FEWEST_PLACES, Places
from esol.presolve.routing.routing import Routing
from esol.presolve.routing.sharing import FREELY, Sharing
from esol.presolve.routing.tables import Tables
from esol.presolve.structure import Structure

_FEWEST_STOPS = 4  # fewer are soon searched through
_MOST_STOPS = 12_000  # a table of legs then takes over a gigabyte


def read_permutation(program: Program, structure: Structure, sharing: Sharing) -> Routing | None:
    """The largest one, with its leaves in the order of their declaration."""
    largest = int(np.diff(structure.permutation_start).argmax())
    leaves = np.sort(structure.permutation_members[slice(*structure.permutation_start[largest : largest + 2])])
    slots = np.arange(*structure.slot_start[largest : largest + 2])
    tables = _read_places(program, leaves, structure.slots[slots]) if len(slots) == len(leaves) else None
    return None if tables is None else _joined(program, sharing, tables, slots, leaves, not len(program.roots))


def read_sequences(program: Program, sharing: Sharing) -> Routing | None:
    sequences, slots = sharing.sequences, np.arange(1, len(sharing.rule) + 1)
    if not _FEWEST_STOPS <= len(slots) <= _MOST_STOPS:
        return None
    if len(sequences) == 1 and sequences.is_permutation[0] and sequences.item[0] >= 0:
        tables = _read_places(program, sequences.item[0] + slots - 1, slots)
        if tables is not None:
            return _joined(program, sharing, tables, slots, zeros(0), not len(program.roots))
    with suppress(Unreadable):
        return _find_fleet(program, sharing)
    return None


def _read_places(program: Program, leaves: Array, values: Array) -> Tables | None:
    return Places(program, leaves, values).read() if FEWEST_PLACES <= len(leaves) <= _MOST_STOPS else None


def _find_fleet(program: Program, sharing: Sharing) -> Routing | None:
    sequences, is_shared = sharing.sequences, (sharing.slot[sharing.domain] > 0).sum(axis=0) > 1
    if len(sequences) > 1 and sequences.is_permutation.any():
        return None
    fleet = Fleet(program, sharing)
    cost = fleet.summands(program.cost)[0]
    is_timed = fleet.supports["roles"][cost.term] & role.CLOCK > 0
    tables, unread = read_costs(fleet, cost.of(~is_timed))
    tables.is_required |= sequences.is_permutation[0]
    leaves = fleet.supports[: program.leaves]
    tables.resting = np.flatnonzero((leaves["roles"] & ~role.CLOCK == 0) & (leaves["stops"] == 0))
    read_bans(fleet, tables)
    # Where several routes may call at a stop, one is still enough if the roots ask for a call and accept just one.
    is_served_once = tables.is_required & (np.min([vehicle.stop_cost for vehicle in tables.vehicles], axis=0) < NEVER)
    if (is_shared & (sharing.rule == FREELY) & ~is_served_once).any():
        return None
    rising_clocks = read_clocks(fleet, tables, cost.of(is_timed))
    read_totals(fleet, tables, cost, unread)
    read_pairs(fleet, tables, rising_clocks)
    read_fleet_size(fleet, tables)
    if not has_leg_costs(tables):
        add_guide(fleet, tables)
    if not has_leg_costs(tables) and not any(vehicle.clocks or vehicle.barred for vehicle in tables.vehicles):
        return None
    if len(sequences) == 1:
        cares = role.POSITION | role.CLOCK | role.OTHER
        may_rotate = not (fleet.supports["roles"][program.roots] & cares).any()
        return _joined(program, sharing, tables, fleet.slot[0], zeros(0), may_rotate)
    spares = np.array([sharing.spare_bit, sharing.spare_if_absent])
    encoding = Encoding(
        sequences,
        np.arange(len(sequences)),
        fleet.slot,
        False,
        zeros(0),
        zeros(0),
        0,
        spares,
        tables.timetables,
        tables.resting,
    )
    return _routing(program, tables, encoding)


def _joined(
    program: Program, sharing: Sharing, tables: Tables, tokens: Array, places: Array, may_rotate: bool
) -> Routing | None:
    tables, kept, starts = cut_at_depots(tables, may_rotate)
    spares = np.array(
        [sharing.spare_bit[kept], sharing.spare_if_absent[kept]] if len(sharing.rule) else [kept * 0 - 1] * 2
    )
    encoding = Encoding(
        sharing.sequences,
        filled(len(starts), -1 if len(places) else 0),
        np.tile(tokens[kept], (len(starts), 1)),
        bool(len(starts) > 1 or starts[0] >= 0 or len(places) or sharing.sequences.is_permutation[0]),
        np.where(starts < 0, -1, tokens[starts]),
        places,
        int(tokens[0]),
        spares,
        tables.timetables,
        tables.resting,
    )
    return _routing(program, tables, encoding)


def _routing(program: Program, tables: Tables, encoding: Encoding) -> Routing | None:
    network, terms = assemble_network(tables), program.terms
    matters = np.zeros(terms.size, bool)
    matters[terms.child[: terms.inputs]] = True
    matters &= terms.low < terms.high
    spares = encoding.spares[0][encoding.spares[0] >= 0]
    for settled in (encoding.places, encoding.sequences.leaves(), spares, encoding.resting, *encoding.timetables):
        matters[settled] = False
    if network is None:
        return None
    return Routing(
        network, encoding, tables.is_cost_whole, matters[: program.leaves], _stops_of_leaves(program, encoding)
    )


def _stops_of_leaves(program: Program, encoding: Encoding) -> Array:
    stop_of, sequences = np.full(program.leaves, -1, np.int32), encoding.sequences
    for vehicle, sequence in enumerate(encoding.sequence[: 0 if len(encoding.places) else None].tolist()):
        stops = np.flatnonzero(encoding.token[vehicle])
        for block, extra in BLOCKS.items():
            if block != "item" and (first := getattr(sequences, block)[sequence]) >= 0:
                stop_of[first + extra - 1 + encoding.token[vehicle, stops]] = stops
    return stop_of
