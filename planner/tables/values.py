"""A column of cells as typed values, with one number and date convention for all of them."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypeVar

from planner import words
from planner.tables.dates import Order, Span, parse_moment
from planner.tables.faults import CellError, quoted
from planner.tables.limits import LARGEST_NUMBER
from planner.tables.numbers import Mark, not_a_number, number_text, parse_number, significant
from planner.tables.packs import units_in
from planner.tables.schema import (
    BUFFER_SCALE,
    COUNTS_AS,
    FORECAST_SCALE,
    SAFETY_MONTHS,
    TARGETS,
    Column,
    Kind,
)
from planner.tables.text import NO_SAVED_VALUE, Cell, as_text, is_spreadsheet_error, name_key
from planner.tables.units import DAYS_IN, RATES, Unit
from planner.tables.vocabulary import NONE, NOTHING, UNLIMITED, match_option
from planner.words import either, phrase, say

_Convention = TypeVar("_Convention", Mark, Order)
_UNITS_ALLOWED = {
    Kind.UNITS: (Unit.PACKS,),
    Kind.PERCENT: (Unit.PERCENT,),
    Kind.DURATION: tuple(RATES),
}
# Nobody aims to run out in half of all periods, so a target of 0.5 is 0.5%.
_LEAST_TARGET_IN_PERCENT = 0.5
_DASHES = ("-", "–", "—", "--")


@dataclass(frozen=True, slots=True)
class Conventions:
    """What decides the cells that can be read two ways."""

    mark: Mark | None = None
    order: Order | None = None


@dataclass(frozen=True, slots=True)
class Measure:
    """A number in another unit than its column's, such as 14 days."""

    amount: float
    unit: Unit

    def __str__(self) -> str:
        return number_text(self.amount, self.unit)


Value = float | int | str | Span | Measure | None


_STRAYS: dict[Mark | Order, str] = {
    Mark.POINT: phrase(
        "{subject} {cell} has a decimal point, but {witness} in the same column has a decimal "
        "comma."
    ),
    Mark.COMMA: phrase(
        "{subject} {cell} has a decimal comma, but {witness} in the same column has a decimal "
        "point."
    ),
    Order.DAY_FIRST: phrase(
        "{subject} {cell} is day first, but {witness} in the same column is month first."
    ),
    Order.MONTH_FIRST: phrase(
        "{subject} {cell} is month first, but {witness} in the same column is day first."
    ),
}


def parse_column(
    cells: Sequence[Cell], column: Column, conventions: Conventions
) -> list[Value | CellError]:
    """Numbers are floats, period numbers ints, and percentages out of 100."""
    strays = stray_cells(cells, column)
    values: list[Value | CellError] = []
    plain = column.kind.is_numeric
    for cell in cells:
        if cell is None or (plain and isinstance(cell, float) and 0 <= cell <= LARGEST_NUMBER):
            values.append(cell)
            continue
        try:
            values.append(strays.get(cell) or _parse(cell, column, conventions))
        except CellError as error:
            values.append(error)
    return _percentages(values, column) if column.kind is Kind.PERCENT else values


def proven_marks(cells: Iterable[Cell]) -> dict[str, Mark]:
    numbers = ((cell, parse_number(cell)) for cell in cells if isinstance(cell, str))
    return {cell: number.proves for cell, number in numbers if number and number.proves}


def proven_orders(cells: Iterable[Cell]) -> dict[str, Order]:
    moments = ((cell, parse_moment(cell)) for cell in cells if isinstance(cell, str))
    return {cell: moment.proves for cell, moment in moments if moment and moment.proves}


def stray_cells(cells: Sequence[Cell], column: Column) -> dict[Cell, CellError]:
    """The cells that break the convention of the rest of their column."""
    if column.kind.is_numeric:
        return _minority(proven_marks(cells))
    return _minority(proven_orders(cells)) if column.kind is Kind.PERIOD else {}


def _minority(proofs: dict[str, _Convention]) -> dict[Cell, CellError]:
    if len(set(proofs.values())) < 2:
        return {}
    usual = Counter(proofs.values()).most_common(1)[0][0]
    witness = next(cell for cell, proof in proofs.items() if proof is usual)
    return {
        cell: CellError(
            say(_STRAYS[proof], cell=quoted(cell), witness=quoted(witness)),
            say("Write the whole column one way."),
        )
        for cell, proof in proofs.items()
        if proof is not usual
    }


