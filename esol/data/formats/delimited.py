"""CSV and TSV files."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path

from esol.data.faults import counted
from esol.data.formats.files import place_in
from esol.data.tables.table import Table
from esol.data.text.spelling import tidy
from esol.errors import EsolError, Place, Source
from esol.limits import check_time
from esol.model.origins import column_letters

SEPARATORS = "\t,;|"
SAMPLE_LETTERS, SAMPLE_LINES = 1 << 16, 50
ROWS_BETWEEN_CHECKS = 4096


class DelimitedTable(Table):
    def __init__(self, source: Source, separator: str | None = None) -> None:
        self._source = source
        path, text = Path(source.name), source.text
        stream = io.StringIO(text, newline="")
        first = stream.readline().strip("\r\n").replace('"', "")
        declared = first[:4].lower() == "sep=" and len(first) > 4 and not first[5:].strip(SEPARATORS + " ")
        if declared:
            self._separator = first[4]
        elif separator:
            self._separator = separator
            stream.seek(0)
        else:
            self._separator = "\t" if path.suffix.lower() == ".tsv" and "\t" in text else _guess_separator(text)
            stream.seek(0)
        self.splits_at_commas = self._separator == ","
        self.usual_thousands_mark = "." if self._separator == ";" else ","
        super().__init__(source.name, [path.stem], *self._split(stream, int(declared)))
        if not self.rows:
            raise EsolError("this file is empty", Place(source.name))

    def _split(self, stream: io.StringIO, skipped: int) -> tuple[list[list[str]], list[int]]:
        start = stream.tell()
        reader = csv.reader(stream, delimiter=self._separator, skipinitialspace=self._separator != " ", strict=True)
        try:
            return self._tidied(((fields, skipped + reader.line_num) for fields in reader), skipped)
        except csv.Error:
            return self._tidied(self._records(start, skipped), skipped)

    def _tidied(self, records: Iterable[tuple[list[str], int]], skipped: int) -> tuple[list[list[str]], list[int]]:
        """`records` gives the cells of each row, and the line on which it ends."""
        rows, lines, line = [], [], skipped + 1
        clean = str.strip if self._source.text.isascii() else tidy
        for count, (fields, last_line) in enumerate(records):
            row = list(map(clean, fields))
            if any(row) and not (len(row) == 1 and row[0].startswith("```")):  # a code fence holds no data
                rows.append(row)
                lines.append(line)
            line = last_line + 1
            if not count % ROWS_BETWEEN_CHECKS:
                check_time()
        return rows, lines

    def _records(self, position: int, line: int) -> Iterator[tuple[list[str], int]]:
        """The slow way, for what `csv` refuses: a space after a closing quote, and a cell of over 131,072 letters."""
        text, separator = self._source.text, re.escape(self._separator)
        space = f"(?:(?!{separator})[ \\t\\xa0])*"
        field = re.compile(
            rf'(?:{space}"([^"]*(?:""[^"]*)*)"{space}|(?! *")([^{separator}\r\n]*))({separator}|\r\n?|\n|\Z)'
        )
        while position < len(text):
            fields, start, end = [], position, self._separator
            while end == self._separator:
                if not (match := field.match(text, position)):
                    hint = 'a cell that starts with a quote must end with one, and a quote inside it is written ""'
                    raise EsolError("the quotes of this row do not pair up", place_in(self._source, start), hint)
                fields.append(match[2] if match[1] is None else match[1].replace('""', '"'))
                position, end = match.end(), match[3]
            line += len(re.findall(r"\r\n?|\n", text[start:position]))
            yield fields, line

    def unsplit(self) -> Table:
        return DelimitedTable(self._source, ";")

    def _line_start(self, line: int) -> int:
        return sum(map(len, islice(io.StringIO(self._source.text, newline=""), line - 1)))

    def locate(self, row: int, column: int) -> tuple[Place, str]:
        text = self._source.text
        field = re.compile(rf' *"[^"]*(?:""[^"]*)*" *|[^{re.escape(self._separator)}\r\n]*')
        start = end = self._line_start(self.lines[row])
        for before in range(column + 1):
            start = end + bool(before and text.startswith(self._separator, end))
            match = field.match(text, start)
            end = match.end() if match else start
        return place_in(self._source, start, end), f"row {self.lines[row]}, column {column_letters(column)}"

    def check_widths(self, header: int) -> None:
        width = self.lengths[header]
        for row in range(header + 1, len(self.rows)):
            if self.lengths[row] > width and any(self.rows[row][width:]):
                message = f"this row has {counted(self.lengths[row], 'cell')}, but the header has {width}"
                raise self.error(message, row, width, f"put quotes round a cell that holds {self._separator!r}")


def _guess_separator(text: str) -> str:
    """The separator that splits the most of the first lines into the same number of cells."""
    unquoted = "".join(text[:SAMPLE_LETTERS].split('"')[::2])
    lines = unquoted.splitlines()[:SAMPLE_LINES]

    def agreement(separator: str) -> tuple[int, int]:
        widths = Counter(line.count(separator) for line in lines if separator in line)
        return max(((times, width) for width, times in widths.items()), default=(0, 0))

    best = max(SEPARATORS, key=agreement)
    if best == "," and not re.search(r"(?<!\d),|,(?!\d)", "\n".join(lines)):  # they may all be decimal commas
        best = next((other for other in "\t;" if agreement(other)[0] == agreement(best)[0]), best)
    # A table of one column may have a stray separator in a cell or two.
    return best if 2 * agreement(best)[0] > sum(map(bool, lines)) or agreement(best)[1] > 1 else ","
