"""CSV, TSV and pasted cells, in whatever encoding and with whatever separator."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from io import BytesIO, TextIOWrapper
from itertools import islice

from planner.tables.faults import Fault, quoted, refusal, row_named
from planner.tables.reading.code_pages import WESTERN, encoding_name, encoding_of
from planner.tables.reading.grid import Grid, refuse_large_sheet
from planner.tables.reading.headings import heading_of
from planner.tables.reading.sources import Source
from planner.tables.text import Cell, tidy
from planner.words import phrase, say

_DELIMITERS = {
    "\t": phrase("tabs"),
    ";": phrase("semicolons"),
    ",": phrase("commas"),
    "|": phrase("bars"),
}
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t]*(?:\r\n|\r|\n)', re.IGNORECASE)
# How exports keep a spreadsheet from turning 00123 into 123.
_GUARDED = re.compile(r'="([^"]*)"|\'([-+]?\d[\d.,]*)')
_SAMPLE_CHARACTERS = 50_000
_ROWS_AT_ONCE = 1000
_SAMPLE_LINES = 60


def text_grid(source: Source) -> Grid:
    encoding = encoding_of(source.data)
    text = source.data.decode(encoding, "replace").lstrip("\ufeff").rstrip("\x1a\0\r\n")
    _refuse_other_formats(source.name, text)
    refuse_large_sheet(source.name, max(text.count("\n"), text.count("\r")), 1)
    if declared := _SEPARATOR_LINE.match(text):
        delimiter, text = declared[1], text[declared.end() :]
    else:
        sample = text[:_SAMPLE_CHARACTERS]
        delimiter = max(_DELIMITERS, key=lambda candidate: _fit(sample, candidate))
    rows = _parse(source.name, text, delimiter)
    widths = list(map(len, rows))
    _make_rectangular(source.name, rows)
    separated = _DELIMITERS.get(delimiter, quoted(delimiter))
    return Grid(
        file=source.name,
        name=source.name,
        rows=rows,
        delimiter=delimiter,
        widths=widths,
        notes=(
            say(
                "Read as {encoding_name} text, separated by {separated}.",
                encoding_name=encoding_name(encoding),
                separated=say(separated),
            ),
        ),
        remarks=_doubts(source.name, text, encoding),
    )


def _doubts(name: str, text: str, encoding: str) -> tuple[Fault, ...]:
    if not text.strip():
        return (Fault.warning(name, "", say("The file is empty."), ""),)
    if "\ufffd" not in text and encoding.startswith(("utf", WESTERN)):
        return ()
    example = re.search(
        r"\w{0,20}\ufffd\w{0,20}" if "\ufffd" in text else r"\w{0,20}[^\x00-\x7f]+", text
    )
    what = say("The text is read as {encoding}.", encoding=encoding_name(encoding))
    if example:
        what = say(
            "The text is read as {encoding}, which gives {example}.",
            encoding=encoding_name(encoding),
            example=quoted(example[0]),
        )
    return (Fault.warning(name, "", what, say("If that looks wrong, save the file as CSV UTF-8.")),)


def _refuse_other_formats(name: str, text: str) -> None:
    start = text[:4000]
    if re.match(r"\s*<(\?xml|!doctype|html|table|meta|head)", start, re.IGNORECASE):
        what = say("The file is a web page or XML, whatever its name says.")
        raise refusal(name, what, say("Open it in Excel or LibreOffice, and save it as .xlsx."))
    if start.startswith("%PDF") or len(re.findall("[\0-\x08\x0e-\x19]", start)) > len(start) / 50:
        what = say("The file is damaged, or is not a spreadsheet.")
        raise refusal(name, what, say("Save the tables as .xlsx or CSV."))


def _lines(text: str, delimiter: str, *, strict: bool = False) -> Iterator[list[str]]:
    # A StringIO would hold four bytes for each character.
    stream = TextIOWrapper(BytesIO(text.encode()), "utf-8", newline="")
    return csv.reader(stream, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _fit(sample: str, delimiter: str) -> float:
    """The most column names that it finds in a line, then how evenly it splits the lines."""
    rows = list(islice(_lines(sample, delimiter), _SAMPLE_LINES))
    widths = Counter(len(row) for row in rows if len(row) > 1)
    if not widths:
        return 0
    names = max(sum(heading_of(cell).is_known for cell in row[:50]) for row in rows if row[1:])
    return names + max(widths.values()) / (len(rows) + 1)


def _parse(name: str, text: str, delimiter: str) -> list[list[Cell]]:
    """Equal cells are one object, which keeps a long file small."""
    cell_of = _Cells().__getitem__
    with suppress(csv.Error):
        return _within_limits(
            name, (list(map(cell_of, row)) for row in _lines(text, delimiter, strict=True))
        )
    # A stray quotation mark is harmless, unless it swallows the lines after it.
    rows: list[list[Cell]] = []
    with suppress(csv.Error):
        for row in _lines(text + "\n", delimiter):
            if any("\n" in cell and (delimiter in cell or cell is row[-1]) for cell in row):
                break
            rows.append(list(map(cell_of, row)))
        else:
            return rows
    what = say("A quotation mark is opened here and not closed, or the line is far too long.")
    raise refusal(name, what, say("Close or remove the quotation mark."), row_named(len(rows) + 1))


def _within_limits(name: str, rows: Iterator[list[Cell]]) -> list[list[Cell]]:
    """Stops at the first rows that show the file to be too large."""
    kept: list[list[Cell]] = []
    while batch := list(islice(rows, _ROWS_AT_ONCE)):
        kept += batch
        refuse_large_sheet(name, len(kept), len(batch[-1]) - batch[-1].count(None))
    return kept


class _Cells(dict[str, Cell]):
    def __missing__(self, text: str) -> Cell:
        cell = self[text] = tidy(_unguarded(text) if text[:1] in "='" else text)
        return cell


def _make_rectangular(name: str, rows: list[list[Cell]]) -> None:
    for row in rows:
        while row and not row[-1]:
            row.pop()
    width = max(map(len, rows), default=0)
    refuse_large_sheet(name, len(rows), width)
    for row in rows:
        row += [None] * (width - len(row))


def _unguarded(cell: str) -> str:
    guarded = _GUARDED.fullmatch(cell)
    return guarded[1] or guarded[2] or "" if guarded else cell
