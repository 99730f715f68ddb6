"""A variable or a `show` as a tidy pandas frame."""

from collections.abc import Sequence
from itertools import product
from typing import Any

from esol.data.variables import element_order
from esol.errors import EsolError
from esol.model.problem import Declaration, Problem
from esol.model.types import ListType, SequenceType, SetType
from esol.model.units import to_user
from esol.render.tables import index_names
from esol.values import Value


def tidy_frame(problem: Problem, declaration: Declaration, cells: Sequence[Value]) -> Any:
    """A column for each index, then `value`. A set has a row for each member, as has a sequence, in order."""
    try:
        import pandas
    except ImportError:
        raise EsolError("`frame` needs pandas", hint="pip install pandas") from None
    kind, indices = declaration.type, product(*declaration.user_indices)
    if isinstance(kind, SetType | ListType):
        key = None if isinstance(kind, SequenceType | ListType) else element_order(kind.item, problem.names)
        listed = (cell or () if key is None else sorted(cell or (), key=key) for cell in cells)
        rows = [(*index, to_user(item, kind.item)) for index, items in zip(indices, listed) for item in items]
    else:
        rows = [(*index, to_user(cell, kind)) for index, cell in zip(indices, cells)]
    return pandas.DataFrame(rows, columns=[*_headers(declaration), "value"])


def _headers(declaration: Declaration) -> list[str]:
    """An index set that has no name is `index`, and a name that comes again is numbered."""
    headers: list[str] = []
    for name in index_names(declaration):
        header, count = name or "index", 1
        while header in (*headers, "value"):
            count += 1
            header = f"{name or 'index'}_{count}"
        headers.append(header)
    return headers
