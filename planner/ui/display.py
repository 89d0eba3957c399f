"""Tables, charts and key figures, shown the same way on every page."""

from collections.abc import Callable, Mapping, Sequence
from copy import deepcopy
from functools import partial
from secrets import token_hex
from typing import Any, TypeVar

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from planner import words
from planner.domain import Calendar, Problem
from planner.reports import frames
from planner.reports.charts import style
from planner.reports.key_figures import Tile
from planner.ui.text import literal
from planner.words import say

T = TypeVar("T")

CHOSEN_ITEM = "chosen_item"
ROW_HEIGHT = 30
UNEDITED: dict[str, Any] = {"edited_rows": {}, "added_rows": [], "deleted_rows": []}


def table(
    frame: pd.DataFrame,
    alt: str,
    problem: Problem | None = None,
    *,
    pinned: str = "",
    widths: Mapping[str, int] | None = None,
    **options: Any,
) -> Any:
    """With a problem, periods get their labels. A column of names that is empty is left out."""
    periods = {}
    for name in frames.PERIOD_COLUMNS:
        if problem is not None and name in frame:
            keys, periods[name] = _period_column(frame[name], problem.calendar)
            frame = frame.assign(**{name: keys})
    if "Name" in frame and not frame["Name"].astype(bool).any():
        frame = frame.drop(columns="Name")
    formats = {
        name: _number_column(frame[name]) for name in frame.select_dtypes("number")
    } | periods
    if pinned:
        formats[pinned] = st.column_config.TextColumn(pinned=True)
    for name, width in (widths or {}).items():
        formats[name] = formats.get(name, st.column_config.Column()) | {"width": width}
    formats |= options.get("column_config", {})
    if words.current() != words.ENGLISH:
        frame = frames.with_classes_translated(frame)
        for name in frame.columns:
            look = formats.get(name) or st.column_config.Column()
            formats[name] = look | {"label": look.get("label") or say(str(name))}
    options["column_config"] = formats
    defaults: dict[str, Any] = {
        "hide_index": True,
        "row_height": ROW_HEIGHT,
        "placeholder": "",
        "alt": alt,
    }
    # A grid keeps its column widths until its key changes.
    defaults["key"] = f"{alt} {hash((*frame.columns, *frame.iloc[:1, 0]))}"
    return st.dataframe(frame, **(defaults | options))


def chart(figure: go.Figure, alt: str, key: str | None = None) -> None:
    st.plotly_chart(figure, config=style.CONFIG, key=key or alt, alt=alt)


def tiles(figures: Sequence[Tile], in_a_row: int = 4) -> None:
    with st.grid(min(in_a_row, len(figures)), min_column_width=170, gap="xsmall"):
        for tile in figures:
            st.metric(
                tile.label,
                literal(tile.value),
                delta=tile.change[:1] + literal(tile.change[1:]) or None,
                delta_color="normal" if tile.rise_is_good else "inverse",
                delta_arrow="off",
                delta_description=literal(tile.detail),
                help=tile.help,
                border=True,
                height="stretch",
            )


def item_picker(problem: Problem, codes: Sequence[str] | None = None) -> str:
    """The item that was chosen on one page is the one shown on the next."""
    names = {item.code: item.name for item in (*problem.real_items.values(), *problem.items)}
    return picker(
        say("Item"),
        list(codes or (item.code for item in problem.items)),
        CHOSEN_ITEM,
        format_func=lambda code: f"{code} · {names[code]}" if names[code] else code,
        filter_mode="contains",
    )


def item_search(key: str) -> str:
    label = say("Find an item")
    return st.text_input(
        label,
        type="search",
        placeholder=label,
        label_visibility="collapsed",
        key=key,
        persist_state="session",
        width=190,
    )


def picker(
    label: str,
    options: Sequence[T],
    name: str,
    format_func: Callable[[T], str] = str,
    **looks: Any,
) -> T:
    """A drop-down for st.session_state[name], which outlives it and which callbacks may set."""
    state, wanted = st.session_state, st.session_state.get(name)
    chosen = next((option for option in options if option == wanted), options[0])
    drop_down(label, options, chosen, name, partial(state.__setitem__, name), format_func, **looks)
    return chosen


def drop_down(
    label: str,
    options: Sequence[T],
    value: T | None,
    name: str,
    chosen: Callable[[T], None],
    format_func: Callable[[T], str] = str,
    **looks: Any,
) -> None:
    """Shows a value that is kept elsewhere, and calls `chosen` with a new one."""
    value = value if value in options else None
    key = key_for(name, value, shape=[format_func(option) for option in options])
    st.selectbox(
        label,
        options,
        index=None if value is None else options.index(value),
        format_func=format_func,
        key=key,
        on_change=when_changed(key, value, chosen),
        **looks,
    )


def key_for(name: str, value: object, shape: object = None) -> str:
    """The key of a widget that shows a value kept elsewhere, and has that value as its default.

    When the value or the shape changes by other means, the key is new. What the browser still
    sends for the old widget then finds nothing to change.
    """
    keys = st.session_state.setdefault("widget_keys", {})
    key, old_shape = keys.get(name, (None, None))
    on_page = key is not None and key in st.session_state
    if not on_page or (st.session_state[key], old_shape) != (value, shape):
        key = f"{name}_{token_hex(4)}"
        keys[name] = (key, shape)
    return str(key)


def when_changed(key: str, shown: object, changed: Callable[[Any], None]) -> Callable[[], None]:
    """A widget's on_change, which passes on only what the planner has really changed.

    A busy browser can send the value of a widget that has just left the page. Streamlit has
    forgotten that value by then, and takes it for a change: of another plan, it may be.
    """

    def on_change() -> None:
        nonlocal shown
        if (value := st.session_state[key]) != shown:
            shown = deepcopy(value)
            changed(value)

    return on_change


def labelled_column(labels: Mapping[str, str]) -> Any:
    """A column that is sorted by its cells, and shows their labels."""
    return st.column_config.SelectboxColumn(
        options=list(labels), format_func=lambda key: labels[str(key)]
    )


def _period_column(periods: "pd.Series[int]", calendar: Calendar) -> tuple["pd.Series[str]", Any]:
    """A grid sorts text by the alphabet, so each cell is a key in time's order, shown by label."""

    def key(period: int) -> str:
        if period < 1:
            return "(before the plan)"
        if period > len(calendar.labels):
            return "after the plan"
        return calendar.starts[period - 1].isoformat() if calendar.starts else f"{period:03}"

    keys = {period: key(period) for period in periods.dropna().unique()}
    labels = {key: frames.period_label(calendar, period) for period, key in keys.items()}
    return periods.map(keys).astype("str"), labelled_column(labels)


def _number_column(column: "pd.Series[Any]") -> Any:
    """Whole numbers bare, money to the cent, and a unit price as finely as it needs."""
    numbers = column.dropna().astype(float)
    decimals = 4 if column.name == "Price" and not numbers.equals(numbers.round(2)) else 2
    if (numbers % 1 == 0).all():
        decimals = 0
    if words.current() == words.ENGLISH:
        return st.column_config.NumberColumn(format=f"%,.{decimals}f")
    return st.column_config.NumberColumn(format="localized", step=10**-decimals)
