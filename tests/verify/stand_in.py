"""The product's API over the reference evaluator, so that faults can be planted in its rules."""

from esol.model.build import check_expression
from esol.reference import Evaluator
from esol.verify.walks import Space
from tests.reference.asking import build


class Term:
    def __init__(self, state, text):
        self.state = state
        self.expr = check_expression(state.reference.problem, text)
        self.variables = list(state.space.slots)
        state.reference.check(self.expr)

    @property
    def value(self):
        return self.state.reference.value(self.expr)

    def increase(self, variable):
        return self.state.reference.bounds(self.expr, variable)[1] - self.value

    def decrease(self, variable):
        return self.value - self.state.reference.bounds(self.expr, variable)[0]

    def delta(self, move):
        after = self.state.reference.moved(move).value(self.expr)
        return None if after is None else after - self.value


class State:
    term = Term

    def __init__(self, space, reference):
        self.space = space
        self.reference = reference

    @property
    def penalty(self):
        return self.reference.penalty()

    @property
    def objective(self):
        return self.reference.objective()

    def value(self, variable):
        return self.reference.assignment[variable[0]][variable[1]]

    def conflict(self, variable):
        return self.reference.conflict(variable)

    def delta(self, move):
        return self.reference.moved(move).penalty() - self.reference.penalty()

    def apply(self, move):
        self.reference = self.reference.moved(move)

    def watch(self, text):
        return self.term(self, text)


class Model:
    def __init__(self, text, evaluator=Evaluator, state=State):
        self._problem = problem = build(text)
        self.space = Space(problem)
        self.state_class = state
        self.cells = {(name, *slot.index): (name, cell) for (name, cell), slot in self.space.slots.items()}
        self.origin = evaluator(problem, self.space.assignment(self.space.draw_start(0)))
        for constraint in problem.constraints:
            self.origin.check(constraint.formula)
        if problem.objective:
            self.origin.check(problem.objective.expression)

    def variable(self, name, *index):
        return self.cells[(name, *index)]

    def state(self, values, seed):
        move = {}
        for path, variable in self.cells.items():
            if path[0] in values:
                value = values
                for step in path:
                    value = value[step]
                slot = self.space.slots[variable]
                move[variable] = tuple(value) if slot.is_sequence else frozenset(value) if slot.is_set else value
        return self.state_class(self.space, self.origin.moved(move))
