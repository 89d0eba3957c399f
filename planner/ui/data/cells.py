"""A table as a grid of text, and the grid's edits put back into the tables.

Cells go to the grid as text, because its own number parser would read a pasted 13,75 as 1375.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from planner.tables import SCHEMA, SETTING_FIELDS, Tables
from planner.tables.edits import typed_in
from planner.tables.numbers import number_text
from planner.tables.options import columns_for_reading
from planner.tables.schema import SETTINGS
from planner.tables.tables import Content
from planner.tables.text import Cell, as_text
from planner.tables.vocabulary import match_setting


@dataclass(frozen=True, eq=False)
class Cells:
    """`whole` is the `content` as text, and `shown` the positions of the grid's rows in it."""

    tables: Tables
    content: Content
    whole: pd.DataFrame
    shown: list[int]

    @property
    def name(self) -> str:
        return self.content.name

    @classmethod
    def of(
        cls, tables: Tables, name: str, search: str = "", only: Collection[int | None] | None = None
    ) -> "Cells":
        """A search also finds an item by its name, which may stand in another table."""
        content = tables.contents[name]
        if name == SETTINGS:
            given = {match_setting(as_text(label)) for label in content.columns["Setting"]}
            content = content.appending([{"Setting": s} for s in SETTING_FIELDS if s not in given])
        columns = {
            column: [number_text(cell) if isinstance(cell, float) else cell for cell in cells]
            for column, cells in columns_for_reading(content).items()
        }
        shown = [index for index in range(len(content)) if only is None or index in only]
        if wanted := search.strip().casefold():
            names = item_names(tables)
            rows = list(zip(*columns.values(), strict=True))
            shown = [
                index
                for index in shown
                if wanted in names.get(rows[index][0] or "", "").casefold()
                or any(wanted in cell.casefold() for cell in rows[index] if cell)
            ]
        return cls(tables, content, pd.DataFrame(columns, dtype="str"), shown)

    def edited(self, edits: Mapping[str, Any]) -> Tables:
        """`edits` is st.data_editor's state: all that was done since the grid was made."""
        content = self.content

        def typed(changes: Mapping[str, object]) -> dict[str, Cell]:
            return {
                column: typed_in(self.tables, text, SCHEMA[self.name].column(column))
                for column, text in changes.items()
                if column in content.columns
            }

        cells = {
            (self.shown[int(position)], column): cell
            for position, changes in edits["edited_rows"].items()
            for column, cell in typed(changes).items()
        }
        removed = {self.shown[position] for position in edits["deleted_rows"]}
        added = [row for row in map(typed, edits["added_rows"]) if set(row.values()) - {None}]
        kept = [row for row in range(len(content)) if row not in removed]
        return self.tables.with_content(content.with_cells(cells).keeping(kept).appending(added))


def item_names(tables: Tables) -> dict[str, str]:
    return {
        as_text(code): as_text(name)
        for content in tables.contents.values()
        if {"Item", "Name"} <= content.columns.keys()
        for code, name in zip(content.columns["Item"], content.columns["Name"], strict=True)
        if name
    }
