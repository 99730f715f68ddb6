"""Defines a carried quantity by a recurrence over each leg's predecessor, as a `let` that reads its own cells would."""

from dataclasses import replace

import numpy as np

from esol.dag import arithmetic
from esol.dag.columns import Linear, Lists, Runs, join
from esol.dag.operators import Op
from esol.dag.ragged import Array, filled, peak, starts, tally, zeros
from esol.presolve.directions import FALL, RISE, harmful_moves
from esol.presolve.draft import Draft
from esol.presolve.passes.definitions import definable, define
from esol.presolve.tours.circuits import Circuit
from esol.presolve.tours.links import Quantity

_MOST_EXTRAS = 250_000  # options, where steps are not data: they grow with the square of the legs
_LARGEST = 2**40  # with longer steps, a whole tour's sum might overflow


def look_up(draft: Draft, index: Linear, rows: Array) -> Linear:
    """For each row of a table, the entry at its index."""
    ids = np.flatnonzero((rows != rows[:, :1]).any(axis=1))
    if not len(ids):
        return Linear(rows[:, 0])
    lists = Lists(Runs(filled(len(ids), rows.shape[1]), Linear(rows[ids].ravel())))
    return Linear(rows[:, 0]).put(ids, arithmetic.select(draft, index.take(ids), lists))


def _by_source(table: Array, matters: Array | None = None) -> Array:
    """Each column, as a row. An arc that does not matter, such as a loop, gets the entry of one that does."""
    matters = ~np.eye(len(table), dtype=bool) if matters is None else matters
    result: Array = np.where(matters, table, table[matters.argmax(axis=0), np.arange(len(table))]).T
    return result


