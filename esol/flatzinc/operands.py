"""FlatZinc's expressions: literals, names, and arrays of them."""

import re

from esol.flatzinc.flat import Operand, Shared, ints
from esol.values import LARGEST

# The text up to the next comma that is in no brackets.
ARGUMENT = re.compile(r"(?:[^,\[\]{}()]+|\[[^\[\]]*(?:\[[^\[\]]*\][^\[\]]*)*\]|\{[^{}]*\})+")
_INTEGER = re.compile(r"-?(?:0x[0-9A-Fa-f]{1,99}|0o[0-7]{1,99}|([0-9]{1,99}))")
_FLOAT = re.compile(r"(?<!\w)[0-9]+(?:\.[0-9]|[Ee][-+]?[0-9])")
_NAME = re.compile(r"[A-Za-z_]\w*")
_INFINITIES = {"infinity": LARGEST, "-infinity": -LARGEST}  # as the end of a range, from MiniZinc before 2.8.7
_CELL = re.compile(r"(\w+)\s*\[([^\[\]]+)\]")


class Fault(Exception):
    """What is wrong with the item being read, and a hint."""


def refuse_floats() -> Fault:
    return Fault("esol has no floats", "scale the numbers to integers, or use a solver that has floats")


def quoted(text: str) -> str:
    text = " ".join(text[:200].split())
    return f"`{text}`" if len(text) <= 40 else f"`{text[:37]}...`"


class Operands(dict[str, Operand]):
    """The value of any expression, by its text. Most are looked up again and again, at the speed of a dict."""

    def __init__(self) -> None:
        super().__init__({"true": True, "false": False})

    def __missing__(self, text: str) -> Operand:
        bare = text.strip()
        if bare.startswith("[") and bare.endswith("]"):
            items = self.each(bare[1:-1])
            if not {list, Shared}.isdisjoint(map(type, items)):
                raise Fault("an array cannot hold an array")
            return items
        value = self[text] = self[bare] if bare != text else self._literal(text)
        return value

    def each(self, text: str) -> list[Operand]:
        """The values of expressions between commas."""
        text = text.rstrip().removesuffix(",")
        if not text:
            return []
        if "[" not in text and "{" not in text:
            return list(map(self.__getitem__, text.split(",")))
        parts = ARGUMENT.findall(text) if text.count("[") == text.count("]") else []
        if ",".join(parts) != text:
            raise Fault(f"the brackets or commas are wrong in {quoted(text)}")
        return list(map(self.__getitem__, parts))

    def _literal(self, text: str) -> Operand:
        if _FLOAT.search(text):
            raise refuse_floats()
        if text.startswith("{") and text.endswith("}"):
            members = text[1:-1].rstrip().removesuffix(",")
            return ints(map(_integer, members.split(",") if members else ()))
        if _NAME.fullmatch(text):
            raise Fault(f"{quoted(text)} is not declared")
        if cell := _CELL.fullmatch(text):
            array, index = self[cell[1]], _integer(cell[2])
            if not isinstance(array, list) or not 1 <= index <= len(array):
                raise Fault(f"`{cell[1]}` has no index {index}")
            return array[index - 1]
        low, is_range, high = text.partition("..")
        return range(_integer(low), _integer(high) + 1) or () if is_range else _integer(text)


def _integer(text: str) -> int:
    if text.strip() in _INFINITIES:
        return _INFINITIES[text.strip()]
    literal = _INTEGER.fullmatch(text.strip())
    if not literal:
        raise Fault(f"cannot read {quoted(text)}" if text.strip() else "a value is missing")
    value = int(text, 10 if literal[1] else 0)
    if abs(value) > LARGEST:
        raise Fault(f"{value} is past 2^62, the largest value that is computed exactly")
    return value
