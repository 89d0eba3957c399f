"""The risk of the plan: in all, by item, and as a fan around one item's trajectory."""

from functools import partial

import streamlit as st

from planner.reports.notice import Severity
from planner.reports.uncertainty import charts, frames, words
from planner.reports.uncertainty.sheets import risk_sheets
from planner.ui.display import chart, item_picker, tiles
from planner.ui.text import bullets, callout, note
from planner.ui.uncertainty.analysis import Analysis, results_table
from planner.ui.view import View
from planner.uncertainty.risk import Policy, Risk, simulate
from planner.words import phrase, say


def _show(policy: Policy, view: View, risk: Risk) -> None:
    severity = Severity.WARNING if words.exposed(risk, policy) else Severity.NOTE
    callout(words.risk_headline(risk, policy), severity, words.POLICY_MEANINGS[policy])
    tiles(words.risk_tiles(risk, policy))
    for sentence in words.risk_notes(risk, policy):
        note(sentence)
    frame = frames.risk_table(risk, policy, intervals=False)
    _one_item(view, risk, policy, frame["Item"].tolist())
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.subheader(say("All items, the likeliest to run out first"), anchor=False)
        if st.toggle(say("Show intervals"), key="risk_intervals", persist_state="session"):
            frame = frames.risk_table(risk, policy)
    results_table(frame, say("Risk by item"))
    note(words.deviation_sources(each.deviation for each in risk.under(policy)))


def _one_item(view: View, risk: Risk, policy: Policy, codes: list[str]) -> None:
    figures, picture = st.columns([1, 2])
    with figures:
        code = item_picker(view.problem, codes)
        chosen = next(each for each in risk.under(policy) if each.item.code == code)
        bullets(words.item_risk(chosen, view.problem))
        planned = next(each for each in view.plan.items if each.item.code == code)
        note(f"{words.deviation(chosen.deviation)} {words.held_back(planned)}")
    with picture:
        figure = charts.fan(chosen, [row.closing for row in planned.ledger], view.problem)
        chart(figure, say("The spread of the item's closing stock"))


ANALYSIS = Analysis(
    title=phrase("Risk of the plan"),
    invitation=phrase(
        "Run the plan through many possible futures, to see what may run out or expire."
    ),
    button=phrase("Simulate the plan"),
    compute=simulate,
    sheets=risk_sheets,
    parts={
        phrase("Risk as planned"): partial(_show, Policy.AS_PLANNED),
        phrase("Risk with reordering"): partial(_show, Policy.REORDERING),
    },
)
