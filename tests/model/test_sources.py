import pytest

from esol.data import DataSet
from esol.errors import EsolError
from esol.limits import Budget, within
from esol.model.build import build_problem, read_source
from esol.reference import evaluate_constant


def load(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(text)
    return build_problem(read_source(folder / "main.esol"), evaluate_constant, DataSet, base=folder)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, encoding, line_end):
    text = "# café\nrequire\t1 ∈ {1}\n"
    (tmp_path / "m.esol").write_bytes(text.replace("\n", line_end).encode(encoding))
    assert read_source(tmp_path / "m.esol").text == text


def test_bytes_that_are_not_text_have_a_place(tmp_path):
    (tmp_path / "m.esol").write_bytes(b"# a\n# caf\xe9\n")
    with pytest.raises(EsolError, match=r"m\.esol:2:6: error: this is not UTF-8"):
        read_source(tmp_path / "m.esol")


def test_a_file_is_imported_once_and_its_paths_are_its_own(tmp_path):
    files = {
        "main.esol": 'import "sub/a.esol" import "sub/../sub/b.esol" require n > k',
        "sub/a.esol": 'import "b.esol" let k = n',
        "sub/b.esol": 'given n: int data "n.json"',
        "sub/n.json": '{"n": 7}',
    }
    assert list(load(tmp_path, files).declarations["n"].cells) == [7]


@pytest.mark.parametrize(
    ("files", "pattern"),
    [
        ({}, "cannot read"),
        ({"main.esol": '\nimport "gone.esol"'}, r"main\.esol:2:1: error: cannot read"),
        ({"main.esol": 'import "."'}, "cannot read"),
        ({"main.esol": 'import "a.esol"', "a.esol": 'import "main.esol"'}, r"a\.esol:1:1: .* import each other"),
        ({"main.esol": 'import "a.esol"', "a.esol": "\nrequire 1"}, r"a\.esol:2:9: "),
        ({"main.esol": 'import "0"'} | {str(at): f'import "{at + 1}"' for at in range(40)}, "--max-imports"),
        ({"main.esol": "#" * 500_001}, "--max-model-size"),
    ],
)
def test_faults(tmp_path, files, pattern):
    with pytest.raises(EsolError, match=pattern):
        load(tmp_path, files)


def test_a_limit_can_be_raised(tmp_path):
    with within(Budget({"model-size": 600_000})):
        assert load(tmp_path, {"main.esol": "#" * 500_001}).constraints == []
