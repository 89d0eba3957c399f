"""Excel 97-2003 workbooks, through xlrd: calamine reads their error cells as blanks."""

from io import StringIO
from typing import Literal

import xlrd
from xlrd.sheet import Sheet

from planner.tables.reading.formats.details import Details, look_of
from planner.tables.reading.grid import Grid, Merge, cell_rows
from planner.tables.reading.sources import Source
from planner.tables.text import IMPOSSIBLE_DATE


def xls_grids(source: Source) -> list[Grid]:
    book = xlrd.open_workbook(file_contents=source.data, formatting_info=True, logfile=StringIO())
    return [_grid(source, book, sheet) for sheet in book.sheets()]


def _grid(source: Source, book: xlrd.Book, sheet: Sheet) -> Grid:
    formats = {key: look_of(known.format_str or "") for key, known in book.format_map.items()}
    looks = [formats.get(style.format_key) for style in book.xf_list]
    details = Details()

    def value(row: int, column: int) -> object:
        kind, stored = sheet.cell_type(row, column), sheet.cell_value(row, column)
        if look := looks[sheet.cell_xf_index(row, column)]:
            details.looks[row, column] = look
        if kind == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(int(stored), "#ERROR!")
        if kind == xlrd.XL_CELL_DATE:
            return _date(float(stored), book.datemode)
        return bool(stored) if kind == xlrd.XL_CELL_BOOLEAN else stored

    columns = range(sheet.ncols)
    rows = cell_rows([value(row, column) for column in columns] for row in range(sheet.nrows))
    details.apply(rows)
    merges = [Merge(left, top, below - 1) for top, below, left, _ in sheet.merged_cells]
    hidden = sorted(row for row, about in sheet.rowinfo_map.items() if about.hidden)
    return Grid(
        source.name,
        sheet.name,
        rows,
        bool(sheet.visibility),
        merges=merges,
        hidden_rows=[range(row, row + 1) for row in hidden],
        is_1904=bool(book.datemode),
    )


def _date(serial: float, datemode: Literal[0, 1]) -> object:
    try:
        return xlrd.xldate_as_datetime(serial, datemode)
    except (OverflowError, ValueError):
        return IMPOSSIBLE_DATE
