"""Linear forms over tables and nodes, and the nodes that are made from them.

A *table* is a function of one cell or of two, with an entry for each of their choices. A *node* is a function of one
form, nearly always a hinge. Both are made once, so that equal ones are the same object.
"""

from collections import Counter
from collections.abc import Hashable, Iterable
from enum import IntEnum, auto
from math import gcd
from typing import TypeAlias

import numpy as np

from esol.dag.ragged import Array
from esol.presolve.network.unsuited import Unsuited

_LARGEST = 2**30  # a node's total is kept in 32 bits
_MOST_TABLE_ENTRIES = 16_000_000
_MOST_COPIES = 4_000_000  # of parts from one form to another; a chain of running totals would take their square
_LONGEST_INLINED = 3  # parts of a conjunction that are copied into another, in place of a wire from its node

Scope: TypeAlias = int | tuple[int, int]  # one cell, or two in rising order


class Rule(IntEnum):
    """How a node's value follows from its total. The build writes the kernel's enum from this."""

    AS_HINGE = 0
    AS_TOTAL = auto()
    AS_ENTRY = auto()  # of a table
    # These are the operands of one node, and lie side by side before it.
    OF_MINIMUM = auto()
    OF_PRODUCT = auto()
    OF_ELEMENT = auto()


class Table:
    """Its commonest entry is 0, so that it needs few wires; the others have no common factor."""

    def __init__(self, entries: Array) -> None:
        self.entries, self.low, self.high = entries, int(entries.min()), int(entries.max())


Normal: TypeAlias = tuple[int, Table | None, int]  # a constant, plus a table times a factor


class Form:
    """Each table and node has a factor. `products` are of two choices, in bulk, with their factors."""

    def __init__(self, constant: int = 0, low: int = 0, high: int = 0) -> None:
        self.constant, self.low, self.high = constant, low, high
        self.tables: dict[Scope, tuple[Table, int]] = {}
        self.nodes: dict[Node, int] = {}
        self.products: list[tuple[Array, Array, Array]] = []

    def copy(self) -> "Form":
        twin = Form(self.constant, self.low, self.high)
        twin.tables, twin.nodes, twin.products = dict(self.tables), dict(self.nodes), list(self.products)
        return twin

    def cells(self) -> set[int] | None:
        """The cells that it depends on, if it is made of tables alone and they are at most two."""
        if self.nodes or self.products or len(self.tables) > 3:
            return None
        cells = {cell for scope in self.tables for cell in ((scope,) if isinstance(scope, int) else scope)}
        return cells if len(cells) <= 2 else None

    def key(self) -> Hashable:
        bulk = tuple(column.tobytes() for columns in self.products for column in columns)
        return self.constant, frozenset(self.tables.items()), frozenset(self.nodes.items()), bulk

    def bounds_of_parts(self) -> tuple[int, int]:
        low = high = self.constant
        for table, factor in self.tables.values():
            low += factor * (table.low if factor > 0 else table.high)
            high += factor * (table.high if factor > 0 else table.low)
        for node, factor in self.nodes.items():
            low += factor * (node.low if factor > 0 else node.high)
            high += factor * (node.high if factor > 0 else node.low)
        for _, _, factors in self.products:
            low, high = low + int(factors[factors < 0].sum()), high + int(factors[factors > 0].sum())
        return low, high


class Node:
    """Its `serial` is higher than those of its inputs. If it has `entries`, they are for each total from the lowest."""

    def __init__(self, rule: Rule, total: Form, low: int, high: int, serial: int) -> None:
        self.rule, self.total, self.low, self.high, self.serial = rule, total, low, high, serial
        self.entries: Array | None = None
        self.operands: tuple[Node, ...] = ()

    def times(self, factor: int) -> Form:
        form = Form(0, factor * self.low, factor * self.high)
        form.nodes[self] = factor
        return form


def constant(value: int) -> Form:
    return Form(value, value, value)


