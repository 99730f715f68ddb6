"""Defines a helper Boolean that only implies things. After `b -> φ` and `b or c`, b may as well be φ."""

from collections import defaultdict

from esol.flatzinc.flat import BIT, Operand, Var
from esol.flatzinc.rules import Form, Network, Rule, function
from esol.limits import check_time

_DEEPEST = 12  # definitions between a Boolean and the constraints that want it true or false

Use = tuple[Rule, int | None]  # the value of the variable that helps the rule hold, or its result rise


def define_by_implications(network: Network) -> None:
    clauses = {rule for rule in network.rules if rule.name == "clause" and rule.form is Form.HOLDS}
    mentioned = dict.fromkeys(x for rule in network.rules if rule in clauses for x in rule.inputs())
    wanted = set(network.wanted)
    helpers = [x for x in mentioned if x.introduced and x.domain == BIT and x not in network.definitions]
    if not (helpers := [x for x in helpers if x not in wanted]):
        return
    wishes = _Wishes(network)
    spent: set[Rule] = set()
    for helper in helpers:
        check_time()
        options = []
        for best in (1, 0):
            against = [use[0] for use in wishes.uses[helper] if not wishes.is_helped(use, best, 0)]
            if against and all(
                rule in clauses and rule not in spent and rule.args[0].count(helper) == 1 for rule in against
            ):
                options.append((all(rule.defines is not helper for rule in against), len(against), best, against))
        if options:
            *_, best, against = min(options, key=lambda option: option[:2])
            _define(network, helper, best, against)
            spent.update(against)
    network.rules = [rule for rule in network.rules if rule not in spent]


def _define(network: Network, helper: Var, best: int, clauses: list[Rule]) -> None:
    """The helper takes its best value whenever the clauses hold without it."""
    rests: list[Operand] = []
    for clause in clauses:
        xs, values = ([item for item, x in zip(array, clause.args[0]) if x is not helper] for array in clause.args)
        rests.append(network.define(Var(BIT), function("clause", None, xs, values), clause.at))
    name = "conjunction" if best else "clause"
    network.define(helper, function(name, None, rests, [best] * len(rests)), clauses[0].at)


class _Wishes:
    def __init__(self, network: Network) -> None:
        self.uses: dict[Operand, list[Use]] = defaultdict(list)
        self._definitions, self._wanted = dict(network.definitions), set(network.wanted)
        self._harmless: dict[tuple[Var, int], bool] = {}
        for rule in network.all_rules():
            for x, helpful in _helpful_values(rule):
                self.uses[x].append((rule, helpful))
        for rule in network.rules:
            if isinstance(rule.result, Var):
                self.uses[rule.result].append((rule, None))

    def is_helped(self, use: Use, value: int, depth: int) -> bool:
        """Whether a rule, and all that follows from it, is no worse off if the variable moves to a value."""
        rule, helpful = use
        if helpful is None or rule.form is Form.HOLDS:
            return helpful == value
        result = rule.result
        if self._definitions.get(result) is not rule or result.domain != BIT or result in self._wanted:
            return False
        key = result, int(helpful == value)
        if key not in self._harmless:
            self._harmless[key] = False  # for a cycle
            self._harmless[key] = depth < _DEEPEST and all(
                self.is_helped(u, key[1], depth + 1) for u in self.uses[result]
            )
        return self._harmless[key]


def _helpful_values(rule: Rule) -> list[tuple[Operand, int | None]]:
    if rule.name in ("clause", "conjunction"):
        return list(zip(*rule.args))
    if rule.name == "linear_le" or (rule.name == "linear" and rule.args[0] == [-1] and rule.args[2] == 1):
        return [(x, int(factor < 0) if rule.name == "linear_le" else 0) for factor, x in zip(*rule.args[:2])]
    return [(x, None) for x in rule.inputs()]
