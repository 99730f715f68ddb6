"""The cells of variables and of `show`s, as text in the user's units."""

from collections.abc import Callable
from functools import cache

from esol.data.variables import element_order
from esol.model.problem import Declaration, Problem
from esol.model.types import INT, ListType, SequenceType, SetType, Type
from esol.model.units import value_text
from esol.values import Value, index_of
from esol.words import element_text


def cell_name(declaration: Declaration, cell: int) -> str:
    keys = ", ".join(map(element_text, index_of(declaration.user_indices, cell)))
    return f"{declaration.name}[{keys}]" if declaration.indices else declaration.name


def cell_writer(problem: Problem, kind: Type) -> Callable[[Value], str]:
    """The members of a set, a sequence or a list are written with commas between them, and no brackets."""
    if kind is INT:
        return str
    if not isinstance(kind, SetType | ListType):
        return cache(lambda held: value_text(held, kind))
    write = cell_writer(problem, kind.item)
    if isinstance(kind.item, SetType | ListType):
        return lambda items: ", ".join(bracketed(write(item), kind.item) for item in items)
    if isinstance(kind, SequenceType | ListType):
        return lambda items: ", ".join(map(write, items))
    order = element_order(kind.item, problem.names)
    return lambda members: ", ".join(map(write, sorted(members, key=order)))


def bracketed(text: str, kind: Type) -> str:
    if isinstance(kind, SequenceType | ListType):
        return f"[{text}]"
    return f"{{{text}}}" if isinstance(kind, SetType) else text
