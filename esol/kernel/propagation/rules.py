"""What follows from the operators that are not linear. Each method gives False at a contradiction."""

from typing import Any

import cython
import numpy as np
from cython.cimports.esol.kernel.engine.native import (
    HIGHEST,
    LOOKUP,
    LOWEST,
    MIN,
    ORBIT,
    POWER,
    PRODUCT,
    QUOTIENT,
    clamp,
    quotient,
)
from cython.cimports.esol.kernel.propagation.clauses import Clauses
from cython.cimports.esol.kernel.propagation.network import Network
from cython.cimports.esol.kernel.propagation.records import (
    CIRCUIT,
    DIFFERENT,
    always,
    at_least,
    at_most,
    literal_of,
    negation,
    scaled,
    view_of,
)
from cython.cimports.esol.kernel.propagation.rules import ENTERED, WALKED
from cython.cimports.esol.kernel.propagation.trail import BY_OPTIONS, CITED
from cython.cimports.libc.math import pow as real_power

from esol.kernel.propagation.domains import WIDEST_DIFFERENT
from esol.kernel.propagation.network import RULE, records

_LONGEST_SCAN = cython.declare(cython.int, 1024)  # a lookup waits until its index has fewer values left


def _raised(base: int, exponent: int) -> int:
    result = 1
    while exponent:
        result *= base if exponent & 1 else 1
        base, exponent = base * base, exponent >> 1
    return result


