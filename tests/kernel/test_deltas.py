"""Every quick way to price a move gives what making the move gives, and no move breaks a group or a permutation."""

import importlib
import pkgutil
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import esol
import esol.kernel.moves
from esol.kernel.moves.neighbourhood import Neighbourhood
from esol.kernel.moves.registry import neighbourhoods
from esol.presolve.pipeline import prepare
from esol.search.members import portfolio_members
from tests.kernel.workers import ENDLESS, assert_sound, plan_of, worker_for

MODELS = sorted((Path(__file__).parents[2] / "models").glob("*.esol"))


def walk(plan, seed, steps):
    worker = worker_for(plan, seed)
    worker.selector.audits = True
    for entry in portfolio_members(plan, "auto"):
        worker.state.conflicts = None
        strategy = entry.build(worker)
        strategy.resume()
        strategy.run(ENDLESS, steps)
        assert not worker.selector.wrong_deltas, entry
        assert_sound(plan, worker)
    return worker


@pytest.mark.parametrize("path", MODELS, ids=lambda path: path.stem)
def test_prices_on_the_examples(path):
    assert walk(prepare(esol.load(path)._ground), 1, 150).selector.audited


@st.composite
def flat_models(draw):
    """Sums and products straight on the bits, and enough of them that scores are kept."""
    size = draw(st.sampled_from([7, 65]))
    element, small = st.integers(1, size), st.integers(-3, 4)

    def literal():
        return f"({draw(element)} {draw(st.sampled_from(['in', 'notin']))} S[{draw(st.integers(1, 3))}])"

    def total():
        part, elements = draw(st.integers(1, 3)), draw(st.sets(element, min_size=2, max_size=6))
        return " + ".join(f"{draw(small)} * ({x} in S[{part}])" for x in sorted(elements))

    def rule():
        relation = draw(st.sampled_from(["<=", ">=", "=", "or"]))
        return f"{literal()} or {literal()}" if relation == "or" else f"{total()} {relation} {draw(small)}"

    lines = [f"let U = 1..{size}", "find S[1..3] subset U"]
    lines += [draw(st.sampled_from(["", "require partition(S, U)", "require forall T in S: |T| = |U| // 3"]))]
    lines += ["require forall T in S, a, b in U where a < b and b - a < 7: a notin T or b notin T"]
    lines += [f"require r{k} weight {draw(st.integers(1, 3))}: {rule()}" for k in range(draw(st.integers(0, 4)))]
    if draw(st.booleans()):
        lines[-1:] = [line.replace("require forall", "prefer forall") for line in lines[-1:]]
        lines += [f"prefer {rule()}", f"minimize {total()} + {draw(small)} * ({literal()} and {literal()})"]
    return "\n".join(lines)


def test_every_way_of_rating_a_move_is_audited():
    modes = 0
    for name in ("cover", "party"):
        modes |= walk(prepare(esol.load(MODELS[0].with_name(f"{name}.esol"))._ground), 1, 400).selector.audited_modes
    assert modes.bit_count() == 4  # all but the one that chooses at random


def test_every_kind_of_move_is_in_the_registry():
    for module in pkgutil.iter_modules(esol.kernel.moves.__path__):
        importlib.import_module(f"esol.kernel.moves.{module.name}")

    def concrete(kind):
        return [each for child in kind.__subclasses__() for each in concrete(child)] or [kind]

    assert set(concrete(Neighbourhood)) == set(neighbourhoods())


def test_kept_scores_match_real_moves():
    cached = []

    @settings(max_examples=150, deadline=None, derandomize=True, database=None)
    @given(flat_models(), st.integers(0, 99))
    def check(text, seed):
        plan = plan_of(text)
        walk(plan, seed, 60)
        cached.append(plan.structure.cacheable)

    check()
    assert sum(cached) >= 30


@pytest.mark.parametrize(
    "text",
    [
        # Both flips of a swap reach one sum, so they cannot be priced apart.
        "find S[1..3] subset 1..9 require partition(S, 1..9) require forall T in S: sum(T) = 15"
        " require sum(S[1]) + 2 * sum(S[2]) = 44",
        # Weights lean on steps, with scores kept and without.
        "find S[1..6] subset 1..12 require partition(S, 1..12)"
        " minimize count(T != {} for T in S) + count(|T| > 2 for T in S)"
        " require forall T in S, a, b in 1..12 where a < b and b - a < 4: a notin T or b notin T",
        "find x[1..5] in -4..4 require sum(x) = 7"
        " minimize count(x[i] + x[i + 1] != 1 for i in 1..4) + count(y > 0 for y in x)",
        "find S subset 1..70 require sum(S) = 500 require sum(x * x for x in S) <= 9000 maximize |S|",
        "find x[1..6] in 0..10^9 require sum(x) = 10^9 require forall i in 1..5: 2 * x[i] <= x[i + 1] minimize x[6]",
        "find x[1..8] in {1, 5, 9, 200} require x[1] + x[2] * x[3] = x[4] + x[5] - x[6] * x[7] + 3 * x[8]",
        "find p[1..150] in 1..150 require all_different(p) minimize sum(abs(p[i] - p[i + 1]) for i in 1..149)",
        "find p[1..9] in 1..3 require forall v in 1..3: count(x = v for x in p) = 3"
        " minimize sum(p[i] * p[i + 1] for i in 1..8)",
    ],
)
def test_prices_of_every_kind_of_move(text):
    assert walk(plan_of(text), 2, 300).selector.audited
