"""Finds what is carried along a circuit: `v[next[i]] = v[i] + step`, or the same with `>=` or `<=`."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from esol.dag.columns import Linear
from esol.dag.operators import SHAPES, Op
from esol.dag.ordering import group_by
from esol.dag.ragged import Array, spread, zeros
from esol.dag.terms import Terms
from esol.presolve.draft import Draft
from esol.presolve.tours.circuits import Circuit

_DEEPEST_STEP = 6  # terms between a step and the successor that it depends on


class Link(NamedTuple):
    """From one leg to the next: the value there is the value here, if it `passes`, plus the step and the extras."""

    step: Array  # for each leg that may follow
    applies: Array  # likewise
    passes: bool
    extras: list[tuple[int, int]]  # other terms, with their factors
    roots: list[int]  # that say this, or less
    places: list[int]  # among the roots' inputs, of all that is not an extra


@dataclass(eq=False, repr=False)
class Quantity:
    """Its values are negated where need be, so that an inequality is a `>=`."""

    values: Linear  # for each node
    is_equation: bool
    links: dict[int, Link] = field(default_factory=dict)  # by the leg that they leave


def tabulate(terms: Terms, at: int, leaf: int, values: Array, depth: int = _DEEPEST_STEP) -> Array | None:
    """The input at a place, for each of a leaf's values; or None if it depends on more than the leaf."""
    term, coef, offset = int(terms.child[at]), terms.coef[at], terms.offset[at]
    if term == leaf or not coef:
        own: Array = values * coef + offset
        return own
    op, param = Op(terms.op[term]), terms.param[term]
    if not depth or not (op in SHAPES or op in (Op.CLAMP, Op.LOOKUP)):
        return None
    total = zeros(len(values))
    for place in range(terms.first[term], terms.first[term] + terms.count[term]):
        if (part := tabulate(terms, place, leaf, values, depth - 1)) is None:
            return None
        total += part
    if op == Op.LOOKUP:
        total = terms.table(param).take(total, mode="clip")
    else:
        total = (
            np.clip(total + param, terms.low[term], terms.high[term]) if op == Op.CLAMP else SHAPES[op](total + param)
        )
    table: Array = total * coef + offset
    return table


class _Uses:
    def __init__(self, draft: Draft) -> None:
        self.live = draft.live()
        counts = draft.terms.count[self.live]
        places = spread(draft.terms.first[self.live], counts)
        order, self._start = group_by(draft.terms.child[places], draft.terms.size)
        self._parents, self._places = self.live.repeat(counts)[order], places[order]

    def __call__(self, term: int) -> list[tuple[int, int]]:
        """Each parent, and the place among its inputs."""
        span = slice(self._start[term], self._start[term + 1])
        return list(zip(self._parents[span].tolist(), self._places[span].tolist()))


def find_quantities(draft: Draft, circuit: Circuit) -> list[Quantity]:
    terms, uses, size = draft.terms, _Uses(draft), len(circuit.successors)
    leg_of = dict(zip(circuit.leaves.tolist(), range(len(circuit.tails))))
    found: dict[tuple[bytes, int], Quantity] = {}
    reader = _Reader(draft, circuit, uses)
    for element in uses.live[(terms.op[uses.live] == Op.ELEMENT) & (terms.count[uses.live] == size + 1)].tolist():
        at = terms.first[element]
        leg = leg_of.get(terms.child[at])
        if leg is None:
            continue
        index, span = circuit.successors.take(circuit.tails[leg : leg + 1]), slice(at + 1, at + 1 + size)
        if (terms.coef[at], terms.offset[at]) != (index.coef[0], index.offset[0]):
            continue
        values = Linear(terms.offset[span], terms.child[span], terms.coef[span])
        low, high = draft.bounds(values)
        values = Linear(
            np.where(low < high, values.offset, low), values.term * (low < high), values.coef * (low < high)
        )
        key = np.stack([values.offset, values.term, values.coef]).tobytes()
        for sign, link in reader.links(element, leg, values):
            quantity = found.setdefault((key, sign), Quantity(values.affine(sign or 1), not sign))
            if leg not in quantity.links or _asks_less(quantity.links[leg], link):
                quantity.links[leg] = link
    for quantity in found.values():
        reader.add_implied_roots(quantity)
    return sorted(found.values(), key=lambda quantity: -sum(1 + link.passes for link in quantity.links.values()))


def _asks_less(old: Link, new: Link) -> bool:
    """A mere bound on the value at the next node gives way to a link from this one."""
    return (new.passes, bool(new.extras), bool(np.ptp(new.step))) > (
        old.passes,
        bool(old.extras),
        bool(np.ptp(old.step)),
    )


