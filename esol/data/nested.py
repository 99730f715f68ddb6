"""Arrays and sets in the shapes that Python and JSON give them."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from operator import itemgetter
from typing import Any

from esol.data.elements import each, to_element, to_items, to_typed
from esol.data.faults import Foreign, Misfit, counted, show
from esol.data.lookup import Lookup
from esol.data.series import plain
from esol.data.text.notation import Notation
from esol.limits import check_limit, check_time
from esol.model.data_interface import TypeWord
from esol.model.types import element_type
from esol.values import LARGEST, Element, Value

CELLS_BETWEEN_CHECKS = 1 << 14


def read_array(
    value: Any,
    indices: Sequence[Lookup],
    convert: Callable[[Any, int], Value],
    need_no_converting: Callable[[Sequence[Any]], bool] | None = None,
    skip: Callable[[Foreign], None] | None = None,
) -> list[Value]:
    """The cells of nested lists and dicts, and None for those left out. `convert` takes a value and its cell.

    With `skip`, an entry whose key is not in its index is passed to that, and is no fault.
    """
    cells: list[Value] = [None] * math.prod(map(len, indices))

    def fill(value: Any, depth: int, cell: int) -> None:
        if depth == len(indices):
            if cells[cell] is not None:
                raise Misfit("this cell is given twice", at_key=True)
            if not cell % CELLS_BETWEEN_CHECKS:
                check_time()
            cells[cell] = convert(value, cell)
            return
        value, index = plain(value), indices[depth]
        keyed, first = isinstance(value, Mapping), cell * len(index)
        step = None
        entries = value.items() if keyed else _in_order(value, index)
        if need_no_converting and depth + 1 == len(indices) and len(value) == len(index):
            row = _row_of(value, index) if keyed else value
            end = first + len(row)
            if need_no_converting(row) and cells[first:end].count(None) == len(row):
                cells[first:end] = row
                check_time()
                return
        try:
            for step, inner in entries:
                position = index.keys.get(step) if keyed else step
                if position is not None:
                    fill(inner, depth + 1, first + position)
                elif not isinstance(found := _follow(step, indices, depth, cell), Foreign):
                    fill(inner, *found)
                elif skip:
                    skip(found)
                else:
                    raise found
        except Misfit as misfit:
            raise misfit.under(step) from None

    fill(value, 0, 0)
    return cells


def _row_of(values: Mapping[Any, Any], index: Lookup) -> list[Any]:
    """In the order of the index, with None for a member that has no exact key."""
    by_position = dict(zip(map(index.keys.get, values), values.values()))
    return list(map(by_position.get, range(len(index))))


def _in_order(value: Any, index: Lookup) -> Iterable[tuple[int, Any]]:
    if not isinstance(value, list | tuple | range):
        raise Misfit(f"expected a list or an object with a value for each of {index}, but found {show(value)}")
    if len(value) != len(index):
        raise Misfit(f"this list has {counted(len(value), 'value')}, but {index} has {counted(len(index), 'member')}")
    return enumerate(value)


def _follow(key: Any, indices: Sequence[Lookup], depth: int, cell: int) -> tuple[int, int] | Foreign:
    """The depth and cell that a key leads to. A tuple that is not itself a member spans several indices."""
    keys = (key,)
    if isinstance(key, tuple) and 1 <= len(key) <= len(indices) - depth and not _is_member(key, indices[depth]):
        keys = key
    for part in keys:
        index = indices[depth]
        position = index.position_of_key(part)
        if position is None:
            misfit = index.foreign(part, as_text=True)
            misfit.at_key = True
            return misfit
        depth, cell = depth + 1, cell * len(index) + position
    return depth, cell


def _is_member(key: tuple[Any, ...], index: Lookup) -> bool:
    return bool(index.members) and isinstance(index.members[0], tuple) and index.position(key) is not None


def read_set(
    value: Any, parts: Sequence[Lookup | None], words: Sequence[TypeWord | None], notation: Notation
) -> Sequence[Element]:
    """The elements listed. `parts` and `words` say what each part of an element must be; both may be empty."""
    items: Any = to_items(value)
    if isinstance(items, range):
        check_limit("constant-size", (items.stop - items.start) // items.step, None)
        items = items if items.step == 1 else list(items)
    if not items:
        return ()
    if len(parts) < 2:
        return _read_column(items, parts[0] if parts else None, words[0] if words else None, notation)
    if not set(map(type, items)) <= {list, tuple} or set(map(len, items)) != {len(parts)}:
        items = each(lambda item: _to_tuple(item, len(parts)), items)
    columns = []
    for number, (part, word) in enumerate(zip(parts, words)):
        try:
            columns.append(_read_column(list(map(itemgetter(number), items)), part, word, notation))
        except Misfit as misfit:
            misfit.path.insert(1, number)
            raise
    return list(zip(*columns))


def _to_tuple(item: Any, length: int) -> Sequence[Any]:
    item = plain(item)
    if not isinstance(item, list | tuple) or len(item) != length:
        raise Misfit(f"expected a tuple of {length} parts, but found {show(item)}")
    return item


def _read_column(
    items: Sequence[Any], part: Lookup | None, word: TypeWord | None, notation: Notation
) -> Sequence[Element]:
    check_time()
    if word in (None, "int") and _fit_as_they_are(items, part, word == "int"):
        return items
    if part is not None:
        return each(part.member, items)
    if word:
        return each(partial(to_typed, word, notation), items)
    elements = each(to_element, items)
    check_alike(elements, elements[0])
    return elements


def _fit_as_they_are(items: Sequence[Any], part: Lookup | None, integer: bool) -> bool:
    """The common cases, tested without a Python call for each item."""
    if part is not None:
        return set(map(type, items)) in ({int}, {str}) and part.holds_all(items)
    if integer or type(items[0]) is int:
        return are_integers(items)
    return set(map(type, items)) == {str} and all(map(str.isascii, items))


def are_integers(items: Sequence[Any]) -> bool:
    return set(map(type, items)) == {int} and bool(min(items) >= -LARGEST and max(items) <= LARGEST)


def check_alike(elements: Sequence[Element], first: Element) -> None:
    wanted = element_type(first)
    for position, element in enumerate(elements):
        if element_type(element) != wanted:
            hint = "the members of a set are all integers, all names, or all tuples of one shape"
            raise Misfit(f"{show(element)} is not of the same type as {show(first)}", hint).under(position)
