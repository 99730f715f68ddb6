"""Penalties and conflicts: Definitions 6 and 7 of Ågren, Flener and Pearson, with comparisons of numbers added."""

from collections.abc import Sequence

from esol.model.problem import Find
from esol.reference.elements import EMPTY, Set
from esol.reference.intervals import Intervals
from esol.reference.meaning import RELATIONS
from esol.reference.normal import AllOf, AnyOf, Chosen, Comparison, Membership, Normal, NormalForms, Truth, WhereDefined
from esol.reference.shapes import Row
from esol.reference.terms import Amount, Term, Undefined, Variable, in_user_units


class Penalties(NormalForms):
    intervals: type[Intervals] = Intervals

    def varying(self, variable: Variable) -> Intervals:
        find = self.problem.declarations[variable[0]]
        assert isinstance(find, Find)
        can_change = bool(find.domain(variable[1]))  # a set over nothing cannot, so it is never to blame
        return self.intervals(self, lambda other: can_change and other == variable)

    def hull(self, number: Term) -> Set:
        try:
            reach = Intervals(self, lambda _: True).reach(number)
        except Undefined:
            return EMPTY
        return range(reach.low, reach.high + 1)

    def penalty(self, formula: Term) -> Amount:
        return self.penalty_of(self.normal(formula))

    def penalty_of(self, formula: Normal) -> Amount:
        match formula:
            case AllOf():
                return sum(map(self.penalty_of, formula.parts))
            case AnyOf():
                return min(map(self.penalty_of, formula.parts), default=1)
            case WhereDefined():
                return self.penalty_of(formula.formula) if self._defined(formula.operands) else formula.otherwise
            case Chosen():
                chosen = formula.formulas.get(tuple(map(self.value, formula.indices)))
                return formula.otherwise if chosen is None else self.penalty_of(chosen)
            case Truth():
                return int(self.value(formula.formula) != formula.wanted)
            case Membership():
                return int((self.value(formula.element) in self.value(formula.set)) != formula.wanted)
            case Comparison():
                left, right = self.value(formula.left), self.value(formula.right)
                if RELATIONS[formula.operator](left, right):
                    return 0
                if formula.operator == "!=" or not formula.numeric:
                    return 1
                return in_user_units(abs(left - right) + (formula.operator in ("<", ">")), formula.left.expr.type)

    def _defined(self, operands: Sequence[Row]) -> bool:
        try:
            for guards, term in operands:
                if all(map(self.value, guards)):
                    self.value(term)
        except Undefined:
            return False
        return True

    def conflict_of(self, formula: Normal, variable: Variable) -> Amount:
        match formula:
            case AllOf():
                return sum(self.conflict_of(part, variable) for part in formula.parts)
            case AnyOf():
                whole = self.penalty_of(formula)
                lows = [self.penalty_of(part) - self.conflict_of(part, variable) for part in formula.parts]
                return max([0, *(whole - low for low in lows)])
            case WhereDefined() if self.varying(variable).always_defined(formula.operands):
                return self.conflict_of(formula.formula, variable)
        low: Amount = self.varying(variable).penalty(formula).low
        return self.penalty_of(formula) - low
