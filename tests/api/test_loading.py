import subprocess
import sys

import numpy as np
import pytest

import esol

TOWNS = """
enum Town = {oslo, bergen}
find S subset 1..3
find x[Town, 2..3] in 0..9
find road[{(1, 2), (2, 3)}] in bool
require |S| = sum(x) + count(road)
"""


def test_every_public_name_is_there_and_documented():
    assert dir(esol) == sorted(esol.__all__)
    for name in esol.__all__:
        thing = getattr(esol, name)
        members = [member for key, member in vars(thing).items() if not key.startswith("_")]
        assert all(each.__doc__ for each in [thing, *members]), name
    with pytest.raises(AttributeError, match="solve"):
        _ = esol.solve


def test_import_alone_loads_no_numpy():
    subprocess.run([sys.executable, "-c", "import sys, esol; assert 'numpy' not in sys.modules"], check=True)


def test_load_finds_files_beside_the_model_and_data_overrides_them(tmp_path):
    (tmp_path / "rules.esol").write_text("def far(v) = v >= least + gap")
    (tmp_path / "figures.json").write_text('{"least": 5}')
    path = tmp_path / "model.esol"
    path.write_text(
        'given least: int = 1 given gap: int = 2 data "figures.json" import "rules.esol" find x in 0..9 require far(x)'
    )
    assert esol.load(path).state({"x": 0}).penalty == 7
    assert esol.load(str(path), data={"least": 3}).state({"x": 0}).penalty == 5
    assert esol.load(path, {"gap": 0}).state({"x": 0}).penalty == 5


def test_loads_finds_files_in_the_working_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "figures.json").write_text('{"least": 5}')
    text = 'given least: int data "figures.json" find x in 0..9 require x >= least'
    assert esol.loads(text).state({"x": 0}).penalty == 5
    assert esol.loads(text, {"least": np.int64(2)}).state({"x": 0}).penalty == 2


def test_fault_has_its_place(tmp_path):
    path = tmp_path / "model.esol"
    path.write_text("find x in 0..9\nrequire x > y")
    with pytest.raises(esol.EsolError) as caught:
        esol.load(path)
    assert str(caught.value).startswith(f"{path}:2:13: error: ")
    assert (caught.value.place.line, caught.value.place.column) == (2, 13)
    assert "`y`" in caught.value.message


def test_missing_file_and_missing_or_wrong_data(tmp_path):
    with pytest.raises(esol.EsolError, match="cannot read"):
        esol.load(tmp_path / "absent.esol")
    for data, message in (({}, "`n` has no value"), ({"n": "many"}, "expected an integer")):
        with pytest.raises(esol.EsolError, match=message):
            esol.loads("given n: int require n > 0", data)


def test_warning_points_at_the_callers_line():
    with pytest.warns(esol.EsolWarning, match="`y` is never used") as caught:
        esol.loads("find x, y in 0..9 require x > 0")
    assert caught[0].filename == __file__


def test_variable_knows_its_name_and_index_and_serves_as_a_key():
    model = esol.loads(TOWNS)
    cell = model.variable("x", "bergen", 2)
    assert (cell.name, cell.index, repr(cell)) == ("x", ("bergen", 2), "x[bergen, 2]")
    assert (model.variable("S").index, repr(model.variable("S"))) == ((), "S")
    assert model.variable("road", (2, 3)).index == ((2, 3),)
    assert {cell: 1}[model.variable("x", "bergen", np.int64(2))] == 1
    assert cell != model.variable("x", "bergen", 3)
    assert cell != esol.loads(TOWNS).variable("x", "bergen", 2)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("roads", (1, 2)), "did you mean `road`"),
        (("Town",), "no variable called `Town`"),
        (("x", "oslo"), "takes 2 indices, not 1"),
        (("S", 1), "takes 0 indices, not 1"),
        (("x", "oslo", 4), "no index 4"),
        (("x", "oslo", 2.5), "no index 2.5"),
        (("x", 2, "oslo"), "no index 2"),
        (("road", [1, 2]), "no index"),
    ],
)
def test_unknown_variable_is_refused(arguments, message):
    with pytest.raises(esol.EsolError, match=message):
        esol.loads(TOWNS).variable(*arguments)
