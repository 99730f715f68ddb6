"""Words a core: the cases of requirements that cannot all hold, on their source lines, with the data that they use."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from esol.errors import EsolError, Span
from esol.explain.excerpts import statement_lines
from esol.explain.explanation import title_of
from esol.explain.reading import Reading, Shown, bindings_text, shown_text
from esol.explain.reasons import is_from_library
from esol.grounding.frames import Frame, UndefinedConstant
from esol.grounding.model import GroundModel
from esol.grounding.parts import Part
from esol.grounding.recheck import recheck
from esol.model import core
from esol.model.analysis import bottom_up
from esol.model.problem import Constraint, Given, Let
from esol.model.types import ListType, SetType
from esol.words import Paint, one_line, printable

_MOST_CASES = 12  # that the text lists for one statement
_MOST_FACTS = 4  # of data, for one case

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


def core_text(ground: GroundModel, cases: Cases, is_minimal: bool, paint: Paint) -> str:
    if not cases:
        return ""
    heading = "This requirement can never hold."
    if len(cases) > 1:
        heading = f"These {len(cases):,} cases of the requirements cannot all hold."
        heading += " Each is needed for the conflict." if is_minimal else " With more time, the list might be shorter."
    reading = _reading(ground)
    paragraphs = [_paragraph(reading, statement, paint) for statement in _statements(reading, cases)]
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


def _paragraph(reading: Reading, statement: _Statement, paint: Paint) -> str:
    constraint, place, source = statement.constraint, statement.span.place, statement_lines(statement.span)
    title = title_of(constraint) if constraint else "the objective must be defined"
    lines = [f"{printable(place.file)}:{place.line}: {paint('bad', title)}"]
    lines += [paint("faint", f"  {number:>{len(str(source[-1][0]))}} | ") + text for number, text in source]
    for case in statement.cases[:_MOST_CASES] if constraint else ():
        formula = case.part.formula
        is_one_of_several = len(reading.ground.parts[constraint]) > 1 and not is_from_library(formula)
        quoted = f"`{one_line(formula.span.text)}`" + " is false" * case.part.negated if is_one_of_several else ""
        facts = list(dict.fromkeys(_facts(reading, case)))[:_MOST_FACTS]
        text = ": ".join(filter(None, [bindings_text(case.where), quoted]))
        if text or facts:
            lines.append(f"  - {', where '.join(filter(None, [text, ' and '.join(facts)]))}")
    if len(statement.cases) > _MOST_CASES:
        lines.append(f"  - and {len(statement.cases) - _MOST_CASES:,} more; --json lists them all")
    return "\n".join(lines)


def _facts(reading: Reading, case: _Case) -> Iterator[str]:
    """The data that a case reads, such as `demand[Sat, early] = 3 (demand.csv, row 7, column B)`."""
    bound = frozenset(case.frame.locals)
    for node, _ in bottom_up(case.part.formula):
        target, indices = (node.target, node.indices) if isinstance(node, core.Index) else (node, ())
        if node.variable or not node.free <= bound or isinstance(node.type, ListType):
            continue
        if isinstance(target, core.Declared) and isinstance(target.declaration, Given | Let):
            with suppress(EsolError, UndefinedConstant):  # a condition in the formula keeps it from being read
                yield from _fact(reading, target.declaration, node, indices, case.frame)


def _fact(
    reading: Reading, declaration: Given | Let, node: core.Expr, indices: Sequence[core.Expr], frame: Frame
) -> Iterator[str]:
    if not indices and isinstance(node.type, SetType):  # a set that is ranged over says nothing of this case
        return
    value, *keys = (reading.describe(reading.grounder.value(each, frame), each.type)[0] for each in (node, *indices))
    name = f"{declaration.name}[{', '.join(map(shown_text, keys))}]" if keys else declaration.name
    source = None
    if isinstance(declaration, Given) and declaration.origin is not None:
        places = [members.index(key) for members, key in zip(declaration.user_indices, keys) if key in members]
        if len(places) == len(declaration.indices):
            shape = [len(members) for members in declaration.indices]
            source = declaration.origin.cell_text(int(np.ravel_multi_index(places, shape)) if places else 0)
    yield f"{name} = {shown_text(value)}" + (f" ({source})" if source else "")
