"""Moves what constrains one variable alone into its domain, and out again where that lets the search swap."""

from itertools import chain

from esol.flatzinc.flat import UNBOUNDED, Ints, SetVar, Var, common, domain_of, ints, variables_in
from esol.flatzinc.rules import Form, Network, Rule, narrow

DISTINCT = ("all_different", "shifted_circuit", "subcircuit")  # no two items of their first argument are equal
_MOST_LISTED = 10_000  # a wider domain stays a range


def narrow_domains(network: Network) -> None:
    network.rules = [rule for rule in network.rules if not _absorbed(rule)]
    for rule in network.rules:
        if rule.name in DISTINCT:
            _reserve_fixed(rule)
        elif rule.name == "element" and rule.args[0].domain is UNBOUNDED:
            narrow(rule.args[0], range(1, len(rule.args[1]) + 1))


def _absorbed(rule: Rule) -> bool:
    if rule.form is not Form.HOLDS:
        return False
    if rule.name in ("member", "set_subset"):
        variable, allowed = rule.args
        if not isinstance(variable, Var) or isinstance(allowed, Var):
            return False
        if isinstance(variable, SetVar):
            variable.domain = common(variable.domain, allowed)
            return True
        return narrow(variable, allowed)
    if rule.name not in ("linear_le", "linear_eq") or len(rule.args[1]) != 1:
        return False
    (factor,), (variable,), total = rule.args
    below, above = total // factor, -(-total // factor)
    if rule.name == "linear_eq":
        return narrow(variable, range(above, below + 1))
    return narrow(variable, range(UNBOUNDED.start, below + 1) if factor > 0 else range(above, UNBOUNDED.stop))


def _reserve_fixed(rule: Rule) -> None:
    """Take the fixed items' values from the others, which may leave them a permutation of what remains."""
    domains = list(map(domain_of, rule.args[0]))
    taken = {domain[0] for domain in domains if domain[0] == domain[-1]}
    if not taken:
        return
    remaining: dict[Ints, Ints] = {}
    for item, domain in zip(rule.args[0], domains):
        if 0 < domain[-1] - domain[0] < _MOST_LISTED:
            if domain not in remaining:
                remaining[domain] = ints(set(domain) - taken) or domain
            item.domain = remaining[domain]


def level_permutations(network: Network) -> None:
    """Swaps need one domain for all. Where a permutation's domains have a few holes, those become constraints."""
    permutations = []
    for rule in network.rules:
        is_swapped = rule.name in DISTINCT and rule.name != "shifted_circuit"  # that is searched as a sequence
        items = [x for x in variables_in(rule.args[:1]) if x.domain[0] < x.domain[-1]] if is_swapped else []
        if items and all(x.domain[-1] - x.domain[0] < _MOST_LISTED and x not in network.definitions for x in items):
            values = ints(chain.from_iterable({item.domain for item in items}))
            holes = sum(len(values) - len(item.domain) for item in items)
            if len(values) == len(items) and 2 * holes <= len(items) ** 2:
                permutations.append((holes, items, values, rule.at))
    taken: set[Var] = set()
    for _, items, values, at in sorted(permutations, key=lambda permutation: permutation[0]):
        if taken.isdisjoint(items):
            taken.update(items)
            network.rules += [Rule("member", (x, x.domain), at=at) for x in items if x.domain != values]
            for item in items:
                item.domain = values
