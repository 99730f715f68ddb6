"""States a program as a network. The term t is the variable t + 1.

Parents are stated before their children, so each term is tied to its variable only in the directions that something
relies on (Plaisted and Greenbaum). Once the leaves are fixed, propagation alone shows whether every root holds.
"""

from itertools import pairwise
from typing import Any

import numpy as np
from cython.cimports.esol.kernel.engine.native import (
    ABS,
    AND,
    CELL,
    CLAMP,
    COUNT_EQ,
    DISTINCT,
    ELEMENT,
    HINGE,
    LOOKUP,
    MIN,
    NONZERO,
    ORBIT,
    POSITIVE,
    POWER,
    PRODUCT,
    QUOTIENT,
    READ,
    RECURRENCE,
    REMAINDER,
    SOLVED,
    SQUARE,
    SUM,
    ZERO,
    clamp,
    quotient,
)
from cython.cimports.esol.kernel.propagation.channels import link_lookup, link_sum
from cython.cimports.esol.kernel.propagation.network import Network
from cython.cimports.esol.kernel.propagation.records import (
    DIFFERENT,
    NO_LESS,
    NO_MORE,
    ZERO_ONLY_IF_ZERO,
    always,
    at_least,
    at_most,
    negation,
    scaled,
    view_of,
)
from cython.cimports.esol.kernel.propagation.tours import state_tour

from esol.kernel.propagation.domains import LONGEST_LIST, index_values, least_counts, loose_all_differents, pure_indices


