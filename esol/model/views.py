"""What a model tells the report to draw: tasks on a time line, points on a plane, and the ends of routes."""

import itertools
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Literal

from esol.errors import EsolError, Span
from esol.model import core, nodes
from esol.model.analysis import bottom_up
from esol.model.core import Expr
from esol.model.problem import Evaluate, Find, Let, Problem
from esol.model.types import CLOCK, DATE
from esol.values import Element

View = Literal["task", "point"]


class Task(core.Display):
    """`task(start, length)` or `task(start, length, row)`, which is otherwise a plain tuple."""


class Point(core.Display):
    """`point(x, y)`, which is otherwise a plain tuple."""


def task(span: Span, arguments: Sequence[Expr]) -> Expr:
    if len(arguments) not in (2, 3):
        hint = "write `task(start, length)`, or `task(start, length, row)` to name the row of the chart"
        raise EsolError(f"`task` takes 2 or 3 arguments, not {len(arguments)}", span, hint)
    start, length, *row = arguments
    if start.type is DATE or start.type is CLOCK:
        length = nodes.as_integer(length, "a length is in whole days after a date, and in minutes after a time")
    else:
        start = nodes.as_number(start)
    return Task(**vars(nodes.display(span, "(", [start, nodes.as_number(length), *row])))


def point(span: Span, arguments: Sequence[Expr]) -> Expr:
    if len(arguments) != 2:
        raise EsolError(f"`point` takes 2 arguments, not {len(arguments)}", span, "write `point(x, y)`")
    return Point(**vars(nodes.display(span, "(", list(map(nodes.as_number, arguments)))))


def view_of(body: Expr) -> View | None:
    match body:
        case Task():
            return "task"
        case Point():
            return "point"
        case core.If():
            return view_of(body.then) or view_of(body.otherwise)
        case core.Index(target=core.Declared(declaration=Let(recursive=False) as let)):
            return view_of(let.body)
    return None


def note_route_ends(problem: Problem, evaluate: Evaluate) -> None:
    """Set `ends` and `closed` of the sequences from the model's `legs` and `cycle`, if there is a map to draw."""
    if not any(let.view == "point" for let in problem.shown):
        return
    lets = [let for let in problem.declarations.values() if isinstance(let, Let)]
    binders = [binder for let in lets for binder in _index_binders(let)]
    parts = [node for root in problem.expressions for node, _ in bottom_up(root)]
    binders += [
        one for node in parts if isinstance(node, core.Fold) for one in node.clauses if type(one) is core.Binder
    ]
    bound = {local: binder for binder in binders for local in nodes.locals_of(binder.pattern)}
    for legs in parts:
        if isinstance(legs, core.Legs) and (find := _find_behind(legs.sequence, bound)):
            find.closed = find.closed or legs.closed
            if legs.start and legs.end and not find.ends:
                with suppress(EsolError):  # where a condition rules some ends out, the routes are drawn without any
                    find.ends = _ends(problem, evaluate, find, legs.sequence, [legs.start, legs.end], bound)


def _index_binders(let: Let) -> Iterator[core.Binder]:
    for pattern, members, of in zip(let.patterns, let.indices, let.index_types):
        yield core.Binder(pattern, nodes.constant_set(let.span, members, of))


def _find_behind(sequence: Expr, bound: dict[core.Local, core.Binder]) -> Find | None:
    match sequence:
        case core.Declared(declaration=Find() as find):
            return find
        case core.Index():
            return _find_behind(sequence.target, bound)
        case core.Bound() if sequence.local in bound:
            return _find_behind(bound[sequence.local].source, bound)
    return None


def _ends(
    problem: Problem,
    evaluate: Evaluate,
    find: Find,
    sequence: Expr,
    ends: list[Expr],
    bound: dict[core.Local, core.Binder],
) -> Sequence[tuple[Element, Element]]:
    pair = nodes.display(sequence.span, "(", ends)
    if not pair.free:
        return [evaluate(problem, pair)] * find.size
    if not isinstance(sequence, core.Index):
        return ()
    row = nodes.display(sequence.span, "(", [pair, *sequence.indices])
    binders = list(dict.fromkeys(bound[local] for local in row.free if local in bound))
    rows = nodes.fold(sequence.span, "list", binders, row)
    if rows.variable or rows.free or any(binder.source.free for binder in binders):
        return ()
    found = {tuple(index): pair for pair, *index in evaluate(problem, rows)}
    cells = list(itertools.product(*find.indices))
    return [found[index] for index in cells] if all(index in found for index in cells) else ()
