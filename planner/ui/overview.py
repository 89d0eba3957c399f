"""The Plan page."""

import streamlit as st

from planner.reports import charts, frames, wording
from planner.reports.attention import attention, attention_frame, digest
from planner.reports.key_figures import takes_space, tiles
from planner.reports.notice import Notice
from planner.reports.totals import why_no_orders
from planner.ui import advice, display
from planner.ui.cycle import today
from planner.ui.text import note, notices
from planner.ui.view import View
from planner.words import phrase, plural, say

_PANEL_HEIGHT = 280
_FIRST_TRAJECTORIES = 5
# Names differ in their last words, such as the strength, so they take the room of the value.
_NAMED_COLUMNS = {"Item": 70, "Name": 305, "Supplier": 155, "Quantity": 70}
_UNNAMED_COLUMNS = {"Item": 100, "Supplier": 260, "Quantity": 100, "Value": 110}


def key_figures(view: View) -> None:
    with st.container():
        today.show(view)
    display.tiles(tiles(view.plan, view.workspace.shown.before))


def show(view: View) -> None:
    with st.container():
        advice.offers(view)
    left, right = st.columns([13, 8], gap="medium")
    with left.container(gap="xsmall"):
        _order_now(view)
    listed = view.kept("attention", lambda: attention(view.plan))
    with right.container(gap="xsmall"):
        _attention(listed)
    with st.container():
        if len(digest(listed)) < len(listed):
            _all_points(listed)
        today.panels(view)
        advice.panels(view)
    _charts(view)


def _order_now(view: View) -> None:
    problem = view.problem
    lines = view.kept("first orders", lambda: frames.orders(view.plan, 1))
    st.subheader(say("Order now"), anchor=False)
    when = wording.period(problem, 1)
    if lines.empty:
        note(why_no_orders(view.plan, 1))
        return
    suppliers = view.kept("first suppliers", lambda: frames.by_supplier(view.plan, 1))
    counted = plural("{count} line", "{count} lines", len(lines))
    sources = plural("{count} supplier", "{count} suppliers", len(suppliers))
    goods, fees = (wording.money(lines[name].sum(), problem) for name in ("Value", "Order cost"))
    if lines["Order cost"].any():
        note(
            say(
                "In {when}: {counted} from {sources}, for {goods} plus {fees} of order costs.",
                when=when,
                counted=counted,
                sources=sources,
                goods=goods,
                fees=fees,
            )
        )
    else:
        note(
            say(
                "In {when}: {counted} from {sources}, for {goods}.",
                when=when,
                counted=counted,
                sources=sources,
                goods=goods,
            )
        )
    columns = _NAMED_COLUMNS if lines["Name"].astype(bool).any() else _UNNAMED_COLUMNS
    height = _PANEL_HEIGHT if len(lines) > 8 else "content"
    display.table(
        lines[list(columns)], say("The orders to place now"), widths=columns, height=height
    )


def _attention(listed: list[Notice]) -> None:
    st.subheader(say("Needs attention"), anchor=False)
    with st.container(height=_PANEL_HEIGHT + 28, border=False):
        notices(digest(listed))


def _all_points(listed: list[Notice]) -> None:
    label = say("All {count} points that need attention", count=len(listed))
    if (expander := st.expander(label, key="all_points", on_change="rerun")).open:
        with expander:
            display.table(attention_frame(listed), say("All that needs attention"))


def _charts(view: View) -> None:
    plan = view.plan
    drawn = {
        phrase("Purchase schedule"): lambda: charts.purchase_schedule(plan),
        phrase("Budget use"): lambda: charts.budget_use(plan),
        phrase("Storage"): lambda: charts.storage_use(plan),
        phrase("Stock of the costliest items"): lambda: charts.trajectories(plan, _costliest(view)),
    }
    if not takes_space(view.problem):
        del drawn["Storage"]
    with st.grid(2, min_column_width=380, gap="medium"):
        for title, draw in drawn.items():
            with st.container(gap="xsmall"):
                st.subheader(say(title), anchor=False)
                display.chart(view.kept(title, draw), say(title))


def _costliest(view: View) -> list[str]:
    ranked = sorted(view.plan.items, key=lambda each: each.costs.total, reverse=True)
    return [each.item.code for each in ranked[:_FIRST_TRAJECTORIES]]
