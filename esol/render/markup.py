"""Solutions, findings and source as pieces of HTML. Every text of the user's goes through `escape`."""

import html
from collections.abc import Iterator, Sequence
from decimal import Decimal

from esol.dag.ragged import Array
from esol.errors import Source
from esol.explain.excerpts import statement_lines
from esol.explain.explanation import Explanation, Section
from esol.render.tables import Column, Table
from esol.words import printable


def escape(text: str) -> str:
    return html.escape(printable(text))


def _faint(text: str) -> str:
    return text and f'<div class="faint">{escape(text)}</div>'


def _shade(share: float) -> str:
    return f'style="--shade:{0.12 + 0.38 * share:.2f}"'


def table_html(table: Table, conflicts: Array, most_rows: int, most_columns: int) -> str:
    """A cell is shaded by the conflict of its variable."""
    columns, count = table.columns[:most_columns], len(table.keys[0].cells)
    highest = int(conflicts.max(initial=0))

    def cells(column: Column) -> Iterator[str]:
        kind = ' class="number"' * column.numeric
        if column.variables is None:
            yield from (f"<th{kind}>{escape(text)}</th>" for text in column.cells[:most_rows])
            return
        for text, conflict in zip(column.cells, conflicts[list(column.variables[:most_rows])].tolist()):
            shade = f' {_shade(conflict / highest)} title="conflict {conflict}"' if conflict else ""
            yield f"<td{kind}{shade}>{escape(text)}</td>"

    shown = [*table.keys, *columns]
    heads = "".join(f"<th{' class=number' * column.numeric}>{escape(column.head)}</th>" for column in shown)
    head = f"<thead><tr>{heads}</tr></thead>" if any(column.head for column in shown) else ""
    body = "\n".join(f"<tr>{''.join(row)}</tr>" for row in zip(*map(cells, shown)))
    left_out = {"rows": count - most_rows, "columns": len(table.columns) - most_columns}
    notes = "".join(
        f'<p class="faint">{more:,} more {noun} are not shown.</p>' for noun, more in left_out.items() if more > 0
    )
    title = f"<h3>{escape(table.title)}</h3>" if table.title else ""
    return f'{title}<div class="scroll"><table>{head}<tbody>{body}</tbody></table></div>{notes}'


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
    head = "".join(f"<th>{heading}</th>" for heading in heads)
    body = "".join(f"<tr>{''.join(f'<td>{escape(str(cell))}</td>' for cell in row)}</tr>" for row in rows)
    return f'<div class="scroll"><table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>'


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
                shading.update(dict.fromkeys(numbers, f' class="{tone}" {_shade(float(one.penalty / highest))}'))
    rows = [
        f"<tr{shading.get(number, '')}><th>{number}</th><td>{margins.get(number, '')}</td>"
        f"<td>{escape(line.expandtabs(4))}</td></tr>"
        for number, line in enumerate(source.text.rstrip("\n").split("\n"), 1)
    ]
    return f'<h3>{escape(source.name)}</h3><div class="scroll"><table class="source">{"".join(rows)}</table></div>'