class Algebra:
    def __init__(self) -> None:
        self._tables: dict[Hashable, Table] = {}
        self._normal: dict[Hashable, Normal] = {}
        self._hinges: dict[Hashable, Node] = {}
        self._serial = self._entries = self._copies = 0

    def normal(self, entries: Array) -> Normal:
        given = entries.shape, entries.tobytes()
        if given not in self._normal:
            self._normal[given] = self._normalise(entries)
        return self._normal[given]

    def _normalise(self, entries: Array) -> Normal:
        self._entries += entries.size
        if self._entries > _MOST_TABLE_ENTRIES or np.abs(entries).max() > 2**52:
            raise Unsuited
        if entries.ndim == 1:
            usual = Counter(entries.tolist()).most_common(1)[0][0]
        else:
            usual = 0 if 2 * np.count_nonzero(entries) < entries.size else int(entries.flat[0])
        rest = entries - usual
        others = rest[rest != 0]
        if not len(others):
            return usual, None, 0
        factor = int(np.gcd.reduce(np.abs(others))) * (1 if others[0] > 0 else -1)
        rest //= factor
        key = rest.shape, rest.tobytes()
        if key not in self._tables:
            self._tables[key] = Table(rest)
        return usual, self._tables[key], factor

    def normal_of_list(self, entries: list[int]) -> Normal:
        key = tuple(entries)
        if key not in self._normal:
            self._normal[key] = self.normal(np.array(entries, np.int64))
        return self._normal[key]

    def add_table(self, form: Form, scope: Scope, normal: Normal) -> None:
        """This leaves the form's bounds as they were."""
        shift, table, factor = normal
        if table is not None and scope in form.tables:
            key = *form.tables.pop(scope), table, factor
            if key not in self._normal:
                self._normal[key] = self.normal(key[0].entries * key[1] + table.entries * factor)
            form.constant += self._normal[key][0]
            _, table, factor = self._normal[key]
        form.constant += shift
        if table is not None:
            form.tables[scope] = table, factor

    def of_table(self, scope: Scope, normal: Normal) -> Form:
        shift, table, factor = normal
        if table is None:
            return constant(shift)
        low, high = shift + factor * table.low, shift + factor * table.high
        form = Form(shift, min(low, high), max(low, high))
        form.tables[scope] = table, factor
        return form

    def total(self, parts: Iterable[tuple[Form, int]], shift: int = 0, onto: Form | None = None) -> Form:
        """The sum of forms with their factors, and a constant."""
        result = onto or Form()
        low, high = result.bounds_of_parts() if onto else (0, 0)
        for form, factor in parts:
            if not factor:
                continue
            low += factor * (form.low if factor > 0 else form.high)
            high += factor * (form.high if factor > 0 else form.low)
            result.constant += factor * form.constant
            self._copies += len(form.tables) + len(form.nodes)
            for scope, (table, times) in form.tables.items():
                if scope in result.tables:
                    self.add_table(result, scope, (0, table, times * factor))
                else:
                    result.tables[scope] = table, times * factor
            for node, times in form.nodes.items():
                result.nodes[node] = result.nodes.get(node, 0) + times * factor
                if not result.nodes[node]:
                    del result.nodes[node]
            if form.products:
                result.products += [(ours, theirs, times * factor) for ours, theirs, times in form.products]
        if self._copies > _MOST_COPIES:
            raise Unsuited
        result.constant += shift
        least, most = result.bounds_of_parts()
        result.low, result.high = max(least, low + shift), min(most, high + shift)
        return result

    def view(self, form: Form, factor: int, shift: int) -> Form:
        return form if factor == 1 and not shift else self.total([(form, factor)], shift)

    def node(self, rule: Rule, total: Form, low: int, high: int) -> Node:
        if max(-total.low, total.high, -low, high, abs(total.constant)) > _LARGEST:
            raise Unsuited
        self._serial += 1
        return Node(rule, total, low, high, self._serial)

    def hinge(self, total: Form) -> Form:
        """max(0, total)"""
        if total.low >= 0 or total.high <= 0:
            return total if total.high > 0 else constant(0)
        node, factor = self.hinge_node(total)
        return node.times(factor)

    def hinge_node(self, total: Form) -> tuple[Node, int]:
        """A node, and the factor that makes it max(0, total)."""
        if total.high == 1 and total.nodes:
            total = self._flattened(total)
        factor = gcd(total.constant, *(times for _, times in total.tables.values()), *total.nodes.values())
        if factor > 1 and not total.products:
            tables = {scope: (table, times // factor) for scope, (table, times) in total.tables.items()}
            nodes = {node: times // factor for node, times in total.nodes.items()}
            total = Form(total.constant // factor, total.low // factor, total.high // factor)
            total.tables, total.nodes = tables, nodes
        else:
            factor = 1
        key = total.key()
        if key not in self._hinges:
            self._hinges[key] = self.node(Rule.AS_HINGE, total, 0, max(0, total.high))
        return self._hinges[key], factor

    def _flattened(self, total: Form) -> Form:
        """A conjunction of conjunctions is one conjunction: it is 1 only if every part is at its highest."""
        if total.bounds_of_parts()[1] != 1:
            return total
        inner = [
            node
            for node, times in total.nodes.items()
            if times > 0 and node.rule == Rule.AS_HINGE and node.high == 1 and _length(node.total) <= _LONGEST_INLINED
        ]
        if not inner:
            return total
        rest = total.copy()
        return self.total([(node.total, rest.nodes.pop(node)) for node in inner], 0, rest)

    def all_of(self, flags: list[Form]) -> Form:
        """The conjunction of forms that are 0 or 1."""
        return self.hinge(self.total([(flag, 1) for flag in flags], 1 - len(flags)))

    def is_positive(self, total: Form) -> Form:
        if total.high <= 1:
            return self.hinge(total)
        if total.low >= 0:
            return self.view(self.hinge(self.view(total, -1, 1)), -1, 1)
        step = self.total([(self.hinge(total), 1), (self.hinge(self.view(total, 1, -1)), -1)])
        step.low, step.high = 0, 1
        return step

    def is_zero(self, total: Form) -> Form:
        above, below = self.is_positive(total), self.is_positive(self.view(total, -1, 0))
        zero = self.total([(above, -1), (below, -1)], 1)
        zero.low = max(0, zero.low)
        return zero

    def entry(self, total: Form, entries: Array) -> Form:
        """The entry for each value of the total, from its lowest."""
        node = self.node(Rule.AS_ENTRY, total, int(entries.min()), int(entries.max()))
        node.entries = entries
        return node.times(1)

    def operation(self, rule: Rule, operands: list[Form], low: int, high: int) -> Form:
        inputs = tuple(self.node(rule, operand, operand.low, operand.high) for operand in operands)
        node = self.node(Rule.AS_TOTAL, Form(), low, high)
        node.operands = inputs
        return node.times(1)


def _length(form: Form) -> float:
    return float("inf") if form.products else len(form.tables) + len(form.nodes)
