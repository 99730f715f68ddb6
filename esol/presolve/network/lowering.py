"""Gives each term of a program a form. Whatever depends on one cell or two is worked out in advance, as a table."""

from collections.abc import Callable, Hashable, Sequence

import numpy as np

from esol.dag.operators import VALUE, Batch, Op
from esol.dag.program import Program
from esol.dag.ragged import Array, filled
from esol.dag.terms import Terms
from esol.presolve.network.cells import Cells
from esol.presolve.network.forms import Algebra, Form, Normal, Rule, Scope, Table
from esol.presolve.network.unsuited import Unsuited

_LARGEST_TABLE = 1 << 16
_FEWEST_IN_BULK = 3  # products in one sum that are better kept as a table of two cells than as a node each
_MOST_COUNTED = 200_000  # inputs times values, in a count of different values
_BY_VALUE = {Op.MIN, Op.PRODUCT, Op.QUOTIENT, Op.REMAINDER, Op.POWER, Op.LOOKUP, Op.ELEMENT, Op.DISTINCT, Op.AND}


class _Tabulation(Batch):
    """One term, with a row for each combination of values of its inputs."""

    def __init__(self, terms: Terms, operator: tuple[int, int, int, int], inputs: list[Array]) -> None:
        rows, self.terms, self.inputs = inputs[0].size, terms, np.stack(inputs, -1).ravel()
        self.counts, self.param, self.low, self.high = (filled(rows, each) for each in (len(inputs), *operator[1:]))


