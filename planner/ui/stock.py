"""The Stock page."""

from math import ceil

import streamlit as st

from planner import words
from planner.domain import Ved
from planner.reports import charts, frames, wording
from planner.reports.attention import attention
from planner.reports.charts import style
from planner.reports.cover import COVER_HELP, CoverGrid, State, cover_grid
from planner.reports.equivalents import GROUP, members_used
from planner.ui import display
from planner.ui.text import note, notices
from planner.ui.view import View
from planner.words import counts, plural, say

_ITEMS_A_PAGE = 25


def show(view: View) -> None:
    grid = view.kept("cover", lambda: cover_grid(view.plan))
    cover, item, expiry = st.tabs(
        [say("Cover"), say("One item"), say("What will expire")], key="stock_tab", on_change="rerun"
    )
    if cover.open:
        with cover:
            _cover(view, grid)
    if item.open:
        with item:
            _item(view, grid)
    if expiry.open:
        with expiry:
            _expiries(view)


def _cover(view: View, grid: CoverGrid) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        search = display.item_search("stock_search")
        states = st.pills(
            say("State"),
            list(State),
            format_func=say,
            selection_mode="multi",
            label_visibility="collapsed",
            key="states",
        )
        classes = st.pills(
            say("Class"),
            list(Ved),
            format_func=say,
            selection_mode="multi",
            label_visibility="collapsed",
            key="classes",
        )
    codes = grid.find(search, states, classes)
    found = [
        f"{words.number(count)} {say(state).lower()}"
        for state, count in grid.counts.items()
        if count
    ]
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        note(
            say(
                "Items: {counts}. The worst are first. Click a cell to see its item.",
                counts=", ".join(found),
            )
        )
        pages = ceil(len(codes) / _ITEMS_A_PAGE)
        page = st.pagination(pages, max_visible_pages=5, key=f"page_{pages}") if pages > 1 else 1
    codes = codes[(page - 1) * _ITEMS_A_PAGE : page * _ITEMS_A_PAGE]
    if codes:
        _cover_map(view, grid, codes)
    else:
        note(say("No item matches."))
    note(COVER_HELP)


def _cover_map(view: View, grid: CoverGrid, codes: list[str]) -> None:
    def clicked() -> None:
        for point in st.session_state["cover_map"]["selection"]["points"][:1]:
            st.session_state[display.CHOSEN_ITEM] = codes[round(point["y"])]
            st.session_state["stock_tab"] = say("One item")

    figure = charts.cover_map(view.plan, grid, codes)
    # A heat map's cells cannot be selected, so an unseen marker lies on each.
    periods = range(1, view.problem.periods + 1)
    figure.add_scatter(
        x=[period for _ in codes for period in periods],
        y=[row for row in range(len(codes)) for _ in periods],
        mode="markers",
        marker={"opacity": 0, "size": 22, "symbol": "square"},
        hovertext=[text for row in figure.data[0].hovertext for text in row],
        hoverinfo="text",
        showlegend=False,
    )
    figure.update_traces(hoverinfo="skip", selector={"type": "heatmap"})
    st.plotly_chart(
        figure.update_layout(hoverdistance=-1),
        config=style.CONFIG,
        key="cover_map",
        on_select=clicked,
        selection_mode="points",
        alt=say("Periods of cover for each item"),
    )


def _item(view: View, grid: CoverGrid) -> None:
    plan, problem = view.plan, view.problem
    with st.container(width=520):
        code = display.item_picker(problem, grid.find())
    listed = view.kept("attention", lambda: attention(plan))
    if own := [notice for notice in listed if notice.item == code]:
        notices(own)
    display.chart(charts.trajectory(plan, code), say("The item's stock, deliveries and demand"))
    st.subheader(say("Ledger"), anchor=False)
    ledger = frames.stock(plan, code).drop(columns=["Item", "Name"])
    display.table(ledger, say("The item's ledger"), problem, height="content")
    if not (used := members_used(plan, code)).empty:
        st.subheader(say("Which member is used when"), anchor=False)
        note(say("The ledger is in the units of the group, and this table in each item's own."))
        display.table(used.drop(columns=GROUP), say("The use of each member's lots"), problem)
    st.subheader(say("Lots and deliveries"), anchor=False)
    lots = frames.lots(plan, code).drop(columns=["Item", "Name", "VED"])
    display.table(lots, say("The item's lots and deliveries"), problem)


def _expiries(view: View) -> None:
    lots = view.kept("expiries", lambda: frames.expiries(view.plan))
    if lots.empty:
        note(say("Nothing expires during this plan."))
        return
    units = counts.units(int(lots["Expired"].sum()))
    value = wording.money(lots["Value lost"].sum(), view.problem)
    note(
        plural(
            "{units} in {count} lot, worth {value}, will expire or have expired already. The "
            "earliest are first.",
            "{units} in {count} lots, worth {value}, will expire or have expired already. The "
            "earliest are first.",
            len(lots),
            units=units,
            value=value,
        )
    )
    columns = ["Item", "Name", "Lot or supplier", "Expires", "Expiry date", "Expired", "Value lost"]
    display.table(lots[[*columns, "Quantity", "Source"]], say("What will expire"), view.problem)
