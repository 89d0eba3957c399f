"""The What if page."""

from dataclasses import replace

import streamlit as st

from planner import words
from planner.domain import Plan, Resource
from planner.domain.split import with_budget
from planner.optimize import Worth, marginal_worth, sweep
from planner.reports import charts
from planner.reports.comparison import AMOUNT_NAMES, limit_of, sweep_curve, worth_in_words
from planner.tables.numbers import significant
from planner.ui import display, scenarios
from planner.ui.jobs import Job
from planner.ui.text import Entry, entries, note
from planner.ui.view import View
from planner.ui.waiting import wait_for
from planner.words import phrase, say

_POINTS = 9
_MOST_ITEMS_UNASKED = 200


def show(view: View) -> None:
    budget, warehouse, compared = st.tabs(
        [say("More or less budget"), say("More or less space"), say("Scenarios")],
        key="what_if_tab",
        on_change="rerun",
    )
    for tab, resource in ((budget, Resource.BUDGET), (warehouse, Resource.STORAGE)):
        if tab.open:
            with tab:
                _curves(view, resource)
    if compared.open:
        with compared:
            scenarios.show(view)


def _curves(view: View, resource: Resource) -> None:
    problem, solver = view.problem, view.workspace.solver
    name = words.small(AMOUNT_NAMES[resource])
    if resource is Resource.STORAGE and not any(item.volume for item in problem.items):
        note(say("No item has a volume, so space changes nothing. Give volumes on the Data page."))
        return

    def draw(job: Job[list[Plan]]) -> list[Plan]:
        plans: list[Plan] = []
        job.report(say("Planning with each {name}", name=name), 0)
        for plan in sweep(problem, resource, points=_POINTS, cache=solver.cache, cancel=job.cancel):
            if not job.cancel.is_set():
                plans.append(plan)
            job.report(job.text, len(plans) / _POINTS)
        return plans

    # The curve is the same wherever its own slider stands.
    is_budget = resource is Resource.BUDGET
    lifted = with_budget(problem, None) if is_budget else replace(problem, warehouse=None)
    key = (lifted, problem.budget_split)

    def start() -> None:
        solver.jobs.start(f"{resource} curve", draw, key)

    job = solver.jobs.started(f"{resource} curve", key)
    small = len(problem.items) <= _MOST_ITEMS_UNASKED
    worth = st.container()
    with st.container():
        if job is None and small:
            job = solver.jobs.start(f"{resource} curve", draw, key)
        elif job is None or job.cancel.is_set():
            note(
                say(
                    "Service and cost for {points} amounts of {name}, from none to enough.",
                    points=_POINTS,
                    name=name,
                )
            )
            st.button(say("Draw the curves"), type="primary", on_click=start)
    if job is None:
        return
    plans = wait_for(job)
    if plans:
        _charts(view, resource, plans)
    if not job.cancel.is_set():
        with worth:
            _worth(view, resource)


def _charts(view: View, resource: Resource, plans: list[Plan]) -> None:
    now = limit_of(view.problem, resource)
    if now is not None:
        plans = [*(plan for plan in plans if limit_of(plan.problem, resource) != now), view.plan]
    left, right = st.columns(2, gap="medium")
    with left:
        st.subheader(say("Service by class"), anchor=False)
        display.chart(charts.service_curve(plans, resource, now), say("Service by class"))
    with right:
        st.subheader(say("Cost"), anchor=False)
        display.chart(charts.cost_curve(plans, resource, now), say("Cost"))
    display.table(
        sweep_curve(plans, resource), say("The figures behind the curves"), height="content"
    )


def _worth(view: View, resource: Resource) -> None:
    cache, now = view.workspace.solver.cache, limit_of(view.problem, resource)
    steps = {phrase("A little more"): None} | (
        {phrase("5% more"): significant(now * 0.05)} if now else {}
    )

    def find(job: Job[list[Worth]]) -> list[Worth]:
        job.report(say("Finding what more is worth"))
        return [marginal_worth(view.plan, resource, cache=cache, step=s) for s in steps.values()]

    worths = wait_for(view.start(f"{resource} worth", find), can_cancel=False)
    texts = [worth_in_words(view.problem, resource, worth) for worth in worths]
    entries([Entry(tag, text) for tag, text in zip(steps, texts, strict=True)], tag_width=7)
