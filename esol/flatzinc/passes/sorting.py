"""Drops `x1 <= x2 <= ...` where the model treats the variables alike. The answer is sorted afterwards instead.

Such a chain breaks a symmetry, although the modeller has not marked it so.
"""

from collections.abc import Hashable, Iterator
from itertools import combinations, pairwise

from esol.flatzinc.flat import Operand, SetVar, Shared, Var
from esol.flatzinc.rules import Form, Network, Rule
from esol.limits import check_time

_MOST_CHAINS = 2  # each costs a few passes over the model
_UNORDERED_ARGUMENTS = {"set_union", "set_intersect", "set_symdiff", "set_eq", "set_ne", "product"}
_UNORDERED_ITEMS = {"all_different", "all_disjoint", "max_intersect", "partition", "global_cardinality", "occurrences"}
_UNORDERED_ITEMS |= {"least", "greatest", "nvalue", "odd"}
_UNORDERED_PAIRS = {"linear", "linear_eq", "linear_ne", "linear_le", "clause", "conjunction"}


def drop_sorting(network: Network, objective: Operand) -> None:
    for items, links in sorted(_chains(network), key=lambda chain: -len(chain[0]))[:_MOST_CHAINS]:
        others = [rule for rule in network.rules if rule not in links]
        if _treats_alike(network, others, items, objective):
            network.rules = others
            if any(map(_is_strict, links)):
                network.rules += _apart(items, min(link.at for link in links))
            network.sorted_later.append(items)
            network.wanted += items


def _is_strict(link: Rule) -> bool:
    return link.name == "set_lt" or (link.name == "linear_le" and link.args[2] == -1)


def _apart(items: list[Var], at: int) -> list[Rule]:
    if isinstance(items[0], SetVar):
        return [Rule("set_ne", pair, at=at) for pair in combinations(items, 2)]
    return [Rule("all_different", (items,), at=at)]


def _ordered_pair(rule: Rule) -> list[Operand]:
    if rule.name in ("set_le", "set_lt"):
        return list(rule.args)
    if rule.name == "linear_le" and rule.args[0] in ([1, -1], [-1, 1]) and rule.args[2] in (0, -1):
        return list(rule.args[1][:: rule.args[0][0]])
    return []


def _chains(network: Network) -> Iterator[tuple[list[Var], set[Rule]]]:
    after: dict[Var, tuple[Var, Rule]] = {}
    for rule in network.rules:
        pair = _ordered_pair(rule) if rule.form is Form.HOLDS else []
        if pair and all(isinstance(x, Var) and x not in network.definitions for x in pair):
            after.setdefault(pair[0], (pair[1], rule))
    later = {item for item, _ in after.values()}
    for head in [item for item in after if item not in later]:
        items, links = [head], set()
        while items[-1] in after:
            item, link = after.pop(items[-1])
            items.append(item)
            links.add(link)
        alike = len({item.domain for item in items}) == len(set(map(_is_strict, links))) == 1
        if alike and len(set(items)) == len(items) > 2:
            yield items, links


def _treats_alike(network: Network, rules: list[Rule], items: list[Var], objective: Operand) -> bool:
    """One swap and one rotation make every permutation, so it is enough that neither changes the model."""
    numbers: dict[Hashable, int] = {}
    moved = set(items)
    others = [objective, *(variable for variable in network.wanted if variable not in moved)]

    def described(renamed: dict[Operand, Hashable]) -> object:
        describer = _Describer(renamed, numbers)
        defined = set()
        for variable, rule in network.definitions.items():
            renamed[variable] = numbers.setdefault((variable.domain, describer.call(rule)), len(numbers)), "defined"
            defined.add(renamed[variable])
        required = {(describer.call(rule), describer.operand(rule.result)) for rule in rules}
        return defined, required, [describer.operand(variable) for variable in others]

    plain = described({})
    swap, rotation = [items[0], items[1], items[0]], [*items, items[0]]
    return all(described(dict(pairwise(cycle))) == plain for cycle in (swap, rotation))


class _Describer:
    """Numbers rules so that two have one number only if they say the same, once some variables are renamed."""

    def __init__(self, renamed: dict[Operand, Hashable], numbers: dict[Hashable, int]) -> None:
        self._renamed, self._numbers = renamed, numbers
        self._arrays: dict[int, int] = {}

    def _number(self, description: Hashable) -> int:
        return self._numbers.setdefault(description, len(self._numbers))

    def operand(self, operand: Operand) -> int:
        if not isinstance(operand, list):
            return self._number(("one", self._renamed.get(operand, operand)))
        if not isinstance(operand, Shared) or id(operand) not in self._arrays:
            self._arrays[id(operand)] = self._number(("array", *map(self.operand, operand)))
        return self._arrays[id(operand)]

    def call(self, rule: Rule) -> int:
        check_time()
        args: list[Hashable] = list(map(self.operand, rule.args))
        if rule.name in _UNORDERED_ARGUMENTS:
            args = [*sorted(map(self.operand, rule.args))]
        elif rule.name in _UNORDERED_ITEMS:
            args[0] = tuple(sorted(map(self.operand, rule.args[0])))
        elif rule.name in _UNORDERED_PAIRS:
            args[:2] = sorted(zip(*(map(self.operand, array) for array in rule.args[:2])))
        return self._number((rule.name, rule.form, *args))
