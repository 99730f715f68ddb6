"""The cells of each `given`, `find` and `let`, made when first needed."""

from contextlib import suppress
from itertools import takewhile

import numpy as np

from esol.dag.columns import Column, Linear, Permutations, Ranges, Selections, Variables, scalars
from esol.dag.operators import Op
from esol.dag.ragged import Array, filled, row_maxima, row_minima, starts, zeros
from esol.errors import EsolError
from esol.grounding import constant_sets
from esol.grounding.context import Context, Leaves
from esol.grounding.encoding import encode, encode_sets
from esol.grounding.frames import Frame, UndefinedConstant
from esol.grounding.lookups import choose
from esol.grounding.recurrences import recurrence
from esol.model.problem import Declaration, Find, Given, Let
from esol.model.types import SetType, TupleType
from esol.values import LARGEST, Members

_DEEPEST_CHAIN = 4


class Declarations:
    def __init__(self, g: Context) -> None:
        self._g = g
        self._cells: dict[Declaration, Column] = {}
        self._index_sets: dict[Declaration, list[Column]] = {}
        self._leaves: dict[Find, Leaves] = {}
        self._universe_ids: dict[Members, int] = {}
        self._depth = 0

    def index_sets(self, array: Declaration) -> list[Column]:
        if array not in self._index_sets:
            self._index_sets[array] = [encode_sets(self._g.problem.names, [members]) for members in array.indices]
        return self._index_sets[array]

    def leaves(self, find: Find) -> Leaves:
        self.cells(find)
        return self._leaves[find]

    def cells(self, declaration: Declaration) -> Column:
        if declaration not in self._cells:
            with self._g.building(declaration.span):
                if isinstance(declaration, Given):
                    cells = encode(self._g.problem.names, declaration.cells, declaration.type)
                elif isinstance(declaration, Find):
                    cells = self._variables(declaration)
                else:
                    assert isinstance(declaration, Let)
                    cells = self._defined(declaration)
            self._cells[declaration] = cells
        return self._cells[declaration]

    def _defined(self, let: Let) -> Column:
        if self._depth == _DEEPEST_CHAIN:  # a long chain of `let`s is taken in order, so that it needs no recursion
            self._depth += 1
            for earlier in takewhile(lambda other: other is not let, self._g.problem.declarations.values()):
                with suppress(EsolError):  # it is raised again if that `let` is used
                    self.cells(earlier)
            self._depth -= 1
        frame = Frame(let.size)
        if let.indices and let.size:
            for pattern, members in zip(let.patterns, constant_sets.products(self._g, self.index_sets(let))[1]):
                frame.bind(pattern, members, np.arange(let.size))
        self._depth += 1
        try:
            return recurrence(self._g, let, frame) if let.recursive and let.size else self._g.value(let.body, frame)
        except UndefinedConstant as undefined:
            raise undefined.error from None
        finally:
            self._depth -= 1

    def _variables(self, find: Find) -> Column:
        g = self._g
        g.afford(filled(1, find.size))
        distinct = {id(members): members for members in find.domains}
        ranks = {key: rank for rank, key in enumerate(distinct)}
        which = np.array([ranks[id(members)] for members in find.domains], np.int64)
        which = which if len(which) == find.size else zeros(find.size)
        sets = list(distinct.values())
        if not isinstance(find.type, SetType | TupleType):
            # Beside a domain with gaps a range would be listed, so its first member stands in for it.
            self._claim(find, filled(find.size, 1))
            lasts = np.array([m[-1] if isinstance(m, range) and m else -LARGEST for m in sets], np.int64)
            firsts = [members[:1] if isinstance(members, range) else members for members in sets]
            return self._scalars(encode_sets(g.problem.names, firsts), which, lasts)
        domains = encode_sets(g.problem.names, sets)
        if isinstance(find.type, SetType):
            counts = constant_sets.sizes(domains)[which]
            g.afford(counts)
            known = self._universe_ids
            ids = np.array([known.setdefault(m if isinstance(m, range) else tuple(m), len(known)) for m in sets], int)
            if find.is_sequence:
                leaves = g.orders.own_leaves(counts, find.permutation)
                first, numbers = self._claim(find, leaves), g.orders.add(counts, find.permutation)
                kind = Permutations if find.permutation else Selections
                return kind(first + starts(leaves), domains.take(which), ids[which], numbers)
            first = self._claim(find, counts)
            g.terms.add_leaves(Op.BIT, zeros(counts.sum()), filled(counts.sum(), 1))
            return Variables(first + starts(counts), domains.take(which), ids[which])
        self._claim(find, filled(find.size, 1))
        return self._tuples(domains.take(which))

    def _claim(self, find: Find, counts: Array) -> int:
        self._leaves[find] = Leaves(self._g.terms.size, counts)
        return self._g.terms.size

    def _tuples(self, domains: Column) -> Column:
        """The leaf of a variable that ranges over tuples holds its position in the domain."""
        members = constant_sets.listed(self._g, domains)
        position = self._scalars(Ranges(zeros(len(members)), members.counts - 1), np.arange(len(members)))
        return choose(self._g, position, members)

    def _scalars(self, domains: Column, which: Array, lasts: Array | int = -LARGEST) -> Linear:
        terms = self._g.terms
        tables = zeros(len(domains))
        if isinstance(domains, Ranges):
            low, high = domains.low, domains.high
        else:
            runs = constant_sets.listed(self._g, domains).runs
            values = scalars(runs.items)[0].offset
            low, high = row_minima(values, runs.counts), row_maxima(values, runs.counts)
            for gapped in np.flatnonzero(high - runs.counts >= low):
                tables[gapped] = terms.add_table(values[runs.first[gapped] :][: runs.counts[gapped]])
        high = np.maximum(high, lasts)
        leaves = terms.add_leaves(Op.SCALAR, low[which], high[which], tables[which])
        terms.op[leaves[((low == 0) & (high == 1))[which]]] = Op.BIT
        return Linear.of_terms(leaves)
