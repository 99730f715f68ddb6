"""The ways in which a table may hold a model's data."""

import pytest

from tests.data.loading import fault, givens, warnings_of

WEEK = "enum Day = {Mon, Tue}\nenum Shift = {early, late}\n"
DEMAND = WEEK + "given demand[Day, Shift]: int"
LEAVE = WEEK + "given Staff: set\ngiven Leave: set of (Staff, Day)"
SKILLS = "given Staff, Skill: set\ngiven skills[Staff]: set of Skill"
SIZES = "given size[1..3]: int"
GRAPH = "given Vertex: set\ngiven Edge: set of (Vertex, Vertex)"
BOATS = "given Boat: set\ngiven crew[Boat]: int\ngiven Host: set of Boat = {}\ngiven periods: int = 6"


@pytest.mark.parametrize(
    ("file", "text"),
    [
        ("demand.csv", "day,early,late\nMon,1,2\nTue,3,4"),
        ("demand.csv", "Demand by shift\n,late,early\nTue,4,3\nMon,2,1"),
        ("demand.csv", "shift,Mon,Tue\nearly,1,3\nlate,2,4"),
        ("Demand (2).csv", "1,2\n3,4"),
        ("demand.csv", "day,shift,people\nMon,early,1\nMon,late,2\nTue,late,4\nTue,early,3"),
        ("any.csv", "demand,shift,day\n1,early,Mon\n2,late,Mon\n3,early,Tue\n4,late,Tue"),
    ],
)
def test_two_dimensions(file, text):
    assert givens(DEMAND, {file: text})["demand"] == [1, 2, 3, 4]


@pytest.mark.parametrize(
    ("file", "text"),
    [
        ("leave.csv", "staff,day\nAnn,Tue\nBo,Mon"),
        ("leave.csv", "day,who\nTue,Ann\nMon,Bo\nMon,Bo"),
        ("leave-2024.tsv", "staff\tMon\tTue\nAnn\t\tx\nBo\tx\t"),
        ("leave.csv", ",Mon,Tue\nAnn,0,1\nBo,1,0"),
    ],
)
def test_relation(file, text):
    found = givens(LEAVE, {file: text})
    assert (found["Staff"], found["Leave"]) == (["Ann", "Bo"], [("Ann", "Tue"), ("Bo", "Mon")])


def test_relation_is_known_by_its_columns():
    model = "given A, B: set\ngiven R: set of (A, B)"
    assert givens(model, {"export.csv": "a,b\n1,x\n1,y"})["R"] == [(1, "x"), (1, "y")]


@pytest.mark.parametrize("text", ["1,2\n5,2", "u,v\n1,2\n5,2", "to,from\n2,1\n2,5", "vertex,vertex\n1,2\n5,2"])
def test_relation_on_one_set(text):
    assert givens(GRAPH, {"edge.csv": text}) == {"Vertex": [1, 2, 5], "Edge": [(1, 2), (5, 2)]}


def test_doubtful_header_gets_a_warning():
    assert '"Ann" is read as a header' in warnings_of(GRAPH, {"edge.csv": "Ann,Bo\nCy,Di"})


@pytest.mark.parametrize("file", ["arc.csv", "network.csv"])
def test_array_indexed_by_a_relation(file):
    model = "given Node: set\ngiven Arc: set of (Node, Node)\ngiven cost[Arc]: int"
    found = givens(model, {file: "from,to,cost\na,b,4\nb,c,5\na,c,6"})
    assert dict(zip(found["Arc"], found["cost"])) == {("a", "b"): 4, ("b", "c"): 5, ("a", "c"): 6}


@pytest.mark.parametrize(
    "text",
    [
        'staff,skills\nAnn,"cook, first aid"\nBo,\nCy,cook',
        "staff,skills\nAnn,cook; first aid\nBo,{}\nCy,cook",
        "staff,skills\nAnn,cook\nBo,\nAnn,first aid\nCy,cook",
        "staff,skill\nAnn,cook\nAnn,first aid\nBo,\nCy,cook",
    ],
)
def test_array_of_sets(text):
    found = givens(SKILLS, {"skills.csv": text})
    assert (found["Staff"], found["skills"]) == (["Ann", "Bo", "Cy"], [["cook", "first aid"], [], ["cook"]])


def test_sets_of_numbers_in_cells():
    model = "given options[1..2]: set of 1..9"
    assert givens(model, {"t.csv": 'row,options\n2,3 1\n1,"4,5"'})["options"] == [[4, 5], [1, 3]]