class _Reader:
    def __init__(self, draft: Draft, circuit: Circuit, uses: _Uses) -> None:
        self._draft, self._circuit, self._uses = draft, circuit, uses
        self._leaves, self._values = circuit.leaves.tolist(), circuit.values()
        self._bounds: dict[int, list[tuple[int, int]]] = defaultdict(list)  # for each link's root, its siblings

    def links(self, element: int, leg: int, values: Linear) -> Iterator[tuple[int, Link]]:
        """With the sign of each: 0 for `=`, 1 for `>=` and -1 for `<=`."""
        terms, places = self._draft.terms, self._uses(element)
        for parent, at in list(places):  # a variable that the element defines equals it in any solution
            if terms.op[parent] == Op.CLAMP and (terms.count[parent], terms.coef[at], terms.param[parent]) == (1, 1, 0):
                places += self._uses(parent)
        for test, at in places:
            if abs(terms.coef[at]) != 1 or (guarded := self._root_of(test, leg)) is None:
                continue
            sign = -int(terms.coef[at]) if terms.op[test] == Op.HINGE else 0
            link = self._link(test, at, leg, values.affine(sign or 1), sign, *guarded)
            self._bounds[link.roots[0]] = [(parent, place) for parent, place in places if parent != test]
            yield sign, link

    def _root_of(self, test: int, leg: int) -> tuple[int, Array] | None:
        """The root that asks for a comparison, and the following legs for which it does."""
        terms, weight, always = self._draft.terms, self._draft.weight, np.ones(len(self._leaves), bool)
        op, parents = terms.op[test], self._uses(test)
        if op not in (Op.HINGE, Op.ABS, Op.ZERO, Op.NONZERO) or len(parents) + (weight[test] > 0) != 1:
            return None
        if not parents:
            return None if op == Op.ZERO else (test, always)
        root, at = parents[0]
        if not weight[root] or self._uses(root):
            return None
        offset = terms.offset[at] + (terms.param[root] if terms.op[root] == Op.SUM else 0)
        if (terms.coef[at], offset) != ((-1, 1) if op == Op.ZERO else (1, 0)):
            return None
        if terms.op[root] == Op.SUM and terms.count[root] == 1:
            return root, always
        if terms.op[root] not in (Op.MIN, Op.PRODUCT) or terms.count[root] != 2:
            return None
        guard = tabulate(terms, 2 * terms.first[root] + 1 - at, self._leaves[leg], self._values[leg])
        return None if guard is None else (root, guard != 0)

    def _link(self, test: int, at: int, leg: int, values: Linear, sign: int, root: int, applies: Array) -> Link:
        terms, here = self._draft.terms, values.take(self._circuit.tails[leg : leg + 1])
        factor = -int(terms.coef[at]) * (sign or 1)  # that moves the other inputs across
        step = zeros(len(applies)) + factor * (terms.param[test] + terms.offset[at])
        passes, extras, places = False, [], [at]
        for place in range(terms.first[test], terms.first[test] + terms.count[test]):
            child, coef = int(terms.child[place]), factor * int(terms.coef[place])
            if place == at:
                continue
            if (table := tabulate(terms, place, self._leaves[leg], self._values[leg])) is not None:
                step += factor * table
            elif (child, coef) == (here.term[0], here.coef[0]) and not passes:
                passes, step = True, step + factor * terms.offset[place] - here.offset[0]
                places.append(place)
            else:
                extras.append((child, coef))
                step += factor * terms.offset[place]
        if not sign and not here.coef[0]:  # so that it can be read backwards too
            passes, step = True, step - here.offset[0]
        return Link(step, applies, passes, extras, [root], places)

    def add_implied_roots(self, quantity: Quantity) -> None:
        """MiniZinc bounds the value at the next node by what the link allows, which then says nothing more."""
        terms, allowed = self._draft.terms, self._circuit.allowed
        lows, highs = self._draft.bounds(quantity.values)
        for leg, link in quantity.links.items():
            if link.extras or not link.applies[allowed[leg]].all():
                continue
            tail, steps = self._circuit.tails[leg], link.step[allowed[leg]]
            low, high = link.passes * lows[tail] + steps.min(), link.passes * highs[tail] + steps.max()
            way = 1 if quantity.is_equation else -terms.coef[link.places[0]]  # from the element to the quantity
            for root, at in self._bounds[link.roots[0]]:
                if self._draft.weight[root] and terms.op[root] == Op.HINGE and terms.count[root] == 1:
                    coef = way * terms.coef[at]
                    is_bounded = coef < 0 or quantity.is_equation
                    if (
                        is_bounded
                        and terms.param[root] + coef * (low if coef < 0 else high) <= 0
                        and not self._uses(root)
                    ):
                        link.roots.append(root)
                        link.places.append(at)
