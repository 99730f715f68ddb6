"""All of a model's data, layer upon layer."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from contextlib import suppress
from datetime import date
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from esol.data.elements import doubtful_name, elements_of_texts, ordered, to_element, to_typed
from esol.data.faults import Misfit
from esol.data.lookup import Lookup
from esol.data.offer import Offer, Request, Sighting
from esol.data.sources import TABLES, read_layer
from esol.data.text.notation import Notation, attempt, spells
from esol.data.text.spelling import split_tuple, tidy
from esol.errors import EsolError, EsolWarning, Span
from esol.limits import check_limit
from esol.model.data_interface import DataFile, Default, Fetched, Kind, Layer, Signature, TypeWord
from esol.model.origins import UnusedColumn
from esol.model.types import element_type
from esol.values import Element, Members, Value, element_key

if TYPE_CHECKING:
    from esol.data.tables.table import Table


_STAND_INS = {"decimal": Decimal(0), "date": date.min, "time": 0}


class DataSet:
    """See `esol.model.data_interface`."""

    def __init__(self, signatures: Iterable[Signature], layers: Sequence[Layer], names: dict[str, int]) -> None:
        self.warnings: list[EsolWarning] = []
        self._signatures = {signature.name: signature for signature in signatures}
        self._names = names
        self._offers: dict[str, Offer] = {}
        self._tables: list[Table] = []
        self._layer_of: dict[str, int] = {}
        self._overridden: set[str] = set()
        self._fetched: set[str] = set()
        self._defaulted: dict[Signature, Request] = {}
        self._layers = [*_files_named_by_from(self._signatures.values(), layers), *layers]
        for number, layer in enumerate(self._layers):
            offers, tables = read_layer(layer, self._signatures, self.warnings)
            offers = {name: offer for name, offer in offers.items() if self._counts(offer, offers, layer)}
            self._overridden |= {name for name in offers if name in self._offers and not self._offers[name].is_guess}
            self._offers |= offers
            self._tables += tables
            self._layer_of |= dict.fromkeys(offers, number)

    def fetch(
        self,
        name: str,
        indices: Sequence[Members],
        parts: Sequence[Members | None],
        default: Default | None,
        derived: Mapping[str, Set[str]] = {},
    ) -> Fetched | None:
        signature = self._signatures[name]
        self._fetched.add(name)
        replaced = self._replaced_above(name)
        request = Request(
            [Lookup(members, set_name) for members, set_name in zip(indices, signature.indices)],
            [
                None if members is None else Lookup(members, part.set_name)
                for members, part in zip(parts, signature.parts)
            ],
            default,
            replaced | {set_name for set_name, givens in derived.items() if givens & replaced},
            self.warnings,
        )
        cells: list[Value]
        if name in self._offers:
            check_limit("constant-size", request.size, signature.span)
            cells, origin = self._offers[name].read(request)
        elif (sightings := self._sightings(signature)) and (seen := self._members_seen(signature, request, sightings)):
            cells, origin = [seen], sightings[0].origin
        else:
            if signature.has_default:
                self._defaulted[signature] = request
            return None
        if signature.kind is Kind.SET:
            check_limit("constant-size", max(map(len, cells), default=0), signature.span)
            cells = ordered(cells, self._names)
        return Fetched(cells, origin)

    def spells(self, word: TypeWord, text: str) -> bool:
        return spells(word, text)

    def read_word(self, word: TypeWord, text: Span, others: Sequence[str]) -> Value:
        notation = Notation(lambda: [text.text], Notation(lambda: others))
        try:
            value = notation.read(word, tidy(text.text))
        except Misfit as misfit:
            raise EsolError(misfit.message, text, misfit.hint) from None
        self.warnings += [EsolWarning(message, text) for _, message in notation.remarks.values()]
        return value

    def hint_for_missing(self, name: str) -> str:
        if not self._tables:
            return ""
        from esol.data.tables.doubts import headers_hint

        return headers_hint(self._signatures[name], self._tables)

    def finish(self) -> list[UnusedColumn]:
        if not self._tables:
            return []
        from esol.data.tables.doubts import hidden_by_default, unused_columns

        for signature, request in self._defaulted.items():
            if signature.header is not None:
                message = f"`{signature.name}` takes its default: {self.hint_for_missing(signature.name)}"
                self.warnings.append(EsolWarning(message, signature.span))
            elif warning := hidden_by_default(signature, request, self._tables):
                self.warnings.append(warning)
        return unused_columns(self._tables)

    def _counts(self, offer: Offer, offers: Mapping[str, Offer], layer: Layer) -> bool:
        name = offer.signature.name
        if offer.is_guess:
            return not offer.signature.has_default and (name not in self._offers or self._offers[name].is_guess)
        return not self._only_refers_to(name, offers, layer)

    def _only_refers_to(self, name: str, offers: Mapping[str, Offer], layer: Layer) -> bool:
        """Whether a table's key column adds arrays to a set that an earlier file lists, and that file stays in use.

        It does if some of its arrays do, or if it is a bare list that was handed over together with the table. The
        earlier listing then stands, so a row that the later table lacks does not shrink the set.
        """
        if name not in self._offers or not offers[name].is_from_a_table:
            return False
        arrays = {other for other, signature in self._signatures.items() if name in signature.indices}
        if arrays.isdisjoint(offers):
            return False
        if beside := {other for other in arrays if self._layer_of.get(other) == self._layer_of[name]}:
            return not beside <= offers.keys()
        return not offers[name].is_the_subject and _are_named_together(self._layers[self._layer_of[name]], layer)

    def _replaced_above(self, name: str) -> set[str]:
        """The sets whose listing is overridden from above this name's layer. One not fetched was set by `-D`."""
        layer = self._layer_of.get(name, 0)
        above = {other for other in self._overridden if self._layer_of[other] > layer}
        return above | (self._signatures.keys() - self._fetched)

    def _sightings(self, signature: Signature) -> list[Sighting]:
        """Where a set that nothing lists is mentioned. One whose `from` names a missing column takes no members."""
        if not signature.is_lone_set or signature.has_default:
            return []
        if signature.header is not None and self._tables and not any(table.has(signature) for table in self._tables):
            return []
        return [
            sighting
            for name, other in self._signatures.items()
            if name in self._offers and signature.name in (*other.indices, *(part.set_name for part in other.parts))
            for sighting in self._offers[name].sightings(signature.name)
            if sighting.values
        ]

    def _members_seen(self, signature: Signature, request: Request, sightings: Sequence[Sighting]) -> Sequence[Value]:
        if signature.word in ("decimal", "date", "time"):
            # A stand-in keeps the set from being empty, so that a cell that cannot be read is refused at its place.
            return _values_seen(sightings, signature.word) or [_STAND_INS[signature.word]]
        elements = _elements_seen(sightings, len(signature.parts))
        # What does not fit is left out here, so that the relation or array that holds it is refused at that place.
        if len(request.parts) == 1 and (whole := request.parts[0]) is not None:
            positions = (attempt(whole.position_of_key, element_key(element)) for element in elements)
            return [whole.members[position] for position in positions if position is not None]
        elements = [element for element in elements if _fits(element, elements[0], signature, request)]
        if doubt := doubtful_name(elements, signature.name):
            self.warnings.append(EsolWarning(doubt[1], signature.span))
        return elements


