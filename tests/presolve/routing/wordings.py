"""Routing problems in many wordings, on made-up data of any size."""

import random
from math import dist

DATA = """
given clients, trucks: int
let Client = 1..clients
let Node = 0..clients
let Truck = 1..trucks
given distance[Node, Node], uphill[Node, Node], demand[Node], bulk[Node], opens[Node], closes[Node], prize[Node]: int
let capacity = sum(demand) // (trucks - 1) + 9
let Job = {(p, p + 1) for p in 1..clients - 1 where p % 2 = 1}
"""
ROUTES = "find Route[Truck] sequence of Client\n"
SERVED = ROUTES + "require partition(Route, Client)\n"
FITS = "require forall R in Route: sum(demand[c] for c in R) <= capacity\n"
LENGTH = "let length_of[t in Truck] = sum(distance[a, b] for (a, b) in legs(Route[t], 0, 0))\n"
DRIVEN = "sum(distance[a, b] for R in Route, (a, b) in legs(R, 0, 0))"
SHORTEST = f"minimize {DRIVEN}\n"
PLAIN = SERVED + FITS + SHORTEST
BEGIN = """
let before[c in Client] = previous(c, Route, 0)
let begin[c in Node] = if c = 0 then 0 else max(opens[c], begin[before[c]] + 5 + distance[before[c], c])
"""
ON_TIME = "require forall c in Client: begin[c] <= closes[c]\n"
ON_BOARD = """
let change[c in Client] = if c % 2 = 1 then demand[c] else -demand[c - 1]
let load[c in Node] = if c = 0 then 0 else load[previous(c, Route, 0)] + change[c]
require forall c in Client: load[c] <= 15
"""
TOUR = "find Tour permutation of Client\n"
VISIT = "find visit[Client] in Client\nrequire all_different(visit)\n"
GIANT = """
let stops = clients + trucks - 1
find visit[1..stops] in 1..stops
find load[0..stops] in 0..sum(demand)
let node[i in 0..stops + 1] = if i notin 1..stops then 0 else if visit[i] > clients then 0 else visit[i]
require all_different(visit)
require load[0] = 0 and (forall i in 1..stops: load[i] = (if node[i] = 0 then 0 else load[i - 1] + demand[node[i]]))
require forall i in 1..stops: load[i] <= capacity
minimize sum(distance[node[i], node[i + 1]] for i in 0..stops)
"""
CIRCUIT = "find next[Client] in Client\nrequire circuit(next)\nminimize sum(uphill[c, next[c]] for c in Client)\n"
DEPOT_COPIES = """
let Stop = 1..clients + trucks
let node[s in Stop] = if s > clients then 0 else s
find next[Stop] in Stop
find load[s in Stop] in 0..(if s > clients then 0 else capacity)
require circuit(next)
require forall s in Stop: next[s] <= clients -> load[next[s]] = load[s] + demand[node[next[s]]]
minimize sum(distance[node[s], node[next[s]]] for s in Stop)
"""

