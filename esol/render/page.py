"""A result as one self-contained web page, or as a card in a notebook."""

import sys
from collections.abc import Sequence
from pathlib import Path

from esol.errors import Source
from esol.explain import omissions
from esol.explain.explanation import CONFLICTS_HEADING, Explanation
from esol.model.problem import Assignment
from esol.render import style
from esol.render.answer import Answer
from esol.render.markup import escape, findings_html, pairs_html, source_html, table_html
from esol.render.plot import course_plots
from esol.render.tables import solution_tables
from esol.render.verdict import effort, search_verdict
from esol.search.outcome import Outcome

_CARD_ROWS, _CARD_COLUMNS = 40, 30
_HEAD = """<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">"""


def report_page(source: Source, answer: Answer, reruns: Sequence[omissions.Omission]) -> str:
    outcome, assignment, explanation = answer.outcome, answer.assignment, answer.explanation
    title = escape(Path(source.name).name)
    sources = dict.fromkeys([source, *(rule.span.source for rule in explanation.reading.ground.parts)])
    plots = course_plots(outcome.history, outcome.stats["search_seconds"])
    parts = [
        f"{_HEAD}<title>{title}: {outcome.status}</title><style>{style.CARD}{style.PAGE}</style></head>",
        f'<body class="esol"><h1>{title}</h1>',
        _verdict(outcome, explanation),
        _section("What to relax", _reruns(reruns, outcome.status == "infeasible")),
        *_result(outcome, assignment, explanation, sys.maxsize, sys.maxsize),
        _section("The search", plots and f'<div class="plots">{plots}</div>'),
        _section("The model", "".join(source_html(one, explanation) for one in sources)),
        "</body></html>\n",
    ]
    return "\n".join(filter(None, parts))


def notebook_card(answer: Answer) -> str:
    outcome, assignment, explanation = answer.outcome, answer.assignment, answer.explanation
    parts = [_verdict(outcome, explanation), *_result(outcome, assignment, explanation, _CARD_ROWS, _CARD_COLUMNS)]
    return f'<div class="esol"><style>{style.CARD}</style>{"".join(parts)}</div>'


def _verdict(outcome: Outcome, explanation: Explanation) -> str:
    tone, verdict = "good" if outcome.checked.feasible else "bad", search_verdict(explanation.reading.ground, outcome)
    return f'<p class="verdict {tone}">{verdict}</p><p class="faint">{effort(outcome)}</p>'


def _result(outcome: Outcome, assignment: Assignment, explanation: Explanation, rows: int, columns: int) -> list[str]:
    tables = solution_tables(explanation.reading.ground.problem, assignment)
    grids = "".join(table_html(table, explanation.conflicts, rows, columns) for table in tables)
    broken = findings_html(explanation.requirements(), "bad")
    if worst := explanation.most_conflicting():
        broken += f"<h3>{CONFLICTS_HEADING}</h3>{pairs_html(['Conflict', 'Variable'], worst)}"
        grids = f'<p class="faint">The darker a cell, the more its variable is to blame.</p>{grids}'
    return [
        _section("What is broken", broken),
        _section("Solution" if outcome.checked.feasible else "The best attempt", grids),
        _section("Preferences not met", findings_html(explanation.preferences(), "warning")),
    ]


def _reruns(reruns: Sequence[omissions.Omission], is_infeasible: bool) -> str:
    rows = [(one.title, one.result) for one in omissions.tried(reruns)]
    if not rows:
        return ""
    advice = " ".join(map(escape, omissions.advice(reruns, is_infeasible).split("\n")))
    return f"<p>{omissions.HEADING}</p>{pairs_html(['Without', 'Result'], rows)}<p>{advice}</p>"


def _section(heading: str, content: str) -> str:
    return content and f"<section><h2>{heading}</h2>{content}</section>"
