"""All the solutions of a small FlatZinc model, as translated and by Python's own reading of it. Neither searches."""

from itertools import chain, combinations, product

import numpy as np

from esol.cli.fzn.model import FlatZincModel
from esol.errors import Source
from esol.flatzinc.flat import SetVar, Var, domain_of, variables_in
from esol.grounding.recheck import recheck

BOOL = (False, True)


def subsets(*members):
    sizes = range(len(members) + 1)
    return tuple(map(frozenset, chain.from_iterable(combinations(members, size) for size in sizes)))


def load(text):
    return FlatZincModel(Source("model.fzn", text))


def spelt(value):
    """A value, a variable's name or a list of them, in FlatZinc."""
    if isinstance(value, list):
        return f"[{', '.join(map(spelt, value))}]"
    if isinstance(value, frozenset):
        return f"{{{', '.join(map(str, sorted(value)))}}}"
    return str(value).lower() if isinstance(value, bool) else str(value)


def flatzinc(domains, calls, goal="satisfy"):
    """`domains` gives each variable's values. A call is a predicate, its arguments and perhaps what it defines."""
    lines = [f"var {_type(values)}: {name} :: output_var;" for name, values in domains.items()]
    for predicate, args, *defined in calls:
        notes = "".join(f" :: defines_var({name})" for name in defined)
        lines.append(f"constraint {predicate}({', '.join(map(spelt, args))}){notes};")
    return "\n".join([*lines, f"solve {goal};"])


def _type(values):
    if isinstance(values[0], frozenset):
        return f"set of {spelt(values[-1])}"
    return "bool" if isinstance(values[0], bool) else spelt(frozenset(values))


def expected_solutions(domains, calls, meanings):
    def filled(arg, values):
        return [filled(item, values) for item in arg] if isinstance(arg, list) else values.get(arg, arg)

    assignments = (dict(zip(domains, values)) for values in product(*domains.values()))
    return {
        tuple(values.values())
        for values in assignments
        if all(meanings[predicate](*filled(list(args), values)) for predicate, args, *_ in calls)
    }


def translated_solutions(text, try_outputs=True):
    """The outputs of every assignment that passes the recheck. Outputs that are defined need not be tried."""
    model = load(text)
    translation, ground = model.translation, model._ground
    outputs = [output.value for output in translation.flat.outputs]
    numbers = {variable for variable in translation.network.definitions if not isinstance(variable, SetVar)}
    hidden = numbers - set(variables_in(outputs) if try_outputs else ())
    cells = {**translation.cells["x"], **translation.cells["S"]}
    tried = [operand for operand in cells if operand not in hidden]
    follow = _follower(model, [variable for variable in hidden if variable in cells])
    point, found = np.zeros(len(ground.layout.terms), np.int64), set()
    places = [_leaves(model, operand) for operand in tried]
    for choice in product(*map(_choices, tried)):
        for place, (_, leaves) in zip(places, choice):
            point[place] = leaves
        if follow(point).feasible:
            values = {operand: value for operand, (value, _) in zip(tried, choice)}
            values |= {x: int(point[_leaves(model, x)][0]) for x in hidden.intersection(outputs)}
            solution = {name: {cell: values.get(x) for x, cell in of.items()} for name, of in translation.cells.items()}
            values = translation.values(solution)
            found.add(tuple(values[x] if isinstance(x, Var) else _constant(x) for x in outputs))
    return found


def _constant(operand):
    return operand if isinstance(operand, int) else frozenset(operand)


def _leaves(model, operand):
    array = "S" if isinstance(operand, SetVar) else "x"
    return model._ground.layout.leaves(model.variable(array, model.translation.cells[array][operand])._number)


def _choices(operand):
    """Each value, with its leaves."""
    if isinstance(operand, SetVar):
        return [(value, [member in value for member in operand.domain]) for value in subsets(*operand.domain)]
    return [(value, value) for value in domain_of(operand)]


def _follower(model, numbers):
    """A recheck that first gives the numbers which the translation added the values of their definitions."""
    ground = model._ground
    added = {int(ground.layout.terms[_leaves(model, x).start]): x for x in numbers}
    equations = [part.equation for part, _ in ground.required() if part.equation and numbers]

    def follow(point):
        for x in numbers:
            point[_leaves(model, x)] = x.domain[0]
        for _ in range(len(numbers) + 1):
            checked, before, settled = recheck(ground, point), point.copy(), set()
            for equation in equations:
                for term, value in zip(equation.left.term.tolist(), checked.values.of(equation.right).tolist()):
                    if term in added and term not in settled:
                        settled.add(term)
                        if value in added[term].domain:
                            point[_leaves(model, added[term])] = value
            if (point == before).all():
                break
        return checked

    return follow