class Carrier:
    """Tables are by legs: [j, k] is about the arc from leg j to leg k.

    An equation may be carried `backwards`, from each leg's successor. The circuit is then seen in reverse.
    """

    def __init__(self, draft: Draft, circuit: Circuit, quantity: Quantity, backwards: bool = False) -> None:
        self._draft, self._circuit, self._quantity = draft, circuit, quantity
        size, links = len(circuit.heads), quantity.links
        self._step, self._linked = np.zeros((size, size), np.int64), np.zeros((size, size), bool)
        self._passes = np.zeros(size, bool)
        for leg, link in links.items():
            self._step[leg], self._linked[leg], self._passes[leg] = link.step, link.applies, link.passes
        self.backwards = backwards
        if backwards:
            self._step, self._linked, self._passes = -self._step.T, self._linked.T, np.ones(size, bool)
            circuit = self._circuit = replace(
                circuit, heads=circuit.tails, tails=circuit.heads, allowed=circuit.allowed.T
            )
        self._linked &= (self._linked & circuit.allowed).any(axis=0) & ~np.eye(size, dtype=bool)
        self._heads, self._tails = quantity.values.take(circuit.heads), quantity.values.take(circuit.tails)
        self._extras = np.array([term for link in links.values() for term, _ in link.extras], np.int32)

    @property
    def breaks(self) -> Array:
        """The legs at which the quantity starts afresh."""
        breaks: Array = ~self._passes | ~self._linked.any(axis=0) | (self._circuit.heads != self._circuit.tails)
        breaks |= self._tails.coef == 0
        return breaks

    def reach(self, anchor: int) -> int:
        """How many leaves it would define."""
        return int(self._derivable(anchor).sum())

    def carry(self, previous: Linear, anchor: int) -> None:
        """`previous` is the leg before each. The links give way to definitions, or to one root at each other leg."""
        draft, links, is_derived = self._draft, self._quantity.links.values(), self._derivable(anchor)
        is_long = max(peak(self._step.ravel()), *map(peak, draft.bounds(self._quantity.values))) > _LARGEST
        if 2 * len(links) < len(previous) or not is_derived.any() or is_long or not self._may_add_extras(is_derived):
            return
        roots = np.array([root for link in links for root in link.roots])
        weight = filled(len(previous), int(draft.weight[roots].max()))
        if not draft.weight[roots].all():  # another quantity has taken them
            return
        floors = None if self._quantity.is_equation else self._floors(is_derived)
        draft.weight[roots] = 0
        arrival = self._arrivals(previous, is_derived, floors)
        rows = np.flatnonzero(~is_derived & self._linked.any(axis=0))
        if len(rows):
            gap = draft.subtract(arrival.take(rows), self._heads.take(rows), Op.ABS if floors is None else Op.HINGE)
            applies = look_up(draft, previous, _by_source(self._linked)).take(rows)
            draft.require(arithmetic.product(draft, applies, gap), weight[rows])
        rows = np.flatnonzero(is_derived)
        heads = self._heads.take(rows)
        defined = define(
            draft, heads.term, arrival.take(rows).affine(heads.coef, -heads.offset * heads.coef), weight[rows]
        )
        assert defined.all()

    def _derivable(self, anchor: int) -> Array:
        """The legs whose first node has a leaf of its own, which the link settles from any leg before it."""
        terms, heads, values = self._draft.terms, self._heads, self._quantity.values
        is_own = np.bincount(values.term[values.coef != 0], minlength=terms.size)[heads.term] == 1
        result: Array = is_own & (np.abs(heads.coef) == 1) & definable(self._draft)[heads.term]
        result &= terms.op[heads.term] == Op.SCALAR
        if self._quantity.is_equation:
            result &= (self._linked | ~self._circuit.allowed).all(axis=0)
        else:
            result &= terms.param[heads.term] == 0
        result[anchor] &= self.breaks[anchor]
        return result

    def _may_add_extras(self, is_derived: Array) -> bool:
        """What is added on the way must not depend on what is being defined."""
        terms, is_passed = self._draft.terms, self._passes & ~self._is_read(is_derived)
        others = np.append(self._extras, self._tails.term[is_passed & (self._tails.coef != 0)])
        if len(others) and (
            len(is_derived) ** 2 > _MOST_EXTRAS or peak(terms.high[others] - terms.low[others]) > _LARGEST
        ):
            return False
        return not np.isin(terms.under(others), self._heads.term[is_derived]).any()

    def _is_read(self, is_derived: Array) -> Array:
        is_read: Array = self._passes & is_derived & (self._circuit.heads == self._circuit.tails)
        return is_read

    def _floors(self, is_derived: Array) -> Linear:
        """What a value must reach whatever arrives: its lower bound or, if more may gain, a new leaf to wait for."""
        draft, heads = self._draft, self._heads
        places = [place for link in self._quantity.links.values() for place in link.places]
        harm = harmful_moves(draft, np.append(places, self._places_of_precedences(is_derived)).astype(np.int64))
        waits = np.flatnonzero(is_derived & (harm[heads.term] & np.where(heads.coef > 0, FALL, RISE) > 0))
        floors, leaves = Linear(draft.bounds(heads)[0]), heads.term[waits]
        if not len(waits):
            return floors
        added = draft.terms.add_leaves(Op.SCALAR, draft.terms.low[leaves], draft.terms.high[leaves])
        draft.findings.proxies.append((added, leaves))
        return floors.put(waits, Linear(heads.offset[waits], added, heads.coef[waits]))

    def _places_of_precedences(self, is_derived: Array) -> Array:
        """A root `v[a] + gap <= v[b]` that just puts a before b gains nothing by a wait at b. This gives b's places."""
        terms, heads, size = self._draft.terms, self._heads, len(is_derived)
        is_inner = ~self.breaks & is_derived
        arcs = self._circuit.allowed & is_inner
        if len(self._extras) or is_inner.sum() < size - 1 or (arcs & (~self._linked | (self._step < 0))).any():
            return zeros(0)
        steps = np.where(arcs & is_inner[:, None], self._step, _LARGEST)
        shortest = np.minimum(steps, steps.min(axis=1)[:, None] + steps.min(axis=0))  # no path is shorter
        leg_of = filled(terms.size, -1)
        leg_of[heads.term[is_inner]] = np.flatnonzero(is_inner)
        roots = self._draft.roots(Op.HINGE)
        roots = roots[(terms.count[roots] == 2) & ~np.isin(roots, terms.inputs_of(self._draft.live()).child)]
        found = []
        for side in (0, 1):
            early, late = terms.first[roots] + side, terms.first[roots] + 1 - side
            a, b = leg_of[terms.child[early]], leg_of[terms.child[late]]
            gap = terms.param[roots] - heads.offset[a] + heads.offset[b]
            is_pair = (a >= 0) & (b >= 0) & (terms.coef[early] == heads.coef[a]) & (terms.coef[late] == -heads.coef[b])
            found.append(late[is_pair & (gap <= shortest[a, b]) & (-gap < shortest[b, a])])
        return np.concatenate(found)

    def _arrivals(self, previous: Linear, is_derived: Array, floors: Linear | None) -> Linear:
        """At each leg, what the link from the leg before gives; at a derived one, no less than its floor."""
        draft, size = self._draft, len(previous)
        is_read = self._is_read(is_derived)
        added, reads = self._added(previous, is_read), _by_source(self._linked & is_read[:, None])
        linked = look_up(draft, previous, _by_source(self._linked))

        def body(read: Linear) -> Linear:
            total = draft.add([read, added])
            if floors is None:
                return total
            rows = np.flatnonzero(is_derived)
            own = floors.take(rows)
            reached = arithmetic.switch(draft, linked.take(rows), total.take(rows), own).affine(-1)
            return total.put(rows, draft.smallest([reached, own.affine(-1)]).affine(-1))

        if not reads.any():
            return body(Linear.of(size, 0))
        lows, highs = draft.bounds(added)
        first_low, first_high = draft.bounds(body(Linear.of(size, 0)))
        low = filled(size, first_low.min() + np.minimum(lows, 0).sum())
        high = filled(size, first_high.max() + np.maximum(highs, 0).sum() + 1)  # it stands for "undefined"
        rows, is_reading = np.flatnonzero(reads.any(axis=1)), look_up(draft, previous, reads)
        target = arithmetic.switch(draft, is_reading, previous, Linear.of(size, -1)).take(rows)
        read = draft.make_each(Op.READ, [target], low[rows], high[rows], draft.terms.size + rows)
        value = arithmetic.switch(draft, is_reading.take(rows), read, Linear.of(len(rows), 0))
        counts = tally(rows, size)
        places = np.insert(size + np.arange(len(rows)), starts(counts), np.arange(size))
        inputs = join([body(Linear.of(size, 0).put(rows, value)), read]).take(places)
        cells = draft.make(Op.CELL, counts + 1, inputs, low, high, draft.terms.size + np.arange(size))
        whole = draft.make(Op.RECURRENCE, filled(1, size), cells, zeros(1), filled(1, 1))
        return draft.make_each(Op.SOLVED, [cells, whole.take(zeros(size))], low, high)

    def _added(self, previous: Linear, is_read: Array) -> Linear:
        """At each leg, all of the link from the leg before but the cell that is read."""
        draft, size, is_passed = self._draft, len(previous), self._passes & ~is_read
        counts, parts, links = zeros(size), [], self._quantity.links
        for leg in range(size):
            extras = links[leg].extras if leg in links else []
            own = [(self._tails.term[leg], self._tails.coef[leg])] if is_passed[leg] and self._tails.coef[leg] else []
            counts[leg] = len(extras) + len(own)
            parts += extras + own
        steps = self._step + (is_passed * self._tails.offset)[:, None]
        added = look_up(draft, previous, _by_source(steps, self._linked))
        if not parts:
            return added
        term, coef = np.array(parts).T
        sums = draft.total(counts, Linear(zeros(len(parts)), term.astype(np.int32), coef))
        return draft.add([added, arithmetic.select(draft, previous, Lists(Runs(filled(1, size), sums), zeros(size)))])
