"""Check `enum`, `universe`, `find` and `let`."""

from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

from esol.errors import EsolError, Span
from esol.limits import check_limit, check_time
from esol.model import core, nodes
from esol.model.arrays import same_cells
from esol.model.binders import bind
from esol.model.constants import Constants, cell_name, count_cells, require_constant, size_of
from esol.model.core import Expr, Local
from esol.model.expressions import check
from esol.model.problem import Find, Given, Let
from esol.model.recurrences import refuse_certain_cycles, settled
from esol.model.scope import UNIVERSE, CheckedProblem, Scope
from esol.model.types import BOOL, NAME, UNKNOWN, SequenceType, SetType, Type, has_units
from esol.model.views import view_of
from esol.syntax import tree
from esol.values import Members


class Shape(NamedTuple):
    """The indices of an array, and a binder for each."""

    indices: tuple[Members, ...]
    binders: tuple[core.Binder, ...]
    scope: Scope
    cells: int
    labels: dict[str, Any]  # the types and names of the indices, as a `Declaration` takes them


def declare_enum(problem: CheckedProblem, statement: tree.Enum) -> None:
    """A name may be a member of several enums."""
    members: set[str] = set()
    for member in statement.members:
        if member.text in members or member.text not in problem.members:
            problem.claim(member)
        members.add(member.text)
        problem.rank(member.text)
    problem.members |= members
    name, ordered = statement.name, tuple(sorted(members, key=problem.names.__getitem__))
    problem.declare(name, Given(name.text, name.span, SetType(NAME), (), [ordered]))


def declare_universe(constants: Constants, statement: tree.Universe) -> None:
    expression, members = constants.set(statement.members, "the universe")
    universe = Given(UNIVERSE, statement.span, expression.type, (), [members])
    constants.problem.declare(tree.Name(statement.span, UNIVERSE), universe)


def declare_let(constants: Constants, statement: tree.Let) -> None:
    problem, (name, written) = constants.problem, statement.declarator
    if written and not binding(written[-1]):
        opening = f"{'show' if statement.shown else 'let'} {name.text}"
        hint = f"write `{opening}[i in 1..n] = ...`, or `{opening} = [...]` for a list"
        raise EsolError(f"each index of a `{opening.split()[0]}` needs a name", written[-1].span, hint)
    shape = _shape(constants, statement.declarator)

    def check_body(guess: Let) -> Expr:
        problem.unfinished = None if name.text in problem.places else guess
        body = check(problem, statement.body, shape.scope)
        problem.unfinished = None
        return body

    patterns = tuple(binder.pattern for binder in shape.binders)
    unknown = Expr(name.span, UNKNOWN, False, frozenset())
    let = settled(Let(name.text, name.span, UNKNOWN, shape.indices, patterns, unknown, **shape.labels), check_body)
    if statement.shown:
        if not written and isinstance(let.body, core.Declared) and let.body.declaration.indices:
            let = same_cells(name.text, name.span, let.body)
        let.shown, let.view = True, view_of(let.body)
    problem.declare(name, let)
    if let.recursive:
        refuse_certain_cycles(constants, let, shape.binders)


def declare_finds(constants: Constants, statement: tree.Find) -> None:
    problem, kind = constants.problem, statement.kind
    for declarator in statement.declarators:
        shape, name = _shape(constants, declarator), declarator.name
        of: Type = BOOL
        domains: Sequence[Members] = [range(2)]
        if kind != "in" or not tree.is_word(statement.domain, "bool"):
            domain = nodes.as_set(check(problem, statement.domain, shape.scope))
            of = nodes.item_type(domain)
            domains = _domains(constants, shape, domain)
        if kind != "in":
            of = SetType(of) if kind == "subset" else SequenceType(of)
            check_limit("constant-size", max(map(size_of, domains)), statement.domain.span)
        find = Find(name.text, name.span, of, shape.indices, domains, kind == "permutation", **shape.labels)
        find.domain_name = statement.domain.text if isinstance(statement.domain, tree.Name) and of is not BOOL else None
        if kind == "in" and shape.cells and not all(domains):
            raise _empty_domain(find, statement.domain.span)
        problem.declare(name, find)


