"""The table of bindings of a quantifier, comprehension or aggregate."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import takewhile

import numpy as np

from esol.dag import arithmetic
from esol.dag.columns import Column, Linear, Lists
from esol.dag.ragged import Array, owners, tally, zeros
from esol.grounding import constant_sets
from esol.grounding.connectives import fails_by_constants
from esol.grounding.context import Context
from esol.grounding.deferred import AllOf, Holds, Written
from esol.grounding.domains import domain
from esol.grounding.frames import Frame
from esol.grounding.joins import matches
from esol.model import core
from esol.model.types import SetType


@dataclass(eq=False, repr=False)
class Table:
    frame: Frame
    counts: Array  # how many of its rows continue each outer row
    guard: Column | None  # a row counts only where this formula holds
    undefined: Linear | None  # for each outer row: whether a set or list that is ranged over is undefined


def expand(g: Context, fold: core.Fold, outer: Frame, prune: bool = False) -> Table:
    """To `prune` is to leave out the rows where the constants of a variable condition make it false.

    An `exists` must keep them, since its penalty is the least over all its cases.
    """
    frame = outer
    guards: list[tuple[Column, Frame]] = []
    undefined: list[Linear | None] = []

    def guard() -> Column | None:
        return AllOf(*(formula.take(frame.rows_in(home)) for formula, home in guards)) if guards else None

    def add_guard(formula: Column) -> Frame:
        guards.append((formula, frame))
        return frame.under(formula) if tracks_reads else frame

    tracks_reads = g.tracks_reads(fold)
    for at, clause in enumerate(fold.clauses):
        if not frame.size:
            break
        if isinstance(clause, core.Where):
            if clause.condition.variable:
                frame = frame.where(~fails_by_constants(g, clause.condition, frame)) if prune else frame
                frame = add_guard(Written(clause.condition, frame))
            else:
                frame = frame.where(g.holds(clause.condition, frame))
            continue
        source = g.value(clause.source, frame)
        if source.undefined is not None:
            counts = tally(frame.rows_in(outer), outer.size)
            undefined.append(total_present(g, Table(frame, counts, guard(), None), source.undefined))
        with g.building(clause.source.span):
            frame, formula = _bind(g, clause, source.unless(None), frame, _filters(fold.clauses[at + 1 :], prune))
        if formula is not None:
            frame = add_guard(formula)
    return Table(frame, tally(frame.rows_in(outer), outer.size), guard(), arithmetic.either(g, undefined))


def _filters(clauses: Sequence[core.Binder | core.Where], prune: bool) -> list[core.Expr]:
    """The conditions that may be applied early. A variable source in between could be undefined for a row left out."""
    reached = takewhile(lambda clause: isinstance(clause, core.Where) or not clause.source.variable, clauses)
    return [one.condition for one in reached if isinstance(one, core.Where) and (prune or not one.condition.variable)]


def _bind(
    g: Context, binder: core.Binder, source: Column, frame: Frame, conditions: list[core.Expr]
) -> tuple[Frame, Column | None]:
    over_set = isinstance(binder.source.type, SetType)
    lists = constant_sets.listed(g, domain(g, source)) if over_set else source
    assert isinstance(lists, Lists)
    if conditions and (found := matches(g, binder, lists, frame, conditions)) is not None:
        rows, positions = found
    else:
        g.afford(lists.counts)
        positions = lists.positions()
        rows = zeros(len(positions)) if frame.size == 1 else owners(lists.counts)  # untouched zeros take no memory
    inner = frame.take(rows)
    if inner.size:
        inner.bind(binder.pattern, lists.runs.items, positions)
    if over_set and binder.source.variable:
        return inner, Holds(source.take(rows), lists.runs.items.take(positions))
    return inner, None if lists.runs.guard is None else lists.runs.guard.take(positions)


def total_present(g: Context, table: Table, values: Linear) -> Linear:
    """For each outer row, the sum of the values of the rows that count."""
    if table.guard is not None and len(values):
        rows = np.flatnonzero(values.coef | values.offset)
        values = values.put(rows, arithmetic.product(g, values.take(rows), g.truth(table.guard.take(rows))))
    return g.total(table.counts, values)


def undefined_anywhere(g: Context, table: Table, items: Column) -> Linear | None:
    inside = None if items.undefined is None else total_present(g, table, items.undefined)
    return arithmetic.either(g, [table.undefined, inside])