# The tables hold all of each of these models.
WHOLE = {
    "capacities": PLAIN,
    "by_predecessor": SERVED
    + FITS
    + "minimize sum(distance[previous(c, Route, 0), c] for c in Client) + sum(distance[last(R, 0), 0] for R in Route)",
    "by_successor": SERVED
    + FITS
    + "minimize sum(uphill[c, next(c, Route, 0)] for c in Client) + sum(uphill[0, first(R, 0)] for R in Route)",
    "counted": ROUTES + "require forall c in Client: count(c in R for R in Route) = 1\n" + FITS + SHORTEST,
    "two_loads": PLAIN + "require forall t in Truck: sum(bulk[c] for c in Route[t]) <= sum(bulk) * t // trucks",
    "few_stops": SERVED + SHORTEST + "require forall R in Route: |R| <= clients // (trucks - 1)",
    "skills": PLAIN + "require forall t in Truck, c in Route[t]: (c + t) % 3 != 0 or c % 2 = 0",
    "domains": "find Route[t in Truck] sequence of {c for c in Client where (c + t) % 4 != 0}\n"
    + "require partition(Route, Client)\n"
    + FITS
    + SHORTEST,
    "assigned": PLAIN + "require 1 in Route[2] and (2 in Route[1] or 2 in Route[3])",
    "fixed_costs": SERVED + FITS + f"minimize {DRIVEN} + sum(if |Route[t]| > 0 then 500 + t else 0 for t in Truck)",
    "trucks_used": SERVED + FITS + f"minimize {DRIVEN} + 1000 * count(R != {{}} for R in Route)",
    "fewest_trucks": SERVED + FITS + BEGIN + ON_TIME + "minimize count(|R| > 0 for R in Route)",
    "most_calls": ROUTES
    + "require all_disjoint(Route)\n"
    + BEGIN
    + "require forall R in Route, c in R: begin[c] <= opens[c] + 5\nmaximize sum(|R| for R in Route)",
    "fleet_size": SERVED
    + "require count(|R| > 0 for R in Route) <= 2\nminimize sum(uphill[a, b] for R in Route, (a, b) in legs(R))",
    "rates": SERVED + FITS + LENGTH + "minimize sum((1 + t % 2) * length_of[t] for t in Truck)",
    "open_routes": SERVED + FITS + "minimize sum(uphill[a, b] for R in Route, (a, b) in legs(R))",
    "depots": "let Stop = 3..clients\nfind Route[Truck] sequence of Stop\nrequire partition(Route, Stop)\n"
    + FITS
    + "minimize sum(distance[a, b] for t in Truck, (a, b) in legs(Route[t], t % 3, t % 2))",
    "range": SERVED + LENGTH + SHORTEST + "require forall t in Truck: length_of[t] <= 230 + 4 * clients",
    "overtime": SERVED + FITS + LENGTH + "minimize sum(length_of[t] + 2 * max(0, length_of[t] - 120) for t in Truck)",
    "overloading": SERVED + SHORTEST + "prefer weight 9: forall R in Route: sum(demand[c] for c in R) <= capacity",
    "at_least_once": ROUTES + "require forall c in Client: exists R in Route: c in R\n" + FITS + SHORTEST,
    "depots_with_windows": "let Stop = 3..clients\nfind Route[Truck] sequence of Stop\nrequire partition(Route, Stop)\n"
    + "let before[c in Stop] = sum(previous(c, Route[t], t % 3) * (c in Route[t]) for t in Truck)\n"
    + "let begin[c in Node] = if c < 3 then 0 else max(opens[c], begin[before[c]] + distance[before[c], c])\n"
    + "require forall c in Stop: begin[c] <= closes[c]\n"
    + "minimize sum(distance[a, b] for t in Truck, (a, b) in legs(Route[t], t % 3, t % 3))",
    "closed_roads": PLAIN + "require forall R in Route, (a, b) in legs(R, 0, 0): (a + 2 * b) % 5 != 1 or a * b = 0",
    "prizes": ROUTES
    + "require all_disjoint(Route)\n"
    + FITS
    + f"maximize sum(prize[c] for R in Route, c in R) - {DRIVEN}",
    "left_out": ROUTES
    + "find Left subset Client\nrequire forall c in Client: count(c in R for R in Route) + (c in Left) = 1\n"
    + FITS
    + f"minimize {DRIVEN} + sum(prize[c] for c in Left)",
    "preferred": ROUTES
    + "require all_disjoint(Route)\nprefer weight 30: forall c in Client: exists R in Route: c in R\n"
    + FITS
    + SHORTEST,
    "windows": PLAIN + BEGIN + ON_TIME,
    "departures": PLAIN
    + "let leave[c in Node] = if c = 0 then 0 else"
    + " max(opens[c], leave[previous(c, Route, 0)] + distance[previous(c, Route, 0), c]) + 5\n"
    + "require forall c in Client: leave[previous(c, Route, 0)] + distance[previous(c, Route, 0), c] <= closes[c]",
    "timetable": PLAIN
    + "find at[c in Client] in opens[c]..closes[c]\n"
    + "require forall R in Route, (a, b) in legs(R): at[b] >= at[a] + 5 + distance[a, b]\n"
    + "require forall R in Route, c in Client: first(R, 0) = c -> at[c] >= 5 + distance[0, c]",
    "timetable_by_predecessor": PLAIN
    + "find at[Node] in 0..max(closes)\n"
    + "require forall c in Client: at[c] >= at[previous(c, Route, 0)] + 5 + distance[previous(c, Route, 0), c]\n"
    + "require forall c in Client: opens[c] <= at[c] and at[c] <= closes[c]",
    "shifts": PLAIN
    + BEGIN
    + "require forall t in Truck: begin[last(Route[t], 0)] + distance[last(Route[t], 0), 0] <= max(opens) + 40 * t",
    "own_clocks": PLAIN
    + "let begin[t in Truck, c in Node] = if c = 0 then 10 * t else"
    + " max(opens[c], begin[t, previous(c, Route[t], 0)] + distance[previous(c, Route[t], 0), c])\n"
    + "require forall t in Truck, c in Route[t]: begin[t, c] <= closes[c]",
    "lateness": SERVED + FITS + BEGIN + f"minimize {DRIVEN} + sum(3 * max(0, begin[c] - opens[c] - 9) for c in Client)",
    "preferred_times": PLAIN + BEGIN + "prefer weight 2: forall c in Client: begin[c] <= opens[c] + 9",
    "working_time": SERVED
    + FITS
    + BEGIN
    + f"minimize {DRIVEN} + sum(begin[last(R, 0)] + distance[last(R, 0), 0] for R in Route)",
    "finishing_times": SERVED
    + FITS
    + "let at[c in Node] = if c = 0 then 0 else at[previous(c, Route, 0)] + uphill[previous(c, Route, 0), c]\n"
    + "minimize sum(at[last(R, 0)] + uphill[last(R, 0), 0] for R in Route)",
    "apart": PLAIN + "require forall (a, b) in Job, R in Route: a notin R or b notin R",
    "pickups": SERVED
    + SHORTEST
    + ON_BOARD
    + "require forall (p, d) in Job, R in Route: (p in R <-> d in R) and position(p, R) <= position(d, R)",
    "pickups_exist": SERVED
    + SHORTEST
    + "require forall (p, d) in Job: exists R in Route: p in R and d in R and position(p, R) < position(d, R)",
    "pickups_timed": SERVED
    + SHORTEST
    + BEGIN
    + ON_TIME
    + "let truck[c in Client] = sum(t * (c in Route[t]) for t in Truck)\n"
    + "require forall (p, d) in Job: truck[p] = truck[d] and begin[p] <= begin[d]",
    "pickups_implied": SERVED
    + SHORTEST
    + "require forall (p, d) in Job, R in Route: p in R -> position(d, R) > position(p, R)",
    "optional_pickups": ROUTES
    + "require all_disjoint(Route)\n"
    + "require forall (p, d) in Job, R in Route: (p in R) = (d in R) and position(p, R) <= position(d, R)\n"
    + f"maximize sum(prize[c] for R in Route, c in R) - {DRIVEN}",
    "threes": PLAIN + "require forall R in Route: (1 in R) = (2 in R) and (2 in R) = (3 in R)",
    "truck_of_each_stop": PLAIN + "find truck[Client] in Truck\nrequire forall c in Client: c in Route[truck[c]]",
    "tour": TOUR + "minimize sum(distance[a, b] for (a, b) in cycle(Tour))",
    "one_way_tour": TOUR + "minimize sum(uphill[a, b] for (a, b) in cycle(Tour))",
    "path": TOUR + "minimize sum(distance[a, b] for (a, b) in legs(Tour)) + distance[0, first(Tour, 0)]",
    "tour_by_items": TOUR + "minimize sum(distance[Tour[i], Tour[i % clients + 1]] for i in Client)",
    "tour_with_pickups": TOUR
    + "require Tour[1] = clients\n"
    + "require forall (p, d) in Job where d < clients: position(p, Tour) < position(d, Tour)\n"
    + "minimize sum(distance[a, b] for (a, b) in cycle(Tour))",
    "orienteering": "find Trip sequence of Client\n"
    + "require sum(distance[a, b] for (a, b) in legs(Trip, 0, 0)) <= 200\nmaximize sum(prize[c] for c in Trip)",
    "places": VISIT + "minimize sum(uphill[visit[i], visit[i % clients + 1]] for i in Client)",
    "places_from_first": VISIT
    + "require visit[1] = 3\nminimize distance[visit[clients], visit[1]]"
    + " + sum(distance[visit[i - 1], visit[i]] for i in 2..clients)",
    "places_timed": VISIT
    + "let at[i in Client] = max(opens[visit[i]] // 4,"
    + " if i = 1 then distance[0, visit[1]] else at[i - 1] + distance[visit[i - 1], visit[i]])\n"
    + "require forall i in Client: at[i] <= 40 * visit[i] + 200\n"
    + "minimize distance[0, visit[1]] + sum(distance[visit[i - 1], visit[i]] for i in 2..clients)",
    "giant_tour": GIANT,
    "circuit": CIRCUIT,
    "circuit_timed": CIRCUIT
    + "find at[c in Client] in opens[c] // 4..(if c = 1 then opens[c] // 4 else 40 * c + 300)\n"
    + "require forall c in Client: next[c] != 1 -> at[next[c]] >= at[c] + distance[c, next[c]]\n"
    + "require forall (p, d) in Job where p > 1: at[p] <= at[d]",
    "circuit_with_depots": DEPOT_COPIES,
    "circuit_with_windows": DEPOT_COPIES
    + "find at[s in Stop] in opens[node[s]]..(if s > clients then 0 else closes[s])\n"
    + "require forall s in Stop: next[s] <= clients -> at[next[s]] >= at[s] + 5 + distance[node[s], node[next[s]]]",
}

