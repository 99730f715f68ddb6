"""Reads FlatZinc in linear time: one regular expression for each item."""

import re
from pathlib import Path

from esol.errors import EsolError, Place, Source
from esol.flatzinc.flat import (
    BIT,
    UNBOUNDED,
    BoolVar,
    Call,
    FlatModel,
    Ints,
    Operand,
    Output,
    Search,
    SetVar,
    Shared,
    Var,
)
from esol.flatzinc.operands import ARGUMENT, Fault, Operands, quoted, refuse_floats
from esol.flatzinc.signatures import fits
from esol.limits import check_limit, check_time, limit

_COMMENT_OR_STRING = re.compile(r'%.*|"(?:[^"\\\n]+|\\.)*"?')
_CONSTRAINT = re.compile(r"\s*constraint\s+(\w+)\s*\(([^()]*)\)\s*(::.*)?", re.DOTALL)
_DECLARATION = re.compile(
    r"(?:array\s*\[([^\]]*)\]\s*of\s+)?(var\b)?([^:]*):\s*(\w+)\s*(::[^=]*)?(?:=(.*))?", re.DOTALL
)
_SOLVE = re.compile(r"solve\s*(::.*?)?\b(?:satisfy|(minimize|maximize)\s(.+))", re.DOTALL)
_FIRST_WORD = re.compile(r"\w*")
_SET_OF = re.compile(r"set\s+of\b")
_DEFINES = re.compile(r"\bdefines_var\s*\(([^()]*)\)")
_OUTPUT = re.compile(r"::\s*output_(?:var\b|array\s*\(\s*\[([^\]]*)\])")
_SEARCH = re.compile(rf"\b(?:int|bool|set)_search\s*\(({ARGUMENT.pattern})(?:,\s*(\w+)\s*,\s*(\w+))?")
_WARM_START = re.compile(r"\bwarm_start\s*\(([^()]*)\)")


def read_file(path: str) -> Source:
    try:
        with Path(path).open("rb") as file:
            content = file.read(limit("file-size") + 1)
    except (OSError, ValueError) as error:
        raise EsolError(f"cannot read `{path}`: {getattr(error, 'strerror', None) or error}", Place(path)) from None
    check_limit("file-size", len(content), Place(path))
    return Source(path, content.decode("utf-8-sig", errors="replace"))


def read_flatzinc(source: Source) -> FlatModel:
    reader = _Reader(source)
    # Nothing that matters stands in a string, and blanks keep every position as it is.
    *items, rest = _COMMENT_OR_STRING.sub(lambda found: " " * len(found[0]), source.text).split(";")
    at = 0
    try:
        for item in items:
            check_time()
            reader.take(item, at)
            at += len(item) + 1
        if rest.strip():
            item = rest
            raise Fault("this item does not end with `;`")
    except Fault as fault:
        message, *hint = fault.args
        raise EsolError(message, reader.flat.span(at + len(item) - len(item.lstrip())), *hint) from None
    if not reader.flat.goal:
        raise EsolError("there is no `solve` item", reader.flat.span(at), "end the file with `solve satisfy;`")
    return reader.flat


class _Reader:
    def __init__(self, source: Source) -> None:
        self.flat = FlatModel(source)
        self._operands = Operands()

    def take(self, item: str, at: int) -> None:
        if constraint := _CONSTRAINT.fullmatch(item):
            predicate, args, annotations = constraint.groups()
            defined = annotations and _DEFINES.search(annotations)
            defines = self._operands[defined[1]] if defined else None
            self.flat.calls.append(Call(predicate, self._operands.each(args), defines, at + constraint.start(1)))
            return
        text = item.lstrip()
        at += len(item) - len(text)
        keyword = _FIRST_WORD.findall(text[:12])[0]
        if keyword == "solve" and (solve := _SOLVE.fullmatch(text.rstrip())):
            self._solve(*solve.groups(""))
        elif keyword not in ("constraint", "solve", "predicate") and (declaration := _DECLARATION.fullmatch(text)):
            self._declare(at, *declaration.groups(""))
        elif keyword != "predicate":
            hint = "a MiniZinc model is run with `minizinc --solver esol`"
            raise Fault(f"{quoted(text + ';')} is not a FlatZinc item", hint)

    def _declare(self, at: int, index_set: str, var: str, written: str, name: str, notes: str, given: str) -> None:
        if name in self._operands:
            raise Fault(f"`{name}` is declared twice")
        kind, domain = self._type(written.strip())
        size = self._size(index_set) if index_set else 1
        if given:
            value = self._operands[given]
            wanted = {Var: "int", BoolVar: "bool", SetVar: "set"}[kind] + "[]" * bool(index_set)
            if not fits(f"{var} {wanted}".strip(), value) or (index_set and len(value) != size):
                raise Fault(f"the value of `{name}` is not of its declared type{' and length' * bool(index_set)}")
            if domain is not UNBOUNDED and kind is not BoolVar:
                within = "set_subset" if kind is SetVar else "set_in"
                self.flat.calls += [
                    Call(within, [cell, domain], None, at) for cell in (value if index_set else [value])
                ]
        elif not var:
            raise Fault(f"the parameter `{name}` has no value")
        else:
            if not domain and kind is Var:
                self.flat.calls.append(Call("bool_clause", [[], []], None, at))
                domain = BIT
            cells = [kind(domain, at, "var_is_introduced" in notes) for _ in range(size)]
            value = cells if index_set else cells[0]
        value = self._operands[name] = Shared(value) if index_set else value
        if output := _OUTPUT.search(notes):
            index_sets = (output[1] or f"1..{size}").replace(" ", "").split(",") if index_set else []
            self.flat.outputs.append(Output(name, value, kind is BoolVar, index_sets))

    def _type(self, written: str) -> tuple[type[Var], Ints]:
        if written == "bool":
            return BoolVar, BIT
        set_of = _SET_OF.match(written)
        members = written[set_of.end() :].strip() if set_of else written
        if members == "float":
            raise refuse_floats()
        domain = UNBOUNDED if members == "int" else self._operands[members]
        if not fits("set", domain):
            raise Fault(f"{quoted(written)} is not a type")
        return SetVar if set_of else Var, domain

    def _size(self, written: str) -> int:
        index_set = self._operands[written]
        if not fits("set", index_set) or (index_set and index_set != range(1, index_set[-1] + 1)):
            raise Fault(f"an array's index set is `1..n`, not {quoted(written)}")
        if index_set and index_set[-1] > limit("constant-size"):
            raise Fault(
                f"an array has at most {limit('constant-size'):,} cells", "--max-constant-size raises the limit"
            )
        return len(index_set)

    def _solve(self, annotations: str, goal: str, objective: str) -> None:
        flat = self.flat
        if flat.goal:
            raise Fault("there are two `solve` items")
        flat.goal = goal or "satisfy"
        if goal:
            flat.objective = self._operands[objective]
            if not fits("var int", flat.objective) and not fits("var bool", flat.objective):
                raise Fault("the objective must be one number")
        flat.searched = [Search(self._operands[xs], *choices) for xs, *choices in _SEARCH.findall(annotations)]
        for start in _WARM_START.finditer(annotations):
            arrays: list[Operand] = self._operands.each(start[1])
            kinds = ("int[]", "bool[]", "set[]")
            if len(arrays) != 2 or not any(fits(f"var {kind}", arrays[0]) and fits(kind, arrays[1]) for kind in kinds):
                raise Fault("`warm_start` takes an array of variables and an array of their values")
            flat.warm_start += zip(*arrays)
