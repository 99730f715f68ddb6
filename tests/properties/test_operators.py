"""Every operator, plain, negated and reified, against the reference and against its plain meaning."""

import dataclasses
import typing

import pytest

from esol.errors import EsolError
from esol.model import core
from esol.model.build import check_expression
from esol.reference import Evaluator, all_values
from esol.verify.walks import Space
from tests.properties.productions import PRODUCTIONS, drafts, failure, two_drafts
from tests.reference.asking import build

every_production = pytest.mark.parametrize(
    ("dialect", "kind", "production"), PRODUCTIONS, ids=[production for _, _, production in PRODUCTIONS]
)


def operators_of(node_class):
    """The class's one field of literals, if it has one, and the words that it may hold."""
    for field in dataclasses.fields(node_class):
        if typing.get_origin(field.type) is typing.Literal:
            return field.name, typing.get_args(field.type)
    return None, (None,)


def operators_in(node):
    if isinstance(node, tuple):
        return {operator for part in node for operator in operators_in(part)}
    if not isinstance(node, core.Expr | core.Binder | core.Where):
        return set()
    name, _ = operators_of(type(node))
    return {(type(node), name and getattr(node, name))} | operators_in(
        tuple(getattr(node, field.name) for field in dataclasses.fields(node))
    )


def test_productions_cover_every_operator_of_the_core_language():
    classes = [each for each in core.Expr.__subclasses__() if each.__module__ == core.__name__]
    missing = {(each, operator) for each in classes for operator in operators_of(each)[1]}
    for case in PRODUCTIONS:
        for draft in two_drafts(*case):
            missing -= operators_in(build(draft.text).constraints[0].formula)
    assert not missing


@every_production
def test_kernel_agrees_with_reference(dialect, kind, production):
    for seed, draft in enumerate(two_drafts(dialect, kind, production)):
        assert not (report := failure(draft, seed)), report


@every_production
def test_reference_is_sound(dialect, kind, production):
    for seed, draft in enumerate(drafts(dialect, kind, production, 2)):
        problem = build(draft.text)
        space = Space(problem)
        reference = Evaluator(problem, space.assignment(space.draw_start(seed)))
        penalty_term = check_expression(problem, f"penalty({draft.text.rpartition('require')[2]})")
        try:
            penalty = reference.penalty()
        except EsolError:
            continue  # a constant in it is undefined
        assert (penalty == 0) == reference.holds()
        for variable, slot in space.slots.items():
            if slot.count > 16:
                continue
            conflict = reference.conflict(variable)
            assert reference.abstract_conflict(variable) <= conflict <= penalty
            assert reference.bounds(penalty_term, variable)[0] == penalty - conflict
            for term in [penalty_term, *(check_expression(problem, text) for text in draft.watched)]:
                bounds = reference.bounds(term, variable)
                for value in all_values(slot.type, slot.domain, slot.is_permutation):
                    reached = reference.moved({variable: value}).value(term)
                    assert reached is None or bounds[0] <= reached <= bounds[1]