class Lowering:
    def __init__(self, program: Program, cells: Cells, is_stopped: Callable[[], bool]) -> None:
        self.algebra, self._program, self._terms, self._cells = Algebra(), program, program.terms, cells
        terms = program.terms
        self._sizes: list[int] = np.diff(cells.first_choice).tolist()
        cell_of_bit = cells.cell[cells.choice_of_bit]
        self._cell_of_bit: list[int] = cell_of_bit.tolist()
        self._rank_of_bit: list[int] = (cells.choice_of_bit - cells.first_choice[cell_of_bit]).tolist()
        self._forms: dict[int, Form] = {}
        self._tabulated: dict[Hashable, Normal] = {}
        self._indicators_of: dict[Table, list[tuple[int, Normal]]] = {}
        self._histograms: dict[int, dict[int, list[tuple[Form, int]]]] = {}
        self._recalled: dict[Hashable, Normal] = {}
        # For each term that depends on one cell: the cell, and what function of it the term is.
        self._unary: list[tuple[int, Hashable] | None] = [None] * terms.size
        functions = (np.array(self._sizes)[cell_of_bit] << 32) + self._rank_of_bit
        self._unary[: program.bits] = zip(self._cell_of_bit, functions.tolist())
        is_clamp = terms.op == Op.CLAMP
        heads = terms.op, terms.param, program.weight > 0, terms.low * is_clamp, terms.high * is_clamp
        self._lower_scalars()
        # A product of two bits is by far the commonest term, so it gets a form only if one is asked for.
        self.is_product: Array = terms.op == Op.AND
        at = terms.first[self.is_product]
        self.is_product[self.is_product] = terms.offset[at] + terms.offset[at + 1] == 0
        self._is_product: list[bool] = self.is_product.tolist()
        rest = np.flatnonzero(~self.is_product & (terms.op != Op.HISTOGRAM))
        rest = rest[rest >= program.leaves]
        for term, *head in zip(rest.tolist(), *(column[rest].tolist() for column in heads)):
            if not term & 255 and is_stopped():
                raise Unsuited
            self._forms[term] = self._recall(term, head)

    def _recall(self, term: int, head: list[int]) -> Form:
        """A rule is mostly the same function of one cell or two, wherever it is applied, so that is lowered once."""
        children, factors, offsets = self._inputs(term)
        unary = [self._unary[child] for child in children]
        cells = sorted({each[0] for each in unary if each}) if all(unary) else []
        if not 0 < len(cells) <= 2:
            return self._note(term, self._lower(term))
        scope = cells[0] if len(cells) == 1 else (cells[0], cells[1])
        places = [(each[0] == cells[0], each[1]) for each in unary if each]
        key = *head, *places, *factors, *offsets
        if key in self._recalled:
            return self._note(term, self.algebra.of_table(scope, self._recalled[key]))
        form = self._lower(term)
        if not form.nodes and not form.products and list(form.tables) == [scope]:
            self._recalled[key] = form.constant, *form.tables[scope]
        return self._note(term, form)

    def _note(self, term: int, form: Form) -> Form:
        if len(form.tables) == 1 and not form.nodes and not form.products:
            ((scope, part),) = form.tables.items()
            if isinstance(scope, int):
                self._unary[term] = scope, (form.constant, part)
        return form

    def form(self, term: int) -> Form:
        if term not in self._forms:
            self._forms[term] = self._lower(term) if term >= self._program.bits else self.total([term], [1], 0)
        return self._forms[term]

    def _lower_scalars(self) -> None:
        cells = self._cells
        for cell in np.flatnonzero(cells.leaf[cells.first_choice[: cells.count]] >= self._program.bits).tolist():
            choices = slice(cells.first_choice[cell], cells.first_choice[cell + 1])
            normal = self.algebra.normal_of_list(cells.number[choices].tolist())
            leaf = int(cells.leaf[choices.start])
            self._forms[leaf] = self._note(leaf, self.algebra.of_table(cell, normal))

    def total(self, children: list[int], factors: list[int], shift: int) -> Form:
        by_cell: dict[int, list[int]] = {}
        parts, products, bits = [], [], self._program.bits
        for child, factor in zip(children, factors):
            if child < bits:
                cell = self._cell_of_bit[child]
                if cell not in by_cell:
                    by_cell[cell] = [0] * self._sizes[cell]
                by_cell[cell][self._rank_of_bit[child]] += factor
            elif not self._is_product[child]:
                parts.append((self._forms[child], factor))
            else:
                products.append((child, factor))
        result = Form()
        for cell, entries in by_cell.items():
            self.algebra.add_table(result, cell, self.algebra.normal_of_list(entries))
        if len(products) >= _FEWEST_IN_BULK:
            self._add_products(result, *np.array(products, np.int64).T)
        else:
            parts += [(self.form(child), factor) for child, factor in products]
        return self.algebra.total(parts, shift, result)

    def _add_products(self, form: Form, products: Array, factors: Array) -> None:
        at = self._terms.first[products]
        ours, theirs, factors = self.in_order(self._terms.child[at], self._terms.child[at + 1], factors)
        cell, first = self._cells.cell, self._cells.first_choice
        if len(ours) and (cell[ours] == cell[ours[0]]).all() and (cell[theirs] == cell[theirs[0]]).all():
            a, b = int(cell[ours[0]]), int(cell[theirs[0]])
            entries = np.zeros((self._sizes[a], self._sizes[b]), np.int64)
            np.add.at(entries, (ours - first[a], theirs - first[b]), factors)
            self.algebra.add_table(form, (a, b), self.algebra.normal(entries))
        elif len(ours):
            form.products.append((ours, theirs, factors))

    def in_order(self, bits: Array, others: Array, factors: Array) -> tuple[Array, Array, Array]:
        """Products of two bits as pairs of choices, the lower first. Two choices of one cell are never both taken."""
        ours, theirs = self._cells.choice_of_bit[bits], self._cells.choice_of_bit[others]
        if (ours == theirs).any():
            raise Unsuited
        apart = self._cells.cell[ours] != self._cells.cell[theirs]
        return np.minimum(ours, theirs)[apart], np.maximum(ours, theirs)[apart], factors[apart]

    def _inputs(self, term: int) -> tuple[list[int], list[int], list[int]]:
        terms = self._terms
        first = terms.first.item(term)
        at = slice(first, first + terms.count.item(term))
        return terms.child[at].tolist(), terms.coef[at].tolist(), terms.offset[at].tolist()

    def _views(self, term: int) -> list[Form]:
        return [self.algebra.view(self.form(child), factor, shift) for child, factor, shift in zip(*self._inputs(term))]

    def _lower(self, term: int) -> Form:
        op, param = self._terms.op.item(term), self._terms.param.item(term)
        if Op.SUM <= op <= Op.CLAMP:
            children, factors, offsets = self._inputs(term)
            inputs = [self.total(children, factors, param + sum(offsets))]
            if op == Op.SUM:
                return inputs[0]
        elif op == Op.COUNT_EQ:
            return self.algebra.total(self._histogram(self._inputs(term)[0][0]).get(param, []))
        elif op == Op.POPCOUNT:
            return self._popcount(term, *divmod(param, 16))
        elif op == Op.RELAXED:
            return self._views(term)[0]
        elif op in _BY_VALUE:
            inputs = self._views(term)
        else:
            raise Unsuited
        cells = self._scope(inputs)
        # A test of two flags stays a hinge, which a longer conjunction can take in, unless it is a constraint.
        is_logic = op in (Op.AND, Op.MIN, Op.HINGE) and all(each.high - each.low <= 2 for each in inputs)
        if cells is not None and (len(cells) < 2 or not is_logic or self._program.weight[term]):
            return self._tabulate(self._operator(term, op, param), inputs, cells)
        return self._apply(term, op, param, inputs)

    def _scope(self, inputs: list[Form]) -> list[int] | None:
        cells: set[int] = set()
        for form in inputs:
            own = form.cells()
            if own is None or len(cells := cells | own) > 2:
                return None
        ordered = sorted(cells)
        return (
            ordered if len(cells) < 2 or self._sizes[ordered[0]] * self._sizes[ordered[1]] <= _LARGEST_TABLE else None
        )

    def _operator(self, term: int, op: int, param: int) -> tuple[int, int, int, int]:
        """All that its value depends on, besides its inputs. A sum's parameter is already in its total."""
        if op == Op.CLAMP:
            return op, 0, self._terms.low.item(term), self._terms.high.item(term)
        return op, param if op > Op.CLAMP else 0, 0, 0

    def _evaluate(self, operator: tuple[int, int, int, int], inputs: list[Array]) -> Array:
        """The operator's value for each entry of arrays of one shape."""
        return VALUE[Op(operator[0])](_Tabulation(self._terms, operator, inputs)).reshape(inputs[0].shape)

    def _tabulate(self, operator: tuple[int, int, int, int], inputs: list[Form], cells: list[int]) -> Form:
        scopes: Sequence[Scope] = [*cells, (cells[0], cells[1])] if len(cells) == 2 else cells
        key = operator, *((form.constant, *map(form.tables.get, scopes)) for form in inputs)
        if key not in self._tabulated:
            shape = [self._sizes[cell] for cell in cells] or [1]
            arrays = [np.full(shape, form.constant, np.int64) for form in inputs]
            for array, form in zip(arrays, inputs):
                for scope, (table, factor) in form.tables.items():
                    array += factor * (
                        table.entries[:, None] if len(cells) == 2 and scope == cells[0] else table.entries
                    )
            entries = self._evaluate(operator, arrays)
            self._tabulated[key] = self.algebra.normal(entries)
        return self.algebra.of_table(scopes[len(scopes) - 1] if scopes else 0, self._tabulated[key])

    def _apply(self, term: int, op: int, param: int, inputs: list[Form]) -> Form:
        algebra, total = self.algebra, inputs[0]
        low, high = self._terms.low.item(term), self._terms.high.item(term)
        if op == Op.HINGE:
            return algebra.hinge(total)
        if op == Op.ABS:
            return algebra.total([(algebra.hinge(total), 1), (algebra.hinge(algebra.view(total, -1, 0)), 1)])
        if op == Op.POSITIVE:
            return algebra.is_positive(total)
        if op in (Op.ZERO, Op.NONZERO):
            return algebra.is_zero(total) if op == Op.ZERO else algebra.view(algebra.is_zero(total), -1, 1)
        if op == Op.CLAMP:
            above, beyond = (algebra.hinge(algebra.view(total, 1, -edge)) for edge in (low, high))
            return algebra.total([(above, 1), (beyond, -1)], low)
        if op in (Op.MIN, Op.AND):
            return self._minimum(inputs)
        if op == Op.DISTINCT:
            counts = self.counts(inputs)
            return algebra.total((algebra.is_positive(algebra.total(parts)), 1) for parts in counts.values())
        varying = [form for form in inputs if form.low < form.high]
        if len(varying) == 1 and varying[0].high - varying[0].low < _LARGEST_TABLE:
            values = np.arange(varying[0].low, varying[0].high + 1)
            arrays = [values if form is varying[0] else filled(len(values), form.low) for form in inputs]
            return algebra.entry(varying[0], self._evaluate(self._operator(term, op, param), arrays))
        if op == Op.PRODUCT and all(form.low >= 0 and form.high <= 1 for form in inputs):
            return algebra.all_of(inputs)
        if op in (Op.PRODUCT, Op.SQUARE):
            return algebra.operation(Rule.OF_PRODUCT, [total, inputs[len(inputs) - 1]], low, high)
        if op == Op.ELEMENT:
            return algebra.operation(Rule.OF_ELEMENT, inputs, low, high)
        raise Unsuited

    def _minimum(self, inputs: list[Form]) -> Form:
        algebra, ceiling = self.algebra, min(inputs, key=lambda form: form.high)
        inputs = [form for form in inputs if form.low < ceiling.high or form is ceiling]
        low = min(form.low for form in inputs)
        if len(inputs) == 1:
            return ceiling
        if all(form.high <= low + 1 for form in inputs):
            return algebra.view(algebra.all_of([algebra.view(form, 1, -low) for form in inputs]), 1, low)
        if len(inputs) == 2 and ceiling.low == ceiling.high:
            other = inputs[inputs[0] is ceiling]
            return algebra.view(algebra.hinge(algebra.view(other, -1, ceiling.high)), -1, ceiling.high)
        return algebra.operation(Rule.OF_MINIMUM, inputs, low, ceiling.high)

    def _histogram(self, term: int) -> dict[int, list[tuple[Form, int]]]:
        if term not in self._histograms:
            self._histograms[term] = self.counts(self._views(term))
        return self._histograms[term]

    def counts(self, inputs: list[Form]) -> dict[int, list[tuple[Form, int]]]:
        """For each value, the parts of a sum that counts the inputs which have it."""
        counts: dict[int, list[tuple[Form, int]]] = {}
        for form in inputs:
            if len(form.tables) == 1 and not form.nodes and not form.products:
                ((scope, (table, factor)),) = form.tables.items()
                for entry, normal in self._indicators(table):
                    flag = self.algebra.of_table(scope, normal)
                    counts.setdefault(form.constant + factor * entry, []).append((flag, 1))
                continue
            if len(inputs) * (form.high - form.low) > _MOST_COUNTED:
                raise Unsuited
            for value in range(form.low, form.high + 1):
                shifted, cells = self.algebra.view(form, 1, -value), self._scope([form])
                flag = self._tabulate((Op.ZERO, 0, 0, 0), [shifted], cells) if cells else self.algebra.is_zero(shifted)
                counts.setdefault(value, []).append((flag, 1))
        return counts

    def _indicators(self, table: Table) -> list[tuple[int, Normal]]:
        if table not in self._indicators_of:
            values, normal = np.unique(table.entries).tolist(), self.algebra.normal
            self._indicators_of[table] = [(each, normal((table.entries == each).astype(np.int64))) for each in values]
        return self._indicators_of[table]

    def _popcount(self, term: int, size: int, truth: int) -> Form:
        ours, theirs = (np.arange(first, first + size) for first in self._inputs(term)[0])
        neither, right, left, both = (truth >> case & 1 for case in range(4))
        factors = [left - neither] * size + [right - neither] * size
        linear = self.total([*ours.tolist(), *theirs.tolist()], factors, neither * size)
        bulk = Form()
        bulk.products.append(self.in_order(ours, theirs, filled(size, both - left - right + neither)))
        return self.algebra.total([(linear, 1)], 0, bulk)
