"""Reading a solution from Python values, JSON, a table or a workbook."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, TypeAlias

from esol.data.document import Locate, notation_of, path_text
from esol.data.faults import Foreign, Misfit, show
from esol.data.formats.files import read_text, write_atomically
from esol.data.formats.json_file import JsonFile
from esol.data.nested import read_array
from esol.data.solution_sheets import read_sheet, sheet_titles
from esol.data.solution_table import read_solution_table, solution_to_csv
from esol.data.sources import TABLES, read_tables
from esol.data.tables.header import ROWS_SEARCHED
from esol.data.tables.plans import solution_columns, unguarded
from esol.data.tables.table import Table
from esol.data.variables import Skipped, SolutionError, Variable, variable_named
from esol.errors import EsolError, EsolWarning, Place
from esol.model.problem import Find, Problem
from esol.values import Value

__all__ = ["SolutionError", "read_solution", "read_value", "solution_to_csv", "write_atomically"]
Cells: TypeAlias = dict[str, list[Value | None]]


def read_value(find: Find, cell: int, value: Any) -> Value:
    """A Python value as the cell of an assignment. Raises `SolutionError` if it is outside the cell's domain."""
    variable = Variable(find)
    try:
        return variable.read(value, cell)
    except Misfit as misfit:
        raise SolutionError(f"{misfit.message} (in {variable.cell_name(cell)})", find.span, misfit.hint) from None


def read_solution(
    problem: Problem,
    source: Path | Mapping[str, Any],
    *,
    whole: bool = False,
    lenient: bool = False,
    warnings: list[EsolWarning] | None = None,
) -> Cells:
    """The cells of every variable, None where the source has no value; with `whole`, that is a fault.

    With `lenient`, the variables, indices and members that the model lacks are skipped, with one warning.
    A solution that does not fit the model raises `SolutionError`, and a file that cannot be read a plain `EsolError`.
    """
    warnings = problem.warnings if warnings is None else warnings
    skipped = Skipped() if lenient else None
    variables = {find.name: Variable(find, skipped) for find in problem.finds}
    place = None if isinstance(source, Mapping) else Place(str(source))
    if isinstance(source, Mapping):
        given = _read_document(variables, source, None, skipped)
    elif source.suffix.lower() in TABLES:
        tables = read_tables(source, None, warnings)
        given = _read_tables(problem, variables, tables, whole, skipped, warnings)
    else:
        file = JsonFile(read_text(source, None, warnings))
        given = _read_document(variables, file.values, file.locate, skipped)
    cells = {name: given.get(name) or [None] * variable.find.size for name, variable in variables.items()}
    for name, variable in variables.items():
        if whole and (missing := cells[name].count(None)):
            first = variable.cell_name(cells[name].index(None)) if name in given else f"`{name}`"
            more = f", nor for {missing - 1:,} more of its cells" if missing > 1 and name in given else ""
            raise SolutionError(f"the solution has no value for {first}{more}", place or variable.find.span)
    warnings += skipped.warnings(place) if skipped else []
    return cells


def _read_tables(
    problem: Problem,
    variables: Mapping[str, Variable],
    tables: Sequence[Table],
    whole: bool,
    skipped: Skipped | None,
    warnings: list[EsolWarning],
) -> Cells:
    """A table lists variables in a column, or is the sheet of one variable."""
    names = {title.casefold(): name for name, title in sheet_titles(problem).items()}
    cells: Cells = {}
    others = []
    for table in tables:
        name = names.get((table.sheet or "").casefold())
        columns = solution_columns(table, ROWS_SEARCHED)
        if columns and name in variables:  # a variable called `value` has such headers too
            listed = table.texts(columns.name, range(columns.header + 1, len(table.rows)))
            columns = columns if any(unguarded(text) in variables for text in listed) else None
        if columns:
            cells = {**read_solution_table(variables, table, columns, skipped), **cells}
        elif name and name in variables:
            cells |= read_sheet(variables[name], table, whole)
        elif name is None:
            others.append(table)
    if len(others) == len(tables):
        wanted = "the headers variable, index1, ... and value" + ", or a variable's name as its title" * bool(
            tables[0].sheet
        )
        hint = "`esol solve -o FILE.csv` writes a table to start from, and `-o FILE.xlsx` a workbook"
        raise tables[0].error(f"a solution's table needs {wanted}", 0, 0, hint)
    for table in others if any(name not in cells for name in variables) else ():  # it may have been renamed
        foreign = Foreign(f"the model has no variable called {show(table.sheet)}")
        if skipped:
            skipped.add(foreign)
        else:
            warnings.append(table.warning(f"{foreign.message}, so this sheet is not used", 0, table.filled(0)[0]))
    return cells


def _read_document(
    variables: Mapping[str, Variable], document: Mapping[str, Any], locate: Locate | None, skipped: Skipped | None
) -> Cells:
    outer = []
    if "solution" in document and ("solution" not in variables or ("status" in document and "status" not in variables)):
        outer = ["solution"]
        document = document["solution"]
        if not isinstance(document, Mapping):
            raise EsolError("this result holds no solution", locate(outer, False) if locate else None)
    cells = {}
    for name, value in document.items():
        try:
            variable = variable_named(name, variables)
            for index in variable.indices:
                index.notation = notation_of(value)
            cells[name] = read_array(
                value, variable.indices, variable.read_if_given, skip=skipped.add if skipped else None
            )
        except Misfit as misfit:
            if skipped and isinstance(misfit, Foreign):
                skipped.add(misfit)
                continue
            path = misfit.under(name).path
            where = f" (in {path_text(path)})" if name in variables else ""
            span = variables[name].find.span if name in variables else None
            place = locate([*outer, *path], misfit.at_key) if locate else span
            raise SolutionError(misfit.message + where, place, misfit.hint) from None
    return cells
