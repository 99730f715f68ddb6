"""What an assignment breaks and why, worked out once for the terminal and for HTML."""

import re
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from esol.dag.ragged import Array
from esol.data.faults import counted
from esol.errors import Span
from esol.explain.cells import DataCells
from esol.explain.conflicts import Conflicts
from esol.explain.excerpts import statement_lines
from esol.explain.obstacles import obstacles
from esol.explain.reading import Reading, bindings_text
from esol.explain.reasons import is_from_library, reason
from esol.explain.tracing import undefined_text
from esol.explain.violations import Broken, Violation, broken_constraints, undefined_objectives
from esol.grounding.frames import Frame
from esol.library import library_index, library_summary
from esol.model.core import Expr
from esol.model.problem import Constraint
from esol.model.units import amount
from esol.model.what_if import WHAT_IF
from esol.words import Paint, Tone, amount_text, one_line, printable, some_of

CONFLICTS_HEADING = "Most conflicting variables, and how far each alone might lower the penalty:"
_MOST_CONSTRAINTS = 10
_MOST_VARIABLES = 5
_SETTINGS_WIDTH = 90


class Case(NamedTuple):
    """One violation."""

    fact: str
    settings: str  # the variables that could mend it, with their values
    data: str = ""  # the cells that it rests on, with their places in the user's files


class Finding(NamedTuple):
    """One broken constraint."""

    heading: str
    span: Span
    meaning: str  # of the library definition that it calls, if any
    cases: list[Case]
    unshown: int


class Section(NamedTuple):
    findings: list[Finding]
    unshown: int


def title_of(constraint: Constraint) -> str:
    kind = "requirement" if constraint.hard else "preference"
    if not constraint.name and constraint.span.source.name == WHAT_IF:
        return f"{WHAT_IF} `{one_line(constraint.span.text)}`"
    return constraint.name or f"the {kind} on line {constraint.span.place.line}"


@dataclass(eq=False)
class Explanation:
    reading: Reading
    most_cases: int = 3  # for each constraint

    @cached_property
    def required(self) -> list[Broken]:
        return broken_constraints(self.reading, hard=True)

    @cached_property
    def preferred(self) -> list[Broken]:
        return broken_constraints(self.reading, hard=False)

    @cached_property
    def _conflicts(self) -> Conflicts:
        return Conflicts.of_broken(self.reading, self.required)

    @cached_property
    def conflicts(self) -> Array:
        """Of each variable, by its number, in the problem's `penalty_scale`."""
        return self._conflicts.totals() if self.required else np.zeros_like(self.reading.ground.layout.counts)

    @cached_property
    def _data(self) -> DataCells:
        return DataCells(self.reading)

    @cached_property
    def _has_priorities(self) -> bool:
        return len(self.reading.ground.problem.levels) > 1

    def most_conflicting(self) -> list[tuple[int | Decimal, str]]:
        worst = np.argsort(-self.conflicts, kind="stable")[:_MOST_VARIABLES].tolist()
        scale = self.reading.ground.problem.penalty_scale
        return [(amount(self.conflicts[at], scale), self.reading.setting(at)) for at in worst if self.conflicts[at]]

    def requirements(self) -> Section:
        section = self._section(self.required)
        for objective in undefined_objectives(self.reading):
            heading = f"the objective {f'{objective.name} ' * bool(objective.name)}is undefined"
            case = Case(undefined_text(self.reading, objective.expression, Frame(1)), "")
            section.findings.append(Finding(heading, objective.span, "", [case], 0))
        section.findings.extend(self._obstacles)
        return section

    @cached_property
    def _obstacles(self) -> list[Finding]:
        if not self.required or not self._data.odd:
            return []
        layout, findings = self.reading.ground.layout, []
        finds = [find for find, first in layout.first_variable.items() if self.conflicts[first:][: find.size].any()]
        for one in obstacles(self.reading, self.required, self._data, finds):
            case = Case(_fact(one.reading, one.constraint, one.violation), "", self._data.text(one.cell))
            heading = f"{title_of(one.constraint)} {one.effect}"
            findings.append(
                Finding(heading, one.constraint.span, library_meaning(one.violation.part.formula), [case], 0)
            )
        return findings

    def preferences(self) -> Section:
        return self._section(self.preferred)

    def text(self, paint: Paint, *, with_preferences: bool = True) -> str:
        """The broken requirements with the variables most to blame, then the broken preferences."""
        paragraphs = _paragraphs(self.requirements(), "bad", "requirement", paint)
        if worst := self.most_conflicting():
            digits = max(len(amount_text(conflict)) for conflict, _ in worst)
            lines = [f"  {amount_text(conflict):>{digits}}  {setting}" for conflict, setting in worst]
            paragraphs.append("\n".join([paint("strong", CONFLICTS_HEADING), *lines]))
        if with_preferences:
            paragraphs += _paragraphs(self.preferences(), "warning", "preference", paint)
        return "\n\n".join(paragraphs)

    def _section(self, broken: list[Broken]) -> Section:
        worst = sorted(broken, key=lambda one: (-one.constraint.priority, -one.penalty))[:_MOST_CONSTRAINTS]
        return Section([self._finding(one) for one in worst], len(broken) - len(worst))

    def _finding(self, broken: Broken) -> Finding:
        constraint, count, worst = broken.constraint, len(broken.penalties), broken.worst(self.reading, self.most_cases)
        verdict, price = ("broken", "penalty") if constraint.hard else ("missed", "cost")
        times = {1: "once", 2: "twice"}.get(count, f"{count:,} times")
        heading = f"{title_of(constraint)} is {verdict} {times}, for a {price} of {amount_text(broken.penalty)}"
        heading += f" at priority {constraint.priority}" * (not constraint.hard and self._has_priorities)
        cases = [self._case(constraint, violation) for violation in worst]
        return Finding(heading, constraint.span, library_meaning(worst[0].part.formula), cases, count - len(worst))

    def _case(self, constraint: Constraint, violation: Violation) -> Case:
        part, row, fact = violation.part, np.array([violation.row]), _fact(self.reading, constraint, violation)
        if not constraint.hard:
            return Case(fact, "")
        menders = self._conflicts.within(part.penalty.take(row))
        settings = [self.reading.setting(variable) for variable, _ in menders[:_MOST_VARIABLES]]
        fitting = sum(length <= _SETTINGS_WIDTH for length in accumulate(map(len, settings)))
        data = self._data.cited(constraint.formula, part.formula, violation.frame)
        return Case(fact, some_of(settings, len(menders), max(1, fitting)), data)


