"""Warn of a name in quotes that is only ever compared with, and so matches nothing."""

from collections.abc import Iterable, Iterator

from esol.errors import EsolWarning
from esol.model import core
from esol.model.analysis import bottom_up
from esol.model.core import Expr
from esol.model.names import spells_a_moment
from esol.model.problem import Find, Given, Let, Problem
from esol.model.types import NAME, SetType, TupleType, Type, innermost
from esol.syntax.hints import closest
from esol.values import Value
from esol.words import printable


def misspellings(problem: Problem) -> Iterator[EsolWarning]:
    if not problem.names:
        return
    sought = {text: node for root in problem.expressions for node, _ in bottom_up(root) for text in _sought(node)}
    if not sought:
        return
    sets, known = _names_held(problem, sought)
    for text, comparison in sought.items():
        name = str(text.value)
        is_ordered = isinstance(comparison, core.Compare) and comparison.operator not in ("=", "!=")
        if name in known or (is_ordered and spells_a_moment(name)):
            continue
        meant = None if spells_a_moment(name) else closest(name, known)
        holder = next((f"`{title}`" for title, members in sets.items() if meant in members), "any set or data")
        effect = "it comes after all names that are" if is_ordered else "nothing equals it"
        ending = f'; did you mean "{printable(meant)}"?' if meant else f", so {effect}"
        yield EsolWarning(f'"{printable(name)}" is not in {holder}{ending}', text.span)


def _sought(node: Expr) -> Iterator[core.Constant]:
    match node:
        case core.Compare(left=left, right=right) | core.Member(element=left, set=right):
            ours, theirs = list(_written_names(left)), list(_written_names(right))
            if not (isinstance(left, core.Constant) and theirs):  # as when a `def` is handed a name to test
                yield from (*ours, *theirs)


def _written_names(node: Expr) -> Iterator[core.Constant]:
    if isinstance(node, core.Constant) and node.type is NAME:
        yield node
    elif isinstance(node, core.Display):
        for item in node.items:
            yield from _written_names(item)


def _names_held(problem: Problem, sought: dict[core.Constant, Expr]) -> tuple[dict[str, set[str]], set[str]]:
    """The names in each declared set, and all that any value of the model could be."""
    sets: dict[str, set[str]] = {}
    known: set[str] = set()
    for name, declaration in problem.declarations.items():
        held: set[str] = set()
        if isinstance(declaration, Let):
            held = _not_sought(declaration.body, sought)
        elif isinstance(declaration, Given | Find) and _has_names(declaration.type):
            _collect(declaration.cells if isinstance(declaration, Given) else declaration.domains, held)
        if declaration.type == SetType(NAME) and not declaration.indices:
            sets[name] = held
        for members, of in zip(declaration.indices, declaration.index_types):
            _collect(members if _has_names(of) else (), known)
        known |= held
    for root in problem.expressions:
        known |= _not_sought(root, sought)
    return sets, known


def _not_sought(root: Expr, sought: dict[core.Constant, Expr]) -> set[str]:
    texts = (node for node, _ in bottom_up(root) if isinstance(node, core.Constant) and node not in sought)
    return {text.value for text in texts if isinstance(text.value, str)}


def _has_names(of: Type) -> bool:
    of = innermost(of)
    return any(map(_has_names, of.parts)) if isinstance(of, TupleType) else of is NAME


def _collect(values: Iterable[Value], names: set[str]) -> None:
    for value in values:
        if isinstance(value, str):
            names.add(value)
        elif isinstance(value, Iterable):
            _collect(value, names)
