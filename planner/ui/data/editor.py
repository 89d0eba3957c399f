"""The editor for every table."""

from collections.abc import Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, field
from functools import partial
from secrets import token_hex
from typing import Any

import pandas as pd
import streamlit as st

from planner.tables import (
    SCHEMA,
    SETTING_FIELDS,
    TABLE_NAMES,
    Column,
    Fault,
    Kind,
    Tables,
    add_period,
    explanation,
)
from planner.tables.edits import list_all_items, remove_period
from planner.tables.rebasing import rebased
from planner.tables.schema import (
    BY_SITE,
    DEMAND,
    HISTORY,
    INPUT,
    OFFERS,
    OLD_REPORT,
    OPEN_ORDERS,
    SETTINGS,
    SITE,
    SITES,
    STOCK,
    VED,
)
from planner.tables.site_edits import names_several_sites
from planner.tables.vocabulary import match_setting
from planner.ui.data import rationing
from planner.ui.data.cells import Cells, item_names
from planner.ui.display import ROW_HEIGHT, UNEDITED, when_changed
from planner.ui.text import literal, note
from planner.ui.workspace import Workspace
from planner.words import phrase, say, sentences

_ROW = phrase("Row")
_POINTED = "fault_pointed_at"
_EVERYDAY = (INPUT, DEMAND, SETTINGS, VED, OFFERS, STOCK, OPEN_ORDERS, HISTORY)
_LEADING = ("Name", "Supplier", "Price", "Pack price")
_HELP_WIDTHS = {phrase("Unit"): 135, phrase("If blank"): 210, phrase("Meaning"): 720}
_SHORT_UNITS = {
    "money": "",
    "volume": "",
    "money per unit": phrase("per unit"),
    "volume per unit": phrase("per unit"),
    "money per pack": phrase("per pack"),
    "money per unit and period": phrase("per unit and period"),
}
_LETTER_WIDTH, _WIDEST_NAME, _VALUE_WIDTH = 7, 320, 140
_MOST_ROWS_IN_VIEW = 13
_LEAST_ROWS_TO_REORDER = 5


@dataclass
class _Grid:
    """The grid keeps its scroll and its cursor only while its data and key stay the same.

    So it lives on through its own edits, and is made anew when the plan's tables differ from
    the `tables` that those edits made.
    """

    cells: Cells
    columns: list[str]
    asked: tuple[object, ...]
    tables: Tables
    is_spent: bool = False
    key: str = field(default_factory=lambda: f"grid_{token_hex(4)}")


def show(workspace: Workspace) -> None:
    name = _chosen_table(workspace.edited)
    faulty = [
        fault
        for fault in workspace.faults(workspace.edited)
        if fault.is_error and fault.table == name and fault.row is not None
    ]
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        search = st.text_input(
            say("Search this table"),
            key=f"search_{name}",
            type="search",
            placeholder=say("Search"),
            label_visibility="collapsed",
            width=220,
        )
        only_faults = bool(faulty) and st.toggle(say("Only rows with faults"), key="only_faults")
        pointed: Fault | None = st.session_state.get(_POINTED)
        if pointed and (pointed.table != name or search or only_faults):
            pointed = st.session_state[_POINTED] = None
        if pointed:
            st.button(say("Show all rows"), on_click=st.session_state.pop, args=(_POINTED, None))
        if SCHEMA[name].has_periods:
            st.button(say("Add a period"), on_click=_add_period, args=(workspace, name))
            if workspace.edited.contents[name].periods:
                label = say("Removed a period from {table}", table=say(name))
                remove = (partial(remove_period, name=name), label)
                st.button(say("Remove the last"), on_click=workspace.edit, args=remove)
            if workspace.edited.row_count(INPUT) and not workspace.edited.row_count(name):
                st.button(say("Add all items"), on_click=_add_items, args=(workspace, name))
        note(say(SCHEMA[name].help))
    grid = _grid(workspace, name, search, [pointed] if pointed else faulty if only_faults else [])
    _draw(workspace, grid)
    if name == SETTINGS:
        rationing.show(workspace)
        return
    rows = workspace.edited.row_count(name)
    count = say("Rows: {count}.", count=rows)
    if search or only_faults or pointed:
        count = say("Rows: {found} of {count}.", found=len(grid.cells.shown), count=rows)
    note(
        sentences(
            count,
            say(
                "Type or paste into any cell. Add rows at the bottom; to remove some, tick them "
                "at the left and press Delete. Point at a header to see what it means."
            ),
        )
    )