class Encoder:
    """Raises `Unsuitable` if the network would have more than `room` entries, or `stop[0]` is set."""

    def __init__(self, graph: Any, plan: Any, room: int, stop: Any) -> None:
        self.graph, self.structure, self.network = graph, plan.structure, Network(plan.program.terms.tables, room, stop)
        for term in range(self.graph.size):
            is_root = self.graph.weight[term] > 0
            self.network.add_variable(0 if is_root else self.graph.low[term], 0 if is_root else self.graph.high[term])
            if is_root:
                self.network.promise[term + 1] = ZERO_ONLY_IF_ZERO if self.graph.low[term] >= 0 else NO_LESS | NO_MORE
        self.network.promise[self.graph.cost + 1] |= NO_LESS
        self._state_what_is_known(plan)
        for term in range(self.graph.size - 1, self.graph.leaves - 1, -1):
            self._term(term)
        self._state_what_moves_keep()
        self.network.finish()

    def _state_what_is_known(self, plan: Any) -> None:
        network, terms, sequences = self.network, plan.program.terms, plan.sequences
        for sequence in range(len(sequences)):
            state_tour(network, sequences.size[sequence] + 1, sequences.next[sequence], sequences.previous[sequence])
        for counter, least in zip(*least_counts(plan.program)):
            network.bound[2 * counter + 2] = max(
                network.bound[2 * counter + 2], min(least, -network.bound[2 * counter + 3])
            )
            network.promise[counter + 1] |= NO_LESS | NO_MORE
        for histogram, least, roots in loose_all_differents(plan.program):
            first = network.option_count
            for k in range(self.graph.count[histogram]):
                network.add_option(always(), self.input(histogram, k))
            network.add_rule(DIFFERENT, 0, first, least)
            np.asarray(network.promise)[roots + 1] = 0
        for listed, values in index_values(plan.program, plan.structure).items():
            own = self.own(listed)
            network.restrict(
                listed + 1, values[(network.lowest(own) <= values) & (values <= network.highest(own))].tolist()
            )
        for index in pure_indices(plan.program).tolist():
            if 2 < len(network.listed.get(index + 1, ())) < LONGEST_LIST:
                link_sum(network, self.graph, self.structure, index, True)
        self.recurrence_of = np.zeros(terms.size, np.int32)  # of each READ
        for recurrence in np.flatnonzero(terms.op == RECURRENCE):
            cells = terms.inputs_of(np.array([recurrence])).child
            reads = terms.inputs_of(cells).child
            np.asarray(self.recurrence_of)[reads[terms.op[reads] == READ]] = recurrence
            np.asarray(network.promise)[cells + 1] |= NO_LESS | NO_MORE  # they come before the reads that rely on them

    def _state_what_moves_keep(self) -> None:
        structure = self.structure
        flags = (2 * structure.group_bits + 2).tolist()
        for (start, end), size in zip(pairwise(structure.group_start.tolist()), structure.cardinality.tolist()):
            self.network.add_count(flags[start:end], size, size)
        spans = zip(pairwise(structure.permutation_start), pairwise(structure.slot_start))
        for (start, end), (first, last) in spans:
            members, slots = structure.permutation_members[start:end].tolist(), structure.slots[first:last]
            for rank in range(self.graph.last_rank(members[0]) + 1):
                value, flags = self.graph.value_at(members[0], rank), []
                for member in members:
                    flags.append(self.network.equals(self.own(member), value))
                room = np.searchsorted(slots, value, "right") - np.searchsorted(slots, value)
                self.network.add_count(flags, room - (len(slots) - len(members)), room)

    def _term(self, term: int) -> int:
        network, promise, op = self.network, self.network.promise[term + 1], self.graph.op[term]
        if not promise or term + 1 in network.untied or (op == LOOKUP and self._is_stated_by_flags(term)):
            return 0
        if promise & NO_LESS and not self.graph.low[term] and network.highest(self.own(term)) <= 1:
            promise = promise & NO_MORE | ZERO_ONLY_IF_ZERO
        if promise & ZERO_ONLY_IF_ZERO:
            is_crisp = promise == ZERO_ONLY_IF_ZERO or network.highest(self.own(term)) <= 1
            if not is_crisp or not self._zero_only_if_zero(term):
                promise |= NO_LESS
            elif promise == ZERO_ONLY_IF_ZERO:  # so its variable need only tell 0 from the rest
                network.bound[2 * term + 3] = max(network.bound[2 * term + 3], -1)
                return 0
        if self._is_function(term):
            return self._function(term)
        for sign in range(-1, 2, 2):
            if promise & (NO_LESS if sign > 0 else NO_MORE):
                self._bound(term, sign)
        if op in (SUM, CLAMP) and term + 1 in network.equalities:
            link_sum(network, self.graph, self.structure, term, False)
        return 0

    def _is_stated_by_flags(self, lookup: int) -> bool:
        """If its values are listed, and are labels or all the same, it needs no bounds of its own."""
        network = self.network
        if lookup + 1 not in network.listed or not self._is_selection(lookup):
            return False
        if len(network.listed[lookup + 1]) > 1 and lookup + 1 not in network.equalities:
            return False
        link_lookup(network, self.graph, lookup, self.input(lookup, 0))
        return True

    def _sum_at_most(self, term: int, sign: int, guard: Any, limit: Any) -> int:
        """Where the guard holds, `sign` times the term's sum is at most the limit."""
        start = self.network.views_staged
        for k in range(self.graph.count[term]):
            self.network.stage_view(scaled(self.input(term, k), sign))
        self.network.stage_view(scaled(limit, -1))
        return self.network.add_linear(start, guard, -sign * self.graph.param[term])

    def _total(self, term: int) -> Any:
        """A view that equals the term's sum."""
        if self.graph.count[term] == 1:
            view = self.input(term, 0)
            view.offset += self.graph.param[term]
            return view
        low = high = self.graph.param[term]
        for k in range(self.graph.count[term]):
            low += self.network.lowest(self.input(term, k))
            high += self.network.highest(self.input(term, k))
        view = view_of(self.network.add_variable(low, high), 1, 0)
        for sign in range(-1, 2, 2):
            self._sum_at_most(term, sign, always(), scaled(view, sign))
        return view

    def _no_more(self, guard: Any, smaller: Any, larger: Any) -> int:
        start = self.network.views_staged
        self.network.stage_view(smaller)
        self.network.stage_view(scaled(larger, -1))
        return self.network.add_linear(start, guard, 0)

    def _either(self, result: Any, one: Any, other: Any) -> int:
        """The result, a plain side, is no less than the lesser of two views."""
        first = self.network.option_count
        self.network.add_option(always(), one)
        self.network.add_option(always(), other)
        return self.network.add_rule(MIN, result.side, first, 0)

    def _is_zero(self, term: int, guard: Any) -> int:
        if self.graph.count[term] == 1 and self.graph.op[term] != ABS:
            flag = self.network.equals(self._total(term), 0)
            return self.network.add_implication(guard, self.network.raised(flag), negation(always()))
        self._sum_at_most(term, 1, guard, view_of(0, 0, 0))
        return self._sum_at_most(term, -1, guard, view_of(0, 0, 0))

    def _is_not_zero(self, term: int, guard: Any) -> int:
        total = self._total(term)
        if self.graph.count[term] == 1:
            flag = self.network.equals(total, 0)
            return self.network.add_implication(guard, self.network.raised(flag ^ 1), negation(always()))
        return self.network.add_implication(guard, at_most(total, -1), at_least(total, 1))

    def _zero_only_if_zero(self, term: int) -> bool:
        """Tells whether the operator has a way to say just this. The term is never negative."""
        network, op, is_zero = self.network, self.graph.op[term], at_most(self.own(term), 0)
        if op in (SUM, HINGE, POSITIVE, CLAMP):
            self._sum_at_most(term, 1, is_zero, view_of(0, 0, 0))
        elif op in (ABS, NONZERO, SQUARE):
            self._is_zero(term, is_zero)
        elif op == ZERO:
            self._is_not_zero(term, is_zero)
        elif op in (MIN, AND) or (op == PRODUCT and network.lowest(self.input(term, 0)) >= 0):
            start = network.literals_staged
            network.stage(negation(is_zero))
            for k in range(self.graph.count[term]):
                network.stage(at_most(self.input(term, k), 0))
            network.add_clause(start)
        elif self._is_selection(term):
            index, last = self._index(term), self._last_option(term)
            for position in self._positions(index, last):
                option = self._option(term, position)
                if network.highest(option) > 0:
                    network.add_implication(is_zero, negation(self._picks(index, position, last)), at_most(option, 0))
        else:
            return False
        return True

    def _bound(self, term: int, sign: int) -> int:
        """`sign` times the variable is no less than `sign` times the term."""
        network, op, own = self.network, self.graph.op[term], self.own(term)
        is_true = at_least(own, 1)
        # A CLAMP comes with roots that keep its sum within its bounds, so in a solution it is a plain sum.
        if op in (SUM, CLAMP) or (op == HINGE and sign > 0):
            self._sum_at_most(term, sign, always(), scaled(own, sign))
        elif op == POSITIVE and sign > 0:
            self._sum_at_most(term, 1, negation(is_true), view_of(0, 0, 0))
        elif op == POSITIVE or (op == HINGE and self.graph.high[term] <= 1):
            self._sum_at_most(term, -1, is_true, view_of(0, 0, -1))
        elif op == HINGE:
            self._either(scaled(own, -1), scaled(self._total(term), -1), view_of(0, 0, 0))
        elif op == ABS and sign > 0:
            self._sum_at_most(term, 1, always(), own)
            self._sum_at_most(term, -1, always(), own)
        elif op == ABS:
            total = self._total(term)
            self._either(scaled(own, -1), total, scaled(total, -1))
        elif op in (ZERO, NONZERO):
            guard = is_true if sign < 0 else negation(is_true)
            if (op == ZERO) == (sign < 0):
                self._is_zero(term, guard)
            else:
                self._is_not_zero(term, guard)
        elif (op in (MIN, AND)) and sign < 0:
            for k in range(self.graph.count[term]):
                self._no_more(always(), own, self.input(term, k))
        elif op in (MIN, AND):
            first = network.option_count
            for k in range(self.graph.count[term]):
                network.add_option(always(), self.input(term, k))
            network.add_rule(MIN, own.side, first, 0)
        elif op == COUNT_EQ:
            start, histogram = network.views_staged, self.graph.child[self.graph.first[term]]
            for k in range(self.graph.count[histogram]):
                flag = network.equals(self.input(histogram, k), self.graph.param[term])
                network.stage_view(scaled(network.flag_view(flag), sign))
            network.stage_view(scaled(own, -sign))
            network.add_linear(start, always(), 0)
        elif op in (SOLVED, CELL):  # of a tour, and so never undefined
            self._no_more(always(), scaled(self.input(term, 0), sign), scaled(own, sign))
        elif op == PRODUCT:
            self._switch(term, sign)
        elif op == DISTINCT:
            self._distinct(term, sign)
        else:
            self._selection(term, sign)
        return 0

    def _is_selection(self, term: int) -> bool:
        if self.graph.op[term] != LOOKUP:
            return self.graph.op[term] in (ELEMENT, READ)
        index = self.input(term, 0)
        if index.side >> 1 in self.network.listed:
            return len(self.network.listed[index.side >> 1]) < LONGEST_LIST
        reach = min(self.network.highest(index) - self.network.lowest(index), self._last_option(term))
        return reach < LONGEST_LIST

    def _index(self, term: int) -> Any:
        """The first option of a READ is that it reads nothing."""
        index = self.input(term, 0)
        index.offset += self.graph.op[term] == READ
        return index

    def _positions(self, index: Any, last: int) -> Any:
        """Of the options that it may pick."""
        if index.side >> 1 in self.network.listed:
            return sorted({min(max(value, 0), last) for value in self.network.values_of(index)})
        return range(clamp(self.network.lowest(index), 0, last), clamp(self.network.highest(index), 0, last) + 1)

    def _last_option(self, term: int) -> int:
        if self.graph.op[term] == READ:
            return self.graph.count[self.recurrence_of[term]]
        if self.graph.op[term] == ELEMENT:
            return self.graph.count[term] - 2
        return self.graph.tables[self.graph.param[term] - 1] - 1

    def _option(self, term: int, position: int) -> Any:
        if self.graph.op[term] == READ:
            return (
                self.input(self.recurrence_of[term], position - 1) if position else view_of(0, 0, self.graph.high[term])
            )
        if self.graph.op[term] == ELEMENT:
            return self.input(term, position + 1)
        return view_of(0, 0, self.graph.tables[self.graph.param[term] + position])

    def _picks(self, index: Any, position: int, last: int) -> Any:
        """An index past either end picks the option at that end."""
        if not last:
            return always()
        if not position and self.network.lowest(index) < 0:
            return at_most(index, 0)
        if position == last and self.network.highest(index) > last:
            return at_least(index, last)
        return self.network.raised(self.network.equals(index, position))

    def _selection(self, term: int, sign: int) -> int:
        network, index, last = self.network, self._index(term), self._last_option(term)
        first, result = network.option_count, scaled(self.own(term), sign)
        for position in self._positions(index, last):
            picked, option = self._picks(index, position, last), scaled(self._option(term, position), sign)
            self._no_more(picked, option, result)
            network.add_option(picked, option)
        if first == network.option_count:  # its index has no value left
            return network.add_clause(network.literals_staged)
        return network.add_rule(MIN, result.side, first, 0)

    def _switch(self, term: int, sign: int) -> int:
        """A product of which one factor has two values."""
        network, at = self.network, self.network.width(self.input(term, 0).side) > 1
        factor, other = self.input(term, at), self.input(term, 1 - at)
        first, result = network.option_count, scaled(self.own(term), sign)
        for is_high in range(2):
            value = network.highest(factor) if is_high else network.lowest(factor)
            picked = at_least(factor, value) if is_high else at_most(factor, value)
            self._no_more(picked, scaled(other, sign * value), result)
            network.add_option(picked, scaled(other, sign * value))
        return network.add_rule(MIN, result.side, first, 0)

    def _distinct(self, term: int, sign: int) -> int:
        """It counts the inputs that differ from all before them."""
        network, start = self.network, self.network.views_staged
        for k in range(self.graph.count[term]):
            is_new, repeats = network.add_variable(0, 1), network.literals_staged
            network.stage_view(scaled(network.flag_view(is_new), sign))
            network.stage(network.raised(is_new))
            for earlier in range(k):
                ours, theirs = self.input(term, k), scaled(self.input(term, earlier), -1)
                low = network.lowest(ours) + network.lowest(theirs)
                gap = view_of(network.add_variable(low, network.highest(ours) + network.highest(theirs)), 1, 0)
                for way in range(-1, 2, 2):
                    summands = network.views_staged
                    network.stage_view(scaled(ours, way))
                    network.stage_view(scaled(theirs, way))
                    network.stage_view(scaled(gap, -way))
                    network.add_linear(summands, always(), 0)
                is_same = network.equals(gap, 0)
                network.add_implication(network.raised(is_new), network.raised(is_same ^ 1), negation(always()))
                network.stage(network.raised(is_same))
            network.add_clause(repeats)
        network.stage_view(scaled(self.own(term), -sign))
        return network.add_linear(start, always(), 0)

    def _is_function(self, term: int) -> bool:
        """Whether it is stated in both directions at once."""
        op = self.graph.op[term]
        if op == PRODUCT:
            return min(self.network.width(self.input(term, 0).side), self.network.width(self.input(term, 1).side)) > 1
        if op == LOOKUP:
            return not self._is_selection(term)
        return op in (SQUARE, POWER, QUOTIENT, REMAINDER, ORBIT)

    def _function(self, term: int) -> int:
        network, op, own, first = self.network, self.graph.op[term], self.own(term), self.network.option_count
        if op == SQUARE:
            total = self._total(term)
            size = view_of(network.add_variable(0, max(network.highest(total), -network.lowest(total))), 1, 0)
            self._no_more(always(), total, size)
            self._no_more(always(), scaled(total, -1), size)
            self._either(scaled(size, -1), total, scaled(total, -1))
            network.add_option(always(), size)
            return network.add_rule(POWER, own.side, network.option_count - 1, 2)
        if (op in (QUOTIENT, REMAINDER)) and not self.input(term, 1).coef and self.input(term, 1).offset > 0:
            dividend, divisor = self.input(term, 0), self.input(term, 1).offset
            low, high = quotient(network.lowest(dividend), divisor), quotient(network.highest(dividend), divisor)
            times = own if op == QUOTIENT else view_of(network.add_variable(low, high), 1, 0)
            rest = own if op == REMAINDER else view_of(network.add_variable(0, divisor - 1), 1, 0)
            for sign in range(-1, 2, 2):
                start = network.views_staged
                network.stage_view(scaled(times, sign * divisor))
                network.stage_view(scaled(rest, sign))
                network.stage_view(scaled(dividend, -sign))
                network.add_linear(start, always(), 0)
            self._no_more(always(), view_of(0, 0, 0), rest)
            return self._no_more(always(), rest, view_of(0, 0, divisor - 1))
        for k in range(self.graph.count[term]):
            network.add_option(always(), self.input(term, k))
        return network.add_rule(op, own.side, first, self.graph.param[term])