def _fact(reading: Reading, constraint: Constraint, violation: Violation) -> str:
    part = violation.part
    # The statement shows which comparison is meant, unless it has several or calls a `def` that holds it.
    quote = len(reading.ground.parts[constraint]) > 1 or not _is_within(part.formula.span, constraint.span)
    with reading.grounder.counting_in(constraint.unit):
        fact = reason(reading, part.formula, violation.frame, part.negated, quote=quote)
    return f"{bindings_text(violation.where)}: {fact}" if violation.where else fact


def _is_within(inner: Span, outer: Span) -> bool:
    return inner.source is outer.source and outer.start <= inner.start <= outer.end


def library_meaning(formula: Expr) -> str:
    """What the library definition means, if the formula comes from one."""
    call = re.match(r"\w+", formula.span.text)
    if not call or call[0] not in library_index() or not is_from_library(formula):
        return ""
    heading = re.search(r"\w+\(.*?\)", library_index()[call[0]].text)
    return f"{heading[0] if heading else call[0]}: {library_summary(call[0])}."


def _paragraphs(section: Section, tone: Tone, noun: str, paint: Paint) -> list[str]:
    paragraphs = []
    for finding in section.findings:
        place, source = finding.span.place, statement_lines(finding.span)
        digits = len(str(source[-1][0]))
        lines = [f"{printable(place.file)}:{place.line}: {paint(tone, finding.heading)}"]
        lines += [paint("faint", f"  {number:>{digits}} | ") + text for number, text in source]
        if finding.heading.startswith(f"{WHAT_IF} `{finding.span.text}`"):  # it has no file, and is quoted in full
            lines = [paint(tone, finding.heading)]
        if finding.meaning:
            lines.append(paint("faint", f"  {'':{digits}} = {finding.meaning}"))
        for case in finding.cases:
            lines.append(f"  - {case.fact}")
            lines += [f"      {case.data}"] * bool(case.data)
            lines += [paint("faint", f"      {case.settings}")] * bool(case.settings)
        if finding.unshown:
            lines.append(f"  - and {finding.unshown:,} more")
        paragraphs.append("\n".join(lines))
    if section.unshown:
        paragraphs.append(f"Also broken: {counted(section.unshown, f'other {noun}')}. --json lists them all.")
    return paragraphs
