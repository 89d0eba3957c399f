"""One item's demand by period, to type over."""

from collections.abc import Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, field
from secrets import token_hex
from typing import Any

import pandas as pd
import streamlit as st

from planner.reports import wording
from planner.reports.notice import Severity
from planner.reports.uncertainty.outlook import Outlook
from planner.tables import set_demand
from planner.tables.edits import typed_demand
from planner.tables.numbers import number_text
from planner.ui.display import ROW_HEIGHT, UNEDITED, when_changed
from planner.ui.text import callout
from planner.ui.view import View
from planner.words import say, shown

_HEIGHT = 320
_GRID = "demand_grid"


@dataclass
class _Grid:
    """It lives on through its own edits, so that typing goes on while the plan is made again.

    `asked` is the item, and the tables as its edits left them. Other tables get a new grid.
    """

    asked: tuple[str, str]
    figures: list[float]
    faults: dict[int, str] = field(default_factory=dict)
    key: str = field(default_factory=lambda: f"demand_grid_{token_hex(4)}")


def show(view: View, outlook: Outlook, labels: Sequence[str]) -> None:
    item, grid = outlook.item, _grid(view, outlook)

    def save(edits: Mapping[str, Any]) -> None:
        typed = {int(row): cells.get("Demand") for row, cells in edits["edited_rows"].items()}
        read, grid.faults = typed_demand(view.tables, typed)
        figures = [read.get(row, figure) for row, figure in enumerate(grid.figures)]
        demand = [outlook.forecast[at] if each is None else each for at, each in enumerate(figures)]
        if read:
            label = say("Changed the demand of {item}", item=wording.item_name(item))
            view.change(lambda tables: set_demand(tables, {item.code: demand}), label)
        if not (read and view.workspace.was_refused):
            grid.asked = (item.code, view.tables.fingerprint)
        else:
            del st.session_state[_GRID]

    frame = pd.DataFrame({"Period": list(map(shown, labels))})
    if outlook.forecasts is not None:
        frame["Forecast"] = outlook.forecast
    # As text, because the grid's own number parser drops or misreads 1,200 and 13,75.
    frame["Demand"] = [number_text(round(figure, 6)) for figure in grid.figures]
    st.data_editor(
        frame,
        hide_index=True,
        disabled=["Period", "Forecast"],
        column_config={
            "Period": say("Period"),
            "Forecast": st.column_config.NumberColumn(say("Forecast"), format="localized"),
            "Demand": st.column_config.TextColumn(say("Demand"), alignment="right"),
        },
        height=_HEIGHT,
        row_height=ROW_HEIGHT,
        key=grid.key,
        on_change=when_changed(grid.key, deepcopy(st.session_state.get(grid.key, UNEDITED)), save),
        placeholder="",
        alt=say("The item's demand by period"),
    )
    with st.container():
        for row, reason in sorted(grid.faults.items()):
            callout(
                say("The figure for {period} is not used.", period=labels[row]),
                Severity.SERIOUS,
                reason,
            )


def _grid(view: View, outlook: Outlook) -> _Grid:
    asked = (outlook.item.code, view.tables.fingerprint)
    grid: _Grid | None = st.session_state.get(_GRID)
    if grid is None or grid.asked != asked or grid.key not in st.session_state:
        grid = st.session_state[_GRID] = _Grid(asked, [float(each) for each in outlook.demand])
    return grid
