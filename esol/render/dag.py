"""Draws each constraint as a formula DAG whose nodes carry penalties and conflicts, after Ågren et al.'s Figure 2."""

from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from esol.dag.columns import Linear, join
from esol.dag.ragged import filled
from esol.errors import EsolError
from esol.explain.conflicts import Conflicts
from esol.explain.explanation import title_of
from esol.explain.reading import Reading, bindings_text
from esol.explain.reasons import bound_names, is_from_library
from esol.grounding.bindings import expand
from esol.grounding.frames import Frame, UndefinedConstant
from esol.model import core
from esol.model.units import amount
from esol.render.tables import Column, Table
from esol.render.text import table_text
from esol.words import Paint, number_text, one_line, some_of

_MOST_NODES = 400  # past it, no further node is opened
_MOST_CHILDREN = 8
_MOST_CONFLICTS = 6
_UNWRAPPED = 10_000


class _Node(NamedTuple):
    lead: str  # what sets it apart from its siblings
    formula: core.Expr
    frame: Frame  # of one row
    negated: bool


def dag_text(reading: Reading, paint: Paint) -> str:
    drawing = _Drawing(reading)
    units: list[int] = []  # of each row's penalty
    for constraint in reading.ground.parts:
        with reading.grounder.counting_in(constraint.unit):
            drawing.draw(_Node(f"{title_of(constraint)}: ", constraint.formula, Frame(1), False), "", "")
        units += [constraint.unit] * (len(drawing.rows) - len(units))
    known = [penalty for _, penalty in drawing.rows if penalty is not None]
    if not known:
        return ""
    conflicts = Conflicts(reading, join(known), filled(len(known), 1))

    def figures(penalty: Linear | None, unit: int) -> tuple[str, str]:
        if penalty is None:
            return "", ""
        falls = conflicts.within(penalty)
        named = (f"{reading.name(variable)} {number_text(amount(conflict, unit))}" for variable, conflict in falls)
        return number_text(amount(reading.numbers(penalty)[0], unit)), some_of(named, len(falls), _MOST_CONFLICTS)

    penalties, blamed = zip(*(figures(penalty, unit) for (_, penalty), unit in zip(drawing.rows, units)))
    labels = Column("formula", [label for label, _ in drawing.rows], False)
    columns = [Column("penalty", list(penalties), True), Column("conflicts", list(blamed), False)]
    return table_text(Table("", [labels], columns), _UNWRAPPED, paint)


class _Drawing:
    def __init__(self, reading: Reading) -> None:
        self._reading, self._g = reading, reading.grounder
        self.rows: list[tuple[str, Linear | None]] = []
        self._opened: set[tuple[core.Expr, bool, int]] = set()

    def draw(self, node: _Node, branch: str, indent: str) -> None:
        lead, formula, frame, negated = node
        while isinstance(formula, core.Not | core.If):  # neither is a node: negation is pushed down to the literals
            if isinstance(formula, core.Not):
                formula, negated = formula.formula, not negated
            else:
                formula = next(chosen for chosen, rows in self._g.branches(formula, frame) if len(rows))
        penalty = self._g.penalty(formula, frame, negated)
        label, key = branch + lead + _label(formula, negated), (formula, negated, int(penalty.term[0]))
        if not isinstance(formula, core.Connective | core.Implies | core.Fold):
            self.rows.append((label, penalty))
        elif key in self._opened or len(self.rows) >= _MOST_NODES:
            self.rows.append((label + (" (shared, drawn above)" if key in self._opened else " ..."), penalty))
        else:
            self.rows.append((label, penalty))
            if penalty.coef[0]:
                self._opened.add(key)
            with suppress(EsolError):  # past a limit: the compiler kept short what this would spell out
                self._draw_children(*self._children(formula, frame, negated), indent)

    def _draw_children(self, children: list[_Node], unshown: int, indent: str) -> None:
        for number, child in enumerate(children, 1):
            is_last = number == len(children) and not unshown
            with suppress(UndefinedConstant):  # a constant on its left has ruled it out
                self.draw(child, indent + ("`- " if is_last else "|- "), indent + ("   " if is_last else "|  "))
        if unshown:
            self.rows.append((f"{indent}`- and {unshown:,} more", None))

    def _children(self, formula: core.Expr, frame: Frame, negated: bool) -> tuple[list[_Node], int]:
        if isinstance(formula, core.Implies):
            return [_Node("", formula.condition, frame, not negated), _Node("", formula.consequence, frame, negated)], 0
        if isinstance(formula, core.Connective):
            shown = [_Node("", operand, frame, negated) for operand in formula.operands[:_MOST_CHILDREN]]
            return shown, len(formula.operands) - len(shown)
        assert isinstance(formula, core.Fold)
        table = expand(self._g, formula, frame)
        present = self._reading.present(table)
        shown = list(self._instances(formula, table.frame.take(present), frame, negated))
        return shown, len(present) - len(shown)

    def _instances(self, fold: core.Fold, inner: Frame, outer: Frame, negated: bool) -> Iterator[_Node]:
        """Of too many, those that decide the penalty: the worst under `forall`, and the best under `exists`."""
        penalties = self._reading.numbers(self._g.penalty(fold.body, inner, negated))
        order = np.argsort(-penalties if (fold.kind == "forall") != negated else penalties, kind="stable")
        for row in np.sort(order[:_MOST_CHILDREN])[:, None]:
            frame = inner.take(row)
            yield _Node(f"{bindings_text(self._reading.bindings(frame, beyond=outer)[0])}: ", fold.body, frame, negated)


def _label(formula: core.Expr, negated: bool) -> str:
    match formula:
        case core.Connective():
            return "and" if (formula.operator == "and") != negated else "or"
        case core.Implies():
            return "and" if negated else "or"
        case core.Fold():
            return f"{'forall' if (formula.kind == 'forall') != negated else 'exists'} {bound_names(formula)}"
    text = one_line(formula.span.text, 50)
    text = f"a part of {text}" if is_from_library(formula) else text
    return f"not ({text})" if negated else text