# Each of these has a rule or a cost that only the engine knows.
PARTIAL = {
    "longest_route": SERVED + LENGTH + "minimize max(length_of)",
    "balance": PLAIN + "prefer weight 20: forall R, S in Route: |R| <= |S| + 1",
    "no_mixing": PLAIN
    + "require forall R in Route: count(c % 3 = 0 for c in R) = 0 or count(c % 3 = 1 for c in R) = 0",
    "every_truck": PLAIN + "require forall R in Route: |R| >= 2",
    "early_calls": PLAIN + "require forall R in Route, c in Client where c % 4 = 0: position(c, R) <= 2",
    "short_rides": SERVED
    + SHORTEST
    + "require forall (p, d) in Job, R in Route: (p in R) = (d in R) and position(d, R) - position(p, R) in 0..2",
    "tour_with_a_place": TOUR
    + "require position(1, Tour) + 3 <= position(5, Tour) and position(5, Tour) <= 6\n"
    + "minimize sum(uphill[a, b] for (a, b) in legs(Tour))",
}


def made_up(clients, trucks, seed=0):
    """A delivery's window opens after its pickup's."""
    draw = random.Random(seed).randint
    points = [(50, 50)] + [(draw(0, 100), draw(0, 100)) for _ in range(clients)]
    distance = [[round(dist(a, b)) for b in points] for a in points]
    opens = [0]
    for client in range(1, clients + 1):
        opens.append(draw(60, 60 + 50 * clients // trucks) if client % 2 else opens[-1] + draw(60, 100))
    return {
        "clients": clients,
        "trucks": trucks,
        "distance": distance,
        "uphill": [
            [d + max(0, b[1] - a[1]) * a[0] // 50 for b, d in zip(points, row)] for a, row in zip(points, distance)
        ],
        "demand": [0] + [draw(1, 9) for _ in range(clients)],
        "bulk": [0] + [draw(1, 9) for _ in range(clients)],
        "opens": opens,
        "closes": [time + draw(90, 150) for time in opens],
        "prize": [0] + [draw(0, 50) for _ in range(clients)],
    }
