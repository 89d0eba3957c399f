"""One item's history, forecast and band, with every figure open to the planner's own."""

from dataclasses import replace
from functools import partial

import streamlit as st

from planner.domain import Problem
from planner.loading import problem_of
from planner.reports import wording
from planner.reports.uncertainty import charts, words
from planner.reports.uncertainty.outlook import Outlook, outlook_of
from planner.tables import Tables, history_of, limits, remove_demand, set_deviation
from planner.ui import demand_editor
from planner.ui.display import chart, item_picker, when_changed
from planner.ui.text import note
from planner.ui.view import View
from planner.words import number, say


def show(view: View) -> None:
    problem = _as_entered(view)
    picture, figures = st.columns([2, 1])
    with picture:
        code = item_picker(problem)
        item = next(item for item in problem.items if item.code == code)
        with st.spinner(say("Forecasting")):
            outlook = outlook_of(item, problem.calendar)
        figure = charts.demand(outlook, problem, _past_labels(view, len(item.history)))
        chart(figure, say("The item's history, forecast and band"))
        note(words.outlook(outlook))
    with figures:
        _deviation_box(view, outlook)
        demand_editor.show(view, outlook, problem.calendar.labels)
        if outlook.forecasts is not None and not outlook.follows_forecast:
            st.button(say("Use the forecast"), on_click=_use_forecast, args=(view, outlook))
        else:
            note(say("Type over any figure under Demand."))


def _as_entered(view: View) -> Problem:
    """A figure that is typed here goes into the table, so it must be shown without the slider."""
    if view.sliders.demand_percent == 100:
        return view.problem
    note(
        say(
            "The demand slider is at {percent}%. The item's chart and figures are shown without "
            "it.",
            percent=view.sliders.demand_percent,
        )
    )
    sliders = replace(view.sliders, demand_percent=100)
    return view.kept("demand as entered", partial(problem_of, view.tables, sliders))


def _past_labels(view: View, count: int) -> tuple[str, ...]:
    """An item's history runs on to the start of the plan, where the table stops earlier."""
    if not count:
        return ()
    history = view.kept("history", partial(history_of, view.tables))
    return (*history.labels, *history.next_labels(count))[:count]


def _deviation_box(view: View, outlook: Outlook) -> None:
    item = outlook.item
    key = f"deviation {item.code} {item.deviation}"

    def save(deviation: float | None) -> None:
        label = say("Changed the deviation of {item}", item=wording.item_name(item))
        view.change(lambda tables: set_deviation(tables, item.code, deviation), label)

    source = say(outlook.deviation.source).lower()
    st.number_input(
        say("Standard deviation"),
        min_value=0.0,
        max_value=limits.LARGEST_NUMBER,
        value=item.deviation,
        step=1.0,
        placeholder=f"{number(outlook.deviation.value, 1)} ({source})",
        help=say(
            "How far demand in a period typically strays. It sets the band, the risk and the "
            "recommended safety stock. Leave it empty to have it worked out."
        ),
        key=key,
        on_change=when_changed(key, item.deviation, save),
    )


def _use_forecast(view: View, outlook: Outlook) -> None:
    item = outlook.item

    def forecast(tables: Tables) -> Tables:
        tables = remove_demand(tables, item.code)
        if item.deviation is None:
            return tables
        return set_deviation(tables, item.code, item.deviation)

    view.change(forecast, say("Used the forecast for {item}", item=wording.item_name(item)))
