"""The few kinds of constraint that all of FlatZinc's come down to. `meanings.esol` says what each means."""

import operator
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from enum import Enum

from esol.flatzinc.flat import Ints, Operand, Var, common, variables_in

LINEAR_TESTS = {"linear_eq": operator.eq, "linear_ne": operator.ne, "linear_le": operator.le}


class Form(Enum):
    """How a rule is stated in esol."""

    HOLDS = "{call}"
    FAILS = "not {call}"
    EQUALS = "{result} = {call}"  # a function, or a relation that is reified
    AGREES = "{result} - {call} = 0"  # the same, but the compiler does not take it for a definition
    MATCHES = "count([{call} = {result}]) >= 1"  # the same, with a penalty of 0 or 1


@dataclass(eq=False, repr=False, slots=True)
class Rule:
    name: str  # a `def` of `meanings.esol` or of the standard library
    args: Sequence[Operand]
    result: Operand = None
    form: Form = Form.HOLDS
    defines: Operand = None  # what the `defines_var` annotation names
    at: int = 0

    def inputs(self) -> Iterator[Var]:
        return variables_in(self.args)

    def mentions(self) -> Iterator[Var]:
        return variables_in([*self.args, self.result])


def function(name: str, result: Operand, *args: Operand) -> Rule:
    return Rule(name, args, result, Form.EQUALS)


def impossible() -> Rule:
    return Rule("clause", ([], []))


def linear(relation: str, factors: Sequence[int], terms: Sequence[Operand], total: int) -> Rule:
    """`linear_eq`, `linear_ne` or `linear_le`, with each variable once and the constants moved into the total."""
    merged: dict[Var, int] = {}
    for factor, term in zip(factors, terms, strict=True):
        if isinstance(term, Var):
            merged[term] = merged.get(term, 0) + factor
        else:
            total -= factor * term
    if 0 in merged.values():
        merged = {term: factor for term, factor in merged.items() if factor}
    return Rule(f"linear_{relation}", (list(merged.values()), list(merged), total))


def solved_for(variable: Var, equation: Rule) -> tuple[list[int], list[Var], int]:
    """The arguments of the `linear` that equals a variable whose factor in a `linear_eq` is 1 or -1."""
    factors, terms, total = equation.args
    at = terms.index(variable)
    sign = factors[at]
    return [-sign * factor for factor in factors[:at] + factors[at + 1 :]], terms[:at] + terms[at + 1 :], sign * total


def narrow(variable: Var, allowed: Ints) -> bool:
    """Narrow a number's domain, unless nothing would be left of it."""
    left = common(variable.domain, allowed)
    variable.domain = left or variable.domain
    return bool(left)


@dataclass(eq=False, repr=False)
class Network:
    """The rules of a model, of which some define a variable."""

    rules: list[Rule]
    wanted: list[Var]  # the outputs and the objective
    definitions: dict[Var, Rule] = field(default_factory=dict)  # once cycles are broken, each after its inputs
    sorted_later: list[list[Var]] = field(default_factory=list)  # their values are to be put in rising order
    narrowed: bool = False  # whether some solutions may have been cut off, so that a proof is worth nothing

    def all_rules(self) -> list[Rule]:
        return [*self.definitions.values(), *self.rules]

    def define(self, variable: Var, rule: Rule, at: int) -> Var:
        rule.result, rule.at = variable, at
        self.definitions[variable] = rule
        return variable
