"""A result as one self-contained web page, or as a card in a notebook. The plan comes first, and the search last."""

import re
from collections.abc import Sequence
from pathlib import Path

from esol.errors import Source
from esol.explain import omissions
from esol.explain.explanation import CONFLICTS_HEADING
from esol.model.types import DATE, NAME
from esol.model.what_if import WHAT_IF
from esol.render import style
from esol.render.account import explanation_text
from esol.render.answer import Answer
from esol.render.markup import escape, findings_html, folded, left_out, pairs_html, paragraphs_html, source_html
from esol.render.pins import clashes, clashes_text
from esol.render.plot import course_plots
from esol.render.verdict import effort, search_verdict
from esol.render.views.costs import changes_html, headline_html
from esol.render.views.grids import Room
from esol.render.views.plan import plan_html
from esol.render.views.spelling import as_date, date_text, words_of
from esol.words import plain

# A browser lays these out in a few seconds. A notebook keeps its output in its file, so it gets less.
_ON_A_PAGE = Room(rows=5000, cells=60_000, marks=20_000)
_ON_A_CARD = Room(rows=50, cells=2000, marks=2000)
_MOST_OTHER_SOLUTIONS = 9
_HEAD = """<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">"""


def report_page(source: Source, answer: Answer, reruns: Sequence[omissions.Omission]) -> str:
    outcome, file = answer.outcome, Path(source.name)
    sources = dict.fromkeys([source, *(rule.span.source for rule in answer.ground.parts)])
    listing = "".join(source_html(one, answer.explanation) for one in sources)
    plots = course_plots(outcome.history, outcome.stats["search_seconds"])
    about = " · ".join(filter(None, [_summary(source), _period(answer)]))
    parts = [
        # `cli.saving` reads the status from the title.
        f"{_HEAD}<title>{escape(file.name)}: {outcome.status}</title><style>{style.CARD}{style.PAGE}</style></head>",
        '<body class="esol">',
        _header(answer, f"<h1>{escape(words_of(file.stem))}</h1><p class=faint>{escape(about)}</p>"),
        _section("What to relax", _reruns(reruns, outcome.status == "infeasible")),
        *_result(answer, _ON_A_PAGE),
        _section("The model", folded("Its text", listing, is_open=not answer.checked.feasible)),
        _section("The search", f'<p class="faint">{effort(outcome)}</p><div class="plots">{plots}</div>'),
        "</body></html>\n",
    ]
    return "\n".join(filter(None, parts))


def notebook_card(answer: Answer) -> str:
    period = _period(answer)
    parts = [_header(answer, period and f"<p class=faint>{period}</p>"), *_result(answer, _ON_A_CARD)]
    parts.append(f'<p class="faint">{effort(answer.outcome)}</p>')
    return f'<div class="esol"><style>{style.CARD}</style>{"".join(parts)}</div>'


def _summary(source: Source) -> str:
    """The first sentence of the comment that opens the model."""
    found = re.match(r"#+ *(.*?)(?:\. |\.?$)", source.text.partition("\n")[0].rstrip())
    return found[1] if found else ""


def _period(answer: Answer) -> str:
    """The first calendar that indexes the plan."""
    for one in (*answer.problem.finds, *answer.problem.shown):
        for members, kind in zip(one.user_indices, one.index_types):
            if kind in (DATE, NAME) and members and (first := as_date(members[0])) and (last := as_date(members[-1])):
                return f"{date_text(first)} to {date_text(last)}"
    return ""


def _header(answer: Answer, title: str) -> str:
    tone, figures = "good" if answer.checked.feasible else "bad", headline_html(answer)
    what_ifs = [rule.span.text for rule in answer.problem.constraints if rule.span.source.name == WHAT_IF]
    notes = "".join(f"<p>With the added requirement <code>{escape(text)}</code></p>" for text in what_ifs)
    if pins := answer.outcome.pins:
        notes += f"<p>The values in {escape(pins.name) or 'a given plan'} were kept as they are.</p>"
    verdict = f'<p class="verdict {tone}">{_verdict(answer)}</p>'
    return f"<header><div>{title}</div>{figures and f'<dl>{figures}</dl>'}</header>{verdict}{notes}"


def _verdict(answer: Answer) -> str:
    """The figures stand above it, so a solution's verdict does without them."""
    outcome = answer.outcome
    if not answer.checked.feasible or answer.objective is None:
        return search_verdict(answer.ground, outcome)
    among, early = " with so few changes" * bool(outcome.near), " before the interrupt" * outcome.interrupted
    claim = f"optimal{among}" if outcome.status == "optimal" else f"the best found{among}{early}"
    return f"Solved: every requirement holds, and this plan is {claim}."


def _result(answer: Answer, room: Room) -> list[str]:
    explanation, plan = answer.explanation, plan_html(answer, room)
    preferences = _section("Preferences not met", findings_html(explanation.preferences(), "warning"))
    if answer.checked.feasible:
        marks = '<p class="faint">Outlined cells have changed. What is gone is struck out.</p>' * bool(answer.changed)
        return [
            _section("The plan", plan + marks, "plan"),
            _section("What changed", changes_html(answer, room.rows)),
            preferences,
            _section("Other solutions", _other_solutions(answer)),
        ]
    broken, pins = findings_html(explanation.requirements(), "bad"), answer.outcome.pins
    if pins and answer.outcome.core is None:
        broken += paragraphs_html(clashes_text(answer.problem, pins, clashes(explanation, pins), plain))
    if worst := explanation.most_conflicting():
        broken += f"<h3>{CONFLICTS_HEADING}</h3>{pairs_html(['Conflict', 'Variable'], worst)}"
        plan = f'<p class="faint">The darker a cell, the more its variable is to blame.</p>{plan}'
    core = "" if answer.outcome.core is None else paragraphs_html(explanation_text(answer, plain))
    sections = [("What cannot all hold", core), ("What is broken", broken), ("The best attempt", plan)]
    return [*(_section(*one) for one in sections), preferences]


def _other_solutions(answer: Answer) -> str:
    others = answer.solutions[1:]
    plans = [
        folded(f"Solution {number}", f"<dl>{headline_html(one)}</dl>{plan_html(one, _ON_A_CARD)}")
        for number, one in enumerate(others[:_MOST_OTHER_SOLUTIONS], 2)
    ]
    return "".join(plans) + left_out(len(others) - len(plans), "solution")


def _reruns(reruns: Sequence[omissions.Omission], is_infeasible: bool) -> str:
    rows = [(one.title, one.result) for one in omissions.tried(reruns)]
    if not rows:
        return ""
    advice = " ".join(map(escape, omissions.advice(reruns, is_infeasible).split("\n")))
    return f"<p>{omissions.HEADING}</p>{pairs_html(['Without', 'Result'], rows)}<p>{advice}</p>"


def _section(heading: str, content: str, kind: str = "") -> str:
    return content and f'<section class="{kind}"><h2>{heading}</h2>{content}</section>'
