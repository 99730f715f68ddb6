"""Recovers definitions by cases: `c1 -> y = e1`, `c2 -> y = e2` and so on.

y becomes the value of the first case that applies, or of a new free variable where none does. The clauses stay, so
the solutions are the same, unless trying all values shows that exactly one case always applies.
"""

import math
from collections import Counter, defaultdict
from itertools import product

from esol.flatzinc.flat import BIT, UNBOUNDED, Operand, Var
from esol.flatzinc.passes.definitions import permuted_variables
from esol.flatzinc.rules import LINEAR_TESTS, Form, Network, Rule, function, solved_for

_MOST_TRIED = 256

Condition = list[tuple[Operand, int]]  # Booleans, each with the value that it must have


def define_by_cases(network: Network) -> None:
    implied: set[Rule] = set()
    for variable, cases in _cases(network).items():
        at = cases[0][0].at
        conditions = [[(x, 1 - wanted) for x, wanted in zip(*rule.args) if x is not truth] for rule, truth in cases]
        options = [_value(network, variable, network.definitions[truth]) for _, truth in cases]
        if _exactly_one(network, conditions):
            implied.update(clause for clause, _ in cases)
            conditions.pop()
        else:
            options.append(Var(variable.domain, variable.at))
        truths = [
            network.define(Var(BIT), function("conjunction", None, [x for x, _ in pairs], [v for _, v in pairs]), at)
            for pairs in conditions
        ]
        network.define(variable, function("first_chosen", None, [*truths, 1], options), at)
    network.rules = [rule for rule in network.rules if rule not in implied]


def _value(network: Network, variable: Var, test: Rule) -> Operand:
    factors, terms, constant = solved_for(variable, test)
    if not terms:
        return constant
    return network.define(Var(UNBOUNDED), function("linear", None, factors, terms, constant), test.at)


def _exactly_one(network: Network, conditions: list[Condition]) -> bool:
    """Whether one condition holds for all values of the variables that they test, if those are few."""
    tests: dict[Operand, Rule] = {}
    for x in dict.fromkeys(x for condition in conditions for x, _ in condition):
        rule = network.definitions.get(x)
        tests[x] = rule if rule and rule.name in LINEAR_TESTS else Rule("linear_eq", ([1], [x], 1))
    tested = list(dict.fromkeys(variable for test in tests.values() for variable in test.inputs()))
    if math.prod(variable.domain[-1] - variable.domain[0] + 1 for variable in tested) > _MOST_TRIED:
        return False
    for chosen in product(*(variable.domain for variable in tested)):
        values = dict(zip(tested, chosen))
        truths = {}
        for x, test in tests.items():
            factors, terms, total = test.args
            truths[x] = LINEAR_TESTS[test.name](
                sum(a * values.get(term, term) for a, term in zip(factors, terms)), total
            )
        if sum(all(truths[x] == wanted for x, wanted in condition) for condition in conditions) != 1:
            return False
    return True


def _cases(network: Network) -> dict[Var, list[tuple[Rule, Var]]]:
    """For each variable that is tested only in the conclusions of clauses: each clause, with that test's truth."""
    definitions = network.definitions
    tests = {truth: rule for truth, rule in definitions.items() if rule.name == "linear_eq"}
    if not tests:
        return {}
    clauses = [rule for rule in network.rules if rule.name == "clause" and rule.form is Form.HOLDS]
    concluded = Counter(x for clause in clauses for x, wanted in zip(*clause.args) if wanted and x in tests)
    uses = Counter(variable for rule in network.all_rules() for variable in rule.inputs())
    conclusions = {truth for truth, count in concluded.items() if count == uses[truth]}

    excluded = permuted_variables(network.rules) | definitions.keys()
    for rule in network.all_rules():
        if rule.name == "element":
            excluded.add(rule.args[0])
        elif rule.result is not None and rule.result not in conclusions and rule.name.startswith(("linear_", "member")):
            excluded.update(rule.inputs())

    cases: dict[Var, list[tuple[Rule, Var]]] = defaultdict(list)
    for clause in clauses:
        subjects = [
            (term, truth)
            for truth in conclusions.intersection(clause.args[0])
            for factor, term in zip(*tests[truth].args[:2])
            if factor in (1, -1) and term not in excluded
        ]
        if len(subjects) == 1 and all(wanted for x, wanted in zip(*clause.args) if x is subjects[0][1]):
            cases[subjects[0][0]].append((clause, subjects[0][1]))
    return {variable: found for variable, found in cases.items() if len(found) > 1}
