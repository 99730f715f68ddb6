"""The few kinds of constraint that are propagated: clauses, guarded inequalities, and rules for the other operators.

A constraint is built on a stack: note its height, stage the parts, and add them. So one can be built inside another.
"""

import time
from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.engine.native import MIN, quotient
from cython.cimports.esol.kernel.propagation.records import (
    NO_LESS,
    NO_MORE,
    ZERO_ONLY_IF_ZERO,
    always,
    at_least,
    at_most,
    literal_of,
    negation,
    scaled,
    view_of,
)
from cython.cimports.libc.math import fabs

from esol.dag.ordering import group_by


def _record(wide: str, narrow: str = "", **nested: Any) -> Any:
    fields = [(name, "i8") for name in wide.split()] + [*nested.items()] + [(name, "i4") for name in narrow.split()]
    return np.dtype(fields, align=True)


LITERAL = _record("bound", "side cursor")
_VIEW = _record("coef offset", "side unused")
SUMMAND = _record("coef span", "side linear")
LINEAR = _record("slack span limit", "first count", guard=LITERAL)
_OPTION = _record("", chosen=LITERAL, value=_VIEW)
RULE = _record("param", "op result first count support spare")
_USE = _record("coef", "constraint")
_PAUSE_BITS = cython.declare(cython.int, 16)  # other threads get a turn every 2^16 entries, some milliseconds
_LARGEST_SUM = 2.0**60  # so that slacks, and the differences of two sums, cannot overflow


class Unsuitable(Exception):
    """The program is too large to propagate, or its numbers are, or the search has ended."""


def records(items: Any, kind: Any) -> Any:
    """A typed buffer as a NumPy array, in the same memory."""
    return np.frombuffer(items, kind)


def doubled(items: Any, kind: Any) -> Any:
    longer = np.zeros(2 * len(items), kind)
    longer[: len(items)] = records(items, kind)
    return longer


