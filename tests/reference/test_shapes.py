import pytest

from tests.reference.asking import ask


@pytest.mark.parametrize(
    ("text", "members"),
    [
        ("S", {1, 2, 3, 4}),
        ("A[1] union {7}", {1, 2, 3, 7}),
        ("A[1] symdiff {7}", {1, 2, 3, 7}),
        ("S intersect A[1]", {1, 2, 3}),
        ("S diff {1}", {1, 2, 3, 4}),
        ("if true then A[1] else S", {1, 2, 3}),
        ("if b then A[1] else {9}", {1, 2, 3, 9}),
        ("A[x]", {1, 2, 3}),
        ("{w[i] for i in A[1]}", {10, 20, 30}),
        ("z[0]..3", {0, 1, 2, 3}),
        ("[z[0], 8]", {0, 1, 2, 3, 4, 5, 8}),
        ("c", {"red", "green", "blue"}),
        ("b", {0, 1}),
    ],
)
def test_domain(text, members):
    assert ask("value", f"domain({text})") == members


def test_domain_of_a_compound_number_holds_all_its_values():
    assert ask("value", "domain(z[0] * z[1] - 1)") >= {a * b - 1 for a in range(6) for b in range(6)}
