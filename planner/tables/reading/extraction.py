"""One block's cells as a table's content, in a form that reads the same under any convention."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import repeat

from planner.tables.faults import CellError
from planner.tables.numbers import number_text, parse_number
from planner.tables.reading.body import own_rows
from planner.tables.reading.conventions import Decision, Evidence, order_in_header
from planner.tables.reading.fields import ONE_PERIOD, column_of
from planner.tables.reading.found import Found
from planner.tables.reading.line_widths import check_line_widths
from planner.tables.reading.periods import period_names, pivoted
from planner.tables.reading.quantities import counted_quantities, counted_rows
from planner.tables.schema import (
    BUDGETS,
    DAYS_OUT,
    INPUT,
    PAST_STOCK,
    SAFETY_MONTHS,
    SCHEMA,
    SETTING_FIELDS,
    SETTINGS,
    WAREHOUSE,
    Column,
    Kind,
)
from planner.tables.tables import Content, Origin, Place
from planner.tables.text import Cell, as_text, column_letter
from planner.tables.timeline import days_named
from planner.tables.units import RATES, Unit, volume_unit
from planner.tables.values import Conventions, Value, parse_column, stray_cells, value_cell
from planner.tables.vocabulary import match_setting

# Any more, and the text beside a setting is a comment.
_WORDS_OF_A_UNIT = 3


@dataclass
class Extract:
    """`decisions` and `periods` are by column of the sheet."""

    contents: list[Content] = field(default_factory=list)
    rows: int = 0
    decisions: dict[int, Decision] = field(default_factory=dict)
    periods: dict[int, str] = field(default_factory=dict)


def extract(found: Found, evidence: Evidence, codes: Collection[str]) -> Extract:
    assert found.table
    block, table = found.block, found.table
    kept = counted_rows(found, own_rows(found, codes))
    result = Extract(rows=len(kept))
    dated = [index for index, field_ in found.fields.items() if field_.name == ONE_PERIOD]
    if dated:
        chosen = next(filter(None, (_chosen_format(found, index) for index in dated)), None)
        texts = [block.headings[index].text for index in dated]
        decision = evidence.for_dates(found, texts, chosen, evenly_spaced=True)
        result.periods = period_names(found, dated, decision.conventions.order)
        result.decisions = dict.fromkeys(dated if decision.formats else (), decision)
    columns: dict[str, Sequence[Cell]] = {}
    indexes = {}
    for index, field_ in found.fields.items():
        name = result.periods.get(index, field_.name)
        cells = [block.columns[index][position] for position in kept]
        column = column_of(table, field_.name)
        decision = _decide(found, index, cells, column, evidence)
        if decision.formats or index not in result.decisions:
            result.decisions[index] = decision
        indexes[name] = index
        if table == SETTINGS and name == "Value":
            columns[name] = cells
            continue
        is_volume = column.unit.startswith("volume")
        unit = field_.unit or (volume_unit(block.headings[index].text) if is_volume else None)
        columns[name] = _settled(cells, column, unit, decision.conventions)
        if unit and column.unit == Unit.MONTHS:
            columns[name] = _settled(columns[name], column, None, decision.conventions)
    rows = [block.rows[position] for position in kept]
    check_line_widths(found, rows)
    origins = _origins(found, rows, indexes)
    if table == SETTINGS:
        value = indexes.get("Value")
        conventions = Conventions() if value is None else result.decisions[value].conventions
        columns |= _settings(columns, conventions)
    result.contents = list(_contents(found, columns, list(result.periods.values()), origins))
    return result


def _origins(found: Found, rows: Sequence[int], indexes: Mapping[str, int]) -> list[Origin]:
    grid, header_row = found.block.grid, found.block.header.last_row + 1
    if not grid.is_turned:
        letters = {name: column_letter(index) for name, index in indexes.items()}
        return [Origin(grid.label, row + 1, letters, header_row) for row in rows]
    places = (
        {name: Place(grid.label, grid.cell_name(row, index)) for name, index in indexes.items()}
        for row in rows
    )
    return [Origin(grid.label, 1, {}, elsewhere=own) for own in places]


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
            cell: _with_unit(_plain(cell, v, column), unit)
            for cell, v in zip(distinct, values, strict=True)
        }
    return [settled[cell] for cell in cells]


def _plain(cell: Cell, value: Value | CellError, column: Column) -> Cell:
    """ "Week 6" is kept, as it is period 6 only if the periods are weeks."""
    if isinstance(value, CellError) or (isinstance(value, int) and days_named(as_text(cell))):
        return cell
    return value_cell(value, column)


def _with_unit(cell: Cell, unit: str | None) -> Cell:
    if unit and isinstance(cell, float):
        return number_text(cell, unit)
    is_bare = isinstance(cell, str) and cell[-1].isdigit() and not volume_unit(cell)
    return f"{cell} {unit}" if unit and is_bare else cell


def _settings(
    columns: Mapping[str, Sequence[Cell]], conventions: Conventions
) -> dict[str, list[Cell]]:
    settled: dict[str, list[Cell]] = {"Setting": [], "Value": []}
    units = columns.get("Unit") or repeat(None)
    rows = zip(columns.get("Setting", ()), columns.get("Value", ()), units, strict=False)
    for label, cell, unit in rows:
        if label and isinstance(unit, str) and len(unit.split()) <= _WORDS_OF_A_UNIT:
            label = f"{label} ({re.sub(r'[][()]', '', unit)})"
        if name := match_setting(as_text(label)):
            volume = volume_unit(as_text(label)) if name == WAREHOUSE else None
            (cell,) = _settled([cell], SETTING_FIELDS[name], volume, conventions)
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


def _contents(
    found: Found, columns: dict[str, Sequence[Cell]], periods: list[str], origins: list[Origin]
) -> Iterator[Content]:
    assert found.table
    table = SCHEMA[found.table]

    def content(name: str, extra: Sequence[str] = ()) -> Content:
        own = {key: columns[key] for key in (*SCHEMA[name].column_names, *extra) if key in columns}
        return Content.of(
            name, {SCHEMA[name].column_names[0]: [None] * len(origins)} | own, origins
        )

    if "Quantity" in columns and not table.has_periods:
        columns["Quantity"] = counted_quantities(found, columns, origins)
    if "Safety stock" in columns:
        columns |= _months_apart(columns)
    if table.name == BUDGETS and "Period" in columns:
        columns = dict.fromkeys(("From", "To"), columns["Period"]) | columns
    if found.export and found.export.blank_is_zero:
        columns |= {name: [cell or 0.0 for cell in columns[name]] for name in periods}
    if found.with_items:
        yield content(INPUT)
    if table.has_periods and "Period" in columns and "Quantity" in columns and not periods:
        yield pivoted(found, table.name, columns, origins)
        for name in (DAYS_OUT, PAST_STOCK):
            if name in columns:
                yield pivoted(found, name, {**columns, "Quantity": columns[name]}, origins)
    else:
        yield content(table.name, periods)
