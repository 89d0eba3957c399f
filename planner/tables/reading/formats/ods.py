"""The size and details of .ods sheets."""

from collections.abc import Iterator
from itertools import product
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from defusedxml.ElementTree import iterparse

from planner.tables import limits
from planner.tables.reading.formats.details import Details, as_month, as_percentage
from planner.tables.reading.grid import Merge, refuse_large_sheet
from planner.tables.text import NO_SAVED_VALUE, is_spreadsheet_error

_TABLE, _OFFICE, _STYLE, _NUMBER = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("table", "office", "style", "datastyle")
)


class OdsDetails:
    def __init__(self, archive: ZipFile) -> None:
        """Raises InputError for a sheet past the limits, before anything is built from it."""
        self._sheets: dict[str, Details] = {}
        self._month_styles: set[str | None] = set()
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
                self._take_cell(cell, rows, columns)
            self._row = rows.stop
            element.clear()
        elif element.tag == f"{_TABLE}table-column" and len(self._column_styles) < limits.COLUMNS:
            repeats = min(_count(element, "columns-repeated"), limits.COLUMNS)
            self._column_styles += [element.get(f"{_TABLE}default-cell-style-name")] * repeats
        elif (element.tag == f"{_NUMBER}date-style" and element.find(f"{_NUMBER}day") is None) or (
            element.get(f"{_STYLE}data-style-name", "") in self._month_styles
        ):
            self._month_styles.add(element.get(f"{_STYLE}name"))

    def _take_cell(self, cell: Element, rows: range, columns: range) -> None:
        details = self._sheets[self._sheet]
        kind = cell.get(f"{_OFFICE}value-type")
        if cell.get(f"{_TABLE}formula"):
            shown = "".join(cell.itertext()).strip()
            if is_spreadsheet_error(shown) or (kind is None and not len(cell)):
                details.errors |= dict.fromkeys(product(rows, columns), shown or NO_SAVED_VALUE)
        if kind == "percentage":
            details.looks |= dict.fromkeys(product(rows, columns), as_percentage)
        elif kind == "date":
            for row, column in product(rows, columns):
                default = next(iter(self._column_styles[column : column + 1]), None)
                if cell.get(f"{_TABLE}style-name", default) in self._month_styles:
                    details.looks[row, column] = as_month
        if (spanned := _count(cell, "rows-spanned")) > 1:
            details.merges.append(Merge(columns.start, rows.start, rows.start + spanned - 1))


def _filled_cells(row: Element) -> Iterator[tuple[Element, range]]:
    columns = range(0)
    for cell in row:
        columns = range(columns.stop, columns.stop + _count(cell, "columns-repeated"))
        if cell.get(f"{_OFFICE}value-type") or cell.get(f"{_TABLE}formula") or len(cell):
            yield cell, columns


def _count(element: Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))
