"""Packs what has been read about each vehicle into a network."""

from dataclasses import replace

import numpy as np

from esol.dag.ragged import Array, tally
from esol.presolve.routing.network import AFTER, APART, BEFORE, NEVER, Network, open_windows
from esol.presolve.routing.plain_clocks import simplify_clocks
from esol.presolve.routing.tables import RESET, Clock, Legs, Tables, Vehicle

_DEAREST = NEVER >> 4  # what a whole solution may cost, for sums to stay clear of NEVER


class _Numbering:
    """Gives equal arrays one number."""

    def __init__(self) -> None:
        self.arrays: list[Array] = []
        self._known: dict[int, tuple[int, Array]] = {}  # the array is kept, so that its id stays its own
        self._by_sample: dict[bytes, list[int]] = {}

    def __call__(self, array: Array) -> int:
        if id(array) not in self._known:
            alike = self._by_sample.setdefault(
                array[len(array) // 2 :: 1 if array.ndim == 1 else len(array)].tobytes(), []
            )
            number = next((k for k in alike if np.array_equal(self.arrays[k], array)), len(self.arrays))
            if number == len(self.arrays):
                alike.append(number)
                self.arrays.append(array)
            self._known[id(array)] = number, array
        return self._known[id(array)][0]


def assemble_network(tables: Tables) -> Network | None:
    """None if the numbers are too large."""
    stops, numbering = len(tables.is_required), _Numbering()
    simplify_clocks(tables)
    timings = [_timings(vehicle.clocks) for vehicle in tables.vehicles]
    kinds: dict[object, int] = {}
    kind = np.array([kinds.setdefault(_key(*each, numbering), len(kinds)) for each in zip(tables.vehicles, timings)])
    firsts = np.unique(kind, return_index=True)[1].tolist()
    vehicles, timings = [tables.vehicles[v] for v in firsts], [timings[v] for v in firsts]

    vehicles = [_with_no_negative_leg(vehicle) for vehicle in vehicles]
    stop_cost = np.array([vehicle.stop_cost for vehicle in vehicles])
    least = np.where(stop_cost.min(axis=0) == NEVER, 0, stop_cost.min(axis=0))
    stop_cost = np.where(stop_cost == NEVER, NEVER, stop_cost - least)
    sizes = [numbering.arrays[k] for k in {numbering(vehicle.cost.between) for vehicle in vehicles}]
    sizes += [least, stop_cost[stop_cost != NEVER], *(np.append(v.cost.out, v.cost.back) for v in vehicles)]
    barred = 8 * (stops + len(kind)) * (1 + max(max(int(s.max(initial=0)), -int(s.min(initial=0))) for s in sizes))
    if barred * (stops + len(kind) if any(vehicle.barred for vehicle in vehicles) else 1) > _DEAREST:
        return None

    matrices = _Matrices(stops, len(vehicles), numbering)
    cost_matrix = np.array([matrices.add(-1, k, v.cost, v.barred, barred) for k, v in enumerate(vehicles)])
    clocks = max(map(len, timings))
    step_matrix, windows = np.full((len(vehicles), clocks), -1), open_windows(len(vehicles), clocks, matrices.nodes)
    for k, each in enumerate(timings):
        for number, (step, at_stops, at_depot) in enumerate(each):
            step_matrix[k, number] = matrices.add(number, k, step)
            windows[k, number, :stops], windows[k, number, stops + k] = at_stops, at_depot
    step_matrix = np.where(
        step_matrix < 0, step_matrix.max(axis=0), step_matrix
    )  # a clock with no limit may run anyhow

    demands = _Numbering()
    limits = [(k, demands(demand), limit) for k, vehicle in enumerate(vehicles) for demand, limit in vehicle.loads]
    capacity = np.full((len(vehicles), len(demands.arrays)), NEVER)
    for k, load, limit in limits:
        capacity[k, load] = min(capacity[k, load], limit)
    mirrored = np.column_stack([tables.relations[:, 1::-1], np.array([AFTER, BEFORE, APART])[tables.relations[:, 2]]])
    return Network(
        kind,
        np.array(matrices.found),
        cost_matrix,
        stop_cost,
        np.where(tables.is_required, NEVER, -least),
        np.array(demands.arrays, np.int64).reshape(-1, stops).T.copy(),
        capacity,
        step_matrix,
        np.zeros_like(step_matrix),
        windows,
        _bundles(tables),
        np.concatenate([tables.relations, mirrored]),
        barred if any(vehicle.barred for vehicle in vehicles) else NEVER,
        min(tables.most_routes, len(kind)),
        tables.cost_scale,
    )


def _with_no_negative_leg(vehicle: Vehicle) -> Vehicle:
    """A reward on the legs out of a stop, or into it, moves to the stop, so that the legs say what is near."""
    between, out, back, empty = vehicle.cost
    if between.min() >= 0:
        return vehicle
    between = np.where(np.eye(len(between), dtype=bool), NEVER, between)
    leaving = between.min(axis=1)
    entering = (between - leaving[:, None]).min(axis=0)
    between -= leaving[:, None] + entering
    np.fill_diagonal(between, 0)
    stop_cost = np.where(vehicle.stop_cost == NEVER, NEVER, vehicle.stop_cost + leaving + entering)
    return replace(vehicle, cost=Legs(between, out - entering, back - leaving, empty), stop_cost=stop_cost)


Timing = tuple[Legs, Array, Array]  # a clock's steps, its windows at the stops, and that at the depot


def _timings(clocks: list[Clock]) -> list[Timing]:
    """The leg back gets the step that brings the last stop's limit to 0. A cost on returning takes a further clock."""
    found, further = [], []
    for clock in clocks:
        at_stops, at_depot, priced = open_windows(len(clock.opens)), open_windows(1), open_windows(1)
        at_stops["opens"], at_depot["closes"], priced["rate"] = clock.opens, 0, clock.rate_if_last
        if clock.rate_if_last:
            further.append((clock.step._replace(back=-clock.due_if_last), at_stops.copy(), priced))
        at_stops["closes"], at_stops["due"], at_stops["rate"] = clock.closes, clock.due, clock.rate
        if min(clock.closes.min(), clock.closes_if_last.min()) < NEVER or clock.rate.any():
            found.append((clock.step._replace(back=np.maximum(-clock.closes_if_last, RESET)), at_stops, at_depot))
    return found + further


def _key(vehicle: Vehicle, timings: list[Timing], numbering: _Numbering) -> object:
    """Equal for vehicles that are interchangeable."""
    all_legs = [vehicle.cost, *([vehicle.barred] if vehicle.barred else []), *(timing[0] for timing in timings)]
    rows = [vehicle.stop_cost, *(row for legs in all_legs for row in (legs.out, legs.back))]
    rows += [*(demand for demand, _ in vehicle.loads), *(row for timing in timings for row in timing[1:])]
    numbers = [(numbering(legs.between), legs.empty) for legs in all_legs], [limit for _, limit in vehicle.loads]
    return repr(numbers), b"".join(row.tobytes() for row in rows)


class _Matrices:
    """Kinds share a matrix where they have the same legs between stops, for the same use."""

    def __init__(self, stops: int, kinds: int, numbering: _Numbering) -> None:
        self.nodes, self._stops, self._numbering = stops + kinds, stops, numbering
        self.found: list[Array] = []
        self._numbers: dict[tuple[int, int, int], int] = {}

    def add(self, use: int, kind: int, legs: Legs, bans: Legs | None = None, barred: int = 0) -> int:
        key = use, self._numbering(legs.between), self._numbering(bans.between) if bans else -1
        stops, depot = self._stops, self._stops + kind
        if key not in self._numbers:
            self._numbers[key] = len(self.found)
            self.found.append(np.zeros((self.nodes, self.nodes), np.int64))
            self.found[-1][:stops, :stops] = legs.between + barred * (bans.between > 0) if bans else legs.between
        matrix = self.found[self._numbers[key]]
        matrix[depot, :stops], matrix[:stops, depot], matrix[depot, depot] = legs.out, legs.back, legs.empty
        if bans:
            matrix[depot, :stops] += barred * (bans.out > 0)
            matrix[:stops, depot] += barred * (bans.back > 0)
            matrix[depot, depot] += barred * (bans.empty > 0)
        return self._numbers[key]


def _bundles(tables: Tables) -> Array:
    """Tied stops are bundled. A lone vehicle has all the required ones anyway, and there only pairs gain by it."""
    bundle, (ours, theirs) = np.arange(len(tables.is_required)), tables.ties.T
    while (bundle[ours] != bundle[theirs]).any():
        np.minimum.at(bundle, ours, bundle[theirs])
        np.minimum.at(bundle, theirs, bundle[ours])
    is_loose = (tally(bundle, len(bundle))[bundle] > 2) & tables.is_required & (len(tables.vehicles) == 1)
    return np.where(is_loose, np.arange(len(bundle)), bundle)
