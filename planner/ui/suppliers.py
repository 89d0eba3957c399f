"""The Suppliers page."""

import streamlit as st

from planner.cycle.lead_times import supplier_records
from planner.domain import Plan, Problem
from planner.domain.disruptions import with_dearer_supplier, without_supplier
from planner.optimize import solve
from planner.reports import wording
from planner.reports.charts.suppliers import deliveries
from planner.reports.notice import Severity
from planner.reports.suppliers import frames
from planner.ui import display
from planner.ui.jobs import Job
from planner.ui.text import callout, note
from planner.ui.view import View
from planner.ui.waiting import wait_for
from planner.words import phrase, say

_CHOSEN, _JOB = "chosen_supplier", "supplier what if"
_MOST_ON_THE_TIMELINE = 30
_EVENTS = {"out": phrase("takes no orders"), "dearer": phrase("raises its prices")}


def show(view: View) -> None:
    def listed() -> dict[str, float]:
        return {each.supplier.casefold(): each.on_time for each in supplier_records(view.tables)}

    overview = view.kept("suppliers", lambda: frames.overview(view.plan, listed()))
    if overview.empty:
        note(say("No item has a supplier yet. Give prices on the Data page."))
        return
    names = list(overview["Supplier"])
    labels = [say("All suppliers"), say("One supplier"), say("What if")]
    everyone, one, what_if = st.tabs(labels, key="suppliers_tab", on_change="rerun")
    if everyone.open:
        with everyone:
            display.table(overview, say("Suppliers"), pinned="Supplier")
            st.subheader(say("Deliveries"), anchor=False)
            display.chart(deliveries(view.plan, names[:_MOST_ON_THE_TIMELINE]), say("Deliveries"))
            if len(names) > _MOST_ON_THE_TIMELINE:
                note(say("These are the {count} largest suppliers.", count=_MOST_ON_THE_TIMELINE))
            note(
                say(
                    "Fees, minimum values and calendars are in the table Suppliers, on the Data "
                    "page."
                )
            )
    if one.open:
        with one:
            _one(view, display.picker(say("Supplier"), names, _CHOSEN, width=360))
    if what_if.open:
        with what_if:
            _what_if(view, names)


def _one(view: View, supplier: str) -> None:
    note(frames.terms_in_words(view.problem, supplier))
    left, right = st.columns(2, gap="medium")
    with left:
        st.subheader(say("Planned orders"), anchor=False)
        orders = frames.purchase_orders(view.plan, supplier).drop(columns="Supplier")
        if orders.empty:
            note(say("The plan orders nothing from it."))
        else:
            display.table(orders, say("Planned orders"), view.problem)
    with right:
        st.subheader(say("Only source of"), anchor=False)
        if (items := frames.only_source(view.plan, supplier)).empty:
            note(say("Each of its items has another supplier."))
        else:
            display.table(items, say("Only source of"))


def _what_if(view: View, names: list[str]) -> None:
    problem, labels = view.problem, wording.labels(view.problem.calendar)
    periods = list(range(1, problem.periods + 1))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        supplier = display.picker(say("Supplier"), names, _CHOSEN, width=260)
        event = display.picker(
            say("What happens"),
            list(_EVENTS),
            "supplier_event",
            lambda e: say(_EVENTS[e]),
            width=190,
        )
        first = display.picker(
            say("From"), periods, "supplier_first", lambda t: labels[t - 1], width=140
        )
        if event == "out":
            most = problem.periods
            size = st.number_input(say("For how many periods"), 1, most, min(3, most), width=170)
        else:
            size = st.number_input(say("By how much (%)"), 1, 1000, 10, width=170)
        asked = (supplier, event, first, size)

        def changed() -> Problem:
            if event == "out":
                return without_supplier(problem, supplier, range(first, first + size))
            return with_dearer_supplier(problem, supplier, size / 100, first)

        def work(job: Job[Plan]) -> Plan:
            job.report(say("Planning again"))
            return solve(changed(), cancel=job.cancel, find_needed=False)

        def start() -> None:
            view.start(_JOB, work, asked)

        st.button(say("Plan it"), type="primary", on_click=start)
    note(
        say(
            "The plan knows of it beforehand, and buys ahead or elsewhere where it can. Orders "
            "that are already sent still come. Your own plan does not change."
        )
    )
    if job := view.started(_JOB, asked):
        _outcome(view, wait_for(job))


def _outcome(view: View, after: Plan) -> None:
    if after.cut_short:
        callout(
            say("The search was stopped, so this may be worse than it need be."), Severity.WARNING
        )
    short = frames.newly_short(view.plan, after)
    severity = Severity.SERIOUS if short["More units short"].any() else Severity.NOTE
    callout(frames.consequences(view.plan, after), severity)
    if len(short):
        display.table(short, say("Who goes short"), view.problem)
