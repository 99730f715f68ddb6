"""Chooses the variables that leave the search, because a rule computes them from others."""

from collections import Counter
from collections.abc import Collection, Iterator

from esol.flatzinc.flat import Operand, SetVar, Var, variables_in
from esol.flatzinc.passes.domains import DISTINCT
from esol.flatzinc.rules import LINEAR_TESTS, Form, Network, Rule, linear, solved_for
from esol.limits import check_time

_LONGEST_LINK = 6  # longer equations are not searched for a cycle, which takes a scan of an array for each term


def choose_definitions(network: Network, objective: Operand, searched: Collection[Var]) -> None:
    """Annotations are believed first. Then a function defines its result, and an equation its likeliest unknown."""
    definitions = network.definitions
    _equate_switches(network)

    def define(variable: Operand, rule: Rule) -> bool:
        if not isinstance(variable, Var) or variable in definitions:
            return False
        if rule.form is Form.HOLDS and rule.name == "linear_eq" and variable in _solvable(rule):
            rule.name, rule.args, rule.result, rule.form = "linear", solved_for(variable, rule), variable, Form.EQUALS
        if rule.form is Form.HOLDS and rule.name == "odd" and rule.args[0].count(variable) == 1:
            rule.args, rule.result, rule.form = (
                ([1, *(x for x in rule.args[0] if x is not variable)],),
                variable,
                Form.EQUALS,
            )
        if rule.form is Form.EQUALS and rule.result is variable:
            definitions[variable] = rule
        return variable in definitions

    rules = [rule for rule in network.rules if not define(rule.defines, rule)]
    rules = [rule for rule in rules if not define(rule.result, rule)]
    permuted = permuted_variables(rules)
    uses = Counter(variable for rule in network.rules for variable in rule.mentions())

    def is_read(variable: Var, terms: list[Var]) -> bool:
        """As in `v[next[i]] = v[i] + 1`, where to define v[i] would close a cycle."""
        lookups = (definitions[x] for x in terms if x in definitions and definitions[x].name == "element")
        return len(terms) <= _LONGEST_LINK and any(variable in lookup.args[1] for lookup in lookups)

    def unknown(rule: Rule) -> Var | None:
        if rule.form is not Form.HOLDS or rule.name != "linear_eq":
            return None
        check_time()
        factors, terms, _ = rule.args
        widths = {x: abs(a) * (x.domain[-1] - x.domain[0]) for a, x in zip(factors, terms) if x not in definitions}
        widest = max(widths.values(), default=0)
        if widest <= 1 and len(widths) > 1 and len(terms) > 2:
            return None  # the search keeps a count of bits satisfied by itself
        # Only a variable that spans as much as any other term can make up for it; a slack or an objective is meant to.
        options = [x for x in _solvable(rule) if widths.get(x) and x not in permuted and not is_read(x, terms)]
        options = [x for x in options if widths[x] == widest or x is objective or (uses[x] == 1 and widths[x] > 1)]
        return max(options, key=lambda x: (x is objective, x not in searched, widths[x], -uses[x], x.at), default=None)

    network.rules = [rule for rule in rules if not define(unknown(rule), rule)]


def _equate_switches(network: Network) -> None:
    """`b <-> y = 1` on a y with two values is an equation, which can define y where another rule gives b."""
    claims = Counter(rule.result for rule in network.rules if isinstance(rule.result, Var))
    for rule in network.rules:
        if rule.name in LINEAR_TESTS and claims[rule.result] > 1 and len(rule.args[1]) == 1:
            (factor,), (switch,), total = rule.args
            low, high = switch.domain[0], switch.domain[-1]
            at_low, at_high = (int(LINEAR_TESTS[rule.name](factor * value, total)) for value in (low, high))
            if high == low + 1 and at_low != at_high:
                claims[rule.result] -= 1
                equation = linear("eq", [1, at_low - at_high], [switch, rule.result], low + at_low)
                rule.name, rule.args, rule.result, rule.form = equation.name, equation.args, None, Form.HOLDS
                rule.defines = None


def _solvable(equation: Rule) -> Iterator[Var]:
    return (term for factor, term in zip(*equation.args[:2]) if factor in (1, -1))


def permuted_variables(rules: list[Rule]) -> set[Var]:
    """The variables that the search can move by swaps, as long as none of them is defined."""
    permuted: set[Var] = set()
    for rule in rules:
        if rule.name in DISTINCT:
            items = list(variables_in(rule.args[:1]))
            if all(item.domain[-1] - item.domain[0] < len(rule.args[0]) for item in items):
                permuted.update(items)
    return permuted


def break_cycles(network: Network, searched: Collection[Var]) -> None:
    """Order the definitions after their inputs. One that needs itself becomes a constraint on a free variable.

    A cycle is broken where the walk enters it, so the walk starts from the modeller's own variables.
    """
    definitions = network.definitions
    ordered: dict[Var, Rule] = {}
    seen: set[Var] = set()
    for root in sorted(definitions, key=lambda variable: (variable not in searched, variable.introduced)):
        if root in seen:
            continue
        seen.add(root)
        path = [(root, definitions[root].inputs())]
        while path:
            check_time()
            variable, inputs = path[-1]
            for needed in inputs if variable in definitions else ():
                if needed in ordered or needed not in definitions:
                    continue
                if needed in seen:
                    network.rules.append(rule := definitions.pop(needed))
                    rule.form = Form.EQUALS if isinstance(needed, SetVar) else Form.AGREES
                else:
                    seen.add(needed)
                    path.append((needed, definitions[needed].inputs()))
                break
            else:
                path.pop()
                if variable in definitions:
                    ordered[variable] = definitions[variable]
    network.definitions = ordered
