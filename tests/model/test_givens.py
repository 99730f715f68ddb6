import pytest

from esol.errors import EsolError
from esol.model.types import SetType
from tests.model.building import DECLARATIONS, build, refusal


def cells(text, **options):
    given = build(DECLARATIONS + text, **options).declarations["g"]
    return [list(cell) if isinstance(given.type, SetType) else cell for cell in given.cells]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("given g: int = n * 2", [6]),
        ("given g: bool = n > 2", [True]),
        ("given g: Colour = green", ["green"]),
        ("given g: E = (1, 2)", [(1, 2)]),
        ("given g: set = {green, red}", [["red", "green"]]),
        ("given g: set of int = [2, 1]", [[1, 2]]),
        ("given g: set of (int, Colour) = {(5, red)}", [[(5, "red")]]),
        ("given g: set of 1..n = {}", [[]]),
        ("given g[1..2, 1..2]: int = 7", [7, 7, 7, 7]),
        ("given g[1..2, 1..2]: int = [1, 2, 3, 4]", [1, 2, 3, 4]),
        ("given g[1..2, 1..2]: int = [[1, 2], [3, 4]]", [1, 2, 3, 4]),
        ("given g[1..n]: int = [i > 1 for i in 1..n]", [0, 1, 1]),
        ("given g[1..2]: set of int = [{1}, {}]", [[1], []]),
        ("given g[1..2]: set of int = [[2, 1], []]", [[1, 2], []]),
        ("given g[1..2]: set of int = [[i] for i in 1..2]", [[1], [2]]),
        ("given g[1..2]: set of int = 1..2", [[1, 2], [1, 2]]),
        ("given g[{}]: int", []),
    ],
)
def test_defaults(text, expected):
    assert cells(text) == expected


@pytest.mark.parametrize(
    ("marked", "words"),
    [
        ("given §g: int", "-D g="),
        ("given g: §integer", "write `int`"),
        ("given g: §float", "write `decimal`"),
        ("given g: set of §bool", "cannot hold"),
        ("given g[§i in 1..2]: int = 0", "no names"),
        ("given g: int = §{1}", "expected a number for `g`"),
        ("given g: int = §[1]", "expected a number for `g`"),
        ("given g: bool = §2", "`true` or `false`"),
        ("given g: set = §1", "expected a set for `g`"),
        ("given g: int = §x", "must not depend on variables"),
        ("given g: 1..n = §4", "`g` is 4, which is not in `1..n`"),
        ("given g: set of 1..n = §1..1000000000", "holds 1000000000"),
        ("given g: set of (int, 1..2) = §E", "holds 3"),
        ("given g[Colour]: 1..n = §[1, 4]", "`g[green]` is 4"),
        ("given g[1..n]: int = §[1, 2]", "a list of 3"),
        ("given g[1..2, 1..2]: int = §[[1, 2, 3], [4]]", "a list of 2"),
    ],
)
def test_faults(marked, words):
    assert words in refusal(marked)


def test_priority(tmp_path):
    (tmp_path / "stated.json").write_text('{"b": 2, "c": 2, "d": 2, "e": 2}')
    (tmp_path / "passed.json").write_text('{"c": 3, "d": 3, "e": 3}')
    problem = build(
        'given a, b, c, d, e: int = 1 data "stated.json"',
        base=tmp_path,
        data_files=[tmp_path / "passed.json"],
        data={"d": 4, "e": 4},
        defines=["e=a + d"],
    )
    assert [given.cells[0] for given in problem.declarations.values()] == [1, 2, 3, 4, 5]


@pytest.mark.parametrize(
    ("text", "define", "expected"),
    [
        ("given g: set", "g={Bob, Ann}", [["Bob", "Ann"]]),
        ('given g: {"Ann", "Bob"}', "g = Bob", ["Bob"]),
        ("given g: set of (int, Colour)", "g={(n, red)}", [[(3, "red")]]),
        ("given g: set = {}", "g={i * i for i in 1..2}", [[1, 4]]),
    ],
)
def test_defines(text, define, expected):
    assert cells(text, defines=[define]) == expected


@pytest.mark.parametrize(
    ("define", "words"),
    [
        ("size", "NAME=VALUE"),
        ("sise=1", "did you mean `size`"),
        ("k=1", "it has size"),
        ("size=", "expected an expression"),
        ("size=1,2", "a value is an expression"),
        ("size=ten", "`ten` is not declared"),
        ("size={1}", "expected a number"),
    ],
)
def test_a_bad_define(define, words):
    with pytest.raises(EsolError, match=words) as caught:
        build("given size: int = 1 let k = 2", defines=[define])
    assert caught.value.place.file == "-D"
