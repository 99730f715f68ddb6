import shutil
from pathlib import Path

from esol.cli import new

MODELS = Path(__file__).parents[2] / "models"


def test_every_example_is_listed_and_comes_with_its_data(esol):
    listed = [line.split()[0] for line in esol("new").out.splitlines()[1:]]
    assert listed == sorted(path.stem for path in MODELS.glob("*.esol"))
    for name in listed:
        assert esol(f"new {name} copies").out.endswith(f"Now run: esol solve {Path('copies', name)}.esol\n")
    copied = {path.relative_to("copies") for path in Path("copies").rglob("*")}
    assert copied == {path.relative_to(MODELS) for path in MODELS.rglob("*")} - {Path("README.md")}


def test_the_users_changes_are_not_overwritten(esol):
    esol("new roster")
    Path("roster.esol").unlink()
    Path("roster/leave.csv").write_text("mine")
    ran = esol("new roster")
    assert ran.status == 2 and "exists already" in ran.err
    assert Path("roster/leave.csv").read_text() == "mine" and not Path("roster.esol").exists()


def test_an_installed_package_has_its_own_examples(esol, tmp_path, monkeypatch):
    package = tmp_path / "site" / "esol"
    (package / "examples").mkdir(parents=True)
    shutil.copy(MODELS / "queens.esol", package / "examples" / "packaged.esol")
    monkeypatch.setattr(new, "__file__", str(package / "cli" / "new.py"))
    assert esol("new packaged").status == 0
    assert Path("packaged.esol").read_bytes() == (MODELS / "queens.esol").read_bytes()
