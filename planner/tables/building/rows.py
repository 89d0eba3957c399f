"""Typed rows of a table, and the findings that reading them collects."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from planner import words
from planner.tables.cycle_questions import how_to_answer
from planner.tables.dates import Span
from planner.tables.faults import CellError, Fault, Severity, errors_first, items_named
from planner.tables.schema import SCHEMA
from planner.tables.tables import Content, Place
from planner.tables.text import as_text
from planner.tables.units import Unit
from planner.tables.values import Conventions, Measure, Value, parse_column
from planner.words import say, sentences

MOST_ERRORS_A_TABLE = 1_000


@dataclass
class Findings:
    """Errors one by one, and each kind of warning once with the items that it concerns."""

    _errors: dict[str, list[Fault]] = field(default_factory=dict)
    _warnings: dict[tuple[str, str], tuple[Place, dict[str, None]]] = field(default_factory=dict)

    def error(self, place: Place, what: str, remedy: str, question: str = "") -> None:
        fault = replace(place.fault(Severity.ERROR, what, remedy), question=question)
        self._errors.setdefault(place.sheet, []).append(fault)

    def ask(self, place: Place, what: str, code: str) -> None:
        """An error that an answer ends."""
        self.error(place, what, how_to_answer(code), code)

    def warn(self, place: Callable[[], Place], what: str, remedy: str, item: str = "") -> None:
        """In `what`, {items} stands for all the items that get this warning."""
        if (what, remedy) not in self._warnings:
            self._warnings[what, remedy] = (place(), {})
        self._warnings[what, remedy][1][item] = None

    @property
    def failed(self) -> bool:
        return bool(self._errors)

    def faults(self) -> tuple[Fault, ...]:
        faults = []
        for sheet, errors in self._errors.items():
            faults += errors[:MOST_ERRORS_A_TABLE]
            if (more := len(errors) - MOST_ERRORS_A_TABLE) > 0:
                what = say("There are {more} more errors in this sheet.", more=more)
                faults.append(Fault.error(sheet, "", what, say("Mend those above first.")))
        for (what, remedy), (place, items) in self._warnings.items():
            text = words.filled_in(what, items=items_named(list(items)))
            faults.append(place.fault(Severity.WARNING, text, remedy))
        return errors_first(faults)


class Rows:
    """A table's rows that are not blank. A bad cell is reported once, and then reads as blank.

    Where the content is pooled from a longer table, `places` has a row of that one for each.
    """

    def __init__(
        self,
        content: Content,
        conventions: Conventions,
        findings: Findings,
        places: Sequence[int] = (),
    ) -> None:
        self.places = places or range(len(content))
        self.content = content
        self.findings = findings
        self.values: dict[str, list[Value]] = {}
        self._filled = {
            name for name, cells in content.columns.items() if cells.count(None) < len(cells)
        }
        self.bad: set[tuple[str, int]] = set()
        cells = zip(*content.columns.values(), strict=True)
        self._rows = [Row(self, i) for i, row in enumerate(cells) if row.count(None) < len(row)]
        for name in content.columns:
            self._parse(name, conventions)

    def __iter__(self) -> Iterator["Row"]:
        return iter(self._rows)

    def __len__(self) -> int:
        return len(self._rows)

    def header(self, column: str) -> Place:
        origin = self.content.origin(0)
        letter = origin.letters.get(column)
        place = Place(origin.sheet, f"{letter}{origin.header_row}" if letter else "")
        if not letter:
            others = (other.elsewhere or {} for other in self.content.origins)
            place = next((places[column] for places in others if column in places), place)
        return Place(place.sheet, place.cell, self.content.name, None, column)

    def has(self, column: str) -> bool:
        return column in self._filled

    def _parse(self, name: str, conventions: Conventions) -> None:
        table = SCHEMA[self.content.name]
        column = table.column(name)
        cells = self.content.columns[name]
        distinct = list(dict.fromkeys(cells))
        parsed = dict(zip(distinct, parse_column(distinct, column, conventions), strict=True))
        sound = {cell: None if isinstance(v, CellError) else v for cell, v in parsed.items()}
        self.values[name] = list(map(sound.__getitem__, cells))
        has_errors = any(isinstance(value, CellError) for value in parsed.values())
        for index, value in enumerate(map(parsed.__getitem__, cells) if has_errors else ()):
            if isinstance(value, CellError):
                subject = (
                    say(name)
                    if name in table.column_names
                    else say("{table} in period {period}", table=say(table.name), period=name)
                )
                Row(self, index).error(name, value.about(subject), value.remedy)
        if column.required and self._rows and not self.has(name):
            self.bad.update((name, row.index) for row in self._rows)
            self.findings.error(
                self.header(name),
                say(
                    "{table} needs the column {column}, and it is missing or empty.",
                    table=say(table.name),
                    column=say(name),
                ),
                sentences(say("Add it, or say which column it is."), say(column.help)),
            )
        elif column.required and None in sound.values():
            for row in self._rows:
                if not row.given(name):
                    row.error(
                        name,
                        say("{column} is blank.", column=say(name)),
                        say("Fill it in, or remove the row."),
                    )


@dataclass(frozen=True, slots=True)
class Row:
    rows: Rows
    index: int

    @property
    def item(self) -> str:
        return self.text("Item")

    def value(self, column: str) -> Value:
        return self.rows.values[column][self.index]

    def given(self, column: str) -> bool:
        """Whether the cell has something in it, even something bad."""
        return self.value(column) is not None or self.is_bad(column)

    def is_bad(self, column: str) -> bool:
        return (column, self.index) in self.rows.bad

    def text(self, column: str) -> str:
        value = self.value(column)
        return value if isinstance(value, str) else ""

    def number(self, column: str) -> float | None:
        value = self.value(column)
        return value if isinstance(value, float) else None

    def day(self, column: str) -> date | None:
        value = self.value(column)
        return value.last if isinstance(value, Span) else None

    def units(
        self, column: str, rounding: Callable[[float], int] | None, pack_size: int | None = None
    ) -> int | None:
        """Whole units. With no `rounding`, a fraction is an error."""
        value = self.value(column)
        if isinstance(value, Measure) and value.unit is Unit.PACKS:
            if pack_size is None:
                what = say(
                    "{column} is in packs, and there is no one pack size to count them by.",
                    column=say(column),
                )
                self.error(column, what, say("Enter it in units."))
                return None
            if pack_size == 1:
                what = say(
                    "{column} is in packs, and a pack is taken as 1 unit, for {items}.",
                    column=say(column),
                )
                self.warn(column, what, say("If it holds more, enter the pack size."))
            value = round(value.amount * pack_size, 6)
        if not isinstance(value, float):
            return None
        if value.is_integer():
            return int(value)
        if rounding is None:
            self.error(
                column,
                say("{subject} is {value}.", subject=say(column), value=as_text(value)),
                say("Enter a whole number of units."),
            )
            return None
        if rounding(0.5):
            what = say("{column} is rounded up to whole units for {items}.", column=say(column))
        else:
            what = say("{column} is rounded down to whole units for {items}.", column=say(column))
        self.warn(column, what, "")
        return rounding(value)

    def place(self, column: str) -> Place:
        place = self.rows.content.origin(self.index).place(column)
        return Place(
            place.sheet, place.cell, self.rows.content.name, self.rows.places[self.index], column
        )

    def seen_from(self, other: "Row") -> str:
        """This row's name, in a message about the other row."""
        own, others = (row.rows.content.origin(row.index) for row in (self, other))
        if own.sheet == others.sheet:
            return say("row {row}", row=str(own.row))
        return say("row {row} of {sheet}", row=str(own.row), sheet=own.sheet)

    def error(self, column: str, what: str, remedy: str) -> None:
        self.rows.bad.add((column, self.index))
        self.rows.findings.error(self.place(column), what, remedy)

    def ask(self, column: str, what: str, code: str) -> None:
        self.rows.findings.ask(self.place(column), what, code)

    def repeats(self, first: "Row", column: str, subject: str, remedy: str) -> None:
        what = say(
            "{subject} is repeated: it is in {first} and {second}.",
            subject=subject,
            first=first.seen_from(self),
            second=self.seen_from(self),
        )
        self.error(column, what, remedy)

    def warn(self, column: str, what: str, remedy: str) -> None:
        item = self.item if "Item" in self.rows.values else ""
        self.rows.findings.warn(lambda: self.place(column), what, remedy, item)
