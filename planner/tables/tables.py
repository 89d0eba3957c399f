"""The input as a planner sees and edits it. It may hold bad cells, so that they can be mended."""

import hashlib
import json
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from datetime import date, datetime, timedelta
from functools import cached_property
from math import isfinite, isnan
from numbers import Real
from typing import TYPE_CHECKING, Any

from planner import words
from planner.tables.faults import Fault, Severity
from planner.tables.numbers import number_text, parse_number, significant
from planner.tables.schema import (
    DEMAND,
    FORMAT,
    FORMAT_1_SETTINGS,
    SCHEMA,
    SETTING_FIELDS,
    SETTINGS,
    Column,
    Kind,
)
from planner.tables.text import Cell, as_text, column_letter, tidy
from planner.tables.timeline import Timeline
from planner.tables.units import Unit
from planner.tables.vocabulary import match_setting
from planner.words import say

if TYPE_CHECKING:
    import pandas as pd

JSON_FORMAT = FORMAT
_PLAIN_NUMBER = re.compile(r"-?\d{1,15}(\.\d+)?", re.ASCII)


@dataclass(frozen=True, slots=True)
class Origin:
    """Where a row came from. `elsewhere` has the cells that came from another row or sheet."""

    sheet: str
    row: int
    letters: Mapping[str, str]
    header_row: int = 1
    elsewhere: Mapping[str, "Place"] | None = None

    def place(self, column: str) -> "Place":
        if self.elsewhere and column in self.elsewhere:
            return self.elsewhere[column]
        letter = self.letters.get(column)
        return Place(
            self.sheet, f"{letter}{self.row}" if letter else say("row {row}", row=str(self.row))
        )


@dataclass(frozen=True, slots=True)
class Place:
    sheet: str
    cell: str = ""
    table: str = ""
    row: int | None = None
    column: str = ""

    def fault(self, severity: Severity, what: str, remedy: str) -> Fault:
        where = (self.table, self.row, self.column)
        return Fault(severity, self.sheet, self.cell, what, remedy, *where)


class PlacesByRow(Mapping[str, Place]):
    """The cells of a long table, by period. A `Place` for each would outweigh the table."""

    __slots__ = ("_letters", "_rows", "_sheet")

    def __init__(self, sheet: str, letters: Mapping[str, str], rows: Mapping[str, int]) -> None:
        self._sheet, self._letters, self._rows = sheet, letters, rows

    def __getitem__(self, period: str) -> Place:
        return Place(self._sheet, f"{self._letters[period]}{self._rows[period] + 1}")

    def __iter__(self) -> Iterator[str]:
        return iter(self._rows)

    def __len__(self) -> int:
        return len(self._rows)


Record = Mapping[str, Cell]


