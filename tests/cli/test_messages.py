import pytest

MODEL = "given size: int = 3\nfind x in 1..size\nrequire x > 1\n"


def test_an_error_has_its_place_its_cause_and_a_hint(esol):
    assert esol("solve m.esol", "find height in 1..9\nrequire hieght > 1\n") == (
        2,
        "",
        "m.esol:2:9: error: `hieght` is not declared\n"
        " 2 | require hieght > 1\n"
        "   |         ^^^^^^\n"
        "hint: did you mean `height`?\n",
    )


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("", "esol needs a command"),
        ("sovle m.esol", "did you mean `solve`?"),
        ("m.esol", "write `esol solve m.esol`"),
        ("solve", "MODEL"),
        ("solve m", "did you mean `m.esol`?"),
        ("solve roster.esol", "`esol new roster`"),
        ("solve data.csv m.esol", "the model comes first"),
        ("solve m.esol absent.csv", "absent.csv:1:1: error: cannot read"),
        ("solve m.esol --timelimit 3", "did you mean `--time-limit`?"),
        ("solve m.esol --time-limit soon", "not a number of seconds"),
        ("solve m.esol --time-limit -1", "0 seconds or more"),
        ("solve m.esol --time-limit nan", "0 seconds or more"),
        ("solve m.esol --threads 0", "from 1 to"),
        ("solve m.esol --search fast", "choose from auto"),
        ("solve m.esol --max-terms 0", "a limit must be"),
        ("solve m.esol --encoding klingon", "not an encoding"),
        ("solve m.esol -D sise=4", "did you mean `size`?"),
        ("solve m.esol -D size", "expected NAME=VALUE"),
        ("solve m.esol -D size=1.5", "-D:1:6: error:"),
        ("solve m.esol -o plan.ods", "name a .xlsx, .csv or .json file"),
        ("solve m.esol -o absent/plan.json", "its folder does not exist"),
        ("solve m.esol -o m.esol", "a part of the model"),
        ("solve m.esol -o same --report same", "the same file"),
        ("solve m.esol --start absent.json", "cannot read"),
        ("explain m.esol", "--solution"),
        ("verify -D size=1", "-D needs a model"),
        ("new rooster", "did you mean `roster`?"),
    ],
)
def test_a_fault_in_the_command(esol, line, words):
    ran = esol(line, MODEL)
    assert (ran.status, ran.out) == (2, "")
    assert words in ran.err


@pytest.mark.parametrize("command", ["", "solve", "check", "explain", "new", "verify", "register-minizinc"])
def test_help(esol, command):
    ran = esol(f"{command} --help")
    assert ran.status == 0 and ran.out.startswith(f"usage: esol {command}")


def test_the_marks_stand_under_wide_letters(esol):
    lines = esol("check m.esol", 'require "東京" = nope').err.split("\n")
    assert lines[2] == "   | " + " " * len('require "1234" = ') + "^^^^"


def test_a_long_line_is_cut_down_to_the_fault(esol):
    lines = esol("check m.esol", "find x in 1..9 require " + "x + " * 500 + "nope" + " + x" * 500 + " > 0").err
    _, excerpt, marks = lines.split("\n")[:3]
    assert len(excerpt) < 100 and excerpt[marks.index("^") :].startswith("nope")