def declare_opening_sets(problem: CheckedProblem, formula: tree.Node) -> tree.Node:
    """Declare the set variables of `∃S ∃T φ`, and give φ."""
    if isinstance(formula, tree.Chain) and formula.operators[0].kind in ("and", "or", "->", "<->"):
        first = declare_opening_sets(problem, formula.operands[0])
        return tree.Chain(formula.span, (first, *formula.operands[1:]), formula.operators)
    if not isinstance(formula, tree.Comprehension) or formula.kind != "exists" or formula.generators[0].source:
        return formula
    opening = formula.generators[0]
    patterns = list(opening.patterns)
    while patterns and isinstance(name := patterns[0], tree.Name) and name.text[0].isupper():
        universe = problem.declarations.get(UNIVERSE)
        if not isinstance(universe, Given):
            hint = f"declare one first, as in `universe 1..9`, or write `find {name.text} subset A`"
            raise EsolError(f"the set variable `{name.text}` needs a universe", name.span, hint)
        check_limit("constant-size", size_of(universe.cells[0]), name.span)
        problem.declare(name, Find(name.text, name.span, universe.type, (), universe.cells))
        del patterns[0]
    if patterns:
        generators = (opening._replace(patterns=tuple(patterns)), *formula.generators[1:])
        return tree.Comprehension(formula.span, "exists", generators, formula.body)
    if opening.condition:
        raise EsolError("a set variable takes no `where`", opening.condition.span, "join it to the body with `and`")
    return declare_opening_sets(problem, formula.body)


def binding(index: tree.Node) -> tuple[tree.Node, tree.Node] | None:
    """The two sides of an index written `pattern in set`."""
    if isinstance(index, tree.Chain) and [operator.kind for operator in index.operators] == ["in"]:
        return index.operands[0], index.operands[1]
    return None


def _shape(constants: Constants, declarator: tree.Declarator) -> Shape:
    indices: list[Members] = []
    binders: list[core.Binder] = []
    names: dict[str, Local] = {}
    types: list[Type] = []
    set_names: list[str | None] = []
    for patterns, written in _index_groups(constants.problem, declarator.indices):
        source = nodes.as_set(check(constants.problem, written, Scope(names)))
        if source.free:
            hint = "index by a set of tuples instead: `a[(i, j) in {(i, j) for i in I, j in 1..i}]`"
            raise EsolError("an index set must not depend on another index", written.span, hint)
        indices += [constants.value(source, "an index set")] * len(patterns)
        binders += [bind(pattern, source, names) for pattern in patterns]
        types += [nodes.item_type(source) if indices[-1] or has_units(source.type) else UNKNOWN] * len(patterns)
        set_names += [written.text if isinstance(written, tree.Name) else None] * len(patterns)
    scope, cells = Scope(names, binders=tuple(binders)), count_cells(indices, declarator.name.span)
    labels = {"index_types": tuple(types), "index_names": tuple(set_names)}
    return Shape(tuple(indices), tuple(binders), scope, cells, labels)


def _index_groups(problem: CheckedProblem, written: Sequence[tree.Node]) -> list[tuple[list[tree.Node], tree.Node]]:
    """Index sets with their patterns. In `[a, j in J]`, `a` is an index set if it names one, else it ranges over J."""
    groups: list[tuple[list[tree.Node], tree.Node]] = []
    is_open = False
    for index in reversed(written):
        if sides := binding(index):
            groups.append(([sides[0]], sides[1]))
            is_open = True
        elif is_open and (tree.is_tuple(index) or (isinstance(index, tree.Name) and not _is_set(problem, index.text))):
            groups[-1][0].insert(0, index)
        else:
            groups.append(([tree.Name(index.span, "_")], index))
            is_open = False
    return groups[::-1]


def _is_set(problem: CheckedProblem, name: str) -> bool:
    declaration = problem.declarations.get(name)
    return declaration is not None and not declaration.indices and isinstance(declaration.type, SetType)


def _domains(constants: Constants, shape: Shape, domain: Expr) -> Sequence[Members]:
    """One domain for all the cells, or one for each, with equal ones as one object."""
    require_constant(domain, "a domain")
    if not domain.free:
        return [constants.value(domain, "a domain")]
    shared: dict[Hashable, Members] = {}
    domains = []
    for members in constants.value(nodes.fold(domain.span, "list", shape.binders, domain), "a domain"):
        check_time()
        domains.append(shared.setdefault(members if isinstance(members, range) else tuple(members), members))
    return domains if len(shared) > 1 else domains[:1] or [()]


def _empty_domain(find: Find, at: Span) -> EsolError:
    name, cell = find.name, next(cell for cell, members in enumerate(find.domains) if not members)
    if len(find.domains) > 1:
        name = cell_name(name, find.user_indices, cell)
    return EsolError(f"this domain is empty, so `{name}` can take no value", at)
