"""A sheet or a text file as a rectangle of cells."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

from planner.tables import limits
from planner.tables.faults import Fault, refusal
from planner.tables.reading.sources import Source
from planner.tables.tables import to_cell
from planner.tables.text import Cell, as_text, column_letter
from planner.words import counts, say

# Titles, headers and notes do not count as a table's rows.
ROWS_AROUND_A_TABLE = 100
_SERIAL = re.compile(r"[2-7]\d{4}([.,]\d+)?")
_DAYS_FROM_1900_TO_1904 = 1462
_UNNAMED = re.compile(r"(?i)(sheet|hoja|feuil|feuille) ?\d*")


@dataclass(frozen=True, slots=True)
class Merge:
    """A cell that is merged with those below it. Rows and columns count from 0."""

    column: int
    first_row: int
    last_row: int


@dataclass(frozen=True, slots=True)
class Melt:
    """Where the rows of a melted grid came from: the row and column of each one's figure.

    Its columns are those `beside` the figures, then the figure's header, then the figure.
    """

    header_row: int
    beside: tuple[int, ...]
    places: Sequence[tuple[int, int]]

    def place(self, row: int, column: int) -> tuple[int, int]:
        own_row, own_column = self.places[row]
        if column < len(self.beside):
            return own_row, self.beside[column]
        return self.header_row if column == len(self.beside) else own_row, own_column


@dataclass(frozen=True, eq=False)
class Grid:
    """`name` is the sheet's or the text file's. `widths` are a text file's cells in each line.

    `is_turned` says that the sheet's columns have become rows. `format` is that of an exported
    workbook, on the sheet that states it. With `is_own`, Supply Planner wrote the workbook.
    Of a `long_file` it has only the first rows.
    `table` is the one whose name it has in another language.
    """

    file: str
    name: str
    rows: list[list[Cell]]
    hidden: bool = False
    is_turned: bool = False
    merges: Sequence[Merge] = ()
    delimiter: str = ""
    widths: Sequence[int] = field(default=(), repr=False)
    notes: tuple[str, ...] = ()
    remarks: tuple[Fault, ...] = ()
    format: int | None = None
    is_own: bool = False
    table: str = ""
    is_1904: bool = False
    hidden_rows: Sequence[range] = ()
    melt: Melt | None = None
    long_file: Source | None = None
    long_rows: int = 0

    @property
    def is_rearranged(self) -> bool:
        return self.is_turned or self.melt is not None

    @property
    def label(self) -> str:
        """The name in a message: Sheet1 alone would not say which file is meant."""
        return f"{self.file}, {self.name}" if _UNNAMED.fullmatch(self.name) else self.name

    def turned(self) -> "Grid":
        rows = [list(cells) for cells in zip(*self.rows, strict=True)]
        return replace(self, rows=rows, widths=(), merges=(), is_turned=True)

    def cell_name(self, row: int, column: int) -> str:
        """As the planner sees it, such as B7."""
        if self.melt:
            row, column = self.melt.place(row, column)
        elif self.is_turned:
            row, column = column, row
        return f"{column_letter(column)}{row + 1}"

    def row_number(self, row: int) -> int:
        return (self.melt.places[row][0] if self.melt else row) + 1

    def from_serial(self, cell: Cell) -> Cell:
        """A bare day number, as the workbooks that count from 1900 have it."""
        if not self.is_1904 or not _SERIAL.fullmatch(text := as_text(cell)):
            return cell
        return float(text[:5]) + _DAYS_FROM_1900_TO_1904


def cell_rows(rows: Iterable[Iterable[object]]) -> list[list[Cell]]:
    convert = lru_cache(maxsize=None, typed=True)(to_cell)
    return [list(map(convert, row)) for row in rows]


def refuse_large_sheet(name: str, rows: int, columns: int) -> None:
    if rows > limits.ROWS + ROWS_AROUND_A_TABLE:
        size, limit = counts.rows(rows), limits.ROWS
    elif columns > limits.COLUMNS:
        size, limit = say("{count} columns", count=columns), limits.COLUMNS
    elif rows * columns > limits.CELLS:
        size, limit = say("{count} cells", count=rows * columns), limits.CELLS
    else:
        return
    remedy = say(
        "Delete the rows and columns that the plan does not need, and any stray cell far out."
    )
    raise refusal(
        name,
        say("The sheet spans {size}, and the limit is {limit}.", size=size, limit=limit),
        remedy,
    )
