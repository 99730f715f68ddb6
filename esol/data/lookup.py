"""Finding values among the members of a set."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from typing import Any

from esol.data.elements import to_decimal, to_element
from esol.data.faults import Foreign, did_you_mean, show
from esol.data.series import plain
from esol.data.text.dates import is_date, is_time, parse_time
from esol.data.text.notation import Notation, attempt
from esol.data.text.numbers import as_int, is_number, rounded
from esol.data.text.spelling import folded, split_tuple, tidy
from esol.values import Value, clock_text, element_key, index_of, parse_clock, parse_iso_date

MEMBERS_SHOWN = 6
MOST_SUGGESTIONS = 5000


class Lookup:
    """The members of an index or a domain, as the user knows them, under the name that messages give it."""

    def __init__(self, members: Sequence[Value], name: str | None = None, role: str = "") -> None:
        self.members = members
        self.name = name
        self._role = role  # words to put before the members, where it has no name
        self._example = members[0] if members else None
        self.notation = Notation()  # of the texts that come with none of their own

    def __bool__(self) -> bool:
        return True

    def __len__(self) -> int:
        return len(self.members)

    def __str__(self) -> str:
        return f"`{self.name}`" if self.name else f"{self._role} {self._listing()}".lstrip()

    def position(self, element: Value) -> int | None:
        members = self.members
        if isinstance(members, range):
            return element - members.start if type(element) is int and element in members else None
        return self._positions.get(element)

    def position_of_key(self, key: Any, notation: Notation | None = None) -> int | None:
        """The position of a member that is given as itself or as its text."""
        if type(key) is int:
            return self.position(key)
        if isinstance(key := plain(key), str):
            return self._position_of_text(key, notation or self.notation)
        example = self._example
        if isinstance(example, Decimal) and isinstance(key, float | Decimal | Fraction):
            return self._position_of_decimal(to_decimal(key))
        if isinstance(key, list | tuple) and isinstance(example, tuple) and len(key) == len(example):
            return self.position_of_parts([part.position_of_key(each) for part, each in zip(self.parts, key)])
        element = to_element(key)
        return self.position(element) if isinstance(element, int) else self.position_of_key(element_key(element))

    def position_of_label(self, text: str, notation: Notation) -> int | None:
        """The position of what a table's cell names, in any letter case if only one member is spelt so."""
        found = self._position_of_text(text, notation)
        if found is None and isinstance(self._example, str | tuple):
            return self._caseless_texts.get(folded(self._loosely(text)))
        return found

    def position_of_parts(self, positions: Sequence[int | None]) -> int | None:
        """The position of a tuple, from that of each part among `parts`."""
        found = [part.members[position] for part, position in zip(self.parts, positions) if position is not None]
        return self.position(tuple(found))

    def _position_of_text(self, text: str, notation: Notation) -> int | None:
        example = self._example
        if isinstance(example, int):
            if len(text) < 19 and text.isdecimal():
                return self.position(int(text))
            return self.position(attempt(parse_time if is_time(text) else notation.integer, text.strip()))
        if isinstance(example, Decimal):
            return self._position_of_decimal(notation.decimal(text)) if is_number(text) else None
        found = self._texts.get(text)
        if found is None:
            found = self._loose_texts.get(self._loosely(text))
        return self._position_of_spelling(text, notation) if found is None else found

    def _position_of_spelling(self, text: str, notation: Notation) -> int | None:
        """A date or a time may be spelt in another way, also where the set holds it as a name."""
        example = self._example
        if isinstance(example, tuple):
            texts = split_tuple(text)
            positions = [part.position_of_key(each, notation) for part, each in zip(self.parts, texts)]
            return self.position_of_parts(positions) if len(texts) == len(example) else None
        if (isinstance(example, date) or parse_iso_date(example or "")) and is_date(text):
            return self._texts.get(notation.calendar_date(text).isoformat())
        if isinstance(example, str) and parse_clock(example) is not None and is_time(text):
            return self._texts.get(clock_text(parse_time(text)))
        return None

    def _position_of_decimal(self, number: Decimal) -> int | None:
        """A member such as a third has no exact spelling, so it is found by its first places."""
        found = self.position(number) if number.is_finite() else None
        return self._rounded_members.get(rounded(number)) if found is None else found

    def member(self, value: Any) -> Value:
        """A value from Python or JSON. There an integer is never given as text, but a date or a time is."""
        if type(value) is int and type(self.members) is range and value in self.members:
            return value
        found = self.position(value) if type(value) in (int, str) else None
        if found is None:
            value = plain(value)
            found = None if self._is_wrongly_quoted(value) else self.position_of_key(value)
        if found is None:
            raise self.foreign(tuple(value) if isinstance(value, list) else value)
        return self.members[found]

    def _is_wrongly_quoted(self, value: Any) -> bool:
        if isinstance(value, list | tuple) and isinstance(self._example, tuple):
            return any(part._is_wrongly_quoted(each) for part, each in zip(self.parts, value))
        return isinstance(self._example, int | tuple) and isinstance(value, str) and not is_time(value)

    def holds_all(self, elements: Sequence[Any]) -> bool:
        """A quick test for elements that are all integers or all names."""
        if isinstance(self.members, range):
            return type(elements[0]) is int and min(elements) in self.members and max(elements) in self.members
        return type(elements[0]) is type(self._example) and all(map(self._positions.__contains__, elements))

    def foreign(self, value: Any, *, as_text: bool = False) -> Foreign:
        """The fault of a value that is no member. With `as_text`, its quotes say nothing about its type."""
        hint = ""
        retyped = attempt(self.position_of_key, show(value).strip('"')) if isinstance(value, str | int) else None
        if not as_text and retyped is not None:
            hint = "write it without quotes" if isinstance(value, str) else "the members are names: put it in quotes"
        elif isinstance(self._example, str):
            hint = did_you_mean(value, map(str, self.members[:MOST_SUGGESTIONS]))
        if self.name and not hint:
            hint = f"`{self.name}` is {self._listing()}"
        shown = value if as_text and isinstance(value, str) and as_int(value) is not None else show(value)
        return Foreign(f"{shown} is not in {self}", hint)

    def _listing(self) -> str:
        members = self.members
        is_period = isinstance(self._example, date) and (members[-1] - members[0]).days == len(members) - 1 > 0
        if is_period or (isinstance(members, range) and members):
            return f"{members[0]}..{members[-1]}"
        more = ", ..." if len(members) > MEMBERS_SHOWN else ""
        return f"{{{', '.join(map(show, members[:MEMBERS_SHOWN]))}{more}}}"

    def _loosely(self, text: str) -> str:
        return ",".join(split_tuple(text)) if isinstance(self._example, tuple) else tidy(text)

    @cached_property
    def parts(self) -> list["Lookup"]:
        """For tuples, all that stands in each part."""
        return [Lookup(list(dict.fromkeys(column))) for column in zip(*self.members)]

    @cached_property
    def _rounded_members(self) -> dict[Decimal, int]:
        return {rounded(Decimal(member)): position for position, member in enumerate(self.members)}

    @cached_property
    def keys(self) -> dict[Any, int]:
        """The position of each member and of its exact text: a short cut for an index, which is never vast."""
        return {**self._texts, **self._positions}

    @cached_property
    def _positions(self) -> dict[Value, int]:
        return dict(zip(self.members, range(len(self.members))))

    @cached_property
    def _texts(self) -> dict[str, int]:
        key = str if isinstance(self._example, int | str) else element_key
        return dict(zip(map(key, self.members), range(len(self.members))))

    @cached_property
    def _loose_texts(self) -> dict[str, int]:
        return {self._loosely(text): position for text, position in self._texts.items()}

    @cached_property
    def _caseless_texts(self) -> dict[str, int | None]:
        positions: dict[str, int | None] = {}
        for text, position in self._loose_texts.items():
            positions[folded(text)] = None if folded(text) in positions else position
        return positions


def cell_name(name: str, indices: Sequence[Lookup], cell: int) -> str:
    """A cell as a model would write it, such as `demand[Mon, 2]`."""
    keys = [show(element_key(key))[1:-1] for key in index_of([index.members for index in indices], cell)]
    return f"`{name}[{', '.join(keys)}]`" if keys else f"`{name}`"
