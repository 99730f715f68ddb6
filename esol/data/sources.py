"""Choosing the reader for a layer. Each is imported when it is needed, to keep start-up short."""

from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from esol.data.document import document_offers
from esol.data.files import read_text
from esol.data.offer import Offer
from esol.errors import EsolError, EsolWarning, Place, Span
from esol.model.data_interface import DataFile, Layer, Signature

if TYPE_CHECKING:
    from esol.data.table import Table

WORKBOOKS = (".xlsx", ".xlsm")
TABLES = (".csv", ".tsv", ".txt", *WORKBOOKS)
GRAPHS = (".col", ".clq")


def read_layer(layer: Layer, signatures: Mapping[str, Signature], warnings: list[EsolWarning]) -> dict[str, Offer]:
    if not isinstance(layer, DataFile):
        return document_offers(layer, None, signatures, warnings)
    suffix = layer.path.suffix.lower()
    if suffix in TABLES:
        from esol.data.layout import table_offers

        return table_offers(read_tables(layer.path, layer.span, warnings), signatures, warnings)
    if suffix in GRAPHS:
        return _graph_offers(layer, signatures, warnings)
    if suffix in (".json", ""):  # a pipe has no extension
        from esol.data.json_file import JsonFile

        file = JsonFile(read_text(layer.path, layer.span, warnings))
        return document_offers(file.values, file.locate, signatures, warnings)
    hint = "save the data as .json, .csv, .tsv or .xlsx, or as a DIMACS graph in .col or .clq"
    raise EsolError(f"cannot read data from a {suffix} file", layer.span or Place(str(layer.path)), hint)


def read_tables(path: Path, span: Span | None, warnings: list[EsolWarning]) -> list["Table"]:
    if path.suffix.lower() in WORKBOOKS:
        from esol.data.workbook import read_workbook

        return read_workbook(path, span)
    from esol.data.delimited import DelimitedTable

    return [DelimitedTable(read_text(path, span, warnings))]


def _graph_offers(
    layer: DataFile, signatures: Mapping[str, Signature], warnings: list[EsolWarning]
) -> dict[str, Offer]:
    from esol.data.dimacs import read_graph

    graph, place = read_graph(read_text(layer.path, layer.span, warnings), warnings)
    return document_offers(graph, lambda path, at_key: place, signatures, warnings)
