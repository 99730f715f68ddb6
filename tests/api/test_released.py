"""Every name, argument and flag of the first release is still there, with its place and its default."""

import inspect
import re

import pytest

import esol
from esol.cli.arguments import parse_arguments

SIGNATURES = {
    "load": "path, data=None",
    "loads": "text, data=None",
    "Model.solve": "self, time_limit=None, seed=0, *, steps=None, target=None, threads=None, search='auto', "
    "start=None, cluster=None, on_solution=None",
    "Model.state": "self, values=None, seed=0",
    "Model.variable": "self, name, *index",
    "State.value": "self, variable",
    "State.conflict": "self, variable",
    "State.delta": "self, move",
    "State.apply": "self, move, *, tabu=0",
    "State.watch": "self, expression",
    "State.most_conflicting": "self",
    "State.best_value": "self, variable",
    "State.best_swap": "self, variable, among",
    "Term.delta": "self, move",
    "Term.increase": "self, variable",
    "Term.decrease": "self, variable",
    "EsolError.__init__": "self, message, at=None, hint=''",
    "EsolWarning.__init__": "self, message, at=None",
}
LIMITS = "file-size model-size nesting imports constant-size terms memory"
COMMON = "m.esol d.csv -D n=1 --encoding cp1250 " + " ".join(f"--max-{name} 9" for name in LIMITS.split())
COMMANDS = [
    f"solve {COMMON} --time-limit 1 --steps 1 --target -1 --seed 1 --threads 1 --search tabu --cluster address "
    "--start s.json --json -o a.json --output b.json --report r.html",
    "solve m.esol --ti 1 --ste 1 --ta 1 --see 1 --th 1 --sea tabu --c address --sta s --j --o a --r r --re=r --e cp932",
    f"check {COMMON} --solution s.json --json",
    f"explain {COMMON} --solution s.json --json",
    "explain m.esol --solution s.json --dag",
    "explain m.esol --s s.json --d",
    "explain m.esol --s s.json --da",
    f"verify {COMMON} --examples 1 --seed 1",
    "new roster folder",
    "register-minizinc",
]


def test_the_names():
    released = {"EsolError", "EsolWarning", "Model", "Result", "State", "Term", "Variable", "load", "loads"}
    assert released <= set(esol.__all__) and all(hasattr(esol, name) for name in esol.__all__)


@pytest.mark.parametrize("name", SIGNATURES)
def test_the_arguments(name):
    owner, _, method = name.partition(".")
    function = getattr(getattr(esol, owner), method) if method else getattr(esol, owner)
    parameters = [one.replace(annotation=one.empty) for one in inspect.signature(function).parameters.values()]
    optional_extras = r"(, \*)?(, \w+=[^,]+)*"
    assert re.fullmatch(rf"\({re.escape(SIGNATURES[name])}{optional_extras}\)", str(inspect.Signature(parameters)))


def test_the_attributes_and_their_types():
    model = esol.loads("find x[1..1] in 1..3 require x[1] > 3 minimize x[1]")
    result, state, error = model.solve(steps=9), model.state(), esol.EsolError("message")
    figures = {"penalty": int, "objective": int, "solution": dict}
    for thing, attributes in (
        (result, {**figures, "status": str, "violations": list, "explanation": str, "stats": dict}),
        (state, figures),
        (state.watch("x[1]"), {"value": int, "variables": list}),
        (model.variable("x", 1), {"name": str, "index": tuple}),
        (error, {"message": str, "hint": str, "place": type(None)}),
    ):
        assert {name: type(getattr(thing, name)) for name in attributes} == attributes
    assert result.violations == [{"constraint": None, "line": 1, "where": {}, "penalty": result.penalty}]
    assert result.stats.keys() == {"steps", "probes", "terms", "compile_seconds", "search_seconds"}


@pytest.mark.parametrize("line", COMMANDS)
def test_the_flags(line):
    assert parse_arguments(line.split()).command == line.split()[0]
