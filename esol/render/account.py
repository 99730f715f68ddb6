"""A whole result as text."""

from esol.data.faults import counted
from esol.grounding.model import GroundModel
from esol.grounding.recheck import Checked
from esol.render import figures
from esol.render.answer import Answer
from esol.render.tables import Column, Table, shown_tables
from esol.render.text import solution_text, table_text
from esol.render.verdict import objectives_text, search_verdict
from esol.words import Paint, amount_text, printable


def result_paragraphs(answer: Answer, width: int, paint: Paint) -> list[str]:
    """The verdict comes last, where a terminal leaves it in sight, unless an explanation of a failure follows it."""
    verdict = search_verdict(answer.ground, answer.outcome)
    if not answer.checked.feasible:
        return [*_plan(answer, width, paint), paint("bad", verdict), explanation_text(answer, paint, False)]
    if answer.outcome.solutions is None:
        return [*_solution(answer, width, paint), paint("good", verdict)]
    paragraphs, count = [], len(answer.solutions)
    for number, one in enumerate(answer.solutions, 1):
        value = f", with {objectives_text(one.ground, one.checked)}" if one.ground.levels else ""
        paragraphs += [paint("good", f"Solution {number} of {count}{value}:"), *_solution(one, width, paint)]
    found = f" There {'is no other solution' if count == 1 else 'are no other solutions'}." * answer.outcome.is_complete
    return [*paragraphs, paint("good", f"{verdict} Found {counted(count, 'solution')}.{found}")]


def explanation_text(answer: Answer, paint: Paint, with_preferences: bool = True) -> str:
    """What cannot all hold, if that is known. Otherwise, what is broken and the pins that bear on it."""
    problem, core, pins = answer.problem, answer.outcome.core, answer.outcome.pins
    if core is None and (pins is None or answer.checked.feasible):
        return answer.explanation.text(paint, with_preferences=with_preferences)
    from esol.render.pins import clashes, clashes_text, core_pins_text

    if core is None:
        assert pins is not None
        broken = answer.explanation.text(paint, with_preferences=with_preferences)
        return _joined(broken, clashes_text(problem, pins, clashes(answer.explanation, pins), paint))
    from esol.explain.core import core_text

    pinned = core_pins_text(problem, pins, core.pinned, paint) if pins else ""
    return _joined(core_text(answer.ground, core.cases, core.is_minimal, paint, has_pins=bool(pinned)), pinned)


def costs_table(ground: GroundModel, checked: Checked) -> Table:
    """A row for each priority with its value, and under it a row for each of its named costs."""
    costs, rows = figures.costs_of(ground, checked), []
    for level, value in zip(ground.problem.levels, figures.objectives_of(ground, checked)):
        rows.append((f"priority {level.priority}", value))
        names = [level.objective and level.objective.name, *(rule.name for rule in level.preferences)]
        rows += [(f"  {printable(name)}", costs.pop(name)) for name in names if name in costs]
    values = Column("value", ["undefined" if value is None else amount_text(value) for _, value in rows], True)
    return Table("", [Column("cost", [name for name, _ in rows], False)], [values])


def costs_text(ground: GroundModel, checked: Checked, width: int, paint: Paint) -> str:
    """A model that has only preferences needs no table, as the explanation gives the cost of each."""
    return table_text(costs_table(ground, checked), width, paint) if figures.is_ranked(ground.problem) else ""


def _plan(answer: Answer, width: int, paint: Paint) -> list[str]:
    shown = [table_text(table, width, paint) for table in shown_tables(answer.problem, answer.shown)]
    return [solution_text(answer.problem, answer.assignment, width, paint), *shown]


def _solution(answer: Answer, width: int, paint: Paint) -> list[str]:
    outcome, paragraphs = answer.outcome, _plan(answer, width, paint)
    if not all(rule.hard for rule in answer.ground.parts):
        paragraphs.append(answer.explanation.text(paint))
    paragraphs.append(costs_text(answer.ground, answer.checked, width, paint))
    if outcome.near is not None and outcome.changes is not None:
        from esol.render.changes import changes_heading, changes_text

        heading = changes_heading(outcome.near, outcome.changes, outcome.changes_are_fewest)
        paragraphs.append(changes_text(answer.problem, heading, answer.changed, paint))
    return paragraphs


def _joined(*paragraphs: str) -> str:
    return "\n\n".join(filter(None, paragraphs))
