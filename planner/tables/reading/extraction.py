"""One block's cells as a table's content, in a form that reads the same under any convention."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import repeat

from planner.tables.faults import CellError
from planner.tables.numbers import number_text, parse_number
from planner.tables.reading.body import own_rows
from planner.tables.reading.by_content import RETURNED
from planner.tables.reading.conventions import Decision, Evidence, order_in_header
from planner.tables.reading.fields import ONE_PERIOD, column_of, missing_fields
from planner.tables.reading.found import Found
from planner.tables.reading.grid import Grid
from planner.tables.reading.line_widths import check_line_widths
from planner.tables.reading.lines import Lines
from planner.tables.reading.periods import period_names
from planner.tables.reading.pivoting import pivoted
from planner.tables.reading.rules import apply_rules
from planner.tables.reading.rules.sites import sites_described
from planner.tables.reading.surroundings import Surroundings
from planner.tables.schema import (
    BUDGETS,
    INPUT,
    PAST_STOCK,
    SAFETY_MONTHS,
    SCHEMA,
    SETTING_FIELDS,
    SETTINGS,
    SITE,
    TERMS,
    WAREHOUSE,
    Column,
    Kind,
)
from planner.tables.tables import Content, Record
from planner.tables.text import Cell, as_text
from planner.tables.timeline import days_named
from planner.tables.units import RATES, Unit, volume_unit
from planner.tables.values import Conventions, Value, parse_column, stray_cells, value_cell
from planner.tables.vocabulary import match_setting
from planner.words import say

# Any more, and the text beside a setting is a comment.
_WORDS_OF_A_UNIT = 3


@dataclass
class Extract:
    """`decisions` and `periods` are by column of the sheet.

    `items_left_out` go from every table. `balance_date` is that of the stock that a history gave.
    """

    contents: list[Content] = field(default_factory=list)
    rows: int = 0
    decisions: dict[int, Decision] = field(default_factory=dict)
    periods: dict[int, str] = field(default_factory=dict)
    items_left_out: set[str] = field(default_factory=set)
    balance_date: str = ""
    site_column: int | None = None
    sites: list[Record] = field(default_factory=list)


def extract(found: Found, around: Surroundings, codes: Collection[str]) -> Extract:
    assert found.table
    block, table, evidence = found.block, found.table, around.evidence
    lines, result = Lines(found, around, own_rows(found, codes)), Extract()
    dated = [index for index, field_ in found.fields.items() if field_.name == ONE_PERIOD]
    if dated:
        chosen = next(filter(None, (_chosen_format(found, index) for index in dated)), None)
        texts = [block.headings[index].text for index in dated]
        decision = evidence.for_dates(found, texts, chosen, evenly_spaced=True)
        result.periods = period_names(found, dated, decision.conventions.order)
        result.decisions = dict.fromkeys(dated if decision.formats else (), decision)
        lines.periods = list(result.periods.values())
    for index, field_ in found.fields.items():
        name = result.periods.get(index, field_.name)
        cells, column = lines.cells(index), column_of(table, field_.name)
        decision = _decide(found, index, cells, column, evidence)
        if decision.formats or index not in result.decisions:
            result.decisions[index] = decision
        lines.indexes[name] = index
        if table == SETTINGS and name == "Value":
            lines.columns[name] = list(cells)
            continue
        is_volume = column.unit.startswith("volume")
        unit = field_.unit or (volume_unit(block.headings[index].text) if is_volume else None)
        lines.columns[name] = _settled(cells, column, unit, decision.conventions)
        if unit and column.unit == Unit.MONTHS:
            lines.columns[name] = _settled(lines.columns[name], column, None, decision.conventions)
    check_line_widths(found, [block.rows[position] for position in lines.positions])
    if table == SETTINGS:
        value = lines.indexes.get("Value")
        conventions = Conventions() if value is None else result.decisions[value].conventions
        lines.columns |= _settings(lines.columns, conventions, block.grid)
    if block.grid.long_file:
        from planner.tables.reading.long_history import LongHistory

        history = LongHistory(lines)
        result.contents, result.sites = history.contents(), history.sites
        result.rows = history.rows
    else:
        apply_rules(lines)
        result.contents, result.sites = list(_contents(lines)), sites_described(lines)
        result.rows, result.items_left_out = len(lines), lines.items_left_out
    result.balance_date = lines.balance_date
    result.site_column = lines.indexes.get(SITE)
    return result


def _chosen_format(found: Found, index: int) -> str | None:
    return found.chosen.formats.get(found.block.column_keys[index])


def _decide(
    found: Found, index: int, cells: Sequence[Cell], column: Column, evidence: Evidence
) -> Decision:
    distinct, chosen = list(dict.fromkeys(cells)), _chosen_format(found, index)
    if column.kind is Kind.PERIOD:
        is_series = SCHEMA[found.table or ""].has_periods
        chosen = chosen or order_in_header(found.block.headings[index].text)
        return evidence.for_dates(found, distinct, chosen, evenly_spaced=is_series)
    if column.kind.is_numeric or column.name == "Value":
        return evidence.for_numbers(found, distinct, chosen, column)
    return Decision()


def _settled(
    cells: Sequence[Cell], column: Column, unit: str | None, conventions: Conventions
) -> list[Cell]:
    """A cell that cannot be read stays as it is, to be reported and mended."""
    distinct = list(dict.fromkeys(cells))
    if column.kind is Kind.TEXT:
        settled: dict[Cell, Cell] = {cell: as_text(cell) or None for cell in distinct}
    elif stray_cells(distinct, column):
        settled = {cell: _with_unit(cell, unit) for cell in distinct}
    else:
        values = parse_column(distinct, column, conventions)
        settled = {
            cell: _with_unit(_plain(cell, v, column, conventions), unit)
            for cell, v in zip(distinct, values, strict=True)
        }
    return [settled[cell] for cell in cells]


def _plain(cell: Cell, value: Value | CellError, column: Column, conventions: Conventions) -> Cell:
    """ "Week 6" is kept, as it is period 6 only if the periods are weeks."""
    is_failed = isinstance(value, CellError) and column.kind.is_numeric and isinstance(cell, str)
    number = parse_number(as_text(cell)) if is_failed else None
    if number and not number.unit and (conventions.mark or not number.ambiguous):
        # A negative figure is a fault in a table, but may be an issue or a return in a ledger.
        is_signed = column.name in ("Quantity", PAST_STOCK, RETURNED, ONE_PERIOD)
        return signed if is_signed and (signed := number.value(conventions.mark)) < 0 else cell
    if isinstance(value, CellError) or (isinstance(value, int) and days_named(as_text(cell))):
        return cell
    return value_cell(value, column)


def _with_unit(cell: Cell, unit: str | None) -> Cell:
    if unit and isinstance(cell, float):
        return number_text(cell, unit)
    is_bare = isinstance(cell, str) and cell[-1].isdigit() and not volume_unit(cell)
    return f"{cell} {unit}" if unit and is_bare else cell


def _settings(
    columns: Mapping[str, Sequence[Cell]], conventions: Conventions, grid: Grid
) -> dict[str, list[Cell]]:
    settled: dict[str, list[Cell]] = {"Setting": [], "Value": []}
    units = columns.get("Unit") or repeat(None)
    rows = zip(columns.get("Setting", ()), columns.get("Value", ()), units, strict=False)
    for label, cell, unit in rows:
        if label and isinstance(unit, str) and len(unit.split()) <= _WORDS_OF_A_UNIT:
            label = f"{label} ({re.sub(r'[][()]', '', unit)})"
        if name := match_setting(as_text(label)):
            volume = volume_unit(as_text(label)) if name == WAREHOUSE else None
            is_date = SETTING_FIELDS[name].kind is Kind.PERIOD
            (cell,) = _settled(
                [grid.from_serial(cell) if is_date else cell],
                SETTING_FIELDS[name],
                volume,
                conventions,
            )
        settled["Setting"].append(name or label)
        settled["Value"].append(cell)
    return settled if settled["Setting"] else {}


def _months_apart(columns: Mapping[str, Sequence[Cell]]) -> dict[str, list[Cell]]:
    """A safety stock of "2 months" moves to the column of months, where that is free."""
    units = list(columns["Safety stock"])
    months = list(columns.get(SAFETY_MONTHS) or [None] * len(units))
    for row, cell in enumerate(units):
        number = parse_number(cell) if isinstance(cell, str) else None
        if number and number.unit in RATES and months[row] is None:
            column = SCHEMA[INPUT].column(SAFETY_MONTHS)
            units[row], (months[row],) = None, _settled([cell], column, None, Conventions())
    return {"Safety stock": units, SAFETY_MONTHS: months}


def _contents(lines: Lines) -> Iterator[Content]:
    found, columns, periods = lines.found, lines.columns, lines.periods
    if SCHEMA[lines.table].has_periods and {"Period", "Quantity"} <= set(columns) and not periods:
        if found.with_items:
            yield _items_of_a_long_table(lines)
        yield from pivoted(lines)
        return
    is_a_list = SCHEMA[lines.table].has_periods and not periods and "Item" in columns
    if is_a_list and len(set(lines.items)) < len(lines):
        # Its rows are a list that lacks a column, and not repeats.
        missing = list(map(say, missing_fields(lines.table, found.fields)))
        what = say(
            "{table} needs the column {missing}, and none is recognised.",
            table=say(lines.table),
            missing=missing,
        )
        found.error(what, say("Head it so, or say which column it is."))
        lines.keep(sorted({code: line for line, code in enumerate(lines.items)}.values()))
        columns = lines.columns
    origins = list(map(lines.origin, range(len(lines))))

    def content(name: str, extra: Sequence[str] = ()) -> Content:
        own = {key: columns[key] for key in (*SCHEMA[name].column_names, *extra) if key in columns}
        return Content.of(
            name, {SCHEMA[name].column_names[0]: [None] * len(origins)} | own, origins
        )

    if "Safety stock" in columns:
        columns |= _months_apart(columns)
    if lines.table == BUDGETS and "Period" in columns:
        columns = dict.fromkeys(("From", "To"), columns["Period"]) | columns
    if found.export and found.export.blank_is_zero:
        columns |= {name: [cell or 0.0 for cell in columns[name]] for name in periods}
    if found.with_items:
        yield content(INPUT)
    yield content(lines.table, periods)


def _items_of_a_long_table(lines: Lines) -> Content:
    """Each item as its last row describes it."""
    last = list({code: line for line, code in enumerate(lines.items)}.values())
    names = [name for name in ("Item", "Name", "VED", *TERMS) if name in lines.columns]
    columns = {name: [lines.columns[name][line] for line in last] for name in names}
    return Content.of(INPUT, columns, map(lines.origin, last))
