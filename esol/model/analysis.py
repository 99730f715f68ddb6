"""Questions about a whole checked expression. None of them recurses, and each visits a shared node once."""

import math
from collections.abc import Iterator

from esol.errors import EsolError, Span
from esol.limits import check_limit, limit
from esol.model import core
from esol.model.core import Expr
from esol.model.nodes import Row
from esol.model.problem import Let
from esol.model.types import BOOL, SetType, innermost, scale_of


def children(expression: Expr) -> list[Expr]:
    found: list[Expr] = []
    for field in vars(expression).values():
        if isinstance(field, Expr):
            found.append(field)
        elif isinstance(field, tuple):
            for part in field:
                if isinstance(part, core.Binder):
                    found.append(part.source)
                elif isinstance(part, core.Where):
                    found.append(part.condition)
                elif isinstance(part, Expr):
                    found.append(part)
    return found


def bottom_up(root: Expr) -> Iterator[tuple[Expr, list[Expr]]]:
    """Each node with its children, which come before it."""
    seen: set[Expr] = set()
    stack: list[tuple[Expr, list[Expr] | None]] = [(root, None)]
    while stack:
        node, below = stack.pop()
        if below is not None:
            yield node, below
        elif node not in seen:
            seen.add(node)
            below = children(node)
            stack.append((node, below))
            stack.extend((child, None) for child in below)


def check_extent(root: Expr) -> Expr:
    """Refuse what later passes, which recurse and may not see what is shared, could not walk."""
    depth, size = _extent(root)
    check_limit("nesting", depth, root.span)
    if size > limit("model-size"):
        raise too_long(root.span)
    return root


def written_size(root: Expr) -> int:
    """How many nodes there would be if none were shared, counting no further than the limit."""
    return _extent(root)[1]


def _extent(root: Expr) -> tuple[int, int]:
    depths: dict[Expr, int] = {}
    sizes: dict[Expr, int] = {}
    most = limit("model-size")
    for node, below in bottom_up(root):
        depths[node] = 1 + max(map(depths.__getitem__, below), default=0)
        sizes[node] = min(1 + sum(map(sizes.__getitem__, below)), most + 1)
    return depths[root], sizes[root]


def reads(root: Expr, declaration: core.Declaration) -> bool:
    """Whether the expression itself names the declaration."""
    return any(isinstance(node, core.Declared) and node.declaration is declaration for node, _ in bottom_up(root))


def too_long(span: Span) -> EsolError:
    message = f"written out in full, this has more than the limit of {limit('model-size'):,} parts"
    return EsolError(message, span, "name what repeats with `let`; --max-model-size raises the limit")


def may_be_undefined(root: Expr) -> bool:
    return any(
        isinstance(node, core.Index | core.At)
        or (isinstance(node, core.Unary) and node.function == "sqrt")
        or (isinstance(node, core.Binary) and node.operator in ("//", "%", "^"))
        or (isinstance(node, core.Fold) and node.kind in ("min", "max"))
        for node, _ in bottom_up(root)
    )


def has_variable_length(root: Expr) -> bool:
    """Whether the number of items of a list or set depends on variables."""
    pending, seen = [(root, 0)], set()  # with 1 for the lists in a list, and so on
    while pending:
        node, level = entry = pending.pop()
        if not node.variable or entry in seen:
            continue
        seen.add(entry)
        if level == 0 and _is_chosen_by_variables(node):
            return True
        pending += _lengths_behind(node, level)
    return False


def _is_chosen_by_variables(node: Expr) -> bool:
    match node:
        case core.Legs():
            return True
        case core.If():
            return node.condition.variable or isinstance(node.type, SetType)
        case core.Index() if any(index.variable for index in node.indices):
            return True
        case core.Fold() if any(isinstance(one, core.Where) and one.condition.variable for one in node.clauses):
            return True
    return isinstance(node.type, SetType)


def _lengths_behind(node: Expr, level: int) -> list[tuple[Expr, int]]:
    match node:
        case core.Declared(declaration=Let(body=body, indices=indices)):
            return [(body, level - bool(indices))] if level or not indices else []
        case core.Bound(local=Row(source=source)) | core.Index(target=source):
            return [(source, level + 1)]
        case core.Unary():
            return [(node.operand, level)]
        case core.If():
            return [(node.then, level), (node.otherwise, level)]
        case core.Display() if level:
            return [(item, level - 1) for item in node.items]
        case core.Fold() if level:
            return [(node.body, level - 1)]
        case core.Fold():
            return [(clause.source, 0) for clause in node.clauses if isinstance(clause, core.Binder)]
    return []


def penalty_unit(formula: Expr) -> int:
    """The least integer penalty that can stand for 1, if the distances between decimals are to be integers too."""
    unit, pending, seen = 1, [formula], set()
    while pending:
        node = pending.pop()
        if not node.variable or innermost(node.type) is not BOOL or node in seen:
            continue
        seen.add(node)
        match node:
            case core.Compare():
                unit = math.lcm(unit, scale_of(node.left.type))
            case core.Declared(declaration=Let(body=behind)) | core.Bound(local=Row(source=behind)):
                pending.append(behind)
            case _:
                pending += children(node)
    return unit
