"""Current against recommended safety stock, and applying the recommendations."""

from collections.abc import Sequence

import streamlit as st

from planner.reports.notice import Severity
from planner.reports.uncertainty import charts, frames, words
from planner.reports.uncertainty.sheets import safety_stock_sheets
from planner.tables import set_safety_stocks
from planner.ui.display import CHOSEN_ITEM, chart, item_picker
from planner.ui.text import callout, note
from planner.ui.uncertainty.analysis import Analysis, ask_for, results_table
from planner.ui.view import View
from planner.uncertainty.safety_stock import (
    Recommendation,
    SafetyStocks,
    cost_curve,
    optimum_safety_stocks,
)
from planner.words import phrase, plural, say

_TITLE = phrase("Safety stock")
_TABLE_HEIGHT = 250
_MEANING = phrase(
    "Each is the cheapest that reaches the service level if you count the stock and plan again "
    "every period. Budget and storage are left aside."
)


def _show(view: View, result: SafetyStocks) -> None:
    doubtful = any(each.obstacles or words.rests_on_flat_demand(each) for each in result.items)
    severity = Severity.WARNING if doubtful else Severity.NOTE
    callout(words.safety_stock_headline(result), severity, _MEANING)
    by_code = {each.item.code: each for each in result.items}
    frame = frames.safety_stock_table(result, intervals=False)
    codes = frame["Item"].tolist()
    buttons = st.container(horizontal=True, vertical_alignment="center")
    selection = results_table(
        frame.drop(columns=["Standard deviation", "Deviation from"]),
        say("Current and recommended safety stock"),
        height=_TABLE_HEIGHT,
        # Ticks are kept by row number, and other results come in another order.
        key=f"recommendations {hash(result.items)}",
        on_select="rerun",
        selection_mode="multi-row",
    ).selection
    with buttons:
        _apply_button(view, say("Apply to all"), result.items, primary=True)
        _apply_button(view, say("Apply to ticked"), [by_code[codes[row]] for row in selection.rows])
        note(say("Applying plans again, and Undo takes it back."))
    if (percent := view.sliders.safety_stock_percent) != 100:
        callout(
            say(
                "The safety stock slider is at {percent}%, and also scales the figures you apply.",
                percent=percent,
            ),
            Severity.WARNING,
            say("Set it to 100% to plan with the recommended figures themselves."),
        )
    _one_item(view, result, by_code, codes)
    note(words.deviation_sources(each.deviation for each in result.items))


def _one_item(
    view: View, result: SafetyStocks, by_code: dict[str, Recommendation], codes: list[str]
) -> None:
    figures, picture = st.columns([1, 2])
    with figures:
        advice = by_code[item_picker(view.problem, codes)]
        st.text(words.recommendation(advice, view.problem))
        _apply_button(view, say("Apply to this item"), [advice])
        note(words.deviation(advice.deviation))
    with picture:
        figure = charts.cost_curve(advice, cost_curve(advice, result.sampling), view.problem)
        chart(figure, say("Expected cost and fill rate against safety stock"))


def _apply_button(
    view: View, label: str, chosen: Sequence[Recommendation], *, primary: bool = False
) -> None:
    units = {each.item.code: each.recommended.units for each in chosen if each.changes}
    st.button(
        label,
        type="primary" if primary else "secondary",
        disabled=not units,
        on_click=_apply,
        args=(view, units),
    )


def _apply(view: View, units: dict[str, int]) -> None:
    label = plural("Applied {count} safety stock", "Applied {count} safety stocks", len(units))
    if len(units) == 1:
        # The list is sorted anew, and a second click must not meet another item.
        (st.session_state[CHOSEN_ITEM],) = units
    view.change(lambda tables: set_safety_stocks(tables, units), label)
    ask_for(_TITLE)


ANALYSIS = Analysis(
    title=_TITLE,
    invitation=phrase(
        "Find each item's cheapest safety stock that still reaches its service level."
    ),
    button=phrase("Find the best safety stocks"),
    compute=optimum_safety_stocks,
    sheets=safety_stock_sheets,
    parts={_TITLE: _show},
)
