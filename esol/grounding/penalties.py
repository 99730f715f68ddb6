"""Definition 6 of Ågren, Flener and Pearson: the penalty of a formula, in each row of a frame.

Clause (a), for the ∃S that opens a formula, needs no code. Negation is pushed down to the literals, so a negated ∀ is
an ∃, and so on. A crisp penalty is 1 wherever the true one is above 0. `docs/penalties.md` has the whole definition.
"""

from esol.dag.columns import Linear
from esol.grounding import connectives, literals, quantifiers
from esol.grounding.comparisons import conjunction, conjunctions
from esol.grounding.context import Context
from esol.grounding.frames import Frame
from esol.model import core


def penalty_of(g: Context, formula: core.Expr, frame: Frame, negated: bool, crisp: bool) -> Linear:
    match formula:
        # (b) penalty(∀x φ) = Σ penalty(φ), over each value of x
        case core.Fold() if (formula.kind == "forall") != negated:
            cases = quantifiers.universal(g, formula, frame, negated, crisp)
            return cases.where_defined(conjunctions(g, cases.counts, cases.penalties, crisp))

        # (c) penalty(∃x φ) = min penalty(φ), over each value of x; and 1 if there is none
        case core.Fold():
            cases = quantifiers.existential(g, formula, frame, negated, crisp)
            return cases.where_defined(g.least(cases.counts, cases.penalties, empty=g.one(crisp)))

        # (d) penalty(φ ∧ ψ) = penalty(φ) + penalty(ψ)
        case core.Connective() | core.Implies() if connectives.is_conjunction(formula, negated):
            return conjunction(g, connectives.conjuncts(g, formula, frame, negated, crisp), crisp)

        # (e) penalty(φ ∨ ψ) = min {penalty(φ), penalty(ψ)}, and φ → ψ is ¬φ ∨ ψ
        case core.Connective() | core.Implies():
            return g.smallest(connectives.disjuncts(g, formula, frame, negated, crisp))

        # (f) penalty(|S| ≤ c) = max(0, |S| - c), and so for any numbers that variables decide
        # (h) penalty(x ≤ y) = 0 if it holds and 1 if not, for constants, names and tuples
        case core.Compare():
            return literals.comparison(g, formula, frame, negated, crisp)

        # (g) penalty(x ∈ S) = 0 if it holds and 1 if not
        case core.Member():
            return literals.member(g, formula, frame, negated, crisp)

        case core.Not():
            return g.penalty(formula.formula, frame, not negated, crisp)
        case core.If():
            return connectives.branch(g, formula, frame, negated, crisp)
    return literals.penalty_of_column(g, g.value(formula, frame), negated, crisp)
