"""Warnings about what is legal in a model, and probably not meant."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np

from esol.dag.columns import Lists
from esol.dag.operators import Op
from esol.dag.ragged import Array
from esol.errors import EsolError, EsolWarning
from esol.explain.cells import DataCells
from esol.explain.explanation import title_of
from esol.explain.reading import Reading, bindings_text
from esol.grounding import constant_sets
from esol.grounding.model import GroundModel
from esol.grounding.parts import Part
from esol.grounding.recheck import recheck
from esol.model import core
from esol.model.analysis import bottom_up
from esol.model.problem import Constraint
from esol.words import one_line


def model_warnings(ground: GroundModel) -> list[EsolWarning]:
    """Constraints that no assignment can change, by their bounds, and quantifiers over nothing."""
    problem = ground.problem
    reading = Reading(ground, recheck(ground, ground.layout.lowest_point(ground.terms)))
    found = [warning for constraint in ground.parts for warning in _decided(reading, constraint)]
    sources = (source for root in problem.expressions for source in _empty_sources(ground, root))
    empty = sorted({source.span for source in sources}, key=lambda span: (span.source.name, span.start))
    return [
        EsolWarning(f"`{one_line(span.text)}` is empty, so this ranges over nothing", span) for span in empty
    ] + found


def _decided(reading: Reading, constraint: Constraint) -> Iterator[EsolWarning]:
    parts, g = reading.ground.parts[constraint], reading.grounder
    title = f"`{constraint.name}`" if constraint.name else title_of(constraint)
    hopeless = [(part, rows) for part in parts if len(rows := _always_false(reading.ground, part))]
    if hopeless:
        part, rows = hopeless[0]
        bound, others = reading.bindings(part.frame.take(rows[:1]))[0], sum(len(rows) for _, rows in hopeless) - 1
        when = f" for {bindings_text(bound)}" * bool(bound) + f" (and in {others:,} more cases)" * bool(others)
        message = f"{title} is always false{when}{', so there is no solution' * constraint.hard}"
        cells = DataCells(reading).cited(constraint.formula, part.formula, part.frame.take(rows[:1]))
        yield EsolWarning(message + f"; {cells}" * bool(cells), part.formula.span)
    elif not parts:
        yield EsolWarning(f"{title} is always true, because it applies to nothing", constraint.span)
    elif not any(g.bounds(part.penalty)[1].any() for part in parts):
        yield EsolWarning(f"{title} is always true, whatever the variables are", constraint.span)


def _always_false(ground: GroundModel, part: Part) -> Array:
    # A size that no set could have is RELAXED, which hides its lower bound.
    relaxed = (ground.terms.op[part.penalty.term] == Op.RELAXED) & (part.penalty.coef > 0)
    return np.flatnonzero((ground.grounder.bounds(part.penalty)[0] > 0) | relaxed)


def _empty_sources(ground: GroundModel, root: core.Expr) -> Iterator[core.Expr]:
    """What the user's own binders range over, if it is empty whatever else is bound."""
    folds = (node for node, _ in bottom_up(root) if isinstance(node, core.Fold))
    sources = [(fold, clause.source) for fold in folds for clause in fold.clauses if isinstance(clause, core.Binder)]
    for fold, source in sources:
        if source.free or source.span is fold.span:
            continue
        with suppress(EsolError), ground.grounder.outermost() as frame:  # a condition may guard what is undefined
            column = ground.grounder.value(source, frame)
            if constant_sets.is_constant_set(column):
                sizes = constant_sets.sizes(column)
            else:
                sizes = column.counts if isinstance(column, Lists) else np.ones(1)
            if not sizes.any():
                yield source
