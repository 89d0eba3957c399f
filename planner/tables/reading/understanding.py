"""What the reader made of an upload, to show to the planner."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from planner.tables.tables import Tables


class Fate(StrEnum):
    """Every column ends as one of these. One that is applied filters or converts its rows."""

    USED = "used"
    APPLIED = "applied"
    ASKED = "asked"
    UNUSED = "unused"


@dataclass(frozen=True, slots=True)
class ColumnReading:
    """A `field` of None is ignored. `format` is the one of `formats` that its text was read by."""

    key: str
    letter: str
    header: str
    examples: tuple[str, ...]
    field: str | None = None
    how: str = ""
    format: str | None = None
    formats: tuple[str, ...] = ()
    fate: Fate = Fate.UNUSED


@dataclass(frozen=True, slots=True)
class Option:
    """One way to read what is asked about, and the question's total if it is read so."""

    code: str
    label: str
    total: float | None = None


@dataclass(frozen=True, slots=True)
class Question:
    """`code` is the same for next month's export. `rows` are the planner's own, header first.

    `answer` is the code of the option in force: the planner's, or the usual one, or none yet.
    With `number_of`, it can also be a whole number of that.
    """

    code: str
    text: str
    rows: tuple[tuple[str, ...], ...]
    options: tuple[Option, ...]
    total_of: str = ""
    answer: str = ""
    number_of: str = ""
    is_answered: bool = False


@dataclass(frozen=True, slots=True)
class CountDate:
    """Of a date that can be read two ways, it is the later, and not `is_certain`."""

    day: date
    sheet: str
    cell: str
    is_certain: bool = True


@dataclass(frozen=True, slots=True)
class SheetReading:
    """One table on a sheet; a `table` of None is ignored.

    `fields` are what a column could be, and `missing` the required ones that no column is.
    """

    key: str
    name: str
    header_row: int
    rows: int
    table: str | None = None
    columns: tuple[ColumnReading, ...] = ()
    missing: tuple[str, ...] = ()
    notes: tuple[str, ...] = ()
    fields: tuple[str, ...] = ()
    questions: tuple[Question, ...] = ()

    @property
    def unused(self) -> list[ColumnReading]:
        """Of a sheet that is read."""
        return [column for column in self.columns if self.table and column.fate == Fate.UNUSED]


@dataclass(frozen=True, slots=True)
class Reading:
    """With `is_whole`, nothing is kept of earlier tables; else all but those `replaced`."""

    tables: Tables
    sheets: tuple[SheetReading, ...]
    replaced: tuple[str, ...]
    is_whole: bool
    count_date: CountDate | None = None
    unread_files: tuple[str, ...] = ()
