"""Tables, charts and key figures, shown the same way on every page."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeVar, cast

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from planner.domain import Problem
from planner.reports import frames
from planner.reports.charts import style
from planner.reports.key_figures import Tile
from planner.ui.text import literal

T = TypeVar("T")

CHOSEN_ITEM = "chosen_item"
ROW_HEIGHT = 30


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
    if problem is not None:
        frame = frames.labelled(frame, problem)
    if "Name" in frame and not frame["Name"].astype(bool).any():
        frame = frame.drop(columns="Name")
    formats = {
        name: st.column_config.NumberColumn(format=_number_format(frame[name]))
        for name in frame.select_dtypes("number")
    }
    if pinned:
        formats[pinned] = st.column_config.TextColumn(pinned=True)
    for name, width in (widths or {}).items():
        formats[name] = formats.get(name, st.column_config.Column()) | {"width": width}
    options["column_config"] = formats | options.get("column_config", {})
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
    names = {item.code: item.name for item in problem.items}
    return picker(
        "Item",
        list(codes or names),
        CHOSEN_ITEM,
        format_func=lambda code: f"{code} · {names[code]}" if names[code] else code,
        filter_mode="contains",
    )


def picker(label: str, options: Sequence[T], name: str, **looks: Any) -> T:
    """A drop-down for st.session_state[name], which outlives it and which callbacks may set."""
    state, key = st.session_state, f"{name}_picker"
    chosen = state[name] if state.get(name) in options else options[0]
    st.selectbox(
        label,
        options,
        index=options.index(in_step(key, chosen)),
        key=key,
        on_change=lambda: state.update({name: state[key]}),
        **looks,
    )
    return cast(T, chosen)


def in_step(key: str, value: T) -> T:
    """The default for a widget whose value is kept elsewhere.

    A widget that the browser builds anew takes its default, and one that is there already follows
    the session state. That is set only where it differs, or it would wipe what is being typed.
    """
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    return value


def _number_format(column: "pd.Series[Any]") -> str:
    """Whole numbers bare, money to the cent, and a unit price as finely as it needs."""
    numbers = column.dropna().astype(float)
    if (numbers % 1 == 0).all():
        return "%,.0f"
    finer = column.name == "Price" and not numbers.equals(numbers.round(2))
    return "%,.4f" if finer else "%,.2f"
