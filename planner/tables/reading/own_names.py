"""Sheets under Supply Planner's own names in another language, to be read as the English ones."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import PurePath

from planner.tables.reading.aliases import KNOWN_KEYS
from planner.tables.reading.grid import Grid
from planner.tables.schema import INPUTS_MARK, INSTRUCTIONS, SCHEMA, SHEET_NAMES
from planner.tables.text import Cell, as_text, name_key
from planner.tables.timeline import header_period
from planner.words import ENGLISH, known
from planner.words.catalogue import translation


def language_of(sheets: Iterable[str]) -> str | None:
    """Of a workbook that Supply Planner wrote, by its sheets' names."""
    names = set(sheets)
    for language in known():
        if names & {translation(language, each) for each in (INPUTS_MARK, INSTRUCTIONS)}:
            return language
    return None


def tables_named(language: str) -> dict[str, str]:
    """By the key of each name. English names hold in every language."""
    return {
        name_key(translation(each, name)): table
        for each in (ENGLISH, language)
        for table in SCHEMA
        for name in (table, SHEET_NAMES[table])
    }


def with_english_names(grid: Grid, language: str | None) -> Grid:
    """`language` is that of our own workbook. Any other sheet must have only our headers."""
    if language == ENGLISH or not grid.rows:
        return grid
    title = name_key(PurePath(grid.name).stem if grid.delimiter else grid.name)
    if language:
        table = tables_named(language).get(title)
        return _renamed(grid, table, language, is_named=True) if table else grid
    keys = {name_key(as_text(cell)) for cell in grid.rows[0] if not _is_period_or_blank(cell)}
    is_known = keys <= KNOWN_KEYS
    if is_known and title in tables_named(ENGLISH):
        return grid
    for each in known()[1:]:
        named = tables_named(each).get(title)
        for table in filter(None, (named, *(() if is_known else SCHEMA))):
            if keys and keys <= _columns_named(table, each).keys():
                return _renamed(grid, table, each, is_named=table == named)
    return grid


def _renamed(grid: Grid, table: str, language: str, *, is_named: bool) -> Grid:
    ours = _columns_named(table, language)
    header = [ours.get(name_key(as_text(cell)), cell) for cell in grid.rows[0]]
    return replace(grid, rows=[header, *grid.rows[1:]], table=table if is_named else "")


def _columns_named(table: str, language: str) -> dict[str, str]:
    return {name_key(translation(language, name)): name for name in SCHEMA[table].column_names}


def _is_period_or_blank(header: Cell) -> bool:
    return header is None or header_period(as_text(header)) is not None