def _are_named_together(first: Layer, second: Layer) -> bool:
    """Whether the model names both files, or the caller does."""
    return isinstance(first, DataFile) and isinstance(second, DataFile) and (not first.span) == (not second.span)


def _files_named_by_from(signatures: Iterable[Signature], layers: Sequence[Layer]) -> Iterator[DataFile]:
    """The tables that lie beside the model and that only a `from` names."""
    known = {layer.path.name.casefold() for layer in layers if isinstance(layer, DataFile)}
    for signature in signatures:
        path = Path(signature.span.source.name).parent / (signature.table or signature.header or "")
        if path.suffix.lower() in TABLES and path.name.casefold() not in known and os.path.isfile(path):
            known.add(path.name.casefold())
            yield DataFile(path, signature.span)


def _values_seen(sightings: Sequence[Sighting], word: TypeWord) -> list[Value]:
    found = [attempt(partial(to_typed, word, each.notation), value) for each in sightings for value in each.values]
    return [value for value in found if value is not None]


def _elements_seen(sightings: Sequence[Sighting], parts: int) -> list[Element]:
    """Texts are integers only if all of them can be, and no name was seen."""
    found: dict[tuple[Element, bool], None] = {}
    for values, as_text, *_ in sightings:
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
    if element_type(element) != element_type(first):
        return False
    parts = element if isinstance(element, tuple) and len(signature.parts) > 1 else (element,)
    return len(parts) == max(1, len(signature.parts)) and all(
        (isinstance(value, int) or part.word != "int") and (lookup is None or lookup.position(value) is not None)
        for value, part, lookup in zip(parts, signature.parts, request.parts)
    )
