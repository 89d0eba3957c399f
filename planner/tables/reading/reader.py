"""Reading files into tables."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from planner.tables.building.case import refuse_too_many_items
from planner.tables.building.settings import conventions_of
from planner.tables.edits import set_setting
from planner.tables.faults import Fault, InputError
from planner.tables.reading.account import account_of
from planner.tables.reading.answers import with_answers
from planner.tables.reading.blocks import blocks_of
from planner.tables.reading.body import item_codes
from planner.tables.reading.choices import Choices
from planner.tables.reading.conventions import Evidence
from planner.tables.reading.currencies import report_mixed_currencies
from planner.tables.reading.extraction import Extract, extract
from planner.tables.reading.found import Found
from planner.tables.reading.grid import ROWS_AROUND_A_TABLE, Grid
from planner.tables.reading.merging import merged
from planner.tables.reading.periods import days_by_name, in_order
from planner.tables.reading.recognition import (
    key_by_names,
    recognise_sheet,
    table_of,
)
from planner.tables.reading.remarks import remark_on_columns
from planner.tables.reading.sources import Source
from planner.tables.reading.turning import with_items_down
from planner.tables.reading.understanding import Reading, SheetReading
from planner.tables.reading.upload import settle
from planner.tables.reading.volumes import in_one_volume_unit
from planner.tables.reading.workbooks import grids_of
from planner.tables.schema import (
    ANSWERS,
    DAYS_OUT,
    DEMAND,
    HISTORY,
    INPUT,
    MONTHLY_USE,
    SCHEMA,
    SETTINGS,
)
from planner.tables.tables import Content, Tables
from planner.tables.text import as_text

_NO_CHOICES = Choices()


def read(
    sources: Iterable[Source],
    *,
    onto: Tables | None = None,
    choices: Choices = _NO_CHOICES,
    table: str | None = None,
    updating: bool = False,
    answers: Mapping[str, str] | None = None,
) -> Reading:
    """Files with both items and demand make new tables; others replace their own in `onto`.

    With `updating`, they all replace only their own. With `table`, only that one is read. Raises
    InputError for a file that cannot be read or is past a limit. Any other fault is left in the
    tables, for `check` to find.
    """
    grids = _grids(sources)
    base = onto or Tables()
    upload = _recognised(grids, choices, table, base)
    has_items = base.row_count(INPUT) > 0
    updating = updating and has_items
    if table is None:
        settle(upload, has_items=has_items, updating=updating)
    used = [found for found in upload if found.table]
    names = {found.table for found in used} | {INPUT for found in used if found.with_items}
    has_flat_demand = any(any(found.cells(MONTHLY_USE)) for found in used)
    has_demand = has_flat_demand or bool(names & {DEMAND, HISTORY})
    is_whole = INPUT in names and has_demand and not updating
    if is_whole:
        base = Tables().with_content(base.contents[ANSWERS])
    extracts = _extracts(used, base)
    for found in upload:
        remark_on_columns(found)
    report_mixed_currencies(used)
    contents = _contents(upload, extracts, grids)
    replaced = tuple(content.name for content in contents)
    tables = _with_period_length(base.with_content(*contents), used)
    tables = with_answers(in_one_volume_unit(tables, replaced, base), answers or {})
    if table is None and any(grid.format == 1 for grid in grids):
        tables = tables.with_format_1_settings()
    if not contents and onto is None:
        remarks = tuple(_general_remarks(upload, grids))
        tables = tables.with_content(replace(tables.contents[INPUT], remarks=remarks))
    return Reading(
        tables=tables,
        sheets=tuple(_accounts(grids, upload, extracts)),
        replaced=replaced,
        is_whole=is_whole,
    )


def paste(tables: Tables, name: str, text: str) -> Tables:
    """Replace a table with cells copied from a spreadsheet, their header included."""
    return read([Source.pasted(text)], onto=tables, table=name).tables


def _grids(sources: Iterable[Source]) -> list[Grid]:
    grids: list[Grid] = []
    faults: list[Fault] = []
    for source in dict.fromkeys(sources):
        try:
            grids += grids_of(source)
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(faults)
    return grids


def _recognised(
    grids: Sequence[Grid], choices: Choices, table: str | None, base: Tables
) -> list[Found]:
    sheet_counts = Counter(grid.file for grid in grids if grid.rows)
    lone = {grid for grid in grids if sheet_counts[grid.file] == 1}
    insisted = lone if table else set()
    names = {g: table if g in insisted else table_of(g, is_only_sheet=g in lone) for g in grids}

    def found_in(grid: Grid, named: str | None) -> list[Found]:
        return [Found(block, choices.of(block.key)) for block in blocks_of(grid, named)]

    sheets = {grid: found_in(grid, named) for grid, named in names.items()}
    codes = _listed_codes(found for sheet in sheets.values() for found in sheet) or _codes_in(base)
    for grid, named in names.items():
        if turned := with_items_down(grid, codes, is_series=named in (DEMAND, HISTORY, DAYS_OUT)):
            sheets[grid] = found_in(turned, named)
    upload = [found for sheet in sheets.values() for found in sheet]
    key_by_names(upload)
    for grid, sheet in sheets.items():
        if sheet:
            recognise_sheet(sheet, names[grid], insisted=grid in insisted)
    for found in upload:
        if table and found.table != table and not found.chosen.table:
            found.table = None
    return upload


def _listed_codes(upload: Iterable[Found]) -> set[str]:
    """Whatever stands under a header such as Item, before any table is recognised."""
    blocks = [found.block for found in upload]
    columns = (c for b in blocks for index, c in b.columns.items() if b.headings[index].is_item)
    return set(map(as_text, set().union(*columns) - {None}))


def _codes_in(tables: Tables) -> set[str]:
    return set(map(as_text, tables.contents[INPUT].columns["Item"]))


def _extracts(used: Sequence[Found], base: Tables) -> dict[Found, Extract]:
    for found in used:
        refuse_too_many_items(
            found.block.grid.label, found.cells("Item"), spare=ROWS_AROUND_A_TABLE
        )
    codes = item_codes(used) | _codes_in(base)
    # The upload's own Settings can say how its other cells are written.
    settings = [found for found in used if found.table == SETTINGS]
    for found in settings:
        given = {name: found.cells(name) for name in SCHEMA[SETTINGS].column_names}
        if all(given.values()):
            base = base.with_content(Content.of(SETTINGS, given))
    evidence = Evidence(used, conventions_of(base))
    return {found: extract(found, evidence, codes) for found in used}


def _contents(
    upload: Sequence[Found], extracts: dict[Found, Extract], grids: Sequence[Grid]
) -> list[Content]:
    contents: list[Content] = []
    for name, table in SCHEMA.items():
        parts = [part for own in extracts.values() for part in own.contents if part.name == name]
        if not parts:
            continue
        content = in_order(merged(parts)) if table.has_periods else merged(parts)
        remarks = [fault for found in upload if found.table == name for fault in found.remarks]
        if not contents:
            remarks += _general_remarks(upload, grids)
        placed = (replace(fault, table=name) for fault in (*content.remarks, *remarks))
        contents.append(replace(content, remarks=tuple(placed)))
    return contents


def _general_remarks(upload: Sequence[Found], grids: Sequence[Grid]) -> Iterator[Fault]:
    yield from (fault for found in upload if not found.table for fault in found.remarks)
    yield from (fault for grid in grids for fault in grid.remarks)


def _with_period_length(tables: Tables, used: Sequence[Found]) -> Tables:
    series = [f for name in (DEMAND, HISTORY) for f in used if f.table == name and f.block.rows]
    days = days_by_name(series[0]) if series else None
    if days and tables.setting("Days per period") is None:
        series[0].notes.append(f"Days per period is set to {days:g}, going by the headers.")
        return set_setting(tables, "Days per period", days)
    return tables


def _accounts(
    grids: Sequence[Grid], upload: Sequence[Found], extracts: dict[Found, Extract]
) -> Iterator[SheetReading]:
    for grid in grids:
        own = [
            f for f in upload if (f.block.grid.file, f.block.grid.name) == (grid.file, grid.name)
        ]
        yield from (account_of(found, extracts.get(found, Extract())) for found in own)
        if not own:
            yield SheetReading("", grid.label, 0, 0, notes=grid.notes or ("The sheet is empty.",))
