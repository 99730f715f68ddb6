"""The values of NumPy, pandas and Polars as Python's own. None of them is imported: a value's type tells enough."""

from collections.abc import Sequence
from typing import Any

from esol.data.faults import Misfit, show
from esol.data.options import current_options


def _is_a(value: Any, *names: str) -> bool:
    kinds = type(value).__mro__
    return any(kind.__name__ in names and kind.__module__.startswith(("pandas", "polars")) for kind in kinds)


def is_frame(value: Any) -> bool:
    return _is_a(value, "DataFrame", "LazyFrame")


def is_series(value: Any) -> bool:
    return hasattr(value, "to_list") and _is_a(value, "Series")


def is_missing(value: Any) -> bool:
    """None, NaN, or one of pandas' marks for a missing value."""
    return (
        value is None or (isinstance(value, float) and value != value) or type(value).__name__ in ("NAType", "NaTType")
    )


def plain(value: Any) -> Any:
    """Arrays as lists, scalars as Python's own, and a series as the dict or list of `series_cells`."""
    if not hasattr(value, "dtype"):
        return value.tolist() if hasattr(value, "tolist") else value
    return series_cells(value) if is_series(value) else listed(value)


def listed(values: Any) -> Any:
    """The items of an array, an index or a series."""
    dtype = str(values.dtype).lower()
    if dtype in ("float32", "float16"):  # widened, 0.1 would become 0.10000000149
        texts = values.cast(str).to_list() if hasattr(values, "cast") else values.astype(str).tolist()
        return _floats(texts)
    if dtype.endswith("64[ns]") and not hasattr(values, "to_list"):  # NumPy would give these as integers
        values = values.astype(dtype.replace("[ns]", "[us]"))
    return values.tolist() if hasattr(values, "tolist") else values.to_list() if hasattr(values, "to_list") else values


def _floats(texts: Any) -> Any:
    if isinstance(texts, list):
        return list(map(_floats, texts))
    return None if is_missing(texts) or texts == "<NA>" else float(texts)


def row_labels(rows: Any) -> list[Any] | None:
    """The index of a pandas series or frame, unless it only counts the rows."""
    if not hasattr(getattr(rows, "index", None), "names"):
        return None
    labels: list[Any] = listed(rows.index)
    return None if not any(rows.index.names) and labels == list(range(len(labels))) else labels


def series_members(series: Any) -> list[Any]:
    """A series lists the members of a set, or ticks them off among its labels."""
    values, labels = listed(series), row_labels(series)
    if labels is not None and set(map(type, values)) == {bool}:
        return [label for label, is_member in zip(labels, values) if is_member]
    return [value for value in values if not is_missing(value)]


def series_cells(series: Any, members: Any = None) -> list[Any] | dict[Any, Any]:
    """A series as the cells of an array: keyed by its labels, or in order if it has none.

    `members` is what the data gives for the index. Two columns of one frame go together row by row.
    """
    values: list[Any] = listed(series)
    labels = row_labels(series)
    if is_series(members) and len(members) == len(series) and row_labels(members) == labels:
        keys = listed(members)
        labels = labels if set(map(type, keys)) == {bool} else keys
    return values if labels is None else _keyed(labels, values)


def _keyed(labels: Sequence[Any], values: Sequence[Any]) -> dict[Any, Any]:
    keyed: dict[Any, Any] = {}
    choice = current_options().duplicates
    for label, value in zip(labels, values):
        label = tuple(label) if isinstance(label, list) else label
        if label in keyed and choice is None:
            raise Misfit(f"{show(label)} is given twice", "duplicates='first' or 'last' says which counts")
        if label not in keyed or choice == "last":
            keyed[label] = value
    return keyed
