"""Asks the reference about expressions written as text."""

from esol.data import DataSet
from esol.errors import Source
from esol.model.build import build_problem, check_expression
from esol.reference import Evaluator, evaluate_constant

DECLARATIONS = """
enum Colour = {red, green, blue}
let w = [10, 20, 30]
find S, T subset 1..4
find A[1..2] subset 1..3
find x, y in -9..9
find z[0..2] in 0..5
find b in bool
find c in Colour
"""
ASSIGNMENT = {
    "S": [frozenset({1, 2})],
    "T": [frozenset({2, 3, 4})],
    "A": [frozenset({1}), frozenset()],
    "x": [2],
    "y": [7],
    "z": [3, 0, 5],
    "b": [True],
    "c": ["blue"],
}


def build(text):
    return build_problem(Source("test.esol", text), evaluate_constant, DataSet)


def evaluator(statements=""):
    return Evaluator(build(DECLARATIONS + statements), ASSIGNMENT)


def ask(question, text, *arguments):
    reference = evaluator()
    return getattr(reference, question)(check_expression(reference.problem, text), *arguments)
