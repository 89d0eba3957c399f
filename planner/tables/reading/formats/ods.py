"""The size and details of .ods sheets."""

from collections.abc import Iterator
from itertools import product
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from defusedxml.ElementTree import iterparse

from planner.tables import limits
from planner.tables.reading.formats.details import Details, Look, as_month, as_percentage, look_of
from planner.tables.reading.grid import Merge, refuse_large_sheet
from planner.tables.text import NO_SAVED_VALUE, is_spreadsheet_error

_TABLE, _OFFICE, _STYLE, _NUMBER = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("table", "office", "style", "datastyle")
)
_DEEPEST_STYLE = 10


class OdsDetails:
    def __init__(self, archive: ZipFile) -> None:
        """Raises InputError for a sheet past the limits, before anything is built from it."""
        self._sheets: dict[str, Details] = {}
        self._looks: dict[str | None, Look | None] = {}
        self._bases: dict[str | None, str | None] = {}
        self.is_1904 = False
        self._begin("")
        for part in ("styles.xml", "content.xml"):
            if part in archive.namelist():
                with archive.open(part) as stream:
                    for event, element in iterparse(stream, ("start", "end")):
                        if event == "end":
                            self._take(element)
                        elif element.tag == f"{_TABLE}table":
                            self._begin(element.get(f"{_TABLE}name", ""))

    def of(self, sheet: str) -> Details:
        return self._sheets[sheet]

    def _begin(self, sheet: str) -> None:
        self._sheet, self._row, self._width = sheet, 0, 0
        self._column_styles: list[str | None] = []
        self._sheets[sheet] = Details()

    def _take(self, element: Element) -> None:
        if element.tag == f"{_TABLE}table-row":
            rows = range(self._row, self._row + _count(element, "rows-repeated"))
            for cell, columns in _filled_cells(element):
                self._width = max(self._width, columns.stop)
                refuse_large_sheet(self._sheet, rows.stop, self._width)
                self._take_cell(
                    cell, rows, columns, element.get(f"{_TABLE}default-cell-style-name")
                )
            if element.get(f"{_TABLE}visibility") in ("collapse", "filter"):
                self._sheets[self._sheet].hidden_rows.append(rows)
            self._row = rows.stop
            element.clear()
        elif element.tag == f"{_TABLE}table-column" and len(self._column_styles) < limits.COLUMNS:
            repeats = min(_count(element, "columns-repeated"), limits.COLUMNS)
            self._column_styles += [element.get(f"{_TABLE}default-cell-style-name")] * repeats
        elif element.tag in (f"{_NUMBER}date-style", f"{_NUMBER}number-style"):
            self._looks[element.get(f"{_STYLE}name")] = _look_of(element)
        elif element.tag == f"{_STYLE}style":
            base = element.get(f"{_STYLE}data-style-name") or element.get(
                f"{_STYLE}parent-style-name"
            )
            self._bases[element.get(f"{_STYLE}name")] = base
        elif element.tag == f"{_TABLE}null-date":
            self.is_1904 = element.get(f"{_TABLE}date-value", "").startswith("1904")

    def _look(self, style: str | None) -> Look | None:
        for _ in range(_DEEPEST_STYLE):
            if style is None or style in self._looks:
                break
            style = self._bases.get(style)
        return self._looks.get(style)

    def _take_cell(self, cell: Element, rows: range, columns: range, of_row: str | None) -> None:
        details = self._sheets[self._sheet]
        kind = cell.get(f"{_OFFICE}value-type")
        if cell.get(f"{_TABLE}formula"):
            shown = "".join(cell.itertext()).strip()
            if is_spreadsheet_error(shown) or (kind is None and not len(cell)):
                details.errors |= dict.fromkeys(product(rows, columns), shown or NO_SAVED_VALUE)
        if kind == "percentage":
            details.looks |= dict.fromkeys(product(rows, columns), as_percentage)
        elif kind in ("date", "float") and any(self._looks.values()):
            for column in columns:
                of_column = next(iter(self._column_styles[column : column + 1]), None)
                if look := self._look(cell.get(f"{_TABLE}style-name") or of_row or of_column):
                    details.looks |= dict.fromkeys(product(rows, [column]), look)
        if (spanned := _count(cell, "rows-spanned")) > 1:
            details.merges.append(Merge(columns.start, rows.start, rows.start + spanned - 1))


def _look_of(style: Element) -> Look | None:
    """That of the same format in Excel's notation."""
    if style.tag == f"{_NUMBER}date-style":
        return as_month if style.find(f"{_NUMBER}day") is None else None
    code = ""
    for part in style:
        if part.tag == f"{_NUMBER}text":
            code += '"' + (part.text or "").replace('"', "") + '"'
        elif part.tag == f"{_NUMBER}number":
            code += "#," * (part.get(f"{_NUMBER}grouping") == "true")
            code += "0" * min(int(part.get(f"{_NUMBER}min-integer-digits", 1)), 30)
            code += ".0" * (part.get(f"{_NUMBER}decimal-places", "0") != "0")
    return look_of(code)


def _filled_cells(row: Element) -> Iterator[tuple[Element, range]]:
    columns = range(0)
    for cell in row:
        columns = range(columns.stop, columns.stop + _count(cell, "columns-repeated"))
        if cell.get(f"{_OFFICE}value-type") or cell.get(f"{_TABLE}formula") or len(cell):
            yield cell, columns


def _count(element: Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))
