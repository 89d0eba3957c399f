"""One block's cells as a table's content, in a form that reads the same under any convention."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from planner.tables.faults import CellError, quoted, some_of
from planner.tables.numbers import Unit, number_text, parse_number, significant
from planner.tables.reading.aliases import OUTSTANDING_KEYS
from planner.tables.reading.body import own_rows
from planner.tables.reading.conventions import Decision, Evidence
from planner.tables.reading.fields import ONE_PERIOD, Field, column_of, index_of
from planner.tables.reading.found import Found
from planner.tables.reading.periods import period_names, pivoted
from planner.tables.schema import INPUT, OPEN_ORDERS, SCHEMA, SETTING_FIELDS, SETTINGS, Column, Kind
from planner.tables.tables import Content, Origin, Place
from planner.tables.text import Cell, as_text, column_letter, name_key, name_keys
from planner.tables.values import Conventions, parse_column, stray_cells, value_cell
from planner.tables.vocabulary import match_setting

_NOT_COMING = frozenset(
    name_keys(
        "closed, completed, complete, received, delivered, cancelled, canceled, rejected, void, "
        "proposed, draft, cerrado, recibido, entregado, cancelado, anulado, borrador, clôturé, "
        "clôturée, reçu, reçue, livré, livrée, annulé, annulée, brouillon"
    )
)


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
    kept = _still_open(found, own_rows(found, codes))
    result = Extract(rows=len(kept))
    dated = [index for index, field_ in found.fields.items() if field_.name == ONE_PERIOD]
    if dated:
        chosen = next(filter(None, (_chosen_format(found, index) for index in dated)), None)
        texts = [block.headings[index].text for index in dated]
        decision = evidence.for_dates(found, texts, chosen, evenly_spaced=True)
        result.periods = period_names(found, dated, decision.conventions.order)
        result.decisions = dict.fromkeys(dated if decision.formats else (), decision)
    columns: dict[str, Sequence[Cell]] = {}
    letters = {}
    for index, field_ in found.fields.items():
        name = result.periods.get(index, field_.name)
        cells = [block.columns[index][position] for position in kept]
        column = column_of(table, field_.name)
        decision = _decide(found, index, cells, column, evidence)
        if decision.formats or index not in result.decisions:
            result.decisions[index] = decision
        columns[name] = _settled(cells, column, field_, decision.conventions)
        letters[name] = column_letter(index)
        if table == SETTINGS and name == "Value":
            columns[name] = cells
    rows = [block.rows[position] for position in kept]
    _check_line_widths(found, rows)
    origins = _origins(found, rows, letters)
    if table == SETTINGS:
        value = index_of(found.fields, "Value")
        conventions = Conventions() if value is None else result.decisions[value].conventions
        columns |= _settings(columns, conventions)
    result.contents = list(_contents(found, columns, list(result.periods.values()), origins))
    return result


def _origins(found: Found, rows: Sequence[int], letters: Mapping[str, str]) -> list[Origin]:
    sheet, header_row = found.block.grid.name, found.block.header.last_row + 1
    if not found.block.grid.is_turned:
        return [Origin(sheet, row + 1, letters, header_row) for row in rows]
    places = (
        {
            field_.name: Place(sheet, f"{column_letter(row)}{i + 1}")
            for i, field_ in found.fields.items()
        }
        for row in rows
    )
    return [Origin(sheet, 1, {}, elsewhere=own) for own in places]


def _chosen_format(found: Found, index: int) -> str | None:
    return found.chosen.formats.get(found.block.column_keys[index])


def _decide(
    found: Found, index: int, cells: Sequence[Cell], column: Column, evidence: Evidence
) -> Decision:
    distinct, chosen = list(dict.fromkeys(cells)), _chosen_format(found, index)
    if column.kind is Kind.PERIOD:
        is_series = SCHEMA[found.table or ""].has_periods
        return evidence.for_dates(found, distinct, chosen, evenly_spaced=is_series)
    if column.kind.is_numeric or column.name == "Value":
        return evidence.for_numbers(found, distinct, chosen)
    return Decision()


def _settled(
    cells: Sequence[Cell], column: Column, field_: Field, conventions: Conventions
) -> list[Cell]:
    """A cell that cannot be read stays as it is, to be reported and mended."""
    distinct = list(dict.fromkeys(cells))
    if column.kind is Kind.TEXT:
        settled: dict[Cell, Cell] = {cell: as_text(cell) or None for cell in distinct}
    elif stray_cells(distinct, column):
        settled = {cell: _with_unit(cell, field_.unit) for cell in distinct}
    else:
        values = parse_column(distinct, column, conventions)
        settled = {
            cell: _with_unit(
                cell if isinstance(v, CellError) else value_cell(v, column), field_.unit
            )
            for cell, v in zip(distinct, values, strict=True)
        }
    return [settled[cell] for cell in cells]


def _with_unit(cell: Cell, unit: Unit | None) -> Cell:
    if unit and isinstance(cell, float):
        return number_text(cell, unit)
    return f"{cell} {unit}" if unit and isinstance(cell, str) and cell[-1].isdigit() else cell


def _settings(
    columns: Mapping[str, Sequence[Cell]], conventions: Conventions
) -> dict[str, list[Cell]]:
    settled: dict[str, list[Cell]] = {"Setting": [], "Value": []}
    for label, cell in zip(columns.get("Setting", ()), columns.get("Value", ()), strict=False):
        name = match_setting(as_text(label))
        if name:
            (cell,) = _settled([cell], SETTING_FIELDS[name], Field(name), conventions)
        settled["Setting"].append(name or label)
        settled["Value"].append(cell)
    return settled if settled["Setting"] else {}


def _still_open(found: Found, kept: list[int]) -> list[int]:
    index = index_of(found.fields, "Status")
    if index is None:
        return kept
    statuses = {position: as_text(found.block.columns[index][position]) for position in kept}
    over = {position: text for position, text in statuses.items() if name_key(text) in _NOT_COMING}
    if over:
        kinds = some_of([quoted(text) for text in dict.fromkeys(over.values())])
        rows = some_of([str(found.block.rows[position] + 1) for position in over])
        found.warn(
            f"Orders with the status {kinds} are not open, and are left out (row {rows}).", ""
        )
    return [position for position in kept if position not in over]


def _check_line_widths(found: Found, rows: Sequence[int]) -> None:
    """An unquoted comma moves every later cell into the wrong column."""
    grid, header = found.block.grid, found.block.header
    if not grid.widths or header.first_row in rows:
        return
    width = max(grid.widths[header.first_row : header.last_row + 1])
    usual = min((grid.widths[row] for row in rows), default=0)
    long = [
        row
        for row in rows
        if grid.widths[row] > width and (grid.widths[row] > usual or any(grid.rows[row][width:]))
    ]
    if found.table == SETTINGS:
        long = [
            row
            for row in long
            if len(grid.rows[row]) > width and match_setting(as_text(grid.rows[row][0]))
        ]
    for row in long[:20]:
        what = f"The row has {grid.widths[row]} cells, but the header has {width}."
        remedy = f"Put quotation marks around any cell that holds a {quoted(grid.delimiter)}."
        found.error(what, remedy, f"row {row + 1}")
    last_used = max(found.fields, default=0)
    if short := [row for row in rows if grid.widths[row] <= last_used and found.table != SETTINGS]:
        what = "Some rows have fewer cells than the header; the last ones are taken as blank."
        found.warn(what, "Check that no cell is missing.", f"row {short[0] + 1}")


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

    if "Pack size" in columns and "Quantity" in columns:
        columns["Quantity"] = list(_in_units(found, columns, origins))
    if "Received" in columns and "Quantity" in columns:
        columns["Quantity"] = _still_due(found, columns)
    if found.export and found.export.blank_is_zero:
        columns |= {name: [cell or 0.0 for cell in columns[name]] for name in periods}
    if found.with_items:
        yield content(INPUT)
    if table.has_periods and "Period" in columns and "Quantity" in columns and not periods:
        yield pivoted(found, columns, origins)
    else:
        yield content(table.name, periods)


def _still_due(found: Found, columns: Mapping[str, Sequence[Cell]]) -> Sequence[Cell]:
    """What has been received is in stock already. A pair that is not two numbers is reported."""
    if found.key_of(OPEN_ORDERS, "Quantity") in OUTSTANDING_KEYS:
        return columns["Quantity"]
    found.notes.append("What has been received is taken off each quantity.")
    return [
        max(0.0, ordered - received)
        if isinstance(ordered, float) and isinstance(received, float)
        else f"{as_text(ordered)} less {as_text(received)}"
        if received
        else ordered
        for ordered, received in zip(columns["Quantity"], columns["Received"], strict=True)
    ]


def _in_units(
    found: Found, columns: Mapping[str, Sequence[Cell]], origins: Sequence[Origin]
) -> Iterator[Cell]:
    """Packs are counted by the pack size in their own row, which may differ from lot to lot."""
    for cell, size, origin in zip(columns["Quantity"], columns["Pack size"], origins, strict=True):
        packs = parse_number(cell) if isinstance(cell, str) else None
        if size is None or not packs or packs.unit is not Unit.PACKS or packs.ambiguous:
            yield cell
        elif isinstance(size, float) and size > 0:
            yield significant(round(packs.value(None) * size, 6))
        else:
            what = f"Pack size is {quoted(as_text(size))}."
            found.error(what, "Enter 1 or more.", origin.place("Pack size").cell)
            yield cell
