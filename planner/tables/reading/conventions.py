"""Settling how each column's numbers and dates are written, from the nearest evidence."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from planner.tables.dates import Order, Span, parse_moment
from planner.tables.faults import quoted
from planner.tables.numbers import Mark, parse_number
from planner.tables.reading.fields import ONE_PERIOD, column_of
from planner.tables.reading.found import Found
from planner.tables.schema import DATE_ORDER, DECIMAL_MARK, SETTINGS, Column, Kind
from planner.tables.text import Cell, as_text
from planner.tables.timeline import Timeline
from planner.tables.values import Conventions, proven_marks, proven_orders
from planner.words import phrase, say

_Convention = TypeVar("_Convention", Mark, Order)
MARK_FORMATS = {phrase("decimal point"): Mark.POINT, phrase("decimal comma"): Mark.COMMA}
ORDER_FORMATS = {str(order): order for order in Order}
_DATE_PATTERN = re.compile(r"(?i)(?<![-/.\w])((?P<day>(dd|jj)[-/.]mm)|mm[-/.](dd|jj))\b")
_DATE_CELL = re.compile(r"\d{4}-(?P<month>\d\d)-(?P<day>\d\d)")


@dataclass(frozen=True, slots=True)
class Decision:
    """`formats` are the ways to read a column that does not prove its own."""

    conventions: Conventions = field(default_factory=Conventions)
    format: str | None = None
    formats: tuple[str, ...] = ()


class Evidence:
    """What the cells of an upload prove, sheet by sheet."""

    def __init__(self, upload: Iterable[Found], settings: Conventions) -> None:
        self._settings = settings
        self._marks: dict[object, set[Mark]] = defaultdict(set)
        self._orders: dict[object, set[Order]] = defaultdict(set)
        self._grouped: dict[object, set[Mark]] = defaultdict(set)
        for found in upload:
            grid = found.block.grid
            by_period: set[Cell] = set()
            for index, field_ in found.fields.items():
                column = column_of(found.table or "", field_.name)
                cells = set(found.block.columns[index])
                if column.kind is Kind.PERIOD:
                    self._orders[grid].update(proven_orders(cells).values())
                elif column.kind.is_numeric or (found.table == SETTINGS and column.name == "Value"):
                    marks = set(proven_marks(cells).values())
                    self._marks[grid] |= marks
                    self._marks[_family(found)] |= marks
                    if field_.name == ONE_PERIOD:
                        by_period |= cells
                    elif _counts_units(column) and not field_.unit:
                        self._grouped[_family(found)] |= _marks_of_whole_units(cells)
            self._grouped[_family(found)] |= _marks_of_whole_units(by_period)

    def for_numbers(
        self, found: Found, cells: Sequence[Cell], chosen: str | None, column: Column
    ) -> Decision:
        proven = _only(set(proven_marks(cells).values()))
        doubtful = next(filter(_is_ambiguous_number, cells), None)
        if proven or doubtful is None:
            return Decision(Conventions(mark=proven), proven and f"decimal {proven}")
        mark = (
            MARK_FORMATS.get(chosen or "")
            or self._settings.mark
            or _only(self._marks[found.block.grid])
            or _only(self._marks[_family(found)])
            or self._likely_mark(found, as_text(doubtful), column)
        )
        return Decision(Conventions(mark=mark), mark and f"decimal {mark}", tuple(MARK_FORMATS))

    def for_dates(
        self, found: Found, cells: Sequence[Cell], chosen: str | None, *, evenly_spaced: bool
    ) -> Decision:
        proven = _only(set(proven_orders(cells).values()))
        doubtful = next(filter(_is_ambiguous_date, cells), None)
        if proven:
            _warn_of_swapped_dates(found, cells)
        if proven or doubtful is None:
            return Decision(Conventions(order=proven), proven and str(proven))
        order = (
            ORDER_FORMATS.get(chosen or "")
            or (_order_of_periods(cells) if evenly_spaced else None)
            or self._settings.order
            or _only(self._orders[found.block.grid])
        )
        if order is None and found.export and (order := found.export.date_order):
            what = say(
                "Dates such as {doubtful} are read {order}, as in {export}.",
                doubtful=as_text(doubtful),
                order=say(order),
                export=found.export.name,
            )
            found.warn(
                what,
                say(
                    "If they are not, set {date_order} in Settings and load it again.",
                    date_order=say(DATE_ORDER),
                ),
            )
        return Decision(Conventions(order=order), order and str(order), tuple(ORDER_FORMATS))

    def _likely_mark(self, found: Found, example: str, column: Column) -> Mark | None:
        """From the separator and the counts of units, where they do not disagree."""
        delimiter, by_units = found.block.grid.delimiter, self._grouped[_family(found)]
        hints = set(by_units)
        if delimiter == ",":
            # A doubtful 2.000 among the counts casts no doubt on a price of 2.125.
            hints = {Mark.POINT} | (by_units if _counts_units(column) else set())
        if delimiter == ";" and hints:
            hints.add(Mark.COMMA)
        mark = None if self._marks[found.block.grid] else _only(hints)
        number = parse_number(example)
        is_plain = mark is Mark.POINT and "," not in example and not example.endswith("00")
        if mark and number and not is_plain:
            what = say(
                "Numbers are read with a {mark}, so {example} is {value}.",
                mark=next(name for name, each in MARK_FORMATS.items() if each is mark),
                example=quoted(example),
                value=as_text(number.value(mark)),
            )
            remedy = say(
                "If not, set {decimal_mark} in Settings and load the file again.",
                decimal_mark=say(DECIMAL_MARK),
            )
            if not any(fault.remedy == remedy for fault in found.remarks):
                found.warn(what, remedy)
        return mark


def order_in_header(header: str) -> Order | None:
    """As in "Expiry (dd/mm/yyyy)"."""
    pattern = _DATE_PATTERN.search(header)
    return pattern and (Order.DAY_FIRST if pattern["day"] else Order.MONTH_FIRST)


def _warn_of_swapped_dates(found: Found, cells: Sequence[Cell]) -> None:
    """A spreadsheet set to month first leaves 25/11 as text, and makes 01/11 January."""
    dates = [date for cell in cells if (date := _DATE_CELL.fullmatch(as_text(cell)))]
    swappable = [date[0] for date in dates if date["day"] != date["month"]]
    if swappable and not found.block.grid.delimiter and all(int(d["day"]) <= 12 for d in dates):
        what = say(
            "Some dates are text and others, such as {swappable}, are date cells, whose day and "
            "month the spreadsheet may have swapped.",
            swappable=swappable[0],
        )
        found.warn(what, say("Check those dates."))


def _counts_units(column: Column) -> bool:
    return column.unit == "units" and column.name != "Standard deviation"


def _family(found: Found) -> str:
    """Sheets of one workbook, or text files with one separator, were saved the same way."""
    return found.block.grid.delimiter or found.block.grid.file


def _only(found: set[_Convention]) -> _Convention | None:
    return next(iter(found)) if len(found) == 1 else None


def _is_ambiguous_number(cell: Cell) -> bool:
    number = parse_number(cell) if isinstance(cell, str) else None
    return number is not None and number.ambiguous


def _is_ambiguous_date(cell: Cell) -> bool:
    moment = parse_moment(cell) if isinstance(cell, str) else None
    return moment is not None and moment.ambiguous


def _marks_of_whole_units(cells: set[Cell]) -> set[Mark]:
    """Beside a plain 60, a count of 1,200 is twelve hundred."""
    texts = [as_text(cell) for cell in cells]
    if not any(text.isdigit() and 1 < len(text) < 4 for text in texts):
        return set()
    return {
        Mark.POINT if "," in text else Mark.COMMA
        for text in texts
        if _is_ambiguous_number(text) and text in cells
    }


def _order_of_periods(cells: Sequence[Cell]) -> Order | None:
    """01/01, 01/02, 01/03 are three months, not three days."""
    moments = [moment for cell in set(cells) if cell and (moment := parse_moment(cell))]
    even = set()
    for order in Order:
        spans = [when for moment in moments if isinstance(when := moment.value(order), Span)]
        if len(spans) > 1:
            timeline = Timeline.through(spans)
            periods = {timeline.period_of(span) for span in spans}
            if (timeline.months or timeline.days % 7 == 0) and max(periods) < 1.5 * len(periods):
                even.add(order)
    return _only(even)