def _chosen_table(tables: Tables) -> str:
    """A table that few stores use is in a menu until it has rows."""

    def chosen_from_menu() -> None:
        st.session_state["table"] = st.session_state["more_tables"]

    now = st.session_state.setdefault("table", INPUT)
    shown = [name for name in TABLE_NAMES if name in (*_EVERYDAY, now) or tables.row_count(name)]
    with st.container(horizontal=True, gap="xsmall"):
        name = st.segmented_control(
            say("Table"),
            shown,
            format_func=say,
            required=True,
            wrap=True,
            key="table",
            label_visibility="collapsed",
            persist_state="session",
        )
        if others := [name for name in TABLE_NAMES if name not in shown]:
            st.menu_button(
                say("More tables"),
                others,
                format_func=say,
                key="more_tables",
                type="tertiary",
                on_click=chosen_from_menu,
            )
    return name or INPUT


def turn_to(errors: Sequence[Fault], only_faults: bool, otherwise: Sequence[str] = ()) -> None:
    """For a callback: open the first table with errors, or else the first of `otherwise`."""
    names = [fault.table for fault in errors if fault.table] or sorted(
        otherwise, key=TABLE_NAMES.index
    )
    if names:
        st.session_state.update({"table": names[0], f"search_{names[0]}": ""})
    st.session_state.update({"only_faults": only_faults, _POINTED: None})


def point_at(fault: Fault) -> None:
    """For a callback: show the fault's row alone, with its column first."""
    turn_to([fault], only_faults=False)
    st.session_state[_POINTED] = None if fault.row is None else fault


def _add_period(workspace: Workspace, name: str) -> None:
    workspace.edit(
        lambda tables: add_period(tables, name), say("Added a period to {table}", table=say(name))
    )


def _add_items(workspace: Workspace, name: str) -> None:
    workspace.edit(
        lambda tables: list_all_items(tables, name),
        say("Listed all items in {table}", table=say(name)),
    )


def _grid(workspace: Workspace, name: str, search: str, only: list[Fault]) -> _Grid:
    tables, asked = workspace.edited, (name, search, bool(only), st.session_state.get(_POINTED))
    grid: _Grid | None = st.session_state.get("grid")
    if (
        grid is None
        or grid.key not in st.session_state
        or grid.is_spent
        or (grid.asked, grid.tables.fingerprint) != (asked, tables.fingerprint)
    ):
        rows = {fault.row for fault in only} if only else None
        cells = Cells.of(tables, name, search, rows)
        grid = _Grid(cells, _column_order(cells, only), asked, tables)
        st.session_state["grid"] = grid
    return grid


def _column_order(cells: Cells, faults: list[Fault]) -> list[str]:
    """Faults and prices come into view, and columns that a long table leaves empty go last."""
    first, *others = cells.whole.columns
    if cells.name in BY_SITE and not names_several_sites(cells.tables):
        unused = [
            name for name in (SITE, OLD_REPORT) if not any(cells.content.columns.get(name, ()))
        ]
        others = [name for name in others if name not in unused or cells.tables.row_count(SITES)]
    others.sort(key=lambda name: name != SITE)
    if "Price" in others:
        others.sort(key=lambda name: name not in _LEADING)
    if len(cells.whole) >= _LEAST_ROWS_TO_REORDER and not SCHEMA[cells.name].has_periods:
        others.sort(key=lambda name: bool(cells.whole[name].isna().all()))
    faulty = {fault.column for fault in faults}
    return [first, *sorted(others, key=lambda name: name not in faulty)]