class Network:
    """A clause is a header, whose `side` is its length, and then its literals.

    Adding a constraint notes what it needs each variable to `promise`. A *flag* is a side with two values, which is
    raised at the higher; the flag 0 is never raised, and the flag 1 always.
    """

    def __init__(self, tables: Any, room: int, stop: Any) -> None:
        self.stop = stop
        self.tables, self.room, self.equalities, self.listed = tables, room, {}, {}
        self.untied = set()  # the variables that only their flags stand for
        self.bound, self.place = np.zeros(128, np.int64), np.zeros(128, np.int32)
        self.promise = np.zeros(64, np.uint8)
        self.subject, self.tested = np.zeros(64, np.int32), np.zeros(64, np.int64)  # of a variable that `equals` made
        self.literals, self.staged_literals = np.zeros((2, 64), LITERAL)
        self.staged_views, self.summands = np.zeros(64, _VIEW), np.zeros(64, SUMMAND)
        self.linears, self.options, self.rules = np.zeros(64, LINEAR), np.zeros(64, _OPTION), np.zeros(64, RULE)
        self.add_variable(0, 0)

    def spend(self, entries: int) -> int:
        self.room -= entries
        if entries > 0 and self.room >> _PAUSE_BITS != (self.room + entries) >> _PAUSE_BITS:
            time.sleep(0)  # so that the thread that keeps the time can run
        if self.room < 0 or self.stop[0]:
            raise Unsuitable
        return 0

    def add_variable(self, low: int, high: int) -> int:
        """Its first side."""
        self.spend(1)
        if self.variables == self.promise.shape[0]:
            self.bound, self.place = doubled(self.bound, np.int64), doubled(self.place, np.int32)
            self.subject, self.tested = doubled(self.subject, np.int32), doubled(self.tested, np.int64)
            self.promise = doubled(self.promise, np.uint8)
        side = 2 * self.variables
        self.bound[side], self.bound[side + 1] = low, -high
        self.variables += 1
        return side

    def _want(self, literal: Any) -> None:
        if literal.side & 1 and not literal.bound and not self.bound[literal.side ^ 1]:
            self.promise[literal.side >> 1] |= ZERO_ONLY_IF_ZERO
        else:
            self._want_low(literal.side ^ 1)

    def _want_low(self, side: int) -> None:
        self.promise[side >> 1] |= NO_MORE if side & 1 else NO_LESS

    def stage(self, literal: Any) -> int:
        if self.literals_staged == self.staged_literals.shape[0]:
            self.staged_literals = doubled(self.staged_literals, LITERAL)
        self.staged_literals[self.literals_staged] = literal
        self.literals_staged += 1
        return 0

    def add_clause(self, start: int) -> int:
        """No side stands twice in the stored clause."""
        end, header = self.literals_staged, self.literal_count
        self.literals_staged = start
        while header + end - start + 1 > self.literals.shape[0]:
            self.literals = doubled(self.literals, LITERAL)
        last = header
        for at in range(start, end):
            literal = self.staged_literals[at]
            if literal.bound <= self.bound[literal.side]:
                return 0
            known = self.place[literal.side]
            if header < known <= last and self.literals[known].side == literal.side:
                self.literals[known].bound = min(self.literals[known].bound, literal.bound)
            elif literal.bound <= -self.bound[literal.side ^ 1]:
                last += 1
                self.literals[last], self.place[literal.side] = literal, last
        for at in range(header + 1, last + 1):
            self._want(self.literals[at])
        self.literals[header], self.literal_count = literal_of(last - header, 0), last + 1
        return self.spend(last - header)

    def add_implication(self, condition: Any, either: Any, other: Any) -> int:
        start = self.literals_staged
        self.stage(negation(condition))
        self.stage(either)
        self.stage(other)
        return self.add_clause(start)

    def stage_view(self, view: Any) -> int:
        if self.views_staged == self.staged_views.shape[0]:
            self.staged_views = doubled(self.staged_views, _VIEW)
        self.staged_views[self.views_staged] = view
        self.views_staged += 1
        return 0

    def add_linear(self, start: int, guard: Any, limit: int) -> int:
        """Where the guard holds, the staged views add up to at most the limit. Clauses say so if they can."""
        least, most, magnitude, end = 0, 0, fabs(limit), start
        for at in range(start, self.views_staged):
            view = self.staged_views[at]
            magnitude += fabs(view.offset) + view.coef * (fabs(self.bound[view.side]) + self.width(view.side))
            if view.coef and self.width(view.side):
                limit -= view.offset
                view.offset = 0
                least, most = least + self.lowest(view), most + self.highest(view)
                self.staged_views[end] = view
                end += 1
            else:
                limit -= self.lowest(view)
        self.views_staged, excess = start, most - limit
        if magnitude > _LARGEST_SUM:
            raise Unsuitable
        if excess <= 0 or guard.bound > -self.bound[guard.side ^ 1]:
            return 0
        if limit < least:
            return self.add_implication(guard, negation(always()), negation(always()))
        if limit == least or end == start + 1:
            for at in range(start, end):
                view = self.staged_views[at]
                self.add_implication(guard, at_most(view, self.lowest(view) + limit - least), negation(always()))
            return 0
        is_clause = True
        for at in range(start, end):
            is_clause &= self.staged_views[at].coef >= excess
        if not is_clause:
            return self._store_linear(start, end, guard, limit, excess)
        first = self.literals_staged
        self.stage(negation(guard))
        for at in range(start, end):
            self.stage(at_most(self.staged_views[at], self.highest(self.staged_views[at]) - 1))
        return self.add_clause(first)

    def _store_linear(self, start: int, end: int, guard: Any, limit: int, excess: int) -> int:
        """A coefficient above the excess is cut down to it, which turns a big M into the least that will do."""
        divisor = 0
        for at in range(start, end):
            view = cython.address(self.staged_views[at])
            if view.coef > excess:
                limit += (view.coef - excess) * self.bound[view.side ^ 1]
                view.coef = excess
            other = view.coef
            while other and divisor != 1:
                divisor, other = other, divisor % other
        if self.linear_count == self.linears.shape[0]:
            self.linears = doubled(self.linears, LINEAR)
        while self.summand_count + end - start > self.summands.shape[0]:
            self.summands = doubled(self.summands, SUMMAND)
        linear = cython.address(self.linears[self.linear_count])
        linear.guard, linear.first, linear.count = guard, self.summand_count, end - start
        linear.limit = linear.slack = quotient(limit, divisor)
        for at in range(start, end):
            summand = cython.address(self.summands[self.summand_count + at - start])
            summand.side, summand.coef = self.staged_views[at].side, self.staged_views[at].coef // divisor
            summand.span, summand.linear = summand.coef * self.width(summand.side), self.linear_count
            linear.slack -= summand.coef * self.bound[summand.side]
            linear.span = max(linear.span, summand.span)
            self._want_low(summand.side)
        self._want(negation(guard))
        self.linear_count += 1
        self.summand_count += end - start
        return self.spend(2 + end - start)

    def add_count(self, flags: list[int], least: int, most: int) -> int:
        for sign in range(-1, 2, 2):
            start = self.views_staged
            for flag in flags:
                self.stage_view(scaled(self.flag_view(flag), sign))
            self.add_linear(start, always(), most if sign > 0 else -least)
        return 0

    def restrict(self, variable: int, values: list[int]) -> int:
        """It takes only these values, which are in order."""
        self.listed[variable], view, last = (
            dict.fromkeys(values),
            view_of(2 * variable, 1, 0),
            self.bound[2 * variable] - 1,
        )
        for value in [*values, 1 - self.bound[2 * variable + 1]]:
            if value > last + 1:
                self.add_implication(always(), at_most(view, last), at_least(view, value))
            last = value
        return 0

    def values_of(self, view: Any) -> Any:
        """Those that it may take, in any order."""
        low, high = self.lowest(view), self.highest(view)
        if view.side >> 1 not in self.listed:
            return range(low, high + 1, max(view.coef, 1))
        factor, offset = -view.coef if view.side & 1 else view.coef, view.offset
        return [factor * value + offset for value in self.listed[view.side >> 1]]

    def add_option(self, chosen: Any, value: Any) -> int:
        if self.option_count == self.options.shape[0]:
            self.options = doubled(self.options, _OPTION)
        self.options[self.option_count].chosen, self.options[self.option_count].value = chosen, value
        self.option_count += 1
        return self.spend(2)

    def add_rule(self, op: int, result: int, first: int, param: int) -> int:
        """A rule over the options from `first` on."""
        if self.rule_count == self.rules.shape[0]:
            self.rules = doubled(self.rules, RULE)
        rule = cython.address(self.rules[self.rule_count])
        rule.op, rule.result, rule.param, rule.first, rule.count = op, result, param, first, self.option_count - first
        rule.support = rule.spare = first
        self.rule_count += 1
        for at in range(first, self.option_count):
            self._want(self.options[at].chosen)
            self._want_low(self.options[at].value.side)
            if op != MIN:
                self._want_low(self.options[at].value.side ^ 1)
        return 0

    def equals(self, view: Any, value: int) -> int:
        """The flag that is raised just when the view has this value."""
        low, high = self.lowest(view), self.highest(view)
        if low == high or not low <= value <= high or (value - low) % view.coef:
            return low == value
        if self.width(view.side) == 1:
            return view.side ^ (value == low)
        variable, value = view.side >> 1, at_least(view, value).bound * (-1 if view.side & 1 else 1)
        known = self.equalities.setdefault(variable, {})
        flag = known.get(value, 0)
        if not flag and (variable not in self.listed or value in self.listed[variable]):
            known[value] = flag = self.add_variable(0, 1)
            self.subject[flag >> 1], self.tested[flag >> 1] = variable, value
            if variable in self.untied:
                return flag
            above, below = literal_of(2 * variable, value + 1), literal_of(2 * variable + 1, 1 - value)
            self.add_implication(self.raised(flag), negation(above), negation(always()))
            self.add_implication(self.raised(flag), negation(below), negation(always()))
            self.add_implication(self.raised(flag ^ 1), above, below)
        return flag

    def raised(self, flag: int) -> Any:
        return literal_of(flag, self.bound[flag] + (flag != 1))

    def flag_view(self, flag: int) -> Any:
        """1 where it is raised, and otherwise 0."""
        return view_of(flag, 1, (flag == 1) - self.bound[flag])

    def finish(self) -> None:
        """Put the widest summands first, and list the constraints that a rise in each side must wake."""
        self.equalities, self.listed = {}, {}
        summands = records(self.summands, SUMMAND)[: self.summand_count]
        summands[:] = summands[np.lexsort((-summands["span"], summands["linear"]))]
        guards = records(self.linears, LINEAR)["guard"]["side"][: self.linear_count]
        rules, options = records(self.rules, RULE)[: self.rule_count], records(self.options, _OPTION)
        numbers = self.linear_count + np.arange(self.rule_count)
        options, rule_of = options[: self.option_count], numbers.repeat(rules["count"])
        is_function = rules["op"] != MIN
        is_input = is_function.repeat(rules["count"])
        sides, constraints = map(
            np.concatenate,
            zip(
                (summands["side"], summands["linear"]),
                (guards, np.arange(self.linear_count)),
                (rules["result"] ^ 1, numbers),
                (rules["result"][is_function], numbers[is_function]),
                (options["chosen"]["side"] ^ 1, rule_of),
                (options["value"]["side"], rule_of),
                (options["value"]["side"][is_input] ^ 1, rule_of[is_input]),
            ),
        )
        uses = np.zeros(len(sides), _USE)
        uses["coef"][: self.summand_count], uses["constraint"] = summands["coef"], constraints
        order, self.use_start = group_by(sides, 2 * self.variables)
        self.uses = uses[order]

    def as_arrays(self) -> tuple[Any, Any, Any]:
        """The clauses, the linears and their summands."""
        return (
            records(self.literals, LITERAL)[: self.literal_count],
            records(self.linears, LINEAR)[: self.linear_count],
            records(self.summands, SUMMAND)[: self.summand_count],
        )