@dataclass(frozen=True)
class Content:
    """One table's cells by column. With no `origins`, rows are placed as in the editor.

    `remarks` are what the reader found that the cells no longer show. An edit ends only those
    about its own cell or row.
    """

    name: str
    columns: Mapping[str, tuple[Cell, ...]]
    origins: tuple[Origin, ...] = field(default=(), compare=False)
    remarks: tuple[Fault, ...] = field(default=(), compare=False)

    @classmethod
    def of(
        cls, name: str, columns: Mapping[str, Sequence[Cell]], origins: Iterable[Origin] = ()
    ) -> "Content":
        """Puts the columns in the schema's order, and adds those that are missing."""
        table = SCHEMA[name]
        blank = (None,) * max(map(len, columns.values()), default=0)
        others = [table.column(key).name for key in columns if key not in table.column_names]
        order = (table.column_names[0], *others, *table.column_names[1:])
        return cls(name, {key: tuple(columns.get(key, blank)) for key in order}, tuple(origins))

    @classmethod
    def of_records(
        cls,
        name: str,
        records: Sequence[Record],
        periods: Iterable[str] = (),
        origins: Iterable[Origin] = (),
    ) -> "Content":
        keys = (*SCHEMA[name].column_names, *periods)
        return cls.of(name, {key: [row.get(key) for row in records] for key in keys}, origins)

    def __len__(self) -> int:
        return len(next(iter(self.columns.values())))

    @property
    def periods(self) -> list[str]:
        return [key for key in self.columns if key not in SCHEMA[self.name].column_names]

    def records(self) -> list[dict[str, Cell]]:
        rows = zip(*self.columns.values(), strict=True)
        return [dict(zip(self.columns, row, strict=True)) for row in rows]

    def origin(self, index: int) -> Origin:
        if index < len(self.origins):
            return self.origins[index]
        return Origin(self.name, self._last_row + 1 + index - len(self.origins), self._letters)

    def with_columns(self, columns: Mapping[str, Sequence[Cell]]) -> "Content":
        changed = Content.of(self.name, {**self.columns, **columns})
        return replace(self, columns=changed.columns)

    def with_cells(self, cells: Mapping[tuple[int, str], Cell]) -> "Content":
        """`cells` are by row and column."""
        changed = {(row, key) for (row, key), new in cells.items() if new != self.columns[key][row]}
        columns = {key: list(self.columns[key]) for key in {key for _, key in changed}}
        for row, key in changed:
            columns[key][row] = cells[row, key]
        remarks = tuple(fault for fault in self.remarks if (fault.row, fault.column) not in changed)
        return replace(self.with_columns(columns), remarks=remarks)

    def keeping(self, indexes: Sequence[int]) -> "Content":
        columns = {key: tuple(cells[i] for i in indexes) for key, cells in self.columns.items()}
        origins = tuple(map(self.origin, indexes if self.origins else ()))
        places = {old: new for new, old in enumerate(indexes)}
        remarks = tuple(
            fault if fault.row is None else replace(fault, row=places[fault.row])
            for fault in self.remarks
            if fault.row is None or fault.row in places
        )
        return Content(self.name, columns, origins, remarks)

    def appending(self, records: Sequence[Record]) -> "Content":
        return self.with_columns(
            {
                key: (*cells, *(record.get(key) for record in records))
                for key, cells in self.columns.items()
            }
        )

    def to_json(self) -> str:
        stored = [self.name, self.columns, list(map(_stored_fault, self.remarks))]
        return json.dumps(stored, separators=(",", ":"))

    @classmethod
    def from_json(cls, text: str) -> "Content":
        return _stored_content(*json.loads(text))

    @cached_property
    def fingerprint(self) -> str:
        return hashlib.sha256(self.to_json().encode()).hexdigest()

    @cached_property
    def _last_row(self) -> int:
        return max((origin.row for origin in self.origins), default=1)

    @cached_property
    def _letters(self) -> dict[str, str]:
        return {key: column_letter(index) for index, key in enumerate(self.columns)}


