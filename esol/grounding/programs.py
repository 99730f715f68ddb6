"""Programs that keep the penalties and conflicts exactly as the language defines them."""

import numpy as np

from esol.dag.columns import Linear
from esol.dag.program import Program, as_roots, as_terms, assemble
from esol.dag.ragged import Array, zeros
from esol.dag.terms import NOTHING
from esol.grounding.model import GroundModel


def model_program(ground: GroundModel) -> tuple[Program, Array]:
    """The program of the whole model, with its terms for the cost and for whether that is undefined."""
    found = [as_roots(ground.terms, part.penalty, weight) for part, weight in ground.required()]
    roots = np.concatenate([np.zeros(0, np.int32), *(terms for terms, _ in found)])
    weights = np.concatenate([zeros(0), *(weights for _, weights in found)])
    return _program(ground, roots, weights, ground.cost)


def term_program(ground: GroundModel, term: Linear) -> tuple[Program, Array]:
    """The program of one number, with its terms for the number and for whether that is undefined."""
    return _program(ground, np.zeros(0, np.int32), zeros(0), term)


def _program(ground: GroundModel, roots: Array, weights: Array, top: Linear | None) -> tuple[Program, Array]:
    views = [top, None if top is None else top.undefined]
    tops = np.array([NOTHING if view is None else as_terms(ground.terms, view)[0] for view in views], np.int32)
    program = assemble(ground.terms, ground.layout.terms, ground.layout.owner, roots, weights, tops)
    return program, program.number[tops]