@pytest.mark.parametrize(
    "text",
    ["size\n7\n8\n9", "7\n8\n9", ",size\n3,9\n1,7\n2,8", "item,size\n3,9\n1,7\n2,8", "label,size\nbox,7\nbag,8\ntin,9"],
)
def test_array_over_a_range(text):
    assert givens(SIZES, {"size.csv": text})["size"] == [7, 8, 9]


@pytest.mark.parametrize(
    "text",
    ["name,value\nPeriods,9\nopen,yes", "periods,9\nopen,TRUE", "periods,open\n9,1", "open,x\nperiods,9,how many"],
)
def test_lone_values(text):
    assert givens("given periods: int\ngiven open: bool", {"t.csv": text}) == {"periods": 9, "open": True}


def test_sets_and_members_in_a_table_of_names():
    model = "given Staff: set\ngiven boss: Staff\ngiven Pair: set of (Staff, int)"
    found = givens(model, {"t.csv": "setting;value\nstaff;Ann, Bo\nboss;Bo\npair;(Ann, 1), (Bo, 2)"})
    assert found == {"Staff": ["Ann", "Bo"], "boss": "Bo", "Pair": [("Ann", 1), ("Bo", 2)]}


def test_lone_value_above_a_table():
    assert givens(BOATS, {"t.csv": "periods,9\n\nboat,crew\n1,2"})["periods"] == 9


@pytest.mark.parametrize("hosts", [("x", "", "x"), ("yes", "no", "Yes"), ("1", "0", "1"), ("3", "1", "")])
def test_subset_is_ticked_or_listed(hosts):
    text = "boat,crew,host\n" + "".join(f"{boat},2,{host}\n" for boat, host in enumerate(hosts, 1))
    assert givens(BOATS, {"t.csv": text})["Host"] == [1, 3]


def test_header_that_names_both_a_set_and_an_array():
    model = "given Staff, Team: set\ngiven team[Staff]: Team\ngiven size[Team]: int"
    found = givens(model, {"a.csv": "Staff,Team\nAnn,red\nBo,red", "b.csv": "team,size\nblue,1\nred,2"})
    assert (found["Team"], found["team"]) == (["blue", "red"], ["red", "red"])


def test_blank_is_false_only_among_ticks():
    model = "given on[1..3]: bool"
    assert givens(model, {"t.csv": "i,on\n1,x\n2,\n3,✓"})["on"] == [True, False, True]
    assert "3:3: this cell is empty" in fault(model, {"t.csv": "i,on\n1,yes\n2,\n3,no"})


def test_codes_stay_names():
    assert givens("given Room: set", {"t.csv": "room\n007\n120"})["Room"] == ["007", "120"]
    assert '"1O" is not an integer' in warnings_of("given Room: set", {"t.csv": "room\n9\n1O\n11"})
    assert '"Ann" and "ann"' in warnings_of(GRAPH, {"edge.csv": "from,to\nAnn,Bob\nBob,ann"})


def test_misspelt_column_gets_a_warning():
    assert "did you mean `Host`?" in warnings_of(BOATS, {"t.csv": "boat,crew,hosts\n1,2,x"})


@pytest.mark.parametrize(
    ("model", "file", "text", "expected"),
    [
        (
            LEAVE,
            "leave.csv",
            "staff,day\nAnn,Tues",
            '2:5: "Tues" is not in `Day` (row 2, column B); did you mean "Tue"?',
        ),
        (LEAVE, "leave.csv", "staff\nAnn", "1:1: `Leave` needs a column for each of its 2 parts"),
        (DEMAND, "demand.csv", "day,early,late\nMon,1,2", "1:1: `demand[Tue, early]` has no value"),
        (DEMAND, "demand.csv", "day,early,night\nMon,1,2", '1:11: "night" is not in `Shift`'),
        (DEMAND, "demand.csv", "1,2,3,4", "1:1: this grid has 4 columns, but `Shift` has 2 members"),
        (DEMAND, "t.csv", "day,demand\nMon,1", "1:5: `demand` needs a column for each of its indices"),
        (SIZES, "t.csv", "size\n7\n8", "1:1: `size` needs 3 values, but the table has 2"),
        (SIZES, "t.csv", "item,size\n0,7\n1,8\n2,9", "2:1: 0 is not in 1..3"),
        (WEEK + "given open[Day]: int", "t.csv", "open\n1\n2", "1:1: nothing says which member of `Day`"),
        ("given n: int", "t.csv", "n\n1\n2", "3:1: `n` is given twice"),
    ],
)
def test_fault_is_placed(model, file, text, expected):
    assert fault(model, {file: text}).startswith(f"{file}:{expected}")
