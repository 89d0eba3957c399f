"""A table as a grid of text, and the grid's edits put back into the tables.

Cells go to the grid as text, because its own number parser would read a pasted 13,75 as 1375.
"""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

import pandas as pd

from planner.tables import SETTING_FIELDS, Tables
from planner.tables.numbers import number_text
from planner.tables.schema import SETTINGS
from planner.tables.text import as_text
from planner.tables.vocabulary import match_setting


@dataclass(frozen=True, eq=False)
class Cells:
    """`whole` is the table, and `shown` the positions in it of the rows that the grid has."""

    tables: Tables
    name: str
    whole: pd.DataFrame
    shown: list[int]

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
            for column, cells in content.columns.items()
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
        return cls(tables, name, pd.DataFrame(columns, dtype="str"), shown)

    def edited(self, edits: Mapping[str, Any]) -> Tables:
        """`edits` is st.data_editor's state: all that was done since the grid was made."""
        frame = self.whole.astype(object)
        for position, changes in edits["edited_rows"].items():
            for column, text in changes.items():
                if column in frame:
                    frame.loc[self.shown[int(position)], column] = text
        frame = frame.drop(index=[self.shown[position] for position in edits["deleted_rows"]])
        added = pd.DataFrame(edits["added_rows"], columns=frame.columns, dtype=object)
        added = added.replace("", None).dropna(how="all")
        return self.tables.with_table(self.name, pd.concat([frame, added], ignore_index=True))


def item_names(tables: Tables) -> dict[str, str]:
    return {
        as_text(code): as_text(name)
        for content in tables.contents.values()
        if "Name" in content.columns
        for code, name in zip(content.columns["Item"], content.columns["Name"], strict=True)
        if name
    }
