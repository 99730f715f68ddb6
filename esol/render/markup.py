"""Tables, findings and source as pieces of HTML. Every text of the user's goes through `escape`."""

import html
from collections.abc import Sequence
from decimal import Decimal

from esol.data.faults import counted
from esol.errors import Source
from esol.explain.excerpts import statement_lines
from esol.explain.explanation import Explanation, Section
from esol.words import printable

_TALL = 60  # rows


def escape(text: str) -> str:
    return html.escape(printable(text))


def _faint(text: str) -> str:
    return text and f'<div class="faint">{escape(text)}</div>'


def shade(share: float) -> str:
    return f'style="--shade:{0.12 + 0.38 * share:.2f}"'


def table(heads: Sequence[str], rows: Sequence[str], kind: str = "") -> str:
    """From the cells of each row, which are HTML already. A tall table scrolls under its head."""
    head, body = ("\n".join(f"<tr>{cells}</tr>" for cells in part) for part in (heads, rows))
    parts = f"<thead>{head}</thead>" * bool(head) + f"<tbody>{body}</tbody>"
    return f'<div class="scroll{" tall" * (len(rows) > _TALL)}"><table class="{kind}">{parts}</table></div>'


def view(title: str, content: str, kind: str = "") -> str:
    """One table or drawing of a plan. The title is HTML already."""
    return content and f'<div class="{f"view {kind}".strip()}">{title and f"<h3>{title}</h3>"}{content}</div>'


def folded(summary: str, content: str, *, is_open: bool = False) -> str:
    return content and f"<details{' open' * is_open}><summary>{summary}</summary>{content}</details>"


def left_out(count: int, noun: str, more: str = "more ") -> str:
    note = f"{counted(count, more + noun)} {'is' if count == 1 else 'are'} not shown."
    return f'<p class="faint">{note}</p>' if count > 0 else ""


def paragraphs_html(text: str) -> str:
    """Paragraphs of the terminal's text, each a line with indented lines under it."""
    parts = []
    for paragraph in filter(None, text.split("\n\n")):
        first, *rest = map(escape, paragraph.split("\n"))
        details = "\n".join(line.removeprefix("  ") for line in rest)
        parts.append(
            f'<article class="bad"><h3>{first}</h3><pre>{details}</pre></article>' if rest else f"<p>{first}</p>"
        )
    return "".join(parts)


def findings_html(section: Section, tone: str) -> str:
    articles = []
    for finding in section.findings:
        place, source = finding.span.place, "\n".join(escape(text) for _, text in statement_lines(finding.span))
        items = [f"<li>{escape(case.fact)}{_faint(case.data)}{_faint(case.settings)}</li>" for case in finding.cases]
        items += [f'<li class="faint">and {finding.unshown:,} more</li>'] * bool(finding.unshown)
        heading = f'<h3>{escape(finding.heading)} <span class="faint">{escape(place.file)}:{place.line}</span></h3>'
        meaning = f'<p class="faint">{escape(finding.meaning)}</p>' * bool(finding.meaning)
        articles.append(
            f'<article class="{tone}">{heading}<pre>{source}</pre>{meaning}<ul>{"".join(items)}</ul></article>'
        )
    return "\n".join(articles) + f"<p>And {section.unshown:,} more.</p>" * bool(section.unshown)


def pairs_html(heads: Sequence[str], rows: Sequence[Sequence[object]]) -> str:
    cells = ["".join(f"<td>{escape(str(cell))}</td>" for cell in row) for row in rows]
    return table(["".join(f"<th>{heading}</th>" for heading in heads)], cells)


def source_html(source: Source, explanation: Explanation) -> str:
    """The lines of each broken constraint are shaded by its penalty, which stands in the margin."""
    shading: dict[int, str] = {}
    margins: dict[int, int | Decimal] = {}
    for tone, broken in (("warning", explanation.preferred), ("bad", explanation.required)):
        highest = max((one.penalty for one in broken), default=0)
        for one in broken:
            if (span := one.constraint.span).source is source:
                first = span.place.line
                margins[first] = margins.get(first, 0) + one.penalty
                numbers = range(first, first + span.text.count("\n") + 1)
                shading.update(dict.fromkeys(numbers, f' class="{tone}" {shade(float(one.penalty / highest))}'))
    rows = [
        f"<tr{shading.get(number, '')}><th>{number}</th><td>{margins.get(number, '')}</td>"
        f"<td>{escape(line.expandtabs(4))}</td></tr>"
        for number, line in enumerate(source.text.rstrip("\n").split("\n"), 1)
    ]
    return f'<h3>{escape(source.name)}</h3><div class="scroll"><table class="source">{"".join(rows)}</table></div>'
