import pytest

import esol
from esol.verify import run, verify

MODEL = """
enum Town = {oslo, bergen}
find open[Town] in bool
find S subset 1..4
find x in 0..1000000000
require |S| = 2 + open[oslo] and x >= sum(S)
minimize x + count(open)
"""


def test_drawn_models_pass():
    report = verify(None, 40, 0)
    assert report.passed, report.text
    assert "40 random models" in report.text


def test_report_says_what_was_enumerated_and_how_tight_the_bounds_were():
    report = verify(esol.loads(MODEL), 5, 0)
    assert report.passed, report.text
    assert "enumerated 15 times and sampled 5 times" in report.text
    assert "Conflicts: " in report.text
    assert "Gradients: " in report.text


def test_same_seed_gives_same_report():
    assert verify(None, 5, 3) == verify(None, 5, 3)


def test_report_says_when_the_reference_was_too_slow(monkeypatch):
    monkeypatch.setattr(run, "REFERENCE_SECONDS", 0)
    report = verify(esol.loads(MODEL), 3, 0)
    assert report.passed
    assert "3 of the examples were not compared" in report.text


def test_model_without_variables():
    assert verify(esol.loads("require 1 < 2"), 2, 0).passed


def test_no_examples_is_refused():
    with pytest.raises(esol.EsolError, match="at least 1"):
        verify(None, 0, 0)
