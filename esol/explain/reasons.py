"""Says why a formula fails for one binding: "14 is over 10", "Ann is in OnDuty[Fri, early]"."""

import re
from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from esol.dag.columns import Mixed
from esol.errors import EsolError
from esol.explain.reading import Reading, Shown, bindings_text, shown_text
from esol.explain.tracing import undefined_text
from esol.grounding.bindings import expand
from esol.grounding.comparisons import OPPOSITE
from esol.grounding.deferred import Combined, Written
from esol.grounding.frames import Frame, UndefinedConstant
from esol.grounding.quantifiers import instances
from esol.model import core
from esol.model.analysis import children
from esol.model.nodes import locals_of, over
from esol.model.types import BOOL, CLOCK, DATE, SetType, is_number
from esol.words import element_text, one_line, some_of

_MOST_FACTS = 4
_MOST_NAMED = 6
_DEEPEST = 4  # levels of connectives and quantifiers; a deeper reason could not be read
_MIRRORED = {"=": "=", "!=": "!=", "<": ">", "<=": ">=", ">": "<", ">=": "<="}

Operand = tuple[core.Expr, bool]  # a formula, and whether it is negated


def reason(reading: Reading, formula: core.Expr, frame: Frame, negated: bool, *, quote: bool) -> str:
    """`frame` has one row. With `quote`, numbers come with the comparison that they are from."""
    try:
        return _Reasons(reading, quote, 0).why(formula, frame, negated)
    except (EsolError, UndefinedConstant):  # spelling the formula out passed a limit that grounding it did not
        return _fails(formula, negated)


def _fails(formula: core.Expr, negated: bool) -> str:
    return f"`{one_line(formula.span.text)}` is {'true' if negated else 'false'}"


def is_from_library(formula: core.Expr) -> bool:
    """Inside a library definition every node has the span of the call, which no operator of the user's has."""
    return any(inner.span is formula.span for inner in children(formula))


def bound_names(fold: core.Fold) -> str:
    binders = (clause for clause in fold.clauses if isinstance(clause, core.Binder))
    return ", ".join(local.name for binder in binders for local in locals_of(binder.pattern))


