"""On the Plan page: guesses to overrule with one click, and where the safety stocks came from."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from planner.domain import Fall, Item
from planner.reports import buffers, wording
from planner.reports.advice_notices import collapse_notice, collapsed, unprotected
from planner.reports.notice import Severity
from planner.tables import Tables
from planner.tables.edits import set_falls, set_safety_months
from planner.tables.format_1 import has_format_1_settings, with_safe_defaults
from planner.ui.display import item_picker, table
from planner.ui.text import Entry, callout, entries, note
from planner.ui.view import View
from planner.words import counts, phrase, plural, say

_FIRST_BUFFER_MONTHS = 1
_ANSWERS = {Fall.STOCK_OUT: phrase("It was a stock-out"), Fall.REAL: phrase("The fall is real")}


def offers(view: View) -> None:
    if has_format_1_settings(view.tables):
        _offer(
            view,
            say("This plan keeps the rules that it was made with."),
            say(
                "Today's defaults serve patients first, size the safety stocks that are blank, "
                "correct history for stock-outs, and order for the months after the plan."
            ),
            say("Use today's defaults"),
            with_safe_defaults,
        )
    if items := unprotected(view.problem):
        _offer(
            view,
            plural(
                "There is no safety stock for {count} Vital item.",
                "There is no safety stock for {count} Vital items.",
                len(items),
            ),
            say("With no history to size one from, any demand above the plan goes unmet."),
            say("Keep one month of stock"),
            partial(set_safety_months, months={item.code: _FIRST_BUFFER_MONTHS for item in items}),
        )


def _offer(
    view: View, text: str, detail: str, label: str, edit: Callable[[Tables], Tables]
) -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        callout(text, Severity.WARNING, detail)
        st.button(label, on_click=view.change, args=(edit, label))


def panels(view: View) -> None:
    """Each is there only if it has something to show."""
    problem = view.problem
    if items := collapsed(problem):
        label = say(
            "Was it a stock-out? Use has collapsed for {items}", items=counts.items(len(items))
        )
        with st.expander(label, key="falls"):
            _falls(view, items)
    if buffers.has_worked_out_buffers(problem):
        label = say("Safety stocks: where each came from, and what they cost")
        if (expander := st.expander(label, key="buffers", on_change="rerun")).open:
            with expander:
                note(buffers.cost_statement(problem))
                frame = view.kept("buffers", partial(buffers.buffer_frame, problem))
                table(
                    frame,
                    say("Safety stocks"),
                    widths={phrase("Where it came from"): 400, phrase("Item"): 80},
                )
    if len(defaults := view.kept("defaults", partial(buffers.defaults_frame, view.plan))):
        with st.expander(say("What the settings did")):
            entries(
                (Entry(name, value, did) for name, value, did in defaults.itertuples(index=False)),
                13,
            )
            note(say("Change any of them in Settings, on the Data page."))


def _falls(view: View, items: list[Item]) -> None:
    code = item_picker(view.problem, [item.code for item in items])
    item = next(item for item in items if item.code == code)
    if not item.outlook or not (collapse := item.outlook.collapse):
        return
    notice = collapse_notice(item, collapse)
    note(notice.text)
    with st.container(horizontal=True):
        for fall, label in _ANSWERS.items():
            step = say("Answered why the use of {item} fell", item=wording.item_name(item))
            st.button(
                say(label),
                on_click=view.change,
                args=(partial(set_falls, falls={code: fall}), step),
            )
