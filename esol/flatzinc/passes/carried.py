"""Finds what is carried along a tour: `v[next[i]] = v[i] + step`, or the same with `>=` or `<=`."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from esol.flatzinc.flat import UNBOUNDED, Operand, SetVar, Var, common, domain_of, variables_in
from esol.flatzinc.passes.bounds import is_open, linear_interval
from esol.flatzinc.rules import Form, Network, Rule, solved_for


class Link(NamedTuple):
    """The step from a node to the next, as the arguments of a `linear`."""

    factors: list[int]
    terms: list[Var]
    constant: int
    rules: list[Rule]  # that say this and nothing else


class Quantity(NamedTuple):
    values: list[Operand]  # one for each node
    links: dict[int, Link]  # by the node that they leave, counted from 0
    sign: int  # 0 for `=`, 1 for `>=` and -1 for `<=`
    pressed: bool  # whether nothing gains by a value past what the links ask for

    def floor(self, node: int) -> Operand:
        """What an inequality's value must reach whatever arrives: its bound, or else a time to wait for."""
        domain = self.values[node].domain
        return domain[0 if self.sign > 0 else -1] if self.pressed else Var(domain)


class Uses:
    """The rules that mention each variable. `pressure` is 1 for an objective to minimise, and -1 to maximise."""

    def __init__(self, network: Network, pressure: dict[Operand, int]) -> None:
        self.rules: dict[Var, list[Rule]] = defaultdict(list)
        self.claimed: set[Rule] = set()  # by a link
        self.wanted, self._pressure = set(network.wanted), pressure
        for rule in network.rules:
            for variable in dict.fromkeys(rule.mentions()):
                self.rules[variable].append(rule)

    def lookups(self, x: Operand) -> Iterator[tuple[Rule, int]]:
        """Each `element` whose index is x plus a constant, with that constant."""
        indices = [(x, 0)]
        for rule in self.rules.get(x, ()):
            if rule.name == "linear_eq" and rule.form is Form.HOLDS and rule.args[0] in ([1, -1], [-1, 1]):
                factors, terms, total = rule.args
                other = 1 - terms.index(x)
                indices.append((terms[other], factors[other] * total))
        for index, shift in indices:
            yield from ((r, shift) for r in self.rules.get(index, ()) if r.name == "element" and r.args[0] is index)

    def is_pressed(self, variable: Var, sign: int, known: set[Rule]) -> bool:
        """Whether a smaller `sign * variable` breaks none of the other rules, and costs no more."""
        domain = variable.domain
        if self._pressure.get(variable, sign) != sign or not isinstance(domain, range) or is_open(domain):
            return False
        return all(rule in known or self._eases(rule, variable, sign) for rule in self.rules[variable])

    def _eases(self, rule: Rule, variable: Var, sign: int) -> bool:
        if rule.name not in ("linear_le", "linear_eq") or rule.form is not Form.HOLDS:
            return False
        factors, terms, _ = rule.args
        if rule.name == "linear_le":
            return bool(sign * factors[terms.index(variable)] > 0)
        # An equation passes the change on to the objective, whose domain must have room for it.
        for factor, goal in zip(factors, terms):
            if goal in self._pressure and goal is not variable and abs(factor) == 1 and self.rules[goal] == [rule]:
                way, definition = self._pressure[goal], solved_for(goal, rule)
                low, high = linear_interval(*definition)
                has_room = low >= goal.domain[0] if way > 0 else high <= goal.domain[-1]
                falls = way * sign * definition[0][definition[1].index(variable)] > 0
                return has_room and falls and isinstance(goal.domain, range)
        return False


def find_quantities(uses: Uses, xs: list[Operand], first: int) -> Iterator[Quantity]:
    found: dict[tuple[tuple[Operand, ...], int], dict[int, Link]] = defaultdict(dict)
    for node, x in enumerate(xs):
        for rule, shift in uses.lookups(x):
            values = rule.args[1]
            is_by_node = first + shift == 1 and len(values) == len(xs) and any(variables_in([values]))
            if is_by_node and (link := _link(uses, rule, values[node])):
                found[tuple(values), link[0]].setdefault(node, link[1])
    for (values, sign), links in sorted(found.items(), key=lambda item: -len(item[1])):
        known = {rule for link in links.values() for rule in link.rules}
        variables = [value for value in values if isinstance(value, Var)]
        stepped = {term for link in links.values() for term in link.terms}
        if stepped.isdisjoint(variables):
            pressed = bool(sign) and all(uses.is_pressed(variable, sign, known) for variable in variables)
            yield Quantity(list(values), links, sign, pressed)


def _link(uses: Uses, lookup: Rule, here: Operand) -> tuple[int, Link] | None:
    """How the value that is looked up at the next node follows from the one here, with the sign of that relation."""
    there = lookup.result
    if isinstance(there, SetVar | range | tuple):
        return None
    if there is here or not isinstance(there, Var):
        step = 0 if there is here else None if isinstance(here, Var) else there - here
        return None if step is None else (0, Link([], [], step, [lookup]))
    others = [rule for rule in uses.rules[there] if rule is not lookup]
    if len(others) != 1 or others[0].name not in ("linear_eq", "linear_le") or others[0].form is not Form.HOLDS:
        return None
    (relation,) = others
    factors = dict(zip(relation.args[1], relation.args[0]))
    unit = factors.pop(there)
    if abs(unit) != 1 or (isinstance(here, Var) and factors.pop(here, 0) != -unit) or there in uses.wanted:
        return None
    constant = unit * relation.args[2] - (0 if isinstance(here, Var) else here)
    link = Link([-unit * factor for factor in factors.values()], list(factors), constant, [lookup, relation])
    sign = -unit * (relation.name == "linear_le")
    if relation in uses.claimed or not _has_room(there, lookup.args[1], link, here, sign):
        return None
    uses.claimed.add(relation)
    return sign, link


def _has_room(there: Var, values: list[Operand], link: Link, here: Operand, sign: int) -> bool:
    """Whether the domain of the value looked up says nothing that the link does not."""
    low, high = linear_interval([1, *link.factors], [here, *link.terms], link.constant)
    reached = range(low if sign >= 0 else UNBOUNDED.start, high + 1 if sign <= 0 else UNBOUNDED.stop)
    parts = (common(domain, reached) for domain in set(map(domain_of, values)))
    return all(not part or common(part, there.domain) == part for part in parts)
