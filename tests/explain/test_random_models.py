"""Whatever the model, its explanation is complete and agrees with the kernel."""

import random
import warnings

import pytest

import esol
from esol.explain.violations import violation_records
from esol.explain.warnings import model_warnings
from esol.model.units import amount
from esol.render.dag import dag_text
from esol.verify.writer import write_model
from esol.words import plain
from tests.explain.explaining import explained, result_of

MODELS_IN_A_BATCH = 40


def check_explanation(text, seed):
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            model = esol.loads(text)
    except esol.EsolError:
        return False
    explanation, state = explained(model, seed=seed), model.state(seed=seed)
    records = violation_records(explanation.reading, hard=True)
    total = sum(record["penalty"] for record in records if record["constraint"] != "objective")
    assert abs(total - state.penalty) < 1e-9, text  # thirds are rounded one by one
    variables = map(model._variable, range(len(explanation.conflicts)))
    conflicts = [amount(conflict, model._ground.problem.penalty_scale) for conflict in explanation.conflicts]
    assert conflicts == list(map(state.conflict, variables)), text
    findings = explanation.requirements().findings + explanation.preferences().findings
    assert all(case.fact and not case.fact.endswith(" ") for finding in findings for case in finding.cases), text
    assert bool(explanation.text(plain)) == bool(findings), text
    assert dag_text(explanation.reading, plain).startswith("formula"), text
    assert "verdict" in result_of(model)._repr_html_(), text
    for doubt in model_warnings(model._ground):
        assert state.penalty or "there is no solution" not in doubt.message, text
    return True


@pytest.mark.parametrize("batch", range(3))
def test_explanations_agree_with_the_kernel(batch):
    seeds = range(batch * MODELS_IN_A_BATCH, (batch + 1) * MODELS_IN_A_BATCH)
    checked = [check_explanation(write_model(random.Random(seed).choice).text, seed) for seed in seeds]
    assert sum(checked) > MODELS_IN_A_BATCH // 2
