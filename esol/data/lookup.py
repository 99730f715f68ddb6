"""Finding values among the members of a set."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

from esol.data.elements import to_element
from esol.data.faults import Misfit, did_you_mean, show
from esol.data.spelling import as_int, split_tuple, tidy
from esol.values import Element, Members, element_key, index_of

MEMBERS_SHOWN = 6
MOST_SUGGESTIONS = 5000


class Lookup:
    """The members of an index or a domain, under the name that messages give it."""

    def __init__(self, members: Members, name: str | None = None, role: str = "") -> None:
        self.members = members
        self.name = name
        self._role = role  # words to put before the members, where it has no name

    def __len__(self) -> int:
        return len(self.members)

    def __str__(self) -> str:
        return f"`{self.name}`" if self.name else f"{self._role} {self._listing()}".lstrip()

    def position(self, element: Element) -> int | None:
        members = self.members
        if isinstance(members, range):
            return element - members.start if type(element) is int and element in members else None
        return self._positions.get(element)

    def position_of_key(self, key: Any, thousands_mark: Callable[[], str] = str) -> int | None:
        """The position of a member that is given as itself or as its text."""
        if not isinstance(key, str):
            element = key if type(key) is int else to_element(key)
            found = self.position(element)
            if found is not None or not isinstance(element, tuple):
                return found
            key = element_key(element)
        if self.members and isinstance(self.members[0], int):
            number = int(key) if len(key) < 19 and key.isdecimal() else as_int(key.strip(), thousands_mark)
            return None if number is None else self.position(number)
        found = self._texts.get(key)
        return self._loose_texts.get(self._loosely(key)) if found is None else found

    def position_of_label(self, text: str, thousands_mark: Callable[[], str]) -> int | None:
        """The position of what a table's cell names, in any letter case if only one member is spelt so."""
        found = self.position_of_key(text, thousands_mark)
        if found is None and self.members and not isinstance(self.members[0], int):
            return self._caseless_texts.get(self._loosely(text).casefold())
        return found

    def member(self, value: Any) -> Element:
        if type(value) is int and type(self.members) is range and value in self.members:
            return value
        element = value if type(value) is int or type(value) is str else to_element(value)
        found = self.position(element)
        if found is None and isinstance(element, str) and self.members and isinstance(self.members[0], str):
            found = self.position_of_key(element)
        if found is None:
            raise self.foreign(element)
        return self.members[found]

    def holds_all(self, elements: Sequence[Any]) -> bool:
        """A quick test for elements that are all integers or all names."""
        if isinstance(self.members, range):
            return type(elements[0]) is int and min(elements) in self.members and max(elements) in self.members
        return all(map(self._positions.__contains__, elements))

    def foreign(self, value: Any, *, as_text: bool = False) -> Misfit:
        """The fault of a value that is no member. With `as_text`, its quotes say nothing about its type."""
        hint = ""
        if not as_text and isinstance(value, str | int) and self.position_of_key(show(value).strip('"')) is not None:
            hint = "write it without quotes" if isinstance(value, str) else "the members are names: put it in quotes"
        elif self.members and isinstance(self.members[0], str):
            hint = did_you_mean(value, map(str, self.members[:MOST_SUGGESTIONS]))
        if self.name and not hint:
            hint = f"`{self.name}` is {self._listing()}"
        shown = value if as_text and isinstance(value, str) and as_int(value) is not None else show(value)
        return Misfit(f"{shown} is not in {self}", hint)

    def _listing(self) -> str:
        members = self.members
        if isinstance(members, range) and members:
            return f"{members[0]}..{members[-1]}"
        more = ", ..." if len(members) > MEMBERS_SHOWN else ""
        return f"{{{', '.join(map(show, members[:MEMBERS_SHOWN]))}{more}}}"

    def _loosely(self, text: str) -> str:
        return ",".join(split_tuple(text)) if self.members and isinstance(self.members[0], tuple) else tidy(text)

    @cached_property
    def keys(self) -> dict[Any, int]:
        """The position of each member and of its exact text: a short cut for an index, which is never vast."""
        return {**self._texts, **self._positions}

    @cached_property
    def _positions(self) -> dict[Element, int]:
        return dict(zip(self.members, range(len(self.members))))

    @cached_property
    def _texts(self) -> dict[str, int]:
        key = str if isinstance(self.members, range) else element_key
        return dict(zip(map(key, self.members), range(len(self.members))))

    @cached_property
    def _loose_texts(self) -> dict[str, int]:
        return {self._loosely(text): position for text, position in self._texts.items()}

    @cached_property
    def _caseless_texts(self) -> dict[str, int | None]:
        positions: dict[str, int | None] = {}
        for text, position in self._loose_texts.items():
            positions[text.casefold()] = None if text.casefold() in positions else position
        return positions


def cell_name(name: str, indices: Sequence[Lookup], cell: int) -> str:
    """A cell as a model would write it, such as `demand[Mon, 2]`."""
    keys = [show(element_key(key))[1:-1] for key in index_of([index.members for index in indices], cell)]
    return f"`{name}[{', '.join(keys)}]`" if keys else f"`{name}`"
