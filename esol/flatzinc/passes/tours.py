"""Searches a `circuit` as the order of its visits, and works out what is carried along it.

A swap of two successors always cuts a circuit in two, but every order of visits is a tour. The order also lets
`load[next[i]] = load[i] + demand[i]` define the loads, one visit after another, although by node they form a cycle.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from esol.flatzinc.flat import NUMBERS, UNBOUNDED, FlatModel, Operand, Shared, Var, classes_in, common, domain_of
from esol.flatzinc.passes.carried import Link, Quantity, Uses, find_quantities
from esol.flatzinc.rules import LINEAR_TESTS, Network, Rule, function

_MOST_LEGS = 1000  # the terms grow with the square of this


class _Leg(NamedTuple):
    """A run of nodes that fixed successors join, by its ends. Nodes count from 0."""

    head: int
    tail: int


def order_tours(network: Network, flat: FlatModel) -> None:
    circuits = [rule for rule in network.rules if rule.name == "shifted_circuit"]
    if not circuits:
        return
    uses = Uses(network, {flat.objective: 1 if flat.goal == "minimize" else -1})
    tours = []
    dropped: set[Rule] = set()
    for circuit in circuits:
        xs, first = circuit.args
        legs = _legs(xs, first)
        if 2 < len(legs) <= _MOST_LEGS and network.definitions.keys().isdisjoint(xs):
            tour = _Tour(network, circuit, legs)
            dropped.add(circuit)
            flat.warm_start += tour.start(dict(flat.warm_start))
            for quantity in find_quantities(uses, xs, first):
                dropped.update(tour.carry(quantity))
            tours.append(tour)
    for tour in tours:  # last, since it leaves `uses` out of date
        tour.add_up_by_place(uses)
    network.rules = [rule for rule in network.rules if rule not in dropped]


def _legs(xs: list[Operand], first: int) -> list[_Leg]:
    """None at all where a variable stands twice, or the fixed successors rule out a circuit."""
    fixed = {node: x - first for node, x in enumerate(xs) if not isinstance(x, Var)}
    heads = set(range(len(xs))) - set(fixed.values())
    if len(set(xs)) < len(xs) or len(heads) + len(fixed) != len(xs):
        return []
    legs, visited = [], len(heads)
    for head in sorted(heads):
        tail = head
        while tail in fixed:
            tail, visited = fixed[tail], visited + 1
        legs.append(_Leg(head, tail))
    # A leg of several nodes is likely a depot, where what is carried starts afresh.
    return sorted(legs, key=lambda leg: leg.head == leg.tail) if visited == len(xs) else []


class _Tour:
    """`order` holds the leg at each place, and `places` the place of each leg. Both count from 1, and start with 1."""

    def __init__(self, network: Network, circuit: Rule, legs: list[_Leg]) -> None:
        self._network, self._legs, self._at = network, legs, circuit.at
        self._xs, self._first = circuit.args
        later = range(2, len(legs) + 1)
        moving: list[Operand] = [Var(later, circuit.at) for _ in later]
        network.rules.append(Rule("all_different", (moving,), at=circuit.at))
        self._order = [1, *moving]
        self._places = [1, *(self._define(Var(later), "position", moving, 2, leg) for leg in later)]
        heads = Shared(leg.head + self._first for leg in legs)
        span = range(min(heads), max(heads) + 1)
        following = Shared(self._of_leg(heads, leg) for leg in [*moving, 1])
        for leg, place in zip(legs, self._places):
            successor = self._define_cell(self._xs[leg.tail], following, place)
            # The order gives only other legs' heads. If all are allowed, a check of the domain would be wasted.
            if set(heads).difference(common(successor.domain, span)) <= {leg.head + self._first}:
                successor.domain = span

    def start(self, given: dict[Operand, Operand]) -> Iterator[tuple[Operand, int]]:
        """The order that the given successors spell out, as far as they go."""
        unvisited = {leg.head + self._first: number for number, leg in enumerate(self._legs, 1) if number > 1}
        number = 1
        for variable in self._order[1:]:
            if not (number := unvisited.pop(given.get(self._xs[self._legs[number - 1].tail], self._first - 1), 0)):
                return
            yield variable, number

    def _define(self, variable: Var, name: str, *args: Operand) -> Var:
        return self._network.define(variable, function(name, None, *args), self._at)

    def _define_cell(self, variable: Var, array: list[Operand], index: Operand) -> Var:
        if isinstance(index, Var):
            return self._define(variable, "element", index, array)
        return self._define(variable, "linear", [1], [array[index - 1]], 0)

    def _of_leg(self, values: list[Operand], leg: Operand) -> Operand:
        if not isinstance(leg, Var) or len(set(values)) == 1:
            return values[0]
        return self._define_cell(Var(UNBOUNDED), values, leg)

    def add_up_by_place(self, uses: Uses) -> None:
        """Reword `Σ distance[i, next[i]]` over neighbours in the order, so that a move needs no successor."""
        heads = [leg.head + self._first for leg in self._legs]
        sums: dict[Rule, dict[int, tuple[Var, list[int]]]] = defaultdict(dict)
        for number, leg in enumerate(self._legs):
            for lookup, shift in uses.lookups(self._xs[leg.tail]):
                table = lookup.args[1]
                if isinstance(lookup.result, Var) and classes_in(table) <= NUMBERS:
                    row = [table[head + shift - 1] if 0 < head + shift <= len(table) else 0 for head in heads]
                    for rule in uses.rules[lookup.result]:
                        if rule.name in LINEAR_TESTS and lookup.result in rule.args[1]:
                            sums[rule][number] = lookup.result, row
        for rule, rows in sums.items():
            if len({term for term, _ in rows.values()}) == len(rows) > len(heads) // 2:
                factors = dict(zip(rule.args[1], rule.args[0]))
                matrix = Shared()
                for number in range(len(heads)):
                    term, row = rows.get(number, (None, [0] * len(heads)))
                    factor = factors.pop(term, 0)
                    matrix += [factor * entry for entry in row]
                for here, there in pairwise([*self._order, 1]):
                    cell = self._define(Var(UNBOUNDED), "linear", [len(heads), 1], [here, there], -len(heads))
                    factors[self._define_cell(Var(UNBOUNDED), matrix, cell)] = 1
                rule.args = list(factors.values()), list(factors), rule.args[2]

    def carry(self, quantity: Quantity) -> Iterator[Rule]:
        """Define a quantity place by place, in the direction that defines more of it. Gives the rules now implied."""
        legs, values, links = self._legs, quantity.values, quantity.links
        may_follow = [{x - self._first for x in domain_of(self._xs[leg.tail])} - {leg.head} for leg in legs]
        unlinked = set().union(*(heads for leg, heads in zip(legs, may_follow) if leg.tail not in links))
        ahead = self._derivable(values, [leg.head for leg in legs if leg.head not in unlinked])
        behind = self._derivable(values, [leg.tail for leg in legs if leg.tail in links and not quantity.sign])
        forwards = len(ahead) >= len(behind)
        derived = ahead if forwards else behind
        if derived:
            self._chain(quantity, derived, forwards)
        for leg, heads in zip(legs, may_follow):
            implied = (
                all(other.head in derived for other in legs if other.head in heads) if forwards else leg.tail in derived
            )
            if implied and leg.tail in links:
                yield from links[leg.tail].rules

    def _derivable(self, values: list[Operand], nodes: list[int]) -> set[int]:
        """Those with a variable of their own, but for a node that the chain must start from."""
        start = self._legs[0]
        own = [node for node in nodes if isinstance(values[node], Var) and values.count(values[node]) == 1]
        return {
            node
            for node in own
            if values[node] not in self._network.definitions and not node == start.head == start.tail
        }

    def _chain(self, quantity: Quantity, derived: set[int], forwards: bool) -> None:
        legs, values, order = self._legs, quantity.values, self._order
        receivers, givers = zip(*(leg if forwards else leg[::-1] for leg in legs))
        passes = [leg.head == leg.tail and leg.head in derived for leg in legs]
        domains = [values[node].domain for node in derived]
        hull = range(min(domain[0] for domain in domains), max(domain[-1] for domain in domains) + 1)
        idle = max(hull[0], min(0, hull[-1]))  # where any value will do, this one widens no bounds
        own = [idle if through else values[giver] for giver, through in zip(givers, passes)]
        choices: list[Operand] = [1 + through for through in passes]
        steps = [self._step(quantity.links.get(leg.tail)) for leg in legs]
        floors = [quantity.floor(node) if node in derived else idle for node in receivers] if quantity.sign else []
        carried: list[Operand] = [Var(hull if len(derived) == len(legs) else UNBOUNDED) for _ in legs]
        for at, variable in enumerate(carried):
            source = (at - 1 if forwards else at + 1) % len(legs)
            amount = self._of_leg(own, order[source])
            if source and any(passes):
                choice = self._of_leg(choices, order[source])
                amount = self._define_cell(Var(UNBOUNDED), [amount, carried[source]], choice)
            total = Var(UNBOUNDED) if floors else variable
            step = self._of_leg(steps, order[source if forwards else at])
            self._define(total, "linear", [1, 1 if forwards else -1], [amount, step], 0)
            if floors:
                extreme = "greatest" if quantity.sign > 0 else "least"
                self._define(variable, extreme, [total, self._of_leg(floors, order[at])])
        for node, place in zip(receivers, self._places):
            if node in derived:
                self._define_cell(values[node], carried, place)

    def _step(self, link: Link | None) -> Operand:
        if link is None or not link.terms:
            return link.constant if link else 0
        return self._define(Var(UNBOUNDED), "linear", link.factors, link.terms, link.constant)
