"""Goods that come within a period, and what receipts say of the suppliers."""

from functools import partial

import pandas as pd
import streamlit as st

from planner import words
from planner.cycle import Tick, correct_lead_times, receive, supplier_records
from planner.reports.date_notices import today_of
from planner.ui import display
from planner.ui.cycle import checklist
from planner.ui.cycle.booking import booking, deliveries
from planner.ui.text import note
from planner.ui.view import View
from planner.words import counts, phrase, say


def awaited(view: View) -> None:
    today = today_of(view.problem)
    everything = sorted(deliveries(view), key=lambda each: not each.is_late(today))
    if not everything:
        note(say("Nothing is on its way."))
        return
    orders = {each.number: each.supplier for each in everything if each.number}
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        number = display.picker(
            say("Order"),
            ["", *orders],
            "awaited_order",
            lambda each: f"{each} · {orders[each]}" if each else say("All orders"),
            label_visibility="collapsed",
            width=300,
        )
        note(say("Type what has come. Give the rest a new date, or cancel it."))
    shown = [each for each in everything if number in ("", each.number)]
    ticks = checklist.edit(view, shown, {}, "awaited", today)
    with st.container(horizontal=True, vertical_alignment="center"):
        book = booking(view, partial(receive, ticks=ticks), say("Booked deliveries"))
        st.button(say("Book these changes"), type="primary", disabled=not ticks, on_click=book)
        if number:
            whole = {each: Tick.of(each.units, today) for each in shown}
            label = say("Received {number}", number=number)
            st.button(
                say("All of it has come"),
                on_click=booking(view, partial(receive, ticks=whole), label),
            )
        note(say("What has come joins the stock. It can also wait until the next period starts."))


def lead_times(view: View) -> None:
    records = view.kept("supplier records", lambda: supplier_records(view.tables))
    if not records:
        note(say("Once deliveries are ticked off, this shows how long each supplier really takes."))
        return
    note(say("The middle figure of each supplier's latest orders. Lead times are in periods."))
    frame = pd.DataFrame(
        {
            phrase("Supplier"): [each.supplier for each in records],
            phrase("Orders"): [each.orders for each in records],
            phrase("Stated lead time"): [each.stated for each in records],
            phrase("Real lead time"): [each.periods for each in records],
            phrase("Days"): pd.Series([each.days for each in records], dtype="float64"),
            phrase("On time, in full"): [words.percent(each.on_time, 0) for each in records],
        }
    )
    display.table(frame, say("Suppliers' real lead times"))
    for each in (each for each in records if each.extra):
        fields = {"supplier": each.supplier, "periods": counts.periods(abs(each.extra))}
        text = (
            say("{supplier} takes {periods} longer than its offers say.", **fields)
            if each.extra > 0
            else say("{supplier} takes {periods} less than its offers say.", **fields)
        )
        label = say("Corrected the lead times of {supplier}", supplier=each.supplier)
        correct = partial(correct_lead_times, supplier=each.supplier, extra=each.extra)
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            st.button(
                say("Correct its offers"),
                key=f"correct {each.supplier}",
                on_click=booking(view, correct, label),
            )
            note(text)
