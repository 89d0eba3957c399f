"""Named scenarios beside the present plan."""

from functools import partial

import streamlit as st

from planner.domain import Plan
from planner.reports.comparison import order_differences, side_by_side
from planner.reports.notice import Severity
from planner.state import Scenario, actions
from planner.tables import InputError
from planner.ui import display
from planner.ui.jobs import Job
from planner.ui.solving import Request, Solver
from planner.ui.text import callout, literal, note
from planner.ui.view import View
from planner.ui.waiting import wait_for
from planner.words import phrase, plural, say

_NOW = phrase("Now")


def show(view: View) -> None:
    workspace = view.workspace
    scenarios = workspace.state.scenarios

    def keep() -> None:
        name = st.session_state["scenario_name"].strip() or say(
            "Scenario {count}", count=len(scenarios) + 1
        )
        workspace.do(
            lambda state: actions.keep_scenario(state, name),
            say("Kept the scenario {name}", name=name),
        )

    with st.form("scenario", border=False, clear_on_submit=True):
        row = st.container(horizontal=True, vertical_alignment="center")
        row.text_input(
            say("Scenario name"),
            key="scenario_name",
            placeholder=say("A name, such as Budget cut by 20%"),
            label_visibility="collapsed",
            max_chars=40,
            width=340,
        )
        row.form_submit_button(say("Keep this plan as a scenario"), type="primary", on_click=keep)
    if not scenarios:
        note(
            say(
                "Keep this plan, then move a slider or change the tables, and compare the two here."
            )
        )
        return
    with st.container(horizontal=True):
        for scenario in scenarios:
            _menu(view, scenario)
    _compare(view, scenarios)


def _menu(view: View, scenario: Scenario) -> None:
    name, do = scenario.name, view.workspace.do
    choices = {
        say("Make it the present plan"): partial(
            do,
            partial(actions.restore_scenario, scenario=scenario),
            say("Went back to {name}", name=name),
        ),
        say("Delete it"): partial(
            do,
            partial(actions.drop_scenario, name=name),
            say("Deleted the scenario {name}", name=name),
        ),
    }
    key = f"scenario_{hash(name)}"
    st.menu_button(
        literal(name), list(choices), key=key, on_click=lambda: choices[st.session_state[key]]()
    )


def _compare(view: View, scenarios: tuple[Scenario, ...]) -> None:
    solver = view.workspace.solver
    requests = {each.name: Request.of(each.tables, each.sliders) for each in scenarios}
    start = partial(solver.jobs.start, "scenarios", partial(_plans, solver, requests), requests)
    job = solver.jobs.started("scenarios", requests) or start()
    try:
        plans = wait_for(job)
    except InputError as error:
        callout(say("A scenario can no longer be planned."), Severity.SERIOUS, str(error))
        return
    if job.cancel.is_set() and st.button(say("Plan the other scenarios")):
        start()
        st.rerun()
    now = say(_NOW)
    plans = {say("{now} (present plan)", now=now) if now in plans else now: view.plan, **plans}
    figures = side_by_side(plans).reset_index(names=" ")
    display.table(figures, say("The scenarios side by side"), height="content")
    differences = order_differences(plans)
    st.subheader(say("Order lines that differ"), anchor=False)
    note(plural("{count} line, in units.", "{count} lines, in units.", len(differences)))
    if len(differences):
        # The lines come in time's order, which their numbers keep when the grid is sorted.
        labels = list(dict.fromkeys(differences["Order in"]))
        keys = {label: f"{place:03} {label}" for place, label in enumerate(labels)}
        looks = display.labelled_column({key: label for label, key in keys.items()})
        differences["Order in"] = differences["Order in"].map(keys)
        display.table(
            differences, say("The order lines that differ"), column_config={"Order in": looks}
        )


def _plans(
    solver: Solver, requests: dict[str, Request], job: Job[dict[str, Plan]]
) -> dict[str, Plan]:
    plans = {}
    for name, request in requests.items():
        plan = solver.solution(request, job).plan
        if job.cancel.is_set():
            break
        plans[name] = plan
    return plans
