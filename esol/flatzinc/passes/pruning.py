"""Counts a union or intersection without building it, and drops the definitions and checks that nothing needs."""

from esol.flatzinc.builtins import RELATIONS, SET_OPERATIONS
from esol.flatzinc.flat import BIT, NUMBERS, SetVar, Var, classes_in, common, domain_of
from esol.flatzinc.rules import Network, Rule

_LONGEST_SCAN = 64  # entries for each value that the file lists, so that the work stays linear
_FORMULAS = {"linear_eq", "linear_ne", "linear_le", "clause", "conjunction", "odd", "member", *RELATIONS}


def fuse_sizes(network: Network) -> None:
    for rule in network.all_rules():
        if rule.name == "size" and isinstance(rule.args[0], Var):
            operation = network.definitions.get(rule.args[0])
            if operation and operation.name in SET_OPERATIONS:
                rule.name, rule.args = f"{operation.name}_size", operation.args


def fill_gaps(network: Network) -> None:
    """The gaps in a lookup's domain take a check of their own, which is idle if its table has no such entry."""
    for variable, rule in network.definitions.items():
        if rule.name == "element" and isinstance(variable.domain, tuple) and not isinstance(variable, SetVar):
            options = rule.args[1]
            if len(options) <= _LONGEST_SCAN * len(variable.domain) and classes_in(options) <= NUMBERS:
                low, high = variable.domain[0], variable.domain[-1]
                if all(not low < entry < high for entry in set(options).difference(variable.domain)):
                    variable.domain = range(low, high + 1)


def drop_unused(network: Network) -> None:
    needed = {*network.wanted, *(variable for rule in network.rules for variable in rule.mentions())}
    for variable, rule in reversed(list(network.definitions.items())):
        if variable in needed or not _always_fits(variable, rule):
            needed.update(rule.inputs())
        else:
            del network.definitions[variable]


def _always_fits(variable: Var, rule: Rule) -> bool:
    """Whether the domain has room for all that the definition can give, which then constrains nothing."""
    if rule.name not in SET_OPERATIONS:
        return rule.name in _FORMULAS and variable.domain == BIT
    left, right = map(domain_of, rule.args)
    parts = {"set_intersect": [common(left, right)], "set_diff": [left]}.get(rule.name, [left, right])
    return all(len(common(part, variable.domain)) == len(part) for part in parts)
