"""Data held as an object keyed by the names of the `given`s: a Python mapping, or a parsed file."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, TypeAlias

from esol.data.elements import plain, to_bool, to_element, to_int, to_items
from esol.data.faults import Misfit, show, unknown_names
from esol.data.lookup import cell_name
from esol.data.nested import are_integers, check_alike, read_array, read_set
from esol.data.offer import Offer, Request, Sighting
from esol.errors import EsolError, EsolWarning, Place, Span
from esol.model.data_interface import Kind, Signature
from esol.values import Element, Value

# The place of the value at a path of keys and positions, or with True of its key.
Locate: TypeAlias = Callable[[Sequence[Any], bool], Place]


def document_offers(
    values: Mapping[str, Any], locate: Locate | None, signatures: Mapping[str, Signature], warnings: list[EsolWarning]
) -> dict[str, Offer]:
    unknown = [key for key in values if key not in signatures]
    for key, message in zip(unknown, unknown_names(unknown, signatures, "`given`")):
        warnings.append(EsolWarning(message, locate([key], True) if locate else None))
    return {name: DocumentOffer(signatures[name], values, locate) for name in values if name in signatures}


def path_text(path: Sequence[Any]) -> str:
    """A path as Python would write it, such as `fee["Ann"]`."""
    return f"{path[0]}{''.join(f'[{show(step)}]' for step in path[1:])}"


class DocumentOffer(Offer):
    def __init__(self, signature: Signature, document: Mapping[str, Any], locate: Locate | None) -> None:
        self.signature = signature
        self._document = document
        self._locate = locate
        value = plain(document[signature.name])
        self._value = list(value) if isinstance(value, Iterator) else value

    def read(self, request: Request) -> list[Value]:
        name = self.signature.name
        try:
            quick = are_integers if self.signature.kind is Kind.INT else None
            cells = read_array(self._value, request.indices, self._converter(request), quick)
            if None in cells:
                raise Misfit(f"{cell_name(name, request.indices, cells.index(None))} has no value")
        except Misfit as misfit:
            path = misfit.under(name).path
            where = f"in `{name}`" if self._locate else f"in the data at {path_text(path)}"
            raise EsolError(f"{misfit.message} ({where})", self._place(path, misfit.at_key), misfit.hint) from None
        except EsolError as error:
            raise EsolError(error.message, self._place([name]), error.hint) from None
        self._warn_of_order(request)
        return cells

    def _place(self, path: Sequence[Any], at_key: bool = False) -> Place | Span:
        return self._locate(path, at_key) if self._locate else self.signature.span

    def _converter(self, request: Request) -> Callable[[Any, int], Value]:
        kind, parts = self.signature.kind, request.parts
        integers = [part.is_int for part in self.signature.parts]
        firsts: list[Element] = []

        def convert_set(value: Any, _: int) -> Sequence[Element]:
            elements = read_set(value, parts, integers)
            if elements and not parts:
                firsts.append(elements[0])
                check_alike(elements[:1], firsts[0])
            return elements

        if kind is Kind.SET:
            return convert_set
        convert: Callable[[Any], Value] = to_bool if kind is Kind.BOOL else to_int
        if kind is Kind.MEMBER:
            convert = to_element if parts[0] is None else parts[0].member
        return lambda value, _: convert(value)

    def _warn_of_order(self, request: Request) -> None:
        """A list follows its index's own order, which surprises whoever listed that set in another."""
        level = self._value
        for index in request.indices:
            if not isinstance(level, list | tuple) or not level:
                return
            listed = plain(self._document.get(index.name or ""))
            if isinstance(listed, list | tuple) and len(listed) == len(index):
                members = [tuple(item) if isinstance(item, list) else item for item in listed]
                if members != list(index.members) and set(map(repr, members)) == set(map(repr, index.members)):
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
            value = plain(value)
            if not indices:
                cells.append(value)
            elif isinstance(value, Mapping):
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
        return [Sighting(keys, as_text=True), Sighting(cells if wanted else [], as_text=False)]


def _items_or_none(value: Any) -> Sequence[Any]:
    try:
        return to_items(value)
    except Misfit:
        return ()
