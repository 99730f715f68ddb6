"""Recovers definitions by cases: `c1 -> y = e1`, `c2 -> y = e2` and so on.

y becomes the value of the first case that applies, or of a new free variable where none does. The clauses stay, so
the solutions are the same whether or not the cases overlap or leave gaps.
"""

from collections import Counter, defaultdict

from esol.flatzinc.flat import BIT, UNBOUNDED, Operand, Var
from esol.flatzinc.passes.definitions import permuted_variables
from esol.flatzinc.rules import Form, Network, Rule, function, solved_for


def define_by_cases(network: Network) -> None:
    for variable, cases in _cases(network).items():
        conditions: list[Operand] = []
        options = []
        for clause, truth in cases:
            others = [(x, 1 - wanted) for x, wanted in zip(*clause.args) if x is not truth]
            literals = [x for x, _ in others], [wanted for _, wanted in others]
            conditions.append(network.define(Var(BIT), function("conjunction", None, *literals), clause.at))
            value = function("linear", None, *solved_for(variable, network.definitions[truth]))
            options.append(network.define(Var(UNBOUNDED), value, clause.at))
        choice = function("first_chosen", None, [*conditions, 1], [*options, Var(variable.domain, variable.at)])
        network.define(variable, choice, cases[0][0].at)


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
        if len(subjects) == 1:
            cases[subjects[0][0]].append((clause, subjects[0][1]))
    return {variable: found for variable, found in cases.items() if len(found) > 1}