def _parse(cell: float | str, column: Column, conventions: Conventions) -> Value:
    text = as_text(cell)
    if text == NO_SAVED_VALUE:
        raise CellError(
            say("{subject} is a formula with no saved value."),
            say("Open the file in Excel or LibreOffice and save it again, or type the value."),
        )
    if text[0] in "#E" and is_spreadsheet_error(text):
        raise CellError(
            say("{subject} is the spreadsheet error {text}.", text=text),
            say("Mend the formula, or type the value."),
        )
    if column.kind is Kind.TEXT:
        return text
    if option := match_option(text, column.options):
        return option
    is_count = column.kind.is_numeric and column.unit == "units" and not column.default
    is_buffer = column.name in ("Safety stock", SAFETY_MONTHS)
    if text in _DASHES:
        # Accounting formats show 0 as a dash.
        return 0.0 if is_count or (column.required and column.kind.is_numeric) else None
    if name_key(text) in NONE and (is_count or column.default == "0" or is_buffer):
        return 0.0
    is_worded = column.name == "Pack size" and parse_number(text) is None
    if is_worded and isinstance(size := units_in(text), float):
        return _number(size, column, None)
    may_be_nothing = column.blank_is_unlimited or column.may_not_apply
    if name_key(text) in NOTHING and (may_be_nothing or not column.kind.is_numeric):
        return None
    if column.blank_is_unlimited and name_key(text) in UNLIMITED:
        return None
    if column.kind is Kind.CHOICE:
        remedy = say("Enter {options}.", options=either(map(say, column.options)))
        raise CellError(say("{subject} is {value}.", value=quoted(text)), remedy)
    if column.kind is Kind.PERIOD:
        return _when(cell, conventions.order)
    return _number(cell, column, conventions.mark)


def _when(cell: float | str, order: Order | None) -> int | Span:
    moment = parse_moment(cell)
    if moment is None:
        raise CellError(
            say(
                "{subject} is {cell}, which is not a period or a date.", cell=quoted(as_text(cell))
            ),
            say("Enter a period's number, or a date such as 2027-05-31."),
        )
    try:
        return moment.value(order)
    except CellError as error:
        raise error.of_cell(as_text(cell)) from None


def _number(cell: float | str, column: Column, mark: Mark | None) -> float | Measure:
    unit = None
    if isinstance(cell, float):
        value = cell
    elif number := parse_number(cell):
        try:
            value, unit = significant(number.value(mark)), number.unit
        except CellError as error:
            raise error.of_cell(cell) from None
    else:
        raise not_a_number(cell)
    # A Counts as that is too low has a remedy of its own.
    if value < 0 and column.name != COUNTS_AS:
        least = 1 if column.name in ("Pack size", "Useful life", "Periods", "Order every") else 0
        raise CellError(
            say("{subject} is {cell}, which is negative.", cell=as_text(cell)),
            say("Enter {least} or more.", least=least),
        )
    if value > LARGEST_NUMBER:
        raise CellError(
            say("{subject} is {value}, which is too large.", value=f"{value:g}"),
            say("Enter at most {most}, or leave it blank for no limit.", most=LARGEST_NUMBER)
            if column.blank_is_unlimited
            else say("Enter at most {most}.", most=LARGEST_NUMBER),
        )
    if unit in DAYS_IN and column.unit in DAYS_IN:
        return significant(value * DAYS_IN[unit] / DAYS_IN[Unit(column.unit)])
    is_rate = column.is_per_period and unit in RATES.values()
    if unit and not is_rate and unit not in _UNITS_ALLOWED.get(column.kind, ()):
        raise CellError(
            say("{subject} is {value}.", value=quoted(as_text(cell))),
            say("Enter it in {unit}, not {other}.", unit=say(column.unit), other=say(unit)),
        )
    return Measure(value, unit) if unit else value


def _percentages(values: list[Value | CellError], column: Column) -> list[Value | CellError]:
    """0.9 is 90% in a column of fractions, and in doubt beside a 90."""
    fractions = all(value <= 1 for value in values if isinstance(value, float))

    def percentage(value: Value | CellError) -> Value | CellError:
        if isinstance(value, Measure):
            return value.amount
        if not isinstance(value, float) or not 0 < value <= 1:
            return value
        if column.name in (FORECAST_SCALE, BUFFER_SCALE):
            return value
        if column.name in TARGETS.values() and value >= _LEAST_TARGET_IN_PERCENT:
            return value
        if fractions:
            return significant(100 * value)
        return CellError(
            say(
                "{subject} could be {large}% or {small}%, as others in its column are above 1.",
                large=words.exact(100 * value),
                small=words.exact(value),
            ),
            say(
                "Enter {large} or {small}%.",
                large=words.exact(100 * value),
                small=words.exact(value),
            ),
        )

    return [percentage(value) for value in values]


def value_cell(value: Value, column: Column) -> Cell:
    """The cell that reads back as this value under any convention."""
    if column.kind is Kind.PERCENT and isinstance(value, float) and 0 < value <= 1:
        return number_text(value, Unit.PERCENT)
    if isinstance(value, Span | Measure):
        return str(value)
    return float(value) if isinstance(value, int) else value
