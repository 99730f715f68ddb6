import esol
from esol.explain.omissions import Omission, omissions_text
from esol.render.text import solution_text
from esol.words import plain
from tests.explain.explaining import result_of


def lines_of(text, values, data=None, width=80):
    model = esol.loads(text, data)
    return solution_text(model._problem, result_of(model, values)._answer.assignment, width, plain).split("\n")


def test_scalars_columns_and_grids():
    model = """enum Day = {Mon, Tue}
        find n in 0..99  find S subset Day  find open[Day] in bool  find hours[Day] in 0..24
        find Crew[Day, 1..2] subset 1..3
        require n + |S| + open[Mon] + hours[Mon] + |Crew[Mon, 1]| > 0"""
    values = {"n": 7, "S": {"Tue", "Mon"}, "open": [True, False], "hours": [12, 0], "Crew": [[{3, 1}, {2}], [[], {1}]]}
    assert lines_of(model, values) == [
        "n = 7",
        "S = {Mon, Tue}",
        "",
        "Day  open   hours",
        "Mon  true      12",
        "Tue  false      0",
        "",
        "Crew",
        "Day  1     2",
        "Mon  1, 3  2",
        "Tue  -     1",
    ]


def test_a_wide_grid_goes_on_below():
    lines = lines_of("find x[1..1, 1..30] in 100..200 require x[1, 1] > 0", {"x": [list(range(101, 131))]}, width=40)
    assert max(map(len, lines)) <= 40
    assert [int(word) for line in lines for word in line.split() if len(word) == 3] == list(range(101, 131))


def test_wide_letters_keep_their_columns_and_controls_are_shown():
    model = "given Town: set find x[Town] in 1..9 require sum(x) > 0"
    lines = lines_of(model, {"x": [1, 2]}, {"Town": ["東京", "\x1b[2J"]})
    assert lines == ["Town     x", "東京     1", "\\x1b[2J  2"]


def test_reruns_put_successes_first_and_own_up_to_what_was_not_tried():
    reruns = [Omission("a", 3, False), Omission("bb", 0, False), Omission("c", 4, True), Omission("d", None, False)]
    assert omissions_text(reruns, plain).split("\n")[1:] == [
        "  without bb  solved",
        "  without a   not solved, penalty 3",
        "  without c   still no solution exists",
        "Try relaxing bb. There was no time for 1 of the 4 requirements.",
        "This is evidence, not proof.",
    ]
    assert "No single omission was enough" in omissions_text(reruns[:1], plain)
    assert "no time for reruns" in omissions_text(reruns[3:], plain)
