"""A table gives the same result however it was saved."""

import csv
import unicodedata

import pytest

from tests.data.loading import MODELS, as_csv, as_workbook, fault, givens, rows_of, warnings_of

STAFF = "given Staff: set\ngiven max_shifts[Staff], pay[Staff]: int"
CLEAN = "staff,max_shifts,pay\nZoë,4,1200\nAnn Lee,5,26000\nJosé,3,1500000\n"
EXPECTED = {"Staff": ["Zoë", "Ann Lee", "José"], "max_shifts": [4, 5, 3], "pay": [1200, 26000, 1500000]}


def rewritten(change, **dialect):
    return lambda text: as_csv(change(rows_of(text)), **dialect)


def numbers(spell, **dialect):
    def change(rows):
        return [[spell(int(cell)) if cell.isdecimal() else cell for cell in row] for row in rows]

    return rewritten(change, **dialect)


def typed(rows):
    return [[int(cell) if cell.isdecimal() else cell or None for cell in row] for row in rows]


FORMS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 with no mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "separate accents": lambda text: unicodedata.normalize("NFD", text),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "no last line end": str.rstrip,
    "semicolons": rewritten(list, delimiter=";"),
    "tabs": rewritten(list, delimiter="\t"),
    "sep line": lambda text: "sep=;\n" + as_csv(rows_of(text), delimiter=";"),
    "all quoted": rewritten(list, quoting=csv.QUOTE_ALL),
    "header case": rewritten(lambda rows: [[cell.upper() for cell in rows[0]], *rows[1:]]),
    "header words": rewritten(lambda rows: [[cell.replace("_", " ") for cell in rows[0]], *rows[1:]]),
    "stray spaces": rewritten(lambda rows: [[f" {cell}\xa0" for cell in row] for row in rows]),
    "title": lambda text: "Plan for March\n\n" + text,
    "padded title": rewritten(lambda rows: [["Staff"] + [""] * (len(rows[0]) - 1), *rows]),
    "empty rows": lambda text: text.replace("\n", "\n\n,,\n"),
    "empty first column": rewritten(lambda rows: [["", *row] for row in rows]),
    "empty last column": rewritten(lambda rows: [[*row, ""] for row in rows]),
    "extra column": rewritten(lambda rows: [[*rows[0], "Remarks"], *([*row, "see above"] for row in rows[1:])]),
    "reversed columns": rewritten(lambda rows: [row[::-1] for row in rows]),
    "code fence": lambda text: f"```csv\n{text}```\n",
    "point zero": numbers("{}.0".format),
    "comma zero": numbers("{},00".format, delimiter=";"),
    "exponent": numbers("{:.8E}".format),
    "thousands commas": numbers("{:,}".format),
    "thousands points": numbers(lambda number: f"{number:,}".replace(",", "."), delimiter=";"),
    "thousands spaces": numbers(lambda number: f"{number:,}".replace(",", "\u202f")),
}
SAMPLES = [
    ("party", "boats.csv"),
    ("scenes", "fees.csv"),
    ("scenes", "cast.csv"),
    ("clique", "edge.csv"),
    ("roster", "roster/staff.csv"),
    ("roster", "roster/demand.csv"),
    ("roster", "roster/leave.csv"),
    ("seating", "seating/guests.csv"),
    ("seating", "seating/together.csv"),
]


@pytest.mark.parametrize("form", FORMS)
def test_saved_form(form):
    assert givens(STAFF, {"people.csv": FORMS[form](CLEAN)}) == EXPECTED


@pytest.mark.parametrize(("model", "file"), SAMPLES)
def test_sample_in_every_form(model, file):
    model, path = MODELS / f"{model}.esol", MODELS / file
    expected, text = givens(model), path.read_text(encoding="utf-8")
    for form, save in FORMS.items():
        assert givens(model, {path.name: save(text)}) == expected, form
    assert givens(model, {f"{path.stem}.xlsx": as_workbook(Sheet1=typed(rows_of(text)))}) == expected


def test_row_of_totals_is_left_out_with_a_warning():
    files = {"people.csv": CLEAN + "Total,12,1527200\n"}
    assert givens(STAFF, files) == EXPECTED
    assert "adds up the others" in warnings_of(STAFF, files)


def test_code_page_is_named_in_a_warning():
    assert 'Windows-1252; if "Zoë" is wrong' in warnings_of(STAFF, {"people.csv": CLEAN.encode("cp1252")})


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (CLEAN.replace("Ann Lee", "Zoë"), "3:5: `max_shifts[Zoë]` is given twice, first in row 2 (row 3, column B)"),
        (CLEAN.replace(",5,", ",,"), "3:9: this cell is empty, but `max_shifts` needs it (row 3, column B)"),
        (CLEAN.replace(",26000", ""), "3:10: this cell is empty, but `pay` needs it (row 3, column C)"),
        (CLEAN.replace(",5,", ",4.5,"), "3:9: expected an integer, but found the fraction 4.5"),
        (CLEAN.replace(",5,", ",n/a,"), '3:9: expected an integer, but found "n/a"'),
        (
            CLEAN.replace("1200", "1.200"),
            '2:7: expected an integer, but found the fraction 1.200 (row 2, column C); if "."',
        ),
        (CLEAN.replace("26000", "26.000"), '3:11: "26.000" is ambiguous'),
        (CLEAN.replace("1200", "1,200"), "2:9: this row has 4 cells, but the header has 3"),
        (CLEAN.replace("1200", "9" * 19), "2:7: 9999999999999999999 is too large"),
        (CLEAN.replace("Ann", '"Ann'), "3:1: the quotes of this row do not pair up"),
        (CLEAN.replace("max_shifts", "pay"), "1:11: a second column gives `pay`"),
        (CLEAN.encode().replace("é".encode(), b"\xe9"), "4:4: the encoding of this text is not UTF-8"),
        ("a,b\n1,2\n", "1:1: no header here names a `given`"),
        ("\n", "1:1: this file is empty"),
        (b"PK\x03\x04", "1:1: this is a workbook"),
    ],
)
def test_fault_is_placed(content, expected):
    assert fault(STAFF, {"people.csv": content}).startswith(f"people.csv:{expected}")


@pytest.mark.parametrize("cell", ['"1, 2" ', '"1,\n2"\t', '"' + ", ".join(map(str, range(1, 25001))) + '"'], ids=len)
def test_cell_that_the_csv_module_refuses(cell):
    model, text = "given Open: set\ngiven n: int", f"name,value\nOpen,{cell}\nn,"
    assert givens(model, {"t.csv": text + "3"}) == {"Open": list(range(1, cell.count(",") + 2)), "n": 3}
    assert fault(model, {"t.csv": text + "?"}).startswith(f"t.csv:{3 + cell.count(chr(10))}:3: expected an integer")
