"""States the rules in esol, in bulk: all that have one shape are one `forall` over a table of their arguments.

    forall (at, a0, a0_end, a1, a1_end, a2) in rows:
        linear_le([items0[k] for k in a0..a0_end], [x[items1[k]] for k in a1..a1_end], a2)

Every number variable is a cell of `x`, and every set variable a cell of `S`.
"""

import re
from collections import defaultdict
from collections.abc import Hashable, Sequence
from functools import cache
from pathlib import Path

from esol.errors import Source, Span
from esol.flatzinc.flat import FlatModel, Ints, Operand, SetVar, Var, classes_in, domain_of
from esol.flatzinc.rules import Network, Rule
from esol.limits import check_time
from esol.model.build import check_expression
from esol.model.definitions import define
from esol.model.problem import Constraint, Declaration, Find, Given, Objective
from esol.model.scope import CheckedProblem
from esol.model.types import INT, SetType, TupleType, Type
from esol.syntax import tree
from esol.syntax.parser import parse_model

# How an operand is fetched, given the entry that stands for it in a table. Constant sets are the cells of `C`.
_FETCH = {
    "constant": "{0}",
    "number": "x[{0}]",
    "constant set": "C[{0}]",
    "set": "S[{0}]",
    "either set": "(if {0} > 0 then S[{0}] else C[-{0}])",
}
_SHAPES = {int: "constant", bool: "constant", range: "constant set", tuple: "constant set", SetVar: "set"}
_DEFINITION = re.compile(r"^def (\w+).*(?:\n .*)*", re.MULTILINE)
_CALLED = re.compile(r"(\w+)\(")


@cache
def _meanings() -> dict[str, Span]:
    path = Path(__file__).with_name("meanings.esol")
    source = Source(path.name, path.read_text(encoding="utf-8"))
    return {found[1]: Span(source, *found.span()) for found in _DEFINITION.finditer(source.text)}


@cache
def _meaning(name: str) -> tree.Def:
    (definition,) = parse_model(_meanings()[name])
    assert isinstance(definition, tree.Def)
    return definition


class Wording:
    """A network as a `Problem`, with the cell, counted from 1, that each variable has there."""

    def __init__(self, network: Network, flat: FlatModel) -> None:
        self.problem = CheckedProblem()
        self.cells: dict[str, dict[Operand, int]] = {"x": {}, "S": {}, "C": {}}
        self._flat = flat

        for variable in network.wanted:  # first, so that neighbours in the modeller's arrays stay neighbours
            self._entry(self._shape(variable)[0], variable)
        groups: dict[Hashable, list[Rule]] = defaultdict(list)
        for rule in network.all_rules():
            check_time()
            shapes = tuple(map(self._shape, [*rule.args, rule.result]))
            groups[rule.name, rule.form, _alike(rule), shapes].append(rule)
        formulas = [(rules[0], self._formula(number, rules)) for number, rules in enumerate(groups.values())]
        goal = None if flat.objective is None else f"x[{self._entry('number', flat.objective)}]"
        self._declare_cells()
        for rule, formula in formulas:
            self._define_for(rule.name)
            expression = check_expression(self.problem, formula)
            self.problem.constraints.append(Constraint(rule.name, flat.span(rule.at), expression, 1, True))
        if goal:
            self.problem.objective = Objective(
                flat.span(0), check_expression(self.problem, goal), flat.goal == "maximize"
            )

    def _shape(self, operand: Operand) -> tuple[str, bool]:
        """How an operand or its items are fetched, and whether it is an array."""
        if not isinstance(operand, list):
            return _SHAPES.get(type(operand), "number"), False
        shapes = {_SHAPES.get(kind, "number") for kind in classes_in(operand)} or {"constant"}
        return shapes.pop() if len(shapes) == 1 else "number" if "number" in shapes else "either set", True

    def _entry(self, shape: str, operand: Operand) -> int:
        if shape == "constant":
            return int(operand)
        cells = self.cells["x" if shape == "number" else "S" if isinstance(operand, SetVar) else "C"]
        cell = cells.setdefault(operand, len(cells) + 1)
        return -cell if shape == "either set" and not isinstance(operand, SetVar) else cell

    def _formula(self, group: int, rules: Sequence[Rule]) -> str:
        columns = {"at": [rule.at for rule in rules]}
        first = rules[0]
        args = [self._fetch(group, f"a{n}", [rule.args[n] for rule in rules], columns) for n in range(len(first.args))]
        result = "" if first.result is None else self._fetch(group, "result", [r.result for r in rules], columns)
        self._give(f"rows{group}", TupleType((INT,) * len(columns)), list(zip(*columns.values())))
        statement = first.form.value.format(call=f"{first.name}({', '.join(args)})", result=result)
        return f"forall ({', '.join(columns)}) in rows{group}: {statement}"

    def _fetch(self, group: int, name: str, operands: list[Operand], columns: dict[str, list[int]]) -> str:
        """Add the columns for one argument of a group, and word the argument."""
        check_time()
        shape, is_array = self._shape(operands[0])
        if not is_array:
            columns[name] = [self._entry(shape, operand) for operand in operands]
            return _FETCH[shape].format(name)
        items: list[int] = []
        starts: dict[int, int] = {}
        for array in operands:
            if id(array) not in starts:
                starts[id(array)] = len(items) + 1
                items += array if shape == "constant" else [self._entry(shape, item) for item in array]
        columns[name] = [starts[id(array)] for array in operands]
        columns[f"{name}_end"] = [start + len(array) - 1 for start, array in zip(columns[name], operands)]
        self._give(f"{name}_{group}", INT, items)
        return f"[{_FETCH[shape].format(f'{name}_{group}[k]')} for k in {name}..{name}_end]"

    def _give(self, name: str, of: Type, cells: Sequence[object]) -> None:
        self._declare(Given(name, self._flat.span(0), of, (range(1, len(cells) + 1),), cells))

    def _declare(self, declaration: Declaration) -> None:
        self.problem.declare(tree.Name(declaration.span, declaration.name), declaration)

    def _declare_cells(self) -> None:
        self._give("C", SetType(INT), list(self.cells["C"]))
        shared: dict[Ints, Ints] = {}
        kinds: dict[str, Type] = {"x": INT, "S": SetType(INT)}
        for name, of in kinds.items():
            if domains := [shared.setdefault(domain, domain) for domain in map(domain_of, self.cells[name])]:
                self._declare(Find(name, self._flat.span(0), of, (range(1, len(domains) + 1),), domains))

    def _define_for(self, name: str) -> None:
        """Take in a meaning, after those that it calls."""
        if name in _meanings() and name not in self.problem.definitions:
            for called in _CALLED.findall(_meaning(name).body.span.text):
                self._define_for(called)
            define(self.problem, _meaning(name))


def _alike(rule: Rule) -> bool:
    """Whether a rule is on two sets with one universe. A group of only such rules is compiled to popcounts."""
    left, right = rule.args[0], rule.args[-1]
    return isinstance(left, SetVar) and isinstance(right, Var) and left is not right and left.domain == right.domain
