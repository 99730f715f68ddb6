"""Models built around one production of the grammar of random formulas."""

from random import Random

from esol.verify.grammar import DIALECTS, WORDS
from esol.verify.report import Tally
from esol.verify.trial import try_draft
from esol.verify.writer import Writer

# How an expression of each kind gets into a formula.
_IN_A_FORMULA = {
    "formula": "({})",
    "int": "(({}) <relation> <element>)",
    "set": "(({}) <inclusion> <set>)",
    "loose": "(card({}) <relation> <element>)",
    "stop": "(({}) <relation> <element>)",
    "sequence": "(last({}, 0) <relation> <element>)",
    "legs": "(sum(a - 2 * k for (a, k) in ({})) <relation> <element>)",
    "list": "(sum({}) <relation> <element>)",
}


def _productions():
    first_dialects = {}
    for dialect, grammars in DIALECTS.items():
        for grammar in grammars:
            for kind, productions in grammar.items():
                for production in productions:
                    for operation in WORDS["operation"]:
                        first_dialects.setdefault((kind, production.replace("<operation>", operation)), dialect)
    return [(dialect, kind, production) for (kind, production), dialect in first_dialects.items()]


PRODUCTIONS = _productions()


def drafts(dialect, kind, production, seed):
    """The production as it is and negated, with its reification, and its value if it is a number, watched."""
    writer = Writer(Random(f"{production} {seed}").choice, dialect, size=3)
    text = writer.fill(production, depth=0)
    formula = writer.fill(_IN_A_FORMULA[kind].format(text), depth=0)
    watched = [text] if kind == "int" else []
    return [writer.draft([f"require {formula}"], watched), writer.draft([f"require not {formula}"], [f"1 * {formula}"])]


def two_drafts(dialect, kind, production):
    """One of each wording, with different operands."""
    return [drafts(dialect, kind, production, seed)[seed] for seed in range(2)]


def failure(draft, seed=0, moves=3):
    """The report of what fails on a model, or None."""
    found = try_draft(draft, seed, moves, Tally())
    return found and found.explain()