@dataclass(frozen=True)
class Tables:
    """Immutable. `tables["Demand"]` is a fresh DataFrame, and `with_table` takes one back."""

    contents: Mapping[str, Content] = field(
        default_factory=lambda: {name: Content.of(name, {}) for name in SCHEMA}
    )

    @property
    def remarks(self) -> tuple[Fault, ...]:
        return tuple(fault for content in self.contents.values() for fault in content.remarks)

    def __getitem__(self, name: str) -> "pd.DataFrame":
        """A column is float64 where it holds only numbers, and otherwise text."""
        import pandas as pd

        def series(key: str, cells: tuple[Cell, ...]) -> "pd.Series[float] | pd.Series[str]":
            column = SCHEMA[name].column(key)
            if column.kind.is_numeric and not any(isinstance(cell, str) for cell in cells):
                return pd.Series(cells, dtype="float64")
            texts = [number_text(cell) if isinstance(cell, float) else cell for cell in cells]
            return pd.Series(texts, dtype="str")

        columns = self.contents[name].columns
        return pd.DataFrame({key: series(key, cells) for key, cells in columns.items()})

    def with_table(self, name: str, frame: "pd.DataFrame") -> "Tables":
        """Raises KeyError for a column that the table does not have."""
        columns = {}
        for label, series in frame.items():
            column = SCHEMA[name].column(as_text(to_cell(label)))
            values = series.astype(object).where(series.notna(), None)
            columns[column.name] = [typed_cell(value, column) for value in values]
        old, edited = self.contents[name], Content.of(name, columns)
        if edited == old:
            return self
        first = next(iter(old.columns))
        same_rows = edited.columns[first] == old.columns[first]
        if same_rows and edited.columns.keys() == old.columns.keys():
            cells = {
                (row, key): cell
                for key, own in edited.columns.items()
                for row, cell in enumerate(own)
            }
            return self.with_content(replace(edited, remarks=old.with_cells(cells).remarks))
        # Rows may have moved, so a remark no longer has one.
        remarks = tuple(replace(fault, row=None) for fault in old.remarks if len(edited))
        return self.with_content(replace(edited, remarks=remarks))

    def without_remark(self, remark: Fault) -> "Tables":
        return self.with_content(
            *(
                replace(content, remarks=tuple(each for each in content.remarks if each != remark))
                for content in self.contents.values()
                if remark in content.remarks
            )
        )

    def with_content(self, *contents: Content) -> "Tables":
        return replace(self, contents={**self.contents, **{new.name: new for new in contents}})

    def row_count(self, name: str) -> int:
        return len(self.contents[name])

    def setting(self, name: str) -> Cell:
        """The setting's cell; None if it is blank or not there."""
        rows = zip(*self.contents[SETTINGS].columns.values(), strict=True)
        values = (value for label, value in rows if match_setting(as_text(label)) == name)
        return next((value for value in values if value is not None), None)

    def to_json(self) -> str:
        tables = {name: content.columns for name, content in self.contents.items()}
        remarks = {
            name: list(map(_stored_fault, content.remarks))
            for name, content in self.contents.items()
        }
        stored = {"format": JSON_FORMAT, "tables": tables, "remarks": remarks}
        return json.dumps(stored, separators=(",", ":"))

    @classmethod
    def from_json(cls, text: str) -> "Tables":
        stored = json.loads(text)
        if stored["format"] > JSON_FORMAT:
            raise ValueError(
                say("These tables were saved by a newer Supply Planner. Update this one.")
            )
        contents = (
            _stored_content(name, columns, stored["remarks"][name])
            for name, columns in stored["tables"].items()
        )
        tables = cls().with_content(*contents)
        return tables.with_format_1_settings() if stored["format"] == 1 else tables

    def with_format_1_settings(self) -> "Tables":
        """The rules that release 1 planned under. A setting typed in since then stays."""
        missing = [name for name in FORMAT_1_SETTINGS if self.setting(name) is None]
        rows: list[Record] = [{"Setting": n, "Value": FORMAT_1_SETTINGS[n]} for n in missing]
        return self.with_content(self.contents[SETTINGS].appending(rows))

    @cached_property
    def fingerprint(self) -> str:
        parts = "".join(content.fingerprint for content in self.contents.values())
        return hashlib.sha256(parts.encode()).hexdigest()

    def __hash__(self) -> int:
        return hash(tuple(tuple(rows.columns.values()) for rows in self.contents.values()))

    def __repr__(self) -> str:
        sizes = (f"{name} {len(rows):,}" for name, rows in self.contents.items() if len(rows))
        return f"<Tables: {', '.join(sizes) or 'empty'}>"


def empty_tables(periods: int = 12, first_month: date | None = None) -> Tables:
    """Tables to type into, with numbered periods or with months."""
    timeline = Timeline(first_month.replace(day=1), months=1) if first_month else Timeline()
    return Tables().with_content(
        Content.of_records(DEMAND, [], map(timeline.header, range(1, periods + 1))),
        Content.of(SETTINGS, {"Setting": list(SETTING_FIELDS)}),
    )


def to_cell(value: object) -> Cell:
    """Whatever a spreadsheet library or an editor gives, as a number, text or nothing."""
    if isinstance(value, str):
        return tidy(value)
    if value is None:
        return None
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float | int | Real):
        number = float(value)
        return significant(number) if isfinite(number) else None if isnan(number) else str(number)
    if isinstance(value, timedelta):
        return number_text(significant(value / timedelta(days=1)), Unit.DAYS)
    return value.date().isoformat() if isinstance(value, datetime) else tidy(str(value))


def typed_cell(value: object, column: Column) -> Cell:
    """Undo what showing a column as text did to it."""
    cell = to_cell(value)
    if column.kind in (Kind.TEXT, Kind.CHOICE) and column.name != "Value":
        return as_text(cell) or None
    if isinstance(cell, str) and _PLAIN_NUMBER.fullmatch(cell):
        number = parse_number(cell)
        return cell if number is None or number.ambiguous else significant(float(cell))
    return cell


def _stored_content(
    name: str, columns: Mapping[str, Sequence[Cell]], remarks: Iterable[Any]
) -> Content:
    faults = (
        Fault(**words.restored(fault) | {"severity": Severity(fault["severity"])})
        for fault in remarks
    )
    return replace(Content.of(name, columns), remarks=tuple(faults))


def _stored_fault(fault: Fault) -> object:
    return words.stored(asdict(fault))
