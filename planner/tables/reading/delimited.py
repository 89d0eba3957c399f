"""CSV, TSV and pasted cells, in whatever encoding and with whatever separator."""

import codecs
import csv
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from io import StringIO
from itertools import islice

from planner.tables.faults import Fault, quoted, refusal
from planner.tables.reading.grid import Grid, cell_rows, refuse_large_sheet
from planner.tables.reading.headings import heading_of
from planner.tables.reading.sources import Source

_DELIMITERS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars"}
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WESTERN = "cp1252"
_CODE_PAGES = (_WESTERN, "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257")
_OTHER_CODE_PAGES = ("cp932", "gb18030", "cp949", "cp950", "cp874", "mac_roman", "cp850")
_WESTERN_CHARACTERS = frozenset(
    "áàâãäåæçéèêëíîïñóôõöøœúùûüßìòÁÀÂÃÄÅÆÇÉÈÊÍÑÓÔÕÖØÚÜµ°ºª€£¥×½¼²³®™©±·–—‘’“”«»…¿¡\xa0"
)
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[,;\t]*(?:\r\n|\r|\n)', re.IGNORECASE)
# How exports keep a spreadsheet from turning 00123 into 123.
_GUARDED = re.compile(r'="([^"]*)"|\'([-+]?\d[\d.,]*)')
_SAMPLE_CHARACTERS = 50_000
_SAMPLE_LINES = 60


def text_grid(source: Source) -> Grid:
    encoding = _encoding(source.data)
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
    if '="' in text or "'" in text:
        rows = [[_unguarded(cell) if cell[:1] in "='" else cell for cell in row] for row in rows]
    separated = _DELIMITERS.get(delimiter, quoted(delimiter))
    return Grid(
        file=source.name,
        name=source.name,
        rows=cell_rows(rows),
        delimiter=delimiter,
        widths=widths,
        notes=(f"Read as {_encoding_name(encoding)} text, separated by {separated}.",),
        remarks=_doubts(source.name, text, encoding),
    )


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:2000]
    if start.count(0) > len(start) / 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    # Text in a code page is hardly ever valid UTF-8, so a few bad bytes are only damage.
    text = data.decode("utf-8", "surrogateescape")
    beyond_ascii = len(text) - len(text.encode("ascii", "ignore"))
    bad = len(text) - len(data.decode("utf-8", "ignore"))
    return (
        "utf-8" if beyond_ascii >= 3 * bad or data.startswith(codecs.BOM_UTF8) else _code_page(data)
    )


def _code_page(data: bytes) -> str:
    """Western wherever that reads well: on a few short names, statistics guess badly."""
    cells = re.split(rb"[,;\t\r\n]", data[:1_000_000])
    sample = b" ".join(islice((cell for cell in cells if not cell.isascii()), 2000))
    western = sample.decode(_WESTERN, "replace")
    accented = {character for character in western if not character.isascii()}
    if accented <= _WESTERN_CHARACTERS and not re.search(r"[^\x00-\x7f]{4}", western):
        return _WESTERN
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=[*_CODE_PAGES, *_OTHER_CODE_PAGES]).best()
    return best.encoding if best else _WESTERN


def _encoding_name(encoding: str) -> str:
    return encoding.replace("cp125", "Windows-125") if encoding in _CODE_PAGES else encoding.upper()


def _doubts(name: str, text: str, encoding: str) -> tuple[Fault, ...]:
    if not text.strip():
        return (Fault.warning(name, "", "The file is empty.", ""),)
    if "\ufffd" not in text and encoding.startswith(("utf", _WESTERN)):
        return ()
    example = re.search(
        r"\w{0,20}\ufffd\w{0,20}" if "\ufffd" in text else r"\w{0,20}[^\x00-\x7f]+", text
    )
    what = f"The text is read as {_encoding_name(encoding)}"
    what += f", which gives {quoted(example[0])}." if example else "."
    return (Fault.warning(name, "", what, "If that looks wrong, save the file as CSV UTF-8."),)


def _refuse_other_formats(name: str, text: str) -> None:
    start = text[:4000]
    if re.match(r"\s*<(\?xml|!doctype|html|table|meta|head)", start, re.IGNORECASE):
        what = "The file is a web page or XML, whatever its name says."
        raise refusal(name, what, "Open it in Excel or LibreOffice, and save it as .xlsx.")
    if start.startswith("%PDF") or len(re.findall("[\0-\x08\x0e-\x19]", start)) > len(start) / 50:
        what = "The file is damaged, or is not a spreadsheet."
        raise refusal(name, what, "Save the tables as .xlsx or CSV.")


def _lines(text: str, delimiter: str, *, strict: bool = False) -> Iterator[list[str]]:
    stream = StringIO(text, newline="")
    return csv.reader(stream, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _fit(sample: str, delimiter: str) -> float:
    """The most column names that it finds in a line, then how evenly it splits the lines."""
    rows = list(islice(_lines(sample, delimiter), _SAMPLE_LINES))
    widths = Counter(len(row) for row in rows if len(row) > 1)
    if not widths:
        return 0
    names = max(sum(heading_of(cell).is_known for cell in row[:50]) for row in rows if row[1:])
    return names + max(widths.values()) / (len(rows) + 1)


def _parse(name: str, text: str, delimiter: str) -> list[list[str]]:
    with suppress(csv.Error):
        return list(_lines(text, delimiter, strict=True))
    # A stray quotation mark is harmless, unless it swallows the lines after it.
    rows: list[list[str]] = []
    with suppress(csv.Error):
        for row in _lines(text + "\n", delimiter):
            if any("\n" in cell and (delimiter in cell or cell is row[-1]) for cell in row):
                break
            rows.append(row)
        else:
            return rows
    what = "A quotation mark is opened here and not closed, or the line is far too long."
    raise refusal(name, what, "Close or remove the quotation mark.", f"row {len(rows) + 1}")


def _make_rectangular(name: str, rows: list[list[str]]) -> None:
    for row in rows:
        while row and not row[-1]:
            row.pop()
    width = max(map(len, rows), default=0)
    refuse_large_sheet(name, len(rows), width)
    for row in rows:
        row += [""] * (width - len(row))


def _unguarded(cell: str) -> str:
    guarded = _GUARDED.fullmatch(cell)
    return guarded[1] or guarded[2] or "" if guarded else cell
