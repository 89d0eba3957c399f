"""Reading files into tables."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from dataclasses import replace

from planner import words
from planner.tables.building.case import refuse_too_many_items
from planner.tables.building.sites.names import site_key
from planner.tables.cycle_questions import topic_of
from planner.tables.edits import set_setting
from planner.tables.faults import Fault, InputError, quoted, some_of
from planner.tables.reading.account import account_of
from planner.tables.reading.aliases import NAME_KEYS
from planner.tables.reading.answers import answers_given, answers_in, with_answers
from planner.tables.reading.blocks import blocks_of
from planner.tables.reading.body import item_codes
from planner.tables.reading.choices import Choices
from planner.tables.reading.count_dates import count_date_of
from planner.tables.reading.currencies import report_currencies
from planner.tables.reading.date_patterns import spell_out_dates
from planner.tables.reading.extraction import Extract, extract
from planner.tables.reading.found import Found
from planner.tables.reading.grid import ROWS_AROUND_A_TABLE, Grid
from planner.tables.reading.item_lists import match_code_columns
from planner.tables.reading.long_files import too_long
from planner.tables.reading.melting import needs_melting, with_items_in_rows, with_periods_in_rows
from planner.tables.reading.merging import merged
from planner.tables.reading.parts import parts_of
from planner.tables.reading.periods import days_by_name, in_order
from planner.tables.reading.recognition import (
    is_named_as,
    key_by_names,
    recognise_sheet,
    table_of,
)
from planner.tables.reading.remarks import remark_on_columns
from planner.tables.reading.sources import Source
from planner.tables.reading.surveying import surroundings_of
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
    SITE,
    SITES,
)
from planner.tables.tables import Content, Tables
from planner.tables.text import as_text
from planner.words import in_english, say

_NO_CHOICES = Choices()


@in_english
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
    tables, for `check` to find. `answers` are by question code, and join those that `onto` has.
    """
    grids = _grids(sources)
    base = onto or Tables()
    upload = _recognised(grids, choices, table, base)
    has_items = base.row_count(INPUT) > 0
    updating = updating and has_items
    if table is None:
        settle(upload, has_items=has_items, updating=updating)
    _refuse_long_files(upload)
    used = [found for found in upload if found.table]
    names = {found.table for found in used} | {INPUT for found in used if found.with_items}
    has_flat_demand = any(any(found.cells(MONTHLY_USE)) for found in used)
    has_demand = has_flat_demand or bool(names & {DEMAND, HISTORY})
    is_whole = INPUT in names and has_demand and not updating
    if is_whole:
        base = Tables().with_content(base.contents[ANSWERS])
    in_force = answers_given(used) | answers_in(with_answers(base, answers or {}))
    extracts = _extracts(used, base, in_force, is_one_table=table is not None)
    for found in upload:
        remark_on_columns(found)
    report_currencies(used, base)
    contents = _contents(upload, extracts, grids, base)
    replaced = tuple(content.name for content in contents)
    tables = _with_period_length(base.with_content(*contents), used)
    tables = _with_sites_described(tables, extracts.values())
    tables = in_one_volume_unit(tables, replaced, base)
    if in_force != answers_in(tables):
        tables = with_answers(tables, in_force)
    tables = _with_stray_answers_named(tables, answers or {}, used)
    if table is None and any(grid.format == 1 for grid in grids):
        tables = tables.with_format_1_settings()
    if not contents and onto is None:
        remarks = tuple(_general_remarks(upload, grids))
        tables = tables.with_content(replace(tables.contents[INPUT], remarks=remarks))
    dates = (count_date_of(found, extracts[found].balance_date) for found in used if updating)
    in_use = {found.block.grid.file for found in used}
    return Reading(
        tables=tables,
        sheets=tuple(_accounts(grids, upload, extracts)),
        replaced=replaced,
        is_whole=is_whole,
        count_date=max(filter(None, dates), key=lambda each: each.day, default=None),
        unread_files=tuple(dict.fromkeys(grid.file for grid in grids if grid.file not in in_use)),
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


def _refuse_long_files(upload: Sequence[Found]) -> None:
    """Only a history may be that long, and only as one table."""
    blocks = Counter(found.block.grid for found in upload)
    for found in upload:
        grid = found.block.grid
        if grid.long_file and (found.table != HISTORY or grid.is_rearranged or blocks[grid] > 1):
            raise too_long(grid.label, grid.long_rows)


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
        if rearranged := _rearranged(grid, sheets[grid], named, codes):
            sheets[grid] = found_in(rearranged, named)
    upload = [found for sheet in sheets.values() for found in sheet]
    key_by_names(upload)
    for grid, sheet in sheets.items():
        if sheet:
            recognise_sheet(sheet, names[grid], insisted=grid in insisted)
    for found in upload:
        if table and found.table != table and not found.chosen.table:
            found.table = None
    return upload


def _rearranged(
    grid: Grid, sheet: Sequence[Found], named: str | None, codes: Set[str]
) -> Grid | None:
    is_series = named in (DEMAND, HISTORY, DAYS_OUT)
    if named and not is_series and is_named_as(grid, named):
        return None
    if len(sheet) == 1 and (melted := with_periods_in_rows(sheet[0].block, named)):
        return melted
    melted = with_items_in_rows(grid, codes, is_series=is_series)
    is_plain = melted is None or not needs_melting(melted, named)
    return (is_plain and with_items_down(grid, codes, is_series=is_series)) or melted


def _listed_codes(upload: Iterable[Found]) -> set[str]:
    """Whatever stands under a header such as Item, before any table is recognised."""
    blocks = [found.block for found in upload]
    columns = (
        cells
        for block in blocks
        for index, cells in block.columns.items()
        if block.headings[index].is_item or block.headings[index].key in NAME_KEYS
    )
    return set(map(as_text, set().union(*columns) - {None}))


def _codes_in(tables: Tables) -> set[str]:
    return set(map(as_text, tables.contents[INPUT].columns["Item"]))


def _extracts(
    used: Sequence[Found], base: Tables, answers: Mapping[str, str], *, is_one_table: bool
) -> dict[Found, Extract]:
    match_code_columns(used, _codes_in(base))
    for found in used:
        refuse_too_many_items(
            found.block.grid.label, found.cells("Item"), spare=ROWS_AROUND_A_TABLE
        )
        spell_out_dates(found)
    codes = item_codes(used) | _codes_in(base)
    around = surroundings_of(used, base, answers, is_one_table=is_one_table)
    extracts = {}
    for found in sorted(used, key=lambda found: (found.table != DEMAND, found.table != HISTORY)):
        extracts[found] = extract(found, around, codes)
        around.take(extracts[found].contents)
    return {found: extracts[found] for found in used}


def _contents(
    upload: Sequence[Found], extracts: dict[Found, Extract], grids: Sequence[Grid], base: Tables
) -> list[Content]:
    contents: list[Content] = []
    all_parts = parts_of(extracts, _codes_in(base))
    for name, table in SCHEMA.items():
        parts = [part for part in all_parts if part.name == name]
        if not parts:
            continue
        content = in_order(merged(parts)) if table.has_periods else merged(parts)
        remarks = [fault for part in parts if part is not content for fault in part.remarks]
        remarks += [fault for found in upload if found.table == name for fault in found.remarks]
        if not contents:
            remarks += _general_remarks(upload, grids)
        placed = (replace(fault, table=name) for fault in (*content.remarks, *remarks))
        contents.append(replace(content, remarks=tuple(dict.fromkeys(placed))))
    return contents


def _with_stray_answers_named(
    tables: Tables, codes: Iterable[str], used: Sequence[Found]
) -> Tables:
    """A mistyped code would leave the usual reading in force."""
    asked = {code for found in used for code in found.questions}
    strays = [
        quoted(code) for code in codes if code.strip().lower() not in asked and not topic_of(code)
    ]
    if not strays:
        return tables
    what = say("No question has the code {strays}.", strays=some_of(strays))
    stray = replace(
        Fault.warning(ANSWERS, "", what, say("Copy it from the question.")), table=ANSWERS
    )
    return tables.with_content(replace(tables.contents[ANSWERS], remarks=(stray,)))


def _general_remarks(upload: Sequence[Found], grids: Sequence[Grid]) -> Iterator[Fault]:
    yield from (fault for found in upload if not found.table for fault in found.remarks)
    read_grids = (*grids, *(found.block.grid for found in upload))
    yield from dict.fromkeys(fault for grid in read_grids for fault in grid.remarks)


def _with_sites_described(tables: Tables, extracts: Iterable[Extract]) -> Tables:
    """A report's regions and names start the table Sites, and never change it."""
    records = {site_key(as_text(row[SITE])): row for own in extracts for row in own.sites}
    if tables.row_count(SITES) or not records:
        return tables
    return tables.with_content(Content.of_records(SITES, list(records.values())))


def _with_period_length(tables: Tables, used: Sequence[Found]) -> Tables:
    series = [f for name in (DEMAND, HISTORY) for f in used if f.table == name and f.block.rows]
    days = days_by_name(series[0]) if series else None
    if days and tables.setting("Days per period") is None:
        series[0].notes.append(
            say("Days per period is set to {days}, going by the headers.", days=words.exact(days))
        )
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
            yield SheetReading(
                "", grid.label, 0, 0, notes=grid.notes or (say("The sheet is empty."),)
            )
