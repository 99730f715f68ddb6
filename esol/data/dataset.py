"""All of a model's data, layer upon layer."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from typing import Any

from esol.data.document import DocumentOffer
from esol.data.elements import doubtful_name, elements_of_texts, ordered, to_element, type_of
from esol.data.faults import Misfit
from esol.data.lookup import Lookup
from esol.data.offer import Offer, Request, Sighting
from esol.data.sources import read_layer
from esol.data.spelling import split_tuple, tidy
from esol.errors import EsolWarning
from esol.limits import check_limit
from esol.model.data_interface import Fetched, Kind, Layer, Signature
from esol.model.origins import UnusedColumn
from esol.model.types import BOOL, INT, UNKNOWN, SetType, TupleType, Type
from esol.values import Element, Members, Value, element_key


class DataSet:
    """See `esol.model.data_interface`."""

    def __init__(self, signatures: Iterable[Signature], layers: Iterable[Layer], names: dict[str, int]) -> None:
        self.warnings: list[EsolWarning] = []
        self._signatures = {signature.name: signature for signature in signatures}
        self._names = names
        self._offers: dict[str, Offer] = {}
        self._layer_of: dict[str, int] = {}
        self._overridden: set[str] = set()
        self._fetched: set[str] = set()
        for number, layer in enumerate(layers):
            offers = read_layer(layer, self._signatures, self.warnings)
            offers = {name: offer for name, offer in offers.items() if not self._only_refers_to(name, offers)}
            self._overridden |= offers.keys() & self._offers.keys()
            self._offers |= offers
            self._layer_of |= dict.fromkeys(offers, number)

    def fetch(self, name: str, indices: Sequence[Members], parts: Sequence[Members | None]) -> Fetched | None:
        signature = self._signatures[name]
        self._fetched.add(name)
        request = Request(
            [Lookup(members, set_name) for members, set_name in zip(indices, signature.indices)],
            [
                None if members is None else Lookup(members, part.set_name)
                for members, part in zip(parts, signature.parts)
            ],
            self._replaced_above(name),
            self.warnings,
        )
        cells: list[Value]
        if name in self._offers:
            check_limit("constant-size", request.size, signature.span)
            cells = self._offers[name].read(request)
        elif seen := self._members_seen(signature, request):
            cells = [seen]
        else:
            return None
        if signature.kind is Kind.SET:
            check_limit("constant-size", max(map(len, cells), default=0), signature.span)
            cells = [ordered(elements, self._names) for elements in cells]
        return Fetched(cells, _cell_type(signature, parts, cells))

    def finish(self) -> list[UnusedColumn]:
        return []

    def _only_refers_to(self, name: str, offers: Mapping[str, Offer]) -> bool:
        """Whether a table's key column adds arrays to a set that an earlier file lists, with arrays that stay in use.

        The earlier listing then stands, so a row that the later table lacks is a fault and does not shrink the set.
        """
        if name not in self._offers or isinstance(offers[name], DocumentOffer):
            return False
        arrays = {other for other, signature in self._signatures.items() if name in signature.indices}
        kept = (self._layer_of.get(other) == self._layer_of[name] for other in arrays - offers.keys())
        return not arrays.isdisjoint(offers) and any(kept)

    def _replaced_above(self, name: str) -> set[str]:
        """The sets whose listing is overridden from above this name's layer. One not fetched was set by `-D`."""
        layer = self._layer_of.get(name, 0)
        above = {other for other in self._overridden if self._layer_of[other] > layer}
        return above | (self._signatures.keys() - self._fetched)

    def _members_seen(self, signature: Signature, request: Request) -> Sequence[Element]:
        if signature.kind is not Kind.SET or signature.indices or signature.has_default:
            return ()
        sightings = [
            sighting
            for name, other in self._signatures.items()
            if name in self._offers and signature.name in (*other.indices, *(part.set_name for part in other.parts))
            for sighting in self._offers[name].sightings(signature.name)
        ]
        elements = _elements_seen(sightings, len(signature.parts))
        # What does not fit is left out here, so that the relation or array that holds it is refused at that place.
        if len(request.parts) == 1 and (whole := request.parts[0]) is not None:
            positions = (whole.position_of_key(element_key(element)) for element in elements)
            return [whole.members[position] for position in positions if position is not None]
        elements = [element for element in elements if _fits(element, elements[0], signature, request)]
        if doubt := doubtful_name(elements, signature.name):
            self.warnings.append(EsolWarning(doubt[1], signature.span))
        return elements


def _elements_seen(sightings: Sequence[Sighting], parts: int) -> list[Element]:
    """Texts are integers only if all of them can be, and no name was seen."""
    found: dict[tuple[Element, bool], None] = {}
    for values, as_text in sightings:
        for value in dict.fromkeys(values) if set(map(type, values)) <= {int, str} else values:
            with suppress(Misfit):
                element = to_element(value)
                found[element, as_text and isinstance(element, str)] = None
    texts = [str(element) for element, is_text in found if is_text]
    read: Sequence[Any] = texts
    if parts > 1:
        tuples = [split_tuple(text) for text in texts]
        if all(len(each) == parts for each in tuples):
            read = list(zip(*map(elements_of_texts, zip(*tuples))))
    elif not any(isinstance(element, str) and not is_text for element, is_text in found):
        read = elements_of_texts(list(map(tidy, texts)))
    meanings: dict[Element, Element] = dict(zip(texts, read))
    return [meanings[element] if is_text else element for element, is_text in found]


def _fits(element: Element, first: Element, signature: Signature, request: Request) -> bool:
    if type_of(element) != type_of(first):
        return False
    parts = element if isinstance(element, tuple) and len(signature.parts) > 1 else (element,)
    return len(parts) == max(1, len(signature.parts)) and all(
        (isinstance(value, int) or not part.is_int) and (lookup is None or lookup.position(value) is not None)
        for value, part, lookup in zip(parts, signature.parts, request.parts)
    )


def _cell_type(signature: Signature, parts: Sequence[Members | None], cells: Sequence[Value]) -> Type:
    if signature.kind in (Kind.INT, Kind.BOOL):
        return INT if signature.kind is Kind.INT else BOOL
    is_set = signature.kind is Kind.SET
    example = next((cell[0] if is_set else cell for cell in cells if not is_set or cell), None)
    item: Type
    if example is not None:
        item = type_of(example)
    else:
        types = [
            INT if part.is_int else type_of(members[0]) if members else UNKNOWN
            for part, members in zip(signature.parts, parts)
        ]
        item = TupleType(tuple(types)) if len(types) > 1 else types[0] if types else UNKNOWN
    return SetType(item) if is_set else item