def _draw(workspace: Workspace, grid: _Grid) -> None:
    cells = grid.cells

    def edited(edits: Mapping[str, Any]) -> None:
        before, after = grid.tables, cells.edited(edits)
        workspace.edit(
            lambda tables: rebased(before, after, tables),
            say("Edited {table}", table=say(cells.name)),
        )
        # After a removal, the row numbers are out of date.
        grid.tables, grid.is_spent = after, bool(edits["deleted_rows"])
        if grid.is_spent:
            st.session_state.pop(_POINTED, None)

    frame = cells.whole.iloc[cells.shown].reset_index(drop=True)
    config = {name: _column(SCHEMA[cells.name].column(name)) for name in cells.content.columns}
    order = list(grid.columns)
    frame[_ROW] = pd.Series([cells.content.origin(row).row for row in cells.shown], dtype="Int64")
    config[_ROW] = st.column_config.NumberColumn(say(_ROW), width=50, disabled=True, pinned=True)
    if "Item" in frame and "Name" not in frame and (names := item_names(cells.tables)):
        # Before the code, so that it is never in the way of a pasted block.
        frame["Name"] = frame["Item"].map(names).astype("str")
        config["Name"] = st.column_config.TextColumn(say("Name"), disabled=True, pinned=True)
        order.insert(0, "Name")
    if "Name" in frame and (longest := max(map(len, frame["Name"].dropna()), default=0)):
        # The grid would measure only its first rows, and names differ in their last words.
        config["Name"]["width"] = min(max(_LETTER_WIDTH * longest + 20, 100), _WIDEST_NAME)
    if cells.name == SETTINGS:
        # As with names, the grid would measure only its first rows.
        config["Setting"]["width"] = _LETTER_WIDTH * max(len(say(name)) for name in SETTING_FIELDS)
        config["Value"]["width"] = _VALUE_WIDTH
        for name, texts in _setting_help(frame["Setting"]).items():
            frame[name] = texts
            config[name] = st.column_config.TextColumn(
                say(name), disabled=True, width=_HELP_WIDTHS[name]
            )
            order.append(name)
    st.data_editor(
        frame,
        key=grid.key,
        on_change=when_changed(
            grid.key, deepcopy(st.session_state.get(grid.key, UNEDITED)), edited
        ),
        num_rows="dynamic",
        hide_index=True,
        column_config=config,
        column_order=[_ROW, *order],
        row_height=ROW_HEIGHT,
        height=ROW_HEIGHT * (max(min(len(frame), _MOST_ROWS_IN_VIEW), 6) + 2) + 6,
        placeholder="",
        alt=say("The table {table}", table=say(cells.name)),
    )


def _column(column: Column) -> Any:
    label, unit = say(column.name), say(_SHORT_UNITS.get(column.unit, column.unit))
    if unit and unit not in label and column.example:
        label = f"{label} ({unit})"
    tip = "  \n".join(map(literal, explanation(column).splitlines()))
    # Choices are text too: a drop-down column would drop a pasted V or vital in silence.
    return st.column_config.TextColumn(
        label,
        help=tip,
        pinned=column.name == "Item",
        alignment="left" if column.kind in (Kind.TEXT, Kind.CHOICE) else "right",
    )


def _setting_help(labels: "pd.Series[str]") -> dict[str, list[str]]:
    fields = [SETTING_FIELDS.get(match_setting(label) or "") for label in labels.fillna("")]
    return {
        phrase("Unit"): [say(field.unit) if field else "" for field in fields],
        phrase("If blank"): [say(field.default) if field else "" for field in fields],
        phrase("Meaning"): [say(field.help) if field else "" for field in fields],
    }
