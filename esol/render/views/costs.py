"""What a plan costs, and what it changes."""

from esol.model.problem import Level
from esol.model.types import SetType
from esol.render.answer import Answer
from esol.render.changes import changes_heading
from esol.render.figures import Number
from esol.render.markup import escape, left_out, table
from esol.render.verdict import gap_text
from esol.render.views.arrays import Array, find_arrays
from esol.render.views.grids import heading
from esol.render.views.spelling import label_text, places_for, quantity_text
from esol.values import index_of


def headline_html(answer: Answer) -> str:
    """The few figures by which a plan is judged."""
    levels, outcome, tiles = answer.problem.levels, answer.outcome, []
    if not answer.checked.feasible:
        return ""
    if outcome.changes is not None:
        tiles.append(("Changes", f"{outcome.changes:,}"))
    for level, value in zip(levels, answer.objectives):
        tiles.append((_level_name(level, len(levels) > 1), _figure(value, level)))
    if outcome.is_exact and answer.bound is not None and answer.objective is not None:
        name = "Bound" if len(levels) == 1 else f"Bound on priority {levels[0].priority}"
        tiles += [(name, _figure(answer.bound, levels[0])), ("Gap", gap_text(answer.objective, answer.bound))]
    return "".join(f"<div><dt>{name}</dt><dd>{figure}</dd></div>" for name, figure in tiles)


def costs_html(answer: Answer) -> str:
    """A row for each priority, and under it a row for each of its named costs."""
    levels, costs, rows = answer.problem.levels, dict(answer.costs), []
    if not costs or (answer.checked.feasible and all(map(_only_name, levels))):
        return ""  # the head of the page has them all
    for level, value in zip(levels, answer.objectives):
        names = dict.fromkeys([level.objective and level.objective.name, *(rule.name for rule in level.preferences)])
        named = [(name, costs.pop(name)) for name in names if name in costs]
        places = places_for([value, *(cost for _, cost in named)], level.scale)
        title = f"Priority {level.priority}" if len(levels) > 1 else "In all"
        rows.append(f'<th>{title}</th><th class="number">{quantity_text(value, places)}</th>')
        for name, cost in named:
            tone = " faint" * (cost == 0)
            figure = f'<td class="number{tone}">{quantity_text(cost, places)}</td>'
            rows.append(f'<td class="part{tone}">{heading(name)}</td>{figure}')
    return table([], rows)


def changes_html(answer: Answer, most_rows: int) -> str:
    outcome = answer.outcome
    if outcome.near is None or outcome.changes is None or not answer.checked.feasible:
        return ""
    cells = [(array, at) for array in find_arrays(answer) for at in array.before]
    rows = [_change(array, at) for array, at in cells[:most_rows]]
    lead = changes_heading(outcome.near, outcome.changes, outcome.changes_are_fewest)
    listed = table(["<th></th><th>Where</th><th>Out</th><th>In</th>"], rows) * bool(rows)
    return f"<p>{escape(lead)}</p>{listed}{left_out(len(cells) - len(rows), 'changed cell')}"


def _change(array: Array, at: int) -> str:
    before, after = array.before[at], array.cells[at]
    sides = [label_text(before), label_text(after)]
    if type(array.kind) is SetType:
        pairs = ((before, set(after)), (after, set(before)))
        sides = [", ".join(label_text(one) for one in side if one not in other) for side, other in pairs]
    elif isinstance(after, list):
        sides = [" → ".join(map(label_text, side)) for side in (before, after)]
    index = index_of([axis.members for axis in array.indices], at)
    where = ", ".join(axis.text(member) for axis, member in zip(array.indices, index))
    return f"<th>{heading(array.name)}</th>" + "".join(f"<td>{escape(text)}</td>" for text in [where, *sides])


def _only_name(level: Level) -> str | None:
    names = {one.name for one in (level.objective, *level.preferences) if one}
    return names.pop() if len(names) == 1 else None


def _level_name(level: Level, is_ranked: bool) -> str:
    if name := _only_name(level):
        return heading(name) + f" (priority {level.priority})" * is_ranked
    return f"Priority {level.priority}" if is_ranked else "Objective"


def _figure(value: Number | None, level: Level) -> str:
    return quantity_text(value, places_for([value], level.scale))
