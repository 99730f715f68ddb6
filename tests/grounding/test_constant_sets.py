"""The algebra of constant sets gives the same whether it takes bitsets, ranges or sorted lists."""

import operator
from random import Random

import pytest

import esol
from esol.grounding import bitsets

OPERATORS = {"union": operator.or_, "intersect": operator.and_, "diff": operator.sub, "symdiff": operator.xor}


@pytest.mark.parametrize("spacing", [1, 10**15])
@pytest.mark.parametrize("name", OPERATORS)
def test_operations_agree_with_python(name, spacing, monkeypatch):
    unpacked, unpack = [], bitsets.Universe.unpack
    monkeypatch.setattr(bitsets.Universe, "unpack", lambda *given: unpacked.append(1) or unpack(*given))
    random = Random(name)
    sets = [{spacing * member for member in random.sample(range(-9, 9), size)} for size in (0, 1, 5, 9, 18)]
    expected = [OPERATORS[name](left, right) for left in sets for right in sets]
    model = esol.loads(
        f"given A[1..5]: set of int find x in 0..1 require x = 1 let C = [L {name} R for L, R in A]"
        " let members = [m for S in C, m in S]",
        {"A": list(map(sorted, sets))},
    )
    in_order = [member for members in expected for member in sorted(members)]
    weighted = "sum(k * (members[k] % 1009) for k in 1..length(members))"
    assert model.state({}, seed=0).watch(weighted).value == sum(k * (m % 1009) for k, m in enumerate(in_order, 1))
    assert bool(unpacked) == (spacing == 1)
