"""Data held as an object keyed by the names of the `given`s: a Python mapping, or a parsed file."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Any, NamedTuple, TypeAlias

from esol.data.elements import to_bool, to_element, to_int, to_items, to_typed
from esol.data.faults import Misfit, show, unknown_names
from esol.data.lookup import cell_name
from esol.data.nested import are_integers, check_alike, read_array, read_set
from esol.data.offer import Offer, Request, Sighting, absence_text
from esol.data.series import is_missing, is_series, plain, series_cells
from esol.data.text.notation import Notation, attempt
from esol.errors import EsolError, EsolWarning, Place, Span
from esol.model.data_interface import Kind, Signature
from esol.model.origins import Origin
from esol.values import Element, Value

_DEEPEST_TEXT = 30  # a Python list may hold itself
# The place of the value at a path of keys and positions, or with True of its key.
Locate: TypeAlias = Callable[[Sequence[Any], bool], Place]


class Located(NamedTuple):
    """The file that a document was read from."""

    name: str
    locate: Locate


def document_offers(
    values: Mapping[str, Any], file: Located | None, signatures: Mapping[str, Signature], warnings: list[EsolWarning]
) -> dict[str, Offer]:
    unknown = [key for key in values if key not in signatures]
    for key, message in zip(unknown, unknown_names(unknown, signatures, "`given`")):
        warnings.append(EsolWarning(message, file.locate([key], True) if file else None))
    notation = notation_of(values)
    return {name: DocumentOffer(signatures[name], values, file, notation) for name in values if name in signatures}


def notation_of(value: Any, whole: Notation | None = None) -> Notation:
    """The texts and keys in a value settle an ambiguous date or number in it, as the cells of a column do."""

    def texts(value: Any, depth: int) -> Iterator[str]:
        value = value.to_list() if is_series(value) else plain(value)
        if isinstance(value, str):
            yield value
        elif isinstance(value, Mapping | list | tuple | set | frozenset) and depth < _DEEPEST_TEXT:
            for inner in value.items() if isinstance(value, Mapping) else value:
                yield from texts(inner, depth + 1)

    return Notation(lambda: texts(value, 0), whole)


def path_text(path: Sequence[Any]) -> str:
    """A path as Python would write it, such as `fee["Ann"]`."""
    return f"{path[0]}{''.join(f'[{show(step)}]' for step in path[1:])}"


class DocumentOffer(Offer):
    def __init__(
        self, signature: Signature, document: Mapping[str, Any], file: Located | None, notation: Notation
    ) -> None:
        self.signature = signature
        self._document = document
        self._file = file.name if file else None
        self._locate = file.locate if file else None
        value = document[signature.name]
        if is_series(value) and signature.indices:
            with self._placing_faults():
                value = series_cells(value, document.get(signature.indices[0] or ""))
        self._value = value if is_series(value) else list(value) if isinstance(value, Iterator) else plain(value)
        self._notation = notation_of(self._value, notation)
        self._blanks = 0

    def read(self, request: Request) -> tuple[list[Value], Origin]:
        name = self.signature.name
        for lookup in filter(None, [*request.indices, *request.parts]):
            lookup.notation = self._notation
        with self._placing_faults():
            quick = are_integers if self.signature.word == "int" and self.signature.kind is Kind.ELEMENT else None
            cells = read_array(self._value, request.indices, self._converter(request), quick)
            absent = [cell for cell, value in enumerate(cells) if value is None] if None in cells else []
            if absent and not request.default:
                raise Misfit(f"{cell_name(name, request.indices, absent[0])} has no value")
        messages = [message for _, message in self._notation.remarks.values()]
        if absent and request.default:
            messages.append(absence_text(name, request, absent))
            for cell in absent:
                cells[cell] = request.default()[cell]
        request.warnings.extend(EsolWarning(f"{text} (in `{name}`)", self._place([name], True)) for text in messages)
        self._warn_of_order(request)
        return cells, Origin("file" if self._file else "python", self._file, defaults=self._blanks + len(absent))

    @contextmanager
    def _placing_faults(self) -> Iterator[None]:
        name = self.signature.name
        try:
            yield
        except Misfit as misfit:
            path = misfit.under(name).path
            where = f"in `{name}`" if self._locate else f"in the data at {path_text(path)}"
            raise EsolError(f"{misfit.message} ({where})", self._place(path, misfit.at_key), misfit.hint) from None
        except EsolError as error:
            raise EsolError(error.message, error.place or self._place([name]), error.hint) from None

    def _place(self, path: Sequence[Any], at_key: bool = False) -> Place | Span:
        return self._locate(path, at_key) if self._locate else self.signature.span

    def _converter(self, request: Request) -> Callable[[Any, int], Value]:
        kind, parts = self.signature.kind, request.parts
        words = [None if lookup else part.word for part, lookup in zip(self.signature.parts, parts)]
        firsts: list[Element] = []

        def convert_set(value: Any, _: int) -> Sequence[Element]:
            elements = read_set(value, parts, words, self._notation)
            if elements and not parts:
                firsts.append(elements[0])
                check_alike(elements[:1], firsts[0])
            return elements

        if kind is Kind.SET:
            return convert_set
        convert: Callable[[Any], Value] = to_bool if kind is Kind.BOOL else to_int
        if kind is Kind.ELEMENT and words[0] != "int":
            member = to_element if parts[0] is None else parts[0].member
            convert = partial(to_typed, words[0], self._notation) if words[0] else member

        def convert_cell(value: Any, cell: int) -> Value:
            if not request.default or not is_missing(value):
                return convert(value)
            self._blanks += 1
            return request.default()[cell]

        return convert_cell if request.default else lambda value, _: convert(value)

    def _warn_of_order(self, request: Request) -> None:
        """A list follows its index's own order, which surprises whoever listed that set in another."""
        level = self._value
        for index in request.indices:
            if not isinstance(level, list | tuple) or not level:
                return
            listed: Any = self._document.get(index.name or "")
            if isinstance(listed, set | frozenset) and len(index) > 1 and isinstance(index.members[0], str):
                message = (
                    f"`{self.signature.name}` is a list, but {index} is a Python set, which has no order, so the list "
                    f"is read as starting with {show(index.members[0])}; key the values by member to be sure"
                )
                request.warnings.append(EsolWarning(message, self._place([self.signature.name], True)))
            listed = listed.to_list() if is_series(listed) else plain(listed)
            if isinstance(listed, list | tuple) and len(listed) == len(index) and not _are_same(listed, index.members):
                positions = [attempt(index.position_of_key, item) for item in listed]
                if None not in positions and positions != sorted(positions):
                    message = (
                        f"`{self.signature.name}` is read in the order of {index}, which starts with "
                        f"{show(index.members[0])}, and not in the order in which the data lists {index}; "
                        "key the values by member to be sure"
                    )
                    request.warnings.append(EsolWarning(message, self._place([self.signature.name], True)))
            level = level[0]

    def sightings(self, set_name: str) -> list[Sighting]:
        signature = self.signature
        keys: list[Any] = []
        cells: list[Any] = []

        def visit(value: Any, indices: Sequence[str | None]) -> None:
            if not indices:
                cells.append(value)
            elif isinstance(value := plain(value), Mapping):
                for key, inner in value.items():
                    spans = isinstance(key, tuple) and len(key) == len(indices) > 1
                    keys.extend(part for part, name in zip(key if spans else [key], indices) if name == set_name)
                    visit(inner, () if spans else indices[1:])
            elif isinstance(value, list | tuple):
                for inner in value:
                    visit(inner, indices[1:])

        visit(self._value, signature.indices)
        wanted = [number for number, part in enumerate(signature.parts) if part.set_name == set_name]
        if wanted and signature.kind is Kind.SET:
            cells = [item for cell in cells for item in _items_or_none(cell)]
        if wanted and len(signature.parts) > 1:
            tuples = [item for item in map(plain, cells) if isinstance(item, (list, tuple))]
            cells = [item[number] for item in tuples for number in wanted if number < len(item)]
        seen = self._notation, Origin("seen", self._file)
        return [Sighting(keys, True, *seen), Sighting(cells if wanted else [], False, *seen)]


def _items_or_none(value: Any) -> Sequence[Any]:
    try:
        return to_items(value)
    except Misfit:
        return ()


def _are_same(listed: Sequence[Any], members: Sequence[Value]) -> bool:
    """A quick test for the usual case of integers or names."""
    return set(map(type, listed)) <= {int, str} and list(listed) == list(members)
