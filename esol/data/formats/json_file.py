"""JSON files. The standard parser reads them; places are worked out only when a message needs one."""

import json
import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any

from esol.data.faults import show
from esol.data.formats.files import place_in
from esol.errors import EsolError, Place, Source

_TOKEN = r'("(?:[^"\\]|\\.)*")(\s*:)?|[{}\[\]]'
_DIGITS_OF_A_FLOAT = 15
_READ_AT_ONCE = 10_000_000  # letters that take the parser a fraction of a second


class _RepeatedKey(Exception):
    pass


class JsonFile:
    def __init__(self, source: Source) -> None:
        self._source = source
        values = self._parse()
        if not isinstance(values, dict):
            raise EsolError("expected a JSON object keyed by name", self.locate([], False), 'write {"name": value}')
        self.values: dict[str, Any] = values

    def _parse(self) -> Any:
        source = self._source
        if not source.text or source.text.isspace():
            raise EsolError("this file is empty", Place(source.name))
        try:
            integer = _interruptible_integer if len(source.text) > _READ_AT_ONCE else None
            return json.loads(source.text, object_pairs_hook=_without_repeats, parse_int=integer, parse_float=_fraction)
        except json.JSONDecodeError as error:
            message = f"this is not valid JSON: {error.msg[0].lower()}{error.msg[1:].removesuffix(' at')}"
            raise EsolError(message, place_in(source, error.pos), _syntax_hint(source.text, error.pos)) from None
        except _RepeatedKey:
            raise self._repeated_key() from None
        except RecursionError:
            raise EsolError("this JSON is nested too deeply", Place(source.name)) from None
        except ValueError:  # Python refuses to convert thousands of digits
            digits = re.search(r"\d{100}", source.text)
            place = place_in(source, digits.start() if digits else 0)
            raise EsolError("this number is too large: integers may not pass 2^62", place) from None

    def _repeated_key(self) -> EsolError:
        open_keys: list[set[str]] = []
        for token in re.finditer(_TOKEN, self._source.text):
            if token[0] in "{[":
                open_keys.append(set())
            elif token[0] in "}]":
                open_keys.pop()
            elif token[2]:
                key = json.loads(token[1])
                if key in open_keys[-1]:
                    break
                open_keys[-1].add(key)
        return EsolError(f"the key {show(key)} is given twice", place_in(self._source, *token.span(1)))

    def locate(self, path: Sequence[Any], at_key: bool) -> Place:
        """The place of the value that `path` leads to, or of its key."""
        text = self._source.text
        key = start = _skip(text, 0)
        for step in path:
            key, start = next((starts for name, starts in _children(text, start) if name == step), (key, start))
        start = key if at_key else start
        return place_in(self._source, start, json.JSONDecoder().raw_decode(text, start)[1])


def _interruptible_integer(text: str) -> int:
    """Signals are handled only while Python code runs, and the standard parser runs none."""
    return int(text)


def _fraction(text: str) -> float | Decimal:
    """A float would lose the last digits of a long decimal."""
    return Decimal(text) if _DIGITS_OF_A_FLOAT < len(text) < 100 and "e" not in text.lower() else float(text)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    values = dict(pairs)
    if len(values) < len(pairs):
        raise _RepeatedKey
    return values


def _syntax_hint(text: str, position: int) -> str:
    found = text[position : position + 1]
    if found in ("]", "}", ",") and text[: position + 1].rstrip("]}").rstrip().endswith(","):
        return "JSON allows no comma after the last item"
    if found in ("/", "#"):
        return "JSON has no comments"
    if found == "`":
        return "remove the code fence"
    if found.isalpha() or found == "'":
        return "JSON puts names in double quotes, and writes true and false in lower case"
    return ""


def _skip(text: str, position: int) -> int:
    while text[position] in " \t\r\n,:":
        position += 1
    return position


def _children(text: str, start: int) -> Iterator[tuple[str | int, tuple[int, int]]]:
    """For the list or object at `start`: each position or key, where that starts, and where its value does."""
    if text[start] not in "[{":
        return
    decode = json.JSONDecoder().raw_decode
    position, count = _skip(text, start + 1), 0
    while text[position] not in "]}":
        name, value = count, position
        if text[start] == "{":
            name, end = decode(text, position)
            value = _skip(text, end)
        yield name, (position, value)
        position, count = _skip(text, decode(text, value)[1]), count + 1
