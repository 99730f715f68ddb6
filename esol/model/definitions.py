"""Take in a user's `def`. Its types are checked at each call, and its names here, so an unused one is checked too."""

from esol.errors import EsolError
from esol.library import library_index
from esol.model.functions import FUNCTIONS
from esol.model.scope import CheckedProblem, Definition
from esol.syntax import tree

_Visit = tuple[tree.Node, frozenset[str]]  # a node, and the locals and parameters in force there


def define(problem: CheckedProblem, syntax: tree.Def) -> None:
    parameters: set[str] = set()
    for parameter in syntax.parameters:
        if parameter.text in parameters:
            raise EsolError(f"there are two parameters called `{parameter.text}`", parameter.span)
        parameters.add(parameter.text)
    size = 0
    pending: list[_Visit] = [(syntax.body, frozenset(parameters))]
    while pending:
        node, bound = pending.pop()
        size += 1 + _resolve(problem, syntax, node, bound)
        pending += reversed(_below(node, bound))
    problem.claim(syntax.name)
    problem.definitions[syntax.name.text] = Definition(syntax, len(problem.definitions), size)


def not_a_function(problem: CheckedProblem, name: tree.Name, is_local: bool) -> EsolError:
    if is_local or name.text in problem.places:
        return EsolError(f"`{name.text}` is not a function", name.span, f"an array is indexed as `{name.text}[i]`")
    return problem.unknown(name)


def _resolve(problem: CheckedProblem, within: tree.Def, node: tree.Node, bound: frozenset[str]) -> int:
    """Check the name that `node` uses, if any, and give the size of the definition that it stands for."""
    if isinstance(node, tree.Call):
        name = node.function
        known = name.text in problem.definitions or name.text in FUNCTIONS or name.text in library_index()
    elif isinstance(node, tree.Name) and node.text not in bound:
        name, known = node, node.text in problem.places
    else:
        return 0
    if known:
        return problem.definitions[name.text].size if name.text in problem.definitions else 0
    if name.text == within.name.text:
        raise EsolError(f"`{name.text}` uses itself", name.span, "a `def` cannot be recursive")
    raise problem.unknown(name, bound) if name is node else not_a_function(problem, name, name.text in bound)


def _below(node: tree.Node, bound: frozenset[str]) -> list[_Visit]:
    if not isinstance(node, tree.Comprehension):
        return [(child, bound) for child in _operands(node)]
    visits = []
    for patterns, source, condition in node.generators:
        if source:
            visits.append((source, bound))
        bound = bound.union(name.text for pattern in patterns for name in tree.pattern_names(pattern))
        if condition:
            visits.append((condition, bound))
    return [*visits, (node.body, bound)]


def _operands(node: tree.Node) -> tuple[tree.Node, ...]:
    match node:
        case tree.Call(arguments=items) | tree.Brackets(items=items) | tree.Chain(operands=items):
            return items
        case tree.Subscript():
            return (node.target, *node.indices)
        case tree.Conditional():
            return (node.condition, node.then, node.otherwise)
        case tree.Prefix():
            return (node.operand,)
    return ()
