"""Words a core: the cases of requirements that cannot all hold, on their source lines, with the data that they use."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from esol.errors import Span
from esol.explain.cells import DataCells
from esol.explain.excerpts import statement_lines
from esol.explain.explanation import library_meaning, title_of
from esol.explain.reading import Reading, Shown, bindings_text
from esol.explain.reasons import is_from_library
from esol.explain.tracing import Cell, data_read
from esol.grounding.frames import Frame
from esol.grounding.model import GroundModel
from esol.grounding.parts import Part
from esol.grounding.recheck import recheck
from esol.model.problem import Constraint, Given
from esol.model.types import SetType
from esol.model.units import to_user
from esol.words import Paint, element_text, one_line, printable, set_text

_MOST_CASES = 12  # that the text lists for one statement
_MOST_CELLS = 3  # of data, for one case

Cases = Sequence[tuple[Part, int]]


class _Case(NamedTuple):
    part: Part
    frame: Frame  # of one row
    where: dict[str, Any]


class _Statement(NamedTuple):
    constraint: Constraint | None  # None for the objective, which must be defined
    span: Span
    cases: list[_Case]


def core_records(ground: GroundModel, cases: Cases) -> list[dict[str, Any]]:
    """The cases as plain dicts, in the order of the model."""
    return [
        {
            "constraint": statement.constraint.name if statement.constraint else "objective",
            "line": statement.span.place.line,
            "where": {name: str(value) if isinstance(value, Shown) else value for name, value in case.where.items()},
        }
        for statement in _statements(_reading(ground), cases)
        for case in statement.cases
    ]


def core_text(ground: GroundModel, cases: Cases, is_minimal: bool, paint: Paint, has_pins: bool = False) -> str:
    """If the core has pins too, the caller lists them afterwards."""
    if not cases:
        return ""
    ending = " together with the pins below." if has_pins else "."
    if len(cases) > 1:
        heading = f"These {len(cases):,} cases of the requirements cannot all hold{ending}"
        heading += " Each is needed for the conflict." if is_minimal else " With more time, the list might be shorter."
    else:
        heading = (
            f"This cannot hold{ending if has_pins else ', whatever values the variables take from their domains.'}"
        )
    reading = _reading(ground)
    cells = DataCells(reading)
    paragraphs = [_paragraph(reading, cells, statement, paint) for statement in _statements(reading, cases)]
    return "\n\n".join([paint("strong", heading), *paragraphs])


def _reading(ground: GroundModel) -> Reading:
    """A core says nothing of any one assignment, so the plainest serves."""
    return Reading(ground, recheck(ground, ground.layout.lowest_point(ground.terms)))


def _statements(reading: Reading, cases: Cases) -> list[_Statement]:
    rows_of: dict[Part, list[int]] = {}
    for part, row in cases:
        rows_of.setdefault(part, []).append(row)
    statements = []
    for constraint, parts in reading.ground.parts.items():
        found = [case for part in parts if part in rows_of for case in _cases(reading, part, rows_of.pop(part))]
        if found:
            statements.append(_Statement(constraint, constraint.span, found))
    for part in rows_of:
        objectives = reading.ground.problem.objectives
        span = next((each.span for each in objectives if each.expression is part.formula), part.formula.span)
        statements.append(_Statement(None, span, [_Case(part, part.frame, {})]))
    return statements


def _cases(reading: Reading, part: Part, rows: list[int]) -> Iterator[_Case]:
    chosen = np.array(rows)
    unsettled = {local.name for local in part.frame.locals if local.variable}
    for row, bindings in zip(chosen[:, None], reading.bindings(part.frame.take(chosen))):
        where = {name: value for name, value in bindings.items() if name not in unsettled or _is_name(value)}
        yield _Case(part, part.frame.take(row), where)


def _is_name(value: Any) -> bool:
    """Whether a variable is described by its name, and not by the value that it happens to have."""
    return isinstance(value, Shown) and value[0] not in "{["


def _paragraph(reading: Reading, cells: DataCells, statement: _Statement, paint: Paint) -> str:
    constraint, place, source = statement.constraint, statement.span.place, statement_lines(statement.span)
    title = title_of(constraint) if constraint else "the objective must be defined"
    lines = [f"{printable(place.file)}:{place.line}: {paint('bad', title)}"]
    lines += [paint("faint", f"  {number:>{len(str(source[-1][0]))}} | ") + text for number, text in source]
    if meaning := library_meaning(statement.cases[0].part.formula):
        lines.append(paint("faint", f"  {'':{len(str(source[-1][0]))}} = {meaning}"))
    for case in statement.cases[:_MOST_CASES]:
        if constraint and (text := _case_text(reading, cells, constraint, case)):
            lines.append(f"  - {text}")
    if len(statement.cases) > _MOST_CASES:
        lines.append(f"  - and {len(statement.cases) - _MOST_CASES:,} more; --json lists them all")
    return "\n".join(lines)


def _case_text(reading: Reading, cells: DataCells, constraint: Constraint, case: _Case) -> str:
    """The statement shows which formula is meant, unless it has several."""
    formula, pieces = case.part.formula, [bindings_text(case.where)]
    if len(reading.ground.parts[constraint]) > 1 and not is_from_library(formula):
        pieces.append(f"`{one_line(formula.span.text)}`" + " is false" * case.part.negated)
    return ": ".join(filter(None, [*pieces, _data(reading, cells, constraint, case)]))


def _data(reading: Reading, cells: DataCells, constraint: Constraint, case: _Case) -> str:
    """Such as `demand[Sat, early] is 3 (demand.csv, row 7, column B)`."""
    if cited := cells.cited(constraint.formula, case.part.formula, case.frame):
        return cited
    read = list(dict.fromkeys(data_read(reading, case.part.formula, case.frame)))
    return "; ".join(map(_cell_text, read)) if len(read) <= _MOST_CELLS else ""


def _cell_text(cell: Cell) -> str:
    given = cell.declaration
    assert isinstance(given, Given)
    value = to_user(given.cells[cell.number], given.type)
    return f"{cell} is {set_text(value) if isinstance(given.type, SetType) else element_text(value)}"
