"""Loading a model's data the way the product does."""

import csv
import io
import tempfile
from pathlib import Path

import pytest

from esol.data import DataSet
from esol.data.options import ReadOptions, reading
from esol.errors import EsolError, Source
from esol.model.build import build_problem, read_source
from esol.model.problem import Given
from esol.model.units import to_user
from esol.reference import evaluate_constant

MODELS = Path(__file__).parents[2] / "models"


def problem_of(model, files=None, dates=None, duplicates=None, **options):
    """`files` maps each file's name to its text or bytes, from the lowest priority to the highest."""
    with tempfile.TemporaryDirectory() as folder, reading(ReadOptions(None, dates, duplicates)):
        paths = [Path(folder, name) for name in files or {}]
        for path, content in zip(paths, (files or {}).values()):
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        source, base = (
            (read_source(model), model.parent) if isinstance(model, Path) else (Source("m.esol", model), None)
        )
        return build_problem(source, evaluate_constant, DataSet, base=base, data_files=paths, **options)


def givens(model, files=None, **options):
    """Each `given` as its lone value or the list of its cells, with sets as lists."""
    found = {}
    for name, given in problem_of(model, files, **options).declarations.items():
        if isinstance(given, Given):
            cells = [to_user(cell, given.type) for cell in given.cells]
            cells = [list(cell) if isinstance(cell, tuple | range) else cell for cell in cells]
            found[name] = cells if given.indices else cells[0]
    return found


def warnings_of(model, files=None, **options):
    return "\n".join(map(str, problem_of(model, files, **options).warnings))


def fault(model, files=None, **options):
    """The error, as `FILE:LINE:COLUMN: message; hint`."""
    with pytest.raises(EsolError) as caught:
        problem_of(model, files, **options)
    error, place = caught.value, caught.value.place
    return f"{Path(place.file).name}:{place.line}:{place.column}: {error.message}; {error.hint}"


def read_cleanly(model, files=None, **options):
    """`givens`, where the only warnings may be that nothing in the model uses them."""
    warnings = [each.message for each in problem_of(model, files, **options).warnings]
    assert all("is never used" in message for message in warnings), warnings
    return givens(model, files, **options)


def rows_of(text):
    return list(csv.reader(io.StringIO(text, newline="")))


def as_csv(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **{"lineterminator": "\n", **dialect}).writerows(rows)
    return text.getvalue()


def as_workbook(change=None, **sheets):
    """`change` is called with the workbook before it is saved."""
    import openpyxl

    book, content = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    if change:
        change(book)
    book.save(content)
    return content.getvalue()
