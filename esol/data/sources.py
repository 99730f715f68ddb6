"""Choosing the reader for a layer. Each is imported when it is needed, to keep start-up short."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from esol.data.formats.files import read_text
from esol.data.offer import Offer
from esol.data.series import is_frame
from esol.errors import EsolError, EsolWarning, Place, Span
from esol.model.data_interface import DataFile, Layer, Signature

if TYPE_CHECKING:
    from esol.data.tables.table import Table

WORKBOOKS = (".xlsx", ".xlsm")
TABLES = (".csv", ".tsv", ".txt", *WORKBOOKS)
GRAPHS = (".col", ".clq")


class Contents(NamedTuple):
    offers: dict[str, Offer]
    tables: Sequence["Table"] = ()


def read_layer(layer: Layer, signatures: Mapping[str, Signature], warnings: list[EsolWarning]) -> Contents:
    from esol.data.document import Located, document_offers

    if not isinstance(layer, DataFile):
        return _read_mapping(layer, signatures, warnings)
    suffix = layer.path.suffix.lower()
    if suffix in TABLES:
        from esol.data.tables.layout import table_offers, with_decimal_commas

        tables = [with_decimal_commas(table, signatures) for table in read_tables(layer.path, layer.span, warnings)]
        return Contents(table_offers(tables, signatures, warnings), tables)
    if suffix in GRAPHS:
        return Contents(_graph_offers(layer, signatures, warnings))
    if suffix in (".json", ""):  # a pipe has no extension
        from esol.data.formats.json_file import JsonFile

        file = JsonFile(read_text(layer.path, layer.span, warnings))
        return Contents(document_offers(file.values, Located(str(layer.path), file.locate), signatures, warnings))
    hint = "save the data as .json, .csv, .tsv or .xlsx, or as a DIMACS graph in .col or .clq"
    raise EsolError(f"cannot read data from a {suffix} file", layer.span or Place(str(layer.path)), hint)


def _read_mapping(
    data: Mapping[str, Any], signatures: Mapping[str, Signature], warnings: list[EsolWarning]
) -> Contents:
    """Frames are read as the sheets of one workbook are, and a value under a `given`'s own name overrides them."""
    from esol.data.document import document_offers

    frames = {key: value for key, value in data.items() if is_frame(value)}
    if not frames:
        return Contents(document_offers(data, None, signatures, warnings))
    from esol.data.formats.frames import FrameTable
    from esol.data.tables.layout import table_offers

    tables = [FrameTable(str(key), frame, signatures) for key, frame in frames.items()]
    values = {key: value for key, value in data.items() if key not in frames}
    offers = table_offers(tables, signatures, warnings) | document_offers(values, None, signatures, warnings)
    return Contents(offers, tables)


def read_tables(path: Path, span: Span | None, warnings: list[EsolWarning]) -> list["Table"]:
    if path.suffix.lower() in WORKBOOKS:
        from esol.data.formats.workbook import read_workbook

        return read_workbook(path, span)
    from esol.data.formats.delimited import DelimitedTable

    return [DelimitedTable(read_text(path, span, warnings))]


def _graph_offers(
    layer: DataFile, signatures: Mapping[str, Signature], warnings: list[EsolWarning]
) -> dict[str, Offer]:
    from esol.data.document import Located, document_offers
    from esol.data.formats.dimacs import read_graph

    graph, place = read_graph(read_text(layer.path, layer.span, warnings), warnings)
    return document_offers(graph, Located(place.file, lambda path, at_key: place), signatures, warnings)
