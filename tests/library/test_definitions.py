"""Every library definition against its plain meaning: on the kernel, on the reference, and folded as a constant."""

import itertools
import math
import re
from pathlib import Path
from random import Random

import pytest

import esol
from esol.errors import EsolError
from esol.reference import Evaluator, all_values
from esol.verify.walks import Space
from esol.verify.writer import Draft
from tests.library.meanings import CASES, CONSTANTS
from tests.properties.productions import failure
from tests.reference.asking import build

ROOT = Path(__file__).parents[2]
LIBRARY = "\n".join(path.read_text(encoding="utf-8") for path in sorted(ROOT.glob("esol/library/*.esol")))
DEFINITIONS = re.findall(r"^def (\w+)", LIBRARY, re.MULTILINE)
MOST_ASSIGNMENTS = 64

every_case = pytest.mark.parametrize("case", CASES, ids=[case.call for case in CASES])
every_size = pytest.mark.parametrize("size", [0, 1, 2, 3])


@pytest.mark.parametrize("name", DEFINITIONS)
def test_definition_has_a_comment_a_meaning_and_a_row_in_the_manual(name):
    assert re.search(rf"^# .*\ndef {name}\(", LIBRARY, re.MULTILINE)
    assert name in {case.name for case in CASES}
    assert f"| `{name}(" in (ROOT / "docs/library.md").read_text(encoding="utf-8")


def declarations(case, size, keyword="find"):
    lines = [f"{keyword} {name}{domain}" for name, domain in case.variables.items()]
    if keyword == "given":
        lines = [line.replace(" in ", ": ").replace(" subset ", ": set of ") for line in lines]
    return "\n".join([f"let n = {size} let I = 5..n + 4 let J = 0..n", CONSTANTS, *lines, ""])


def assignments(case, space):
    """All the assignments, or a sample of them, each with the plain truth of the case."""
    choices = [list(all_values(slot.type, slot.domain)) for slot in space.slots.values()]
    random = Random(0)
    sample = ([random.choice(values) for values in choices] for _ in range(MOST_ASSIGNMENTS))
    for row in itertools.product(*choices) if math.prod(map(len, choices)) <= MOST_ASSIGNMENTS else sample:
        values = dict(zip(space.slots, row))
        cells = space.assignment(values)
        arguments = {find.name: cells[find.name] if find.indices else cells[find.name][0] for find in space.finds}
        yield values, case.meaning(**arguments)


@every_size
@every_case
def test_reference_has_the_plain_meaning(case, size):
    problem = build(f"{declarations(case, size)}require {case.call}")
    space = Space(problem)
    origin = Evaluator(problem, space.assignment(space.draw_start(0)))
    for values, truth in assignments(case, space):
        reference = origin.moved(values)
        assert reference.holds() == (reference.penalty() == 0) == truth, values


@every_size
@every_case
def test_kernel_has_the_plain_meaning_also_negated_and_reified(case, size):
    model = esol.loads(f"{declarations(case, size)}require {case.call}")
    space = Space(model._problem)
    state = model.state({}, seed=0)
    negated, reified = state.watch(f"penalty(not ({case.call}))"), state.watch(f"1 * ({case.call})")
    for values, truth in assignments(case, space):
        state.apply({model.variable(name, *space.slots[name, cell].index): v for (name, cell), v in values.items()})
        assert (state.penalty == 0, negated.value > 0, reified.value) == (truth, truth, truth), values


@pytest.mark.parametrize("size", [0, 1, 3])
@every_case
def test_constant_folding_has_the_plain_meaning(case, size):
    space = Space(build(declarations(case, size)))
    one_of_each = {truth: values for values, truth in assignments(case, space)}
    for truth, values in one_of_each.items():
        data = {name: [] for name in case.variables} | space.solution(values)
        model = esol.loads(f"{declarations(case, size, 'given')}require {case.call}", data)
        assert (model.state({}, seed=0).penalty == 0) == truth, values


@every_case
def test_penalties_and_gradients_agree_with_the_reference(case):
    draft = Draft(f"{declarations(case, 3)}require {case.call}\n", (f"penalty(not ({case.call}))",))
    assert not (report := failure(draft, moves=1)), report


@pytest.mark.parametrize(
    "call",
    [
        "knapsack(xs, [1, 1, 1], [1, 1])",
        "global_cardinality(xs, [1], [1, 1])",
        "no_overlap(xs, [1, 1, 1])",
        "cumulative(xs, [1, 1], [1], 1)",
        "table(xs, [1, 2, 1])",
    ],
)
def test_lists_that_do_not_match_are_refused_at_the_call(call):
    with pytest.raises(EsolError, match=r":2:9:"):
        esol.loads(f"find xs[1..2] in 1..2\nrequire {call}")