class Rules(Clauses):
    def __init__(self, network: Any) -> None:
        Clauses.__init__(self, network)
        source = cython.cast(Network, network)
        self.options, self.tables, self.rules = source.options, source.tables, records(source.rules, RULE).copy()
        self.is_visited = np.zeros(source.option_count + 1, np.uint8)
        self.holder = np.full(WIDEST_DIFFERENT, -1, np.int32)  # for each value, the option that is fixed at it

    def apply_rule(self, number: int) -> bool:
        rule = cython.address(self.rules[number])
        if rule.op == MIN:
            return self._minimum(number)
        if rule.op == DIFFERENT:
            return self._different(rule)
        if rule.op == CIRCUIT:
            return self._circuit(rule)
        self.work += 16
        result, left = view_of(rule.result, 1, 0), self.options[rule.first].value
        if rule.op == LOOKUP:
            return self._lookup(result, left, rule.param)
        if rule.op == POWER:
            return self._power(result, left, rule.param)
        if rule.op == ORBIT:
            return self._orbit(result, rule)
        right = self.options[rule.first + 1].value
        if rule.op == PRODUCT:
            return self._product(result, left, right)
        dividend, divisor = self.lowest(left), self.lowest(right)
        if dividend < self.highest(left) or divisor < self.highest(right):
            return True
        times = quotient(dividend, divisor)
        value = times if rule.op == QUOTIENT or not divisor else dividend - divisor * times
        return self._confine(result, value, value, left, right)

    def _may_be(self, option: int, most: int) -> bool:
        return self.lowest(self.options[option].value) <= most and not self.fails(self.options[option].chosen)

    def _minimum(self, number: int) -> bool:
        """The result is no less than the least option left. If only one is low enough, it is the one."""
        rule = cython.address(self.rules[number])
        result = view_of(rule.result, 1, 0)
        most = self.highest(result)
        self.work += 6
        has_two = rule.support != rule.spare and self._may_be(rule.spare, most)
        if has_two and self._may_be(rule.support, self.lowest(result)):
            return True
        least, possible = most + 1, 0
        for at in range(rule.first, rule.first + rule.count):
            if self._may_be(at, most):
                possible += 1
                if self.lowest(self.options[at].value) < least:
                    least, rule.support, rule.spare = self.lowest(self.options[at].value), at, rule.support
                else:
                    rule.spare = at
        self.work += rule.count
        if not self.tighten(at_least(result, least), BY_OPTIONS, number):
            return False
        last = self.options[rule.support]
        if possible != 1 or (self.holds(last.chosen) and self.highest(last.value) <= most):
            return True
        reason = self.begin_citing()
        self.cite(reason, at_most(result, most))
        for at in range(rule.first, rule.first + rule.count):
            if at != rule.support:
                too_high = at_least(self.options[at].value, most + 1)
                self.cite(reason, too_high if self.holds(too_high) else negation(self.options[at].chosen))
        return self.tighten(last.chosen, CITED, reason) and self.tighten(at_most(last.value, most), CITED, reason)

    def _deduce(self, conclusion: Any, one: Any, two: Any, three: Any, four: Any) -> bool:
        if self.holds(conclusion):
            return True
        reason = self.begin_citing()
        self.cite(reason, one)
        self.cite(reason, two)
        self.cite(reason, three)
        self.cite(reason, four)
        return self.tighten(conclusion, CITED, reason)

    def _confine(self, result: Any, least: int, most: int, left: Any, right: Any) -> bool:
        """Bound the result, for the reason of all that is known of two inputs."""
        one, two = at_least(left, self.lowest(left)), at_most(left, self.highest(left))
        three, four = at_least(right, self.lowest(right)), at_most(right, self.highest(right))
        if not self._deduce(at_least(result, least), one, two, three, four):
            return False
        return self._deduce(at_most(result, most), one, two, three, four)

    def _product(self, result: Any, left: Any, right: Any) -> bool:
        if self.highest(left) <= 0:
            result, left = scaled(result, -1), scaled(left, -1)
        if self.highest(right) <= 0:
            result, right = scaled(result, -1), scaled(right, -1)
        a, b, c, d = self.lowest(left), self.highest(left), self.lowest(right), self.highest(right)
        if a < 0 or c < 0:
            least, most = min(a * c, a * d, b * c, b * d), max(a * c, a * d, b * c, b * d)
            return self._confine(result, least, most, left, right)
        left_sign, right_sign = at_least(left, 0), at_least(right, 0)
        return (
            self._deduce(at_least(result, a * c), at_least(left, a), at_least(right, c), always(), always())
            and self._deduce(at_most(result, b * d), at_most(left, b), at_most(right, d), left_sign, right_sign)
            and self._factor(result, left, right)
            and self._factor(result, right, left)
        )

    def _factor(self, result: Any, factor: Any, other: Any) -> bool:
        """None of the three is negative."""
        least, most, low, high = self.lowest(result), self.highest(result), self.lowest(other), self.highest(other)
        if low > 0 and most >= 0:
            limit = at_most(factor, most // low)
            if not self._deduce(limit, at_most(result, most), at_least(other, low), always(), always()):
                return False
        if least <= 0 or high <= 0:
            return True
        limit = at_least(factor, (least + high - 1) // high)
        return self._deduce(limit, at_least(result, least), at_most(other, high), at_least(other, 0), always())

    def _power(self, result: Any, base: Any, exponent: int) -> bool:
        low, high, true = self.lowest(base), self.highest(base), always()
        if low < 0:
            return low < high or self._confine(result, _raised(low, exponent), _raised(low, exponent), base, base)
        sign = at_least(base, 0)
        if not self._deduce(at_least(result, _raised(low, exponent)), at_least(base, low), true, true, true):
            return False
        if not self._deduce(at_most(result, _raised(high, exponent)), at_most(base, high), sign, true, true):
            return False
        least, most = max(self.lowest(result), 0), max(self.highest(result), 0)
        root = min(high, cython.cast(cython.longlong, real_power(most, 1.0 / exponent)) + 2)
        while _raised(root, exponent) > most:
            root -= 1
        if not self._deduce(at_most(base, root), at_most(result, most), true, true, true):
            return False
        root = max(low, cython.cast(cython.longlong, real_power(least, 1.0 / exponent)) - 2)
        while root < high and _raised(root, exponent) < least:
            root += 1
        return not least or self._deduce(at_least(base, root), at_least(result, least), sign, true, true)

    def _entry(self, table: int, position: int) -> int:
        return self.tables[table + clamp(position, 0, self.tables[table - 1] - 1)]

    def _lookup(self, result: Any, index: Any, table: int) -> bool:
        """Drop the entries at either end that the result cannot be, and bound it by the rest."""
        if self.highest(index) - self.lowest(index) > _LONGEST_SCAN:
            return True
        low, high = self.lowest(result), self.highest(result)
        for way in range(-1, 2, 2):
            walked = scaled(index, way)
            first, last = self.lowest(walked), self.highest(walked)
            position = first
            while position <= last and not low <= self._entry(table, way * position) <= high:
                position += 1
            passed = at_least(walked, position)
            if not self._deduce(
                passed, at_least(walked, first), at_least(result, low), at_most(result, high), always()
            ):
                return False
        least, most = HIGHEST, LOWEST
        for position in range(self.lowest(index), self.highest(index) + 1):
            least, most = min(least, self._entry(table, position)), max(most, self._entry(table, position))
        self.work += self.highest(index) - self.lowest(index)
        return self._confine(result, least, most, index, view_of(0, 0, 0))

    def _orbit(self, result: Any, rule: Any) -> bool:
        """Its length is known once the walk, along the successors that are fixed, has ended."""
        length, position, is_whole = 0, rule.param, True
        while 0 <= position < rule.count and not self.is_visited[position] and is_whole:
            successor = self.options[rule.first + position].value
            self.is_visited[position], length = True, length + 1
            position, is_whole = self.lowest(successor), self.lowest(successor) == self.highest(successor)
        is_news = is_whole and not self.lowest(result) == self.highest(result) == length
        reason = self.begin_citing() if is_news else 0
        position = rule.param
        for _ in range(length):
            successor = self.options[rule.first + position].value
            self.is_visited[position], position = False, self.lowest(successor)
            if is_news:
                self.cite(reason, at_least(successor, position))
                self.cite(reason, at_most(successor, position))
        self.work += 4 * length
        if not is_news:
            return True
        return self.tighten(at_least(result, length), CITED, reason) and self.tighten(
            at_most(result, length), CITED, reason
        )

    def _different(self, rule: Any) -> bool:
        """A bound moves off any value that another option is fixed at."""
        is_sound, end = True, rule.first + rule.count
        self.work += 3 * rule.count
        for at in range(rule.first, end):
            if not self.width(self.options[at].value.side):
                self.holder[self.lowest(self.options[at].value) - rule.param] = at
        for at in range(rule.first, end):
            for way in range(-1, 2, 2):
                moving = scaled(self.options[at].value, way)
                while is_sound and not self.is_full:
                    holder = self.holder[way * self.lowest(moving) - rule.param]
                    if holder < 0 or holder == at:
                        break
                    is_sound = self._step_aside(moving, scaled(self.options[holder].value, way))
        for at in range(rule.first, end):
            self.holder[self.lowest(self.options[at].value) - rule.param] = -1
        return is_sound

    def _step_aside(self, moving: Any, fixed: Any) -> bool:
        value = self.lowest(fixed)
        below, above = at_least(moving, value), at_least(moving, value + 1)
        return self._deduce(above, below, at_least(fixed, value), at_most(fixed, value), always())

    def _successor(self, rule: Any, node: int) -> int:
        """-1 until it is fixed."""
        side = self.options[rule.first + node].value.side
        return -1 if self.width(side) else self.bound[side]

    def _circuit(self, rule: Any) -> bool:
        """No path of fixed arcs may close before it has all the nodes. That they differ is stated elsewhere."""
        self.work += 4 * rule.count
        for node in range(rule.count):
            if self._successor(rule, node) >= 0:
                self.is_visited[self._successor(rule, node)] = ENTERED
        is_sound = True
        for sweep in range(2):  # the paths from their heads, and then the cycles, which are all that is left
            for head in range(rule.count):
                if self.is_visited[head] != (ENTERED if sweep else 0) or self._successor(rule, head) < 0:
                    continue
                tail, length = head, 0
                while tail >= 0 and self.is_visited[tail] != WALKED:
                    self.is_visited[tail], length = WALKED, length + 1
                    tail = self._successor(rule, tail)
                if length < rule.count and is_sound:
                    is_sound = self._forbid_closing(rule, head, length)
        for node in range(rule.count):
            self.is_visited[node] = 0
        return is_sound

    def _forbid_closing(self, rule: Any, head: int, length: int) -> bool:
        tail = head
        for _ in range(length - 1):
            tail = self._successor(rule, tail)
        is_open = literal_of(rule.param + 2 * (rule.count * tail + head) + 1, 0)
        if self.holds(is_open):
            return True
        reason, node = self.begin_citing(), head
        while node != tail:
            self.cite(reason, literal_of(rule.param + 2 * (rule.count * node + self._successor(rule, node)), 1))
            node = self._successor(rule, node)
        return self.tighten(is_open, CITED, reason)
