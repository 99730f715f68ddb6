"""The definitions of the language, evaluated naively. Nothing here is shared with the compiler or the kernel."""

from esol.reference.evaluator import Evaluator, all_values, evaluate_constant
from esol.reference.fragments import Fragment
from esol.reference.terms import Variable

__all__ = ["Evaluator", "Fragment", "Variable", "all_values", "evaluate_constant"]
