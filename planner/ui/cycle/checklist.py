"""The deliveries as a grid to tick off: in full, in part, late or cancelled."""

from collections.abc import Sequence
from datetime import date
from typing import Any

import pandas as pd
import streamlit as st

from planner import words
from planner.cycle import Delivery, Tick
from planner.cycle.deliveries import Ticks
from planner.reports import frames
from planner.reports.date_notices import today_of
from planner.ui.cycle import booking
from planner.ui.display import ROW_HEIGHT
from planner.ui.view import View
from planner.words import phrase, say

_RECEIVED, _NEW_DATE, _CANCEL = phrase("Received"), phrase("Rest due"), phrase("Cancel rest")
_MOST_ROWS_IN_VIEW = 8
_WIDTHS = {"Order": 78, "Supplier": 130, "Item": 78, "Name": 190, "Due": 135, "To come": 76}


def described(view: View, deliveries: Sequence[Delivery]) -> pd.DataFrame:
    names, today = booking.names(view), today_of(view.problem)

    def due(each: Delivery) -> str:
        label = frames.period_label(view.problem.run_calendar, each.due)
        when = words.day(each.due_on) if each.due_on else label
        return say("{when} (late)", when=when) if each.is_late(today) else when

    rows = [(d.number, d.supplier, d.item, names[d.item], due(d), d.units) for d in deliveries]
    columns = [phrase("Order"), phrase("Supplier"), phrase("Item"), phrase("Name"), phrase("Due")]
    return pd.DataFrame(rows, columns=[*columns, phrase("To come")])


def edit(
    view: View, deliveries: Sequence[Delivery], filled: Ticks, key: str, day: date | None = None
) -> dict[Delivery, Tick]:
    """The ticks that the planner has changed from those `filled` in. Goods came on `day`."""
    is_dated = bool(view.problem.calendar.starts)
    fixed = described(view, deliveries)
    fixed = fixed[[name for name in fixed if fixed[name].astype(bool).any()]]
    frame = fixed.copy()
    frame[_RECEIVED] = [filled.get(each, Tick()).units for each in deliveries]
    frame[_NEW_DATE] = pd.Series(
        [None] * len(fixed), dtype="datetime64[s]" if is_dated else "Int64"
    )
    frame[_CANCEL] = False
    columns: dict[str, Any] = {
        name: st.column_config.Column(say(name), width=_WIDTHS[name]) for name in fixed.columns
    }
    kinds = st.column_config
    columns[_RECEIVED] = kinds.NumberColumn(say(_RECEIVED), min_value=0, step=1, width=90)
    columns[_CANCEL] = kinds.CheckboxColumn(say(_CANCEL), width=100)
    columns[_NEW_DATE] = (
        kinds.DateColumn(say(_NEW_DATE), width=100)
        if is_dated
        else kinds.NumberColumn(say("Rest due in period"), min_value=1, step=1)
    )
    edited = st.data_editor(
        frame,
        # An edit is kept by its row's position, so it must end when the rows change.
        key=f"{key}_{hash((tuple(deliveries), tuple(frame[_RECEIVED])))}",
        column_config=columns,
        disabled=list(fixed.columns),
        hide_index=True,
        row_height=ROW_HEIGHT,
        height=280 if len(frame) > _MOST_ROWS_IN_VIEW else "content",
        placeholder="",
        alt=say("The deliveries to tick off"),
    )
    ticks = {}
    for each, units, when, cancels in zip(
        deliveries, *(edited[n] for n in (_RECEIVED, _NEW_DATE, _CANCEL)), strict=True
    ):
        units, before = 0 if pd.isna(units) else int(units), filled.get(each, Tick())
        due = None if pd.isna(when) else when.date() if is_dated else int(when)
        # Nobody puts off or cancels the rest of a delivery that has all come.
        units = 0 if before.is_assumed and units == each.units and (due or cancels) else units
        if units != before.units or due or cancels:
            same = before.receipts if units == before.units else Tick.of(units, day).receipts
            ticks[each] = Tick(same, bool(cancels), due)
    return ticks
