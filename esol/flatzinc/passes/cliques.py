"""Gathers disequalities `x + a != y + b` that hold between all pairs of some terms into one `all_different`."""

from collections import defaultdict

from esol.flatzinc.flat import Var
from esol.flatzinc.rules import Form, Network, Rule
from esol.limits import check_time

_SMALLEST = 5
_EFFORT = 20  # looks at a pair, for each disequality; it keeps a graph with no large clique from taking longer

Term = tuple[Var, int]  # a variable and what is added to it
Edges = dict[Term, Rule]  # for one variable x, each term y + b that x must differ from


def gather_cliques(network: Network) -> None:
    edges: dict[Var, Edges] = defaultdict(dict)
    for rule in network.rules:
        if rule.name == "linear_ne" and rule.form is Form.HOLDS and rule.args[0] in ([1, -1], [-1, 1]):
            (sign, _), (x, y), total = rule.args
            edges[x][y, sign * total] = edges[y][x, -sign * total] = rule
    effort = _EFFORT * sum(map(len, edges.values()))
    gathered: set[Rule] = set()
    for x, neighbours in edges.items():
        for term in list(neighbours):
            if effort < 0 or len(neighbours) < _SMALLEST - 1:
                break
            if term in neighbours:
                check_time()
                clique, looks = _grow(edges, x, term)
                effort -= looks
                if len(clique) >= _SMALLEST:
                    network.rules.append(_all_different(clique, neighbours[term].at))
                    gathered.update(_remove(edges, clique))
    network.rules = [rule for rule in network.rules if rule not in gathered]


def _grow(edges: dict[Var, Edges], x: Var, term: Term) -> tuple[list[Term], int]:
    """A clique around one edge, and the work done. Of a variable's offsets, it takes the one that leaves most open."""
    clique, looks = [(x, 0)], 0
    options, candidates = [term], list(edges[x])
    while options:
        looks += len(options) * len(candidates)
        left = {(y, b): [(z, c) for z, c in candidates if (z, c - b) in edges[y]] for y, b in options}
        chosen, candidates = max(left.items(), key=lambda option: len(option[1]))
        clique.append(chosen)
        options = [candidate for candidate in candidates if candidate[0] is candidates[0][0]]
    return clique, looks


def _remove(edges: dict[Var, Edges], clique: list[Term]) -> list[Rule]:
    return [edges[x].pop((y, b - a)) for x, a in clique for y, b in clique if x is not y]


def _all_different(clique: list[Term], at: int) -> Rule:
    xs, offsets = map(list, zip(*clique))
    return Rule("shifted_all_different", (xs, offsets), at=at) if any(offsets) else Rule("all_different", (xs,), at=at)
