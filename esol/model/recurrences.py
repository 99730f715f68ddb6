"""`let` arrays that read their own cells."""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

from esol.errors import EsolError, Span
from esol.limits import check_time
from esol.model import core, nodes
from esol.model.analysis import bottom_up, reads
from esol.model.constants import Constants
from esol.model.core import Expr
from esol.model.guards import constant_paths
from esol.model.problem import Let
from esol.model.types import BOOL, DATE, INT, UNKNOWN, DecimalType, ListType, TupleType, Type, has_units, scale_of
from esol.model.unify import Mismatch, describe, unify
from esol.model.units import value_text
from esol.values import Element

_MOST_GUESSES = 6  # of the cells' type; it takes three unless their decimal places keep growing
_LONGEST_CYCLE_SHOWN = 6

_Index = tuple[Element, ...]


def settled(let: Let, check_body: Callable[[Let], Expr]) -> Let:
    """Check the body against guesses at its own type, and at whether it is variable, until it bears them out."""
    try:
        return _settled_from(let, check_body)
    except Mismatch as error:
        # A cell of unknown type plus 7 passes for a number, so dates need a guess of their own.
        with suppress(EsolError):
            return _settled_from(replace(let, type=DATE), check_body)
        raise error from None


def _settled_from(let: Let, check_body: Callable[[Let], Expr]) -> Let:
    guess = let
    for _ in range(_MOST_GUESSES):
        body = check_body(guess)
        if not reads(body, guess):
            return replace(guess, type=body.type, body=body)
        _refuse_whole_array(guess, body)
        of = _shared_type(guess, body)
        if of == guess.type and body.variable == guess.body.variable:
            guess.body, guess.recursive = nodes.converted(nodes.reified(body) if of is INT else body, of), True
            return guess
        guess = replace(guess, type=of, body=replace(let.body, variable=body.variable))
    if not has_units(guess.type):
        raise EsolError(f"each cell of `{let.name}` is nested more deeply than those that it reads", let.span)
    if isinstance(guess.type, DecimalType):
        with suppress(EsolError):  # too many places
            return _compounded(replace(guess, type=INT), check_body)
    message = f"each cell of `{let.name}` has more decimal places than those that it reads, and the last too many"
    raise EsolError(message, let.span, "round each cell, as in `round(100 * (...)) / 100`")


def _compounded(guess: Let, check_body: Callable[[Let], Expr]) -> Let:
    """Where each step adds places, as interest does, all the cells take those that the longest chain could need."""
    body = check_body(guess)
    for _ in range(_longest_chain(guess, body)):
        guess = replace(guess, type=_shared_type(guess, body))
        body = check_body(guess)
    wide = _shared_type(guess, body)
    spare = nodes.constant(body.span, scale_of(wide) // scale_of(guess.type))  # it divides every value
    guess.body, guess.recursive = nodes.binary(body.span, guess.type, "//", nodes.converted(body, wide), spare), True
    return guess


def _longest_chain(let: Let, body: Expr) -> int:
    """A bound on its number of cells. An index that every reading leaves as it is, as a product's, adds none."""
    readings = [node.indices for node, _ in bottom_up(body) if isinstance(node, core.Index) and _is_cell_of(let, node)]

    def is_kept(at: int) -> bool:
        return all(isinstance(own := cell[at], core.Bound) and own.local is let.patterns[at] for cell in readings)

    is_by_axis = all(len(cell) == len(let.indices) for cell in readings)
    return math.prod(len(members) for at, members in enumerate(let.indices) if not (is_by_axis and is_kept(at)))


def refuse_certain_cycles(constants: Constants, let: Let, binders: Sequence[core.Binder]) -> None:
    """A cycle that needs a variable index or a variable condition is left to be undefined."""
    own = _tuple(let.span, [_element(let.span, pattern) for pattern in let.patterns])
    readings = []
    for node, clauses in constant_paths(let.body, binders):
        if isinstance(node, core.Index) and _is_cell_of(let, node):
            cell = _tuple(node.span, node.indices)
            pairs = nodes.fold(node.span, "list", clauses, _tuple(node.span, [own, cell]))
            if not pairs.variable and not reads(pairs, let):
                is_earlier = nodes.compare(node.span, "<", cell, own)
                readings.append((pairs, nodes.fold(node.span, "forall", clauses, is_earlier)))
    if all(constants.value(looks_back, "an index") for _, looks_back in readings):
        return
    from graphlib import CycleError, TopologicalSorter

    graph: dict[_Index, dict[_Index, Span]] = {}
    for pairs, _ in readings:
        for reader, index in constants.value(pairs, "an index"):
            graph.setdefault(reader, {})[index] = pairs.span
        check_time()
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        cycle = error.args[1][::-1]
        raise _circular(let, cycle, graph[cycle[0]][cycle[1]]) from None


def _is_cell_of(let: Let, node: Expr) -> bool:
    return isinstance(node, core.Index) and isinstance(node.target, core.Declared) and node.target.declaration is let


def _refuse_whole_array(let: Let, body: Expr) -> None:
    for node, below in bottom_up(body):
        for child in below:
            if isinstance(child, core.Declared) and child.declaration is let and not _is_cell_of(let, node):
                hint = f"name the cells that are meant, as in `[{let.name}[j] for j in ...]`"
                raise EsolError(f"each cell of `{let.name}` would depend on itself through this", child.span, hint)


def _shared_type(let: Let, body: Expr) -> Type:
    if isinstance(body.type, ListType):
        raise EsolError(f"`{let.name}` reads its own cells, so they cannot be lists", let.span, "add another index")
    of = INT if {let.type, body.type} == {INT, BOOL} else unify(let.type, body.type)
    if of is None:
        raise Mismatch(f"the cells of `{let.name}` are {describe(let.type)} and {describe(body.type)}", body.span)
    return INT if of is UNKNOWN else of


def _tuple(span: Span, parts: Sequence[Expr]) -> Expr:
    return core.Display(*nodes.over(span, TupleType(tuple(part.type for part in parts)), *parts), tuple(parts))


def _element(span: Span, pattern: core.Pattern) -> Expr:
    if isinstance(pattern, tuple):
        return _tuple(span, [_element(span, part) for part in pattern])
    return nodes.bound(span, pattern)


def _circular(let: Let, cycle: Sequence[_Index], at: Span) -> EsolError:
    cells = [f"`{let.name}[{', '.join(map(value_text, index, let.index_types))}]`" for index in cycle]
    if len(cells) > _LONGEST_CYCLE_SHOWN:
        cells[_LONGEST_CYCLE_SHOWN - 2 : -1] = ["..."]
    chain = f": it reads {', which reads '.join(cells[1:])}" if len(cells) > 2 else ""
    hint = "some cell must read no other, as the first does in `if i = 1 then 0 else ...`"
    return EsolError(f"{cells[0]} depends on itself{chain}", at, hint)
