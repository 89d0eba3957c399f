"""A table's options and settings' names in the current language, for a sheet or the editor."""

from collections.abc import Sequence

from planner.tables.schema import SCHEMA, SETTING_FIELDS, SETTINGS, Column
from planner.tables.tables import Content
from planner.tables.text import Cell, as_text
from planner.tables.vocabulary import match_setting
from planner.words import ENGLISH, current, say


def _for_reading(cell: Cell, column: Column) -> Cell:
    return say(cell) if isinstance(cell, str) and cell in column.options else cell


def columns_for_reading(content: Content) -> dict[str, Sequence[Cell]]:
    """Each cell reads back as itself."""
    columns: dict[str, Sequence[Cell]] = dict(content.columns)
    if current() == ENGLISH:
        return columns
    for column in SCHEMA[content.name].columns:
        if column.options:
            columns[column.name] = [_for_reading(cell, column) for cell in columns[column.name]]
    if content.name == SETTINGS:
        fields = (
            SETTING_FIELDS.get(match_setting(as_text(each)) or "")
            for each in content.columns["Setting"]
        )
        values = zip(columns["Value"], fields, strict=True)
        columns["Value"] = [_for_reading(cell, field) if field else cell for cell, field in values]
    return columns