class _Reasons:
    def __init__(self, reading: Reading, quote: bool, depth: int) -> None:
        self._reading, self._g, self._quote, self._depth = reading, reading.grounder, quote, depth

    def _inner(self) -> "_Reasons":
        return _Reasons(self._reading, True, self._depth + 1)

    def why(self, formula: core.Expr, frame: Frame, negated: bool) -> str:
        match formula:
            case core.Not():
                return self.why(formula.formula, frame, not negated)
            case core.RescaledMember(written=[element, members], absent=absent):
                return self._membership(
                    core.Member(*over(formula.span, BOOL), element, members, absent), frame, negated
                )
            case core.Compare():
                return self._comparison(formula, frame, negated)
            case core.Member():
                return self._membership(formula, frame, negated)
            case core.Constant():
                return "this never holds"
            case _ if self._depth >= _DEEPEST:
                return _fails(formula, negated)
            case core.If():
                branch = next(branch for branch, rows in self._g.branches(formula, frame) if len(rows))
                return self.why(branch, frame, negated)
            case core.Connective():
                return self._each([(operand, negated) for operand in formula.operands], frame, " and ")
            case core.Implies():
                operands = [(formula.condition, not negated), (formula.consequence, negated)]
                return self._each(operands, frame, " and " if negated else ", but ")
            case core.Fold():
                return self._quantifier(formula, frame, negated)
        column = self._g.value(formula, frame)
        if self._reading.is_undefined(column):
            return undefined_text(self._reading, formula, frame)
        while isinstance(column, Mixed):
            column = column.parts[column.which[0]].take(column.position)
        if isinstance(column, Written):
            return self._inner().why(column.formula, column.frame, negated)
        name = self._reading.describe(column, formula.type)[0]
        return f"{name} is {'true' if negated else 'false'}" if isinstance(name, Shown) else _fails(formula, negated)

    def _each(self, operands: Sequence[Operand], frame: Frame, joint: str) -> str:
        """The reasons of the operands that fail. Those with no variable matter only if no other fails."""
        failing: list[Operand] = []
        for operand, negated in sorted(operands, key=lambda operand: not operand[0].variable):
            if len(failing) > _MOST_FACTS or (failing and failing[0][0].variable and not operand.variable):
                break
            with suppress(UndefinedConstant):  # a constant on its left has ruled it out
                if self._reading.numbers(self._g.penalty(operand, frame, negated, True))[0]:
                    failing.append((operand, negated))
        facts = dict.fromkeys(self._inner().why(operand, frame, negated) for operand, negated in failing[:_MOST_FACTS])
        if joint == " and " and any(", " in re.sub(r"\[.*?\]", "", fact) or "`" in fact for fact in facts):
            joint = "; "
        return joint.join(facts) + (", and so on" if len(failing) > _MOST_FACTS else "")

    def _quantifier(self, fold: core.Fold, frame: Frame, negated: bool) -> str:
        table = expand(self._g, fold, frame)
        if table.undefined is not None and self._reading.numbers(table.undefined)[0]:
            return "what it ranges over is undefined"
        if (fold.kind == "forall") != negated:
            penalties = self._reading.numbers(instances(self._g, table, fold.body, negated, False))
            worst, others = table.frame.take(np.array([penalties.argmax()])), np.count_nonzero(penalties) - 1
            bound = bindings_text(self._reading.bindings(worst, beyond=frame)[0]) + (
                f" (and {others:,} more)" if others else ""
            )
            return f"for {bound}, {self._inner().why(fold.body, worst, negated)}"
        present, names = self._reading.present(table), bound_names(fold)
        if not len(present):
            return f"there is nothing to choose {names} from"
        if len(present) == 1:
            only = table.frame.take(present)
            bound = bindings_text(self._reading.bindings(only, beyond=frame)[0])
            return f"for the one choice, {bound}, {self._inner().why(fold.body, only, negated)}"
        first = self._reading.bindings(table.frame.take(present[:_MOST_NAMED]), beyond=frame)
        choices = [list(map(shown_text, row.values())) for row in first]
        texts = (choice[0] if len(choice) == 1 else f"({', '.join(choice)})" for choice in choices)
        return f"no {names} fits, out of {some_of(texts, len(present), _MOST_NAMED)}"

    def _first_undefined(self, sides: Sequence[core.Expr], frame: Frame) -> str:
        undefined = (side for side in sides if self._reading.is_undefined(self._g.value(side, frame)))
        return next((undefined_text(self._reading, side, frame) for side in undefined), "")

    def _set_name(self, expr: core.Expr, frame: Frame) -> str:
        return shown_text(self._reading.describe(self._g.value(expr, frame), expr.type)[0])

    def _membership(self, formula: core.Member, frame: Frame, negated: bool) -> str:
        if undefined := self._first_undefined([formula.element, formula.set], frame):
            return undefined
        verb = "is in" if formula.absent != negated else "is not in"
        held = self._set_name(formula.set, frame)
        if held.startswith("{") and not isinstance(formula.set, core.Display) and not is_from_library(formula):
            held = f"`{one_line(formula.set.span.text)}`, which is {held}"
        return f"{element_text(self._reading.element(formula.element, frame))} {verb} {held}"

    def _comparison(self, formula: core.Compare, frame: Frame, negated: bool) -> str:
        left, right = formula.left, formula.right
        if undefined := self._first_undefined([left, right], frame):
            return undefined
        if isinstance(left.type, SetType) or isinstance(right.type, SetType):
            return self._inclusion(formula, frame, negated)
        relation = OPPOSITE[formula.operator] if negated else formula.operator
        if right.variable and not left.variable:
            left, right, relation = right, left, _MIRRORED[relation]
        ours, theirs = self._reading.element(left, frame), self._reading.element(right, frame)
        if ours == theirs:
            fact = f"both sides are {element_text(ours)}"
        elif is_number(left.type) or left.type in (DATE, CLOCK):
            held = [self._reading.numbers(self._g.number(side, frame))[0] for side in (left, right)]
            words = ("under", "over") if is_number(left.type) else ("before", "after")
            fact = f"{element_text(ours)} is {words[int(held[0] > held[1])]} {element_text(theirs)}"
        else:
            verb = "is not" if relation == "=" else "comes after" if "<" in relation else "comes before"
            fact = f"{element_text(ours)} {verb} {element_text(theirs)}"
        if counted := self._counted(left, frame):
            fact += f", counting {counted}"
        return f"{fact} in `{one_line(formula.span.text)}`" if self._quote and not is_from_library(formula) else fact

    def _counted(self, side: core.Expr, frame: Frame) -> str:
        """What a count is a count of, where the user cannot see that in their own line."""
        if not (isinstance(side, core.Fold) and isinstance(side.body, core.Reify) and is_from_library(side)):
            return ""
        match side.body.formula:
            case core.Compare(operator="=", right=value) if value.free <= side.free:
                return f"the items equal to {element_text(self._reading.element(value, frame))}"
            case core.Connective(operator="and", operands=tests):
                pass
            case test:
                tests = (test,)
        held = [test.element for test in tests if isinstance(test, core.Member) and not test.absent]
        if len(held) < len(tests) or not all(element.free <= side.free for element in held):
            return ""
        members = (element_text(self._reading.element(element, frame)) for element in held)
        return f"the sets that hold {' and '.join(members)}"

    def _inclusion(self, formula: core.Compare, frame: Frame, negated: bool) -> str:
        facts, (left, right) = [], (formula.left, formula.right)
        for inner, outer, signs in ((left, right, ("=", "!=", "<", "<=")), (right, left, ("=", "!=", ">", ">="))):
            if formula.operator in signs and isinstance(inner.type, SetType):
                outside = Combined("diff", [self._g.value(inner, frame), self._g.value(outer, frame)])
                if strays := self._reading.members(outside, inner.type):
                    listed = some_of(map(element_text, strays), len(strays), _MOST_NAMED)
                    holder, other = self._set_name(inner, frame), self._set_name(outer, frame)
                    facts.append(f"{holder} holds {listed}, unlike {other}")
        ours, theirs = self._set_name(left, frame), self._set_name(right, frame)
        if negated and formula.operator not in ("=", "!="):
            return f"{ours} is a {'subset' if '<' in formula.operator else 'superset'} of {theirs}"
        return " and ".join(facts) or f"{ours} equals {theirs}"
