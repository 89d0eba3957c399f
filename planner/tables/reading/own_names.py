"""Sheets under Supply Planner's own names in another language, to be read as the English ones."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cache
from pathlib import PurePath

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


@cache
def tables_named(language: str) -> dict[str, str]:
    """By the key of each name. English names hold in every language."""
    return {
        name_key(translation(each, name)): table
        for each in (ENGLISH, language)
        for table in SCHEMA
        for name in (table, SHEET_NAMES[table])
    }


def with_english_names(grid: Grid, language: str | None) -> Grid:
    """A sheet from another workbook, or a CSV file, needs our name and only our headers."""
    title = name_key(PurePath(grid.name).stem if grid.delimiter else grid.name)
    if language == ENGLISH or not grid.rows or (not language and title in tables_named(ENGLISH)):
        return grid
    for each in [language] if language else known()[1:]:
        if table := tables_named(each).get(title):
            ours = {name_key(translation(each, name)): name for name in SCHEMA[table].column_names}
            header = [ours.get(name_key(as_text(cell)), cell) for cell in grid.rows[0]]
            if language or all(_is_ours(cell, table) for cell in header):
                return replace(grid, rows=[header, *grid.rows[1:]], table=table)
    return grid


def _is_ours(header: Cell, table: str) -> bool:
    is_period = SCHEMA[table].has_periods and header_period(as_text(header)) is not None
    return header is None or is_period or header in SCHEMA[table].column_names
