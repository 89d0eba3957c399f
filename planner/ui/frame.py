"""What surrounds every page: the sidebar, the title with Undo, messages, and waiting for a plan."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from planner.domain import AuditError
from planner.optimize import warm_up
from planner.reports.headline import headline, tone
from planner.reports.key_figures import change
from planner.reports.notice import Severity
from planner.state import actions
from planner.tables import InputError
from planner.tables.schema import INPUT
from planner.ui import plans_menu
from planner.ui.data.faults import described
from planner.ui.download import download_button
from planner.ui.jobs import Job, Ready
from planner.ui.navigation import ensure_routed
from planner.ui.session import current_workspace, warn_of_storage_trouble
from planner.ui.sites import choice as site_choice
from planner.ui.sliders import Sliders
from planner.ui.solving import LONGER_SECONDS, Solution
from planner.ui.text import bullets, callout, literal, note
from planner.ui.view import View
from planner.ui.waiting import (
    cancel_button,
    is_slow,
    progress_until_done,
    rerun_when_done,
    wait_for,
)
from planner.ui.workspace import Workspace
from planner.words import plural, say, sentences, shown


@contextmanager
def plan_page(
    title: str, first: Callable[[View], None] | None = None, enough: Ready = Ready.INCOMPLETE
) -> Iterator[View]:
    """Stops the page where there is no plan. What `first` draws is on the screen soonest.

    A page to order from or to compare with must not take a tentative plan as `enough`.
    """
    frame = _Frame(title)
    workspace = frame.workspace
    with frame.messages:
        _draft_warning(workspace)
    job = workspace.solver.request(workspace.request)
    if is_slow(job):
        frame.sidebar_without_plan(is_searching=True)
    try:
        with frame.status:
            solution = wait_for(job, enough=enough)
    except (InputError, AuditError) as error:
        frame.sidebar_without_plan()
        with frame.messages:
            _no_plan(workspace, error)
        st.stop()
    if not workspace.solver.is_wanted(job):
        st.rerun()
    view = View(workspace, solution)
    workspace.shown.note(solution)
    with frame.status:
        _state_of_plan(workspace, solution, job)
    if first is not None:
        first(view)
    frame.sidebar_with(solution)
    yield view
    frame.finish(solution)
    if solution.is_early:
        with st.container(key="completing"):
            rerun_when_done(job)
    warm_up(compiling=False)


@contextmanager
def data_page(title: str) -> Iterator[Workspace]:
    """The plan follows the edits in the background, so that the editor never waits for it."""
    frame = _Frame(title, heading_key="heading_over_editor")
    workspace = frame.workspace
    yield workspace
    # A large upload may be coming. On other pages, compiling would only slow a small case.
    warm_up()
    job = workspace.solver.request(workspace.request)
    if is_slow(job):
        frame.sidebar_without_plan(is_searching=True)
        with frame.status:
            progress_until_done(job)
        return
    try:
        solution = job.result()
    except (InputError, AuditError):
        frame.sidebar_without_plan()
        with frame.status:
            note(say("There is nothing to plan yet."))
        return
    workspace.shown.note(solution)
    frame.sidebar_with(solution)
    with frame.status:
        if workspace.state.draft:
            note(say("The plan still uses the tables from before."))
        else:
            _state_of_plan(workspace, solution, job)
    frame.finish(solution)


class _Frame:
    """Every part has a place that is there in each run, so nothing below it is built anew."""

    def __init__(self, title: str, heading_key: str = "heading") -> None:
        ensure_routed()
        heading = st.container(
            horizontal=True, vertical_alignment="center", wrap=False, key=heading_key
        )
        self.messages = st.container()
        self.workspace = workspace = current_workspace()
        with self.messages:
            warn_of_storage_trouble(workspace)
            _message(workspace)
        with heading:
            st.title(say(title), anchor=False, width="content")
            self.status = st.container(gap="xsmall")
            _undo_buttons(workspace)
        with st.sidebar.container(gap="xsmall"):
            plans_menu.show(workspace)
            self._site = st.empty()
            self._download: DeltaGenerator = st.container()
            self._sliders = Sliders(workspace)
        self._disabled: DeltaGenerator | None = None

    def sidebar_without_plan(self, *, is_searching: bool = False) -> None:
        self._sliders.draw()
        if self._disabled is None or not is_searching:
            with (slot := self._disabled or self._download.empty()):
                download_button(self.workspace, None, is_searching=is_searching)
            self._disabled = slot

    def sidebar_with(self, solution: Solution) -> None:
        self._sliders.draw()
        if solution.plan.problem.sites:
            with self._site:
                site_choice.show(self.workspace, solution.plan.problem)
        with self._disabled or self._download:
            download_button(self.workspace, solution)

    def finish(self, solution: Solution) -> None:
        """What can wait until the page is on the screen."""
        self._sliders.draw_least(solution)


def _undo_buttons(workspace: Workspace) -> None:
    history = workspace.saved.history

    def step(steps: int) -> None:
        # A click can arrive twice while the page polls, and must count once.
        if workspace.saved.history is history:
            workspace.step(steps)

    buttons = (
        ("undo", say("Undo"), history.undo, say("Nothing to undo"), -1),
        ("redo", say("Redo"), history.redo, say("Nothing to redo"), 1),
    )
    for code, name, label, nothing, steps in buttons:
        st.button(
            name,
            key=f"{code}_{workspace.saved.revision}_{history.position}",
            icon=f":material/{code}:",
            type="tertiary",
            help=literal(label or nothing),
            disabled=not label,
            on_click=step,
            args=(steps,),
        )


def _message(workspace: Workspace) -> None:
    if message := workspace.message:
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            callout(message.text, message.severity)
            st.button(say("Close"), on_click=setattr, args=(workspace, "message", None))
    plans_menu.offer_last_plan(workspace)


def _draft_warning(workspace: Workspace) -> None:
    if (draft := workspace.state.draft) and workspace.state.tables.row_count(INPUT):
        errors = [fault for fault in workspace.faults(draft.tables) if fault.is_error]
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            callout(
                plural(
                    "Your latest tables have {count} fault, and are not planned. This page still "
                    "uses the tables from before.",
                    "Your latest tables have {count} faults, and are not planned. This page still "
                    "uses the tables from before.",
                    len(errors),
                ),
                Severity.SERIOUS,
                "".join(described(fault, draft.tables) for fault in errors[:1]),
            )
            st.page_link("pages/data.py", label=say("Mend them"), icon=":material/table:")


def _no_plan(workspace: Workspace, error: InputError | AuditError) -> None:
    if isinstance(error, AuditError):
        callout(
            say("The plan that was found breaks a rule, so it is not shown."),
            Severity.CRITICAL,
            say("This is a fault in Supply Planner, not in your tables: {error}", error=error),
        )
    elif any(fault.is_error for fault in workspace.faults(workspace.state.tables)):
        callout(
            say("There is nothing to plan yet."),
            Severity.WARNING,
            say(
                "Upload or type your items and their demand on the Data page, and mend any faults."
            ),
        )
        st.page_link("pages/data.py", label=say("Go to Data"), icon=":material/table:")
    else:
        callout(say("With the sliders as they are, no plan can be made."), Severity.SERIOUS)
        bullets([fault.message for fault in error.faults if fault.is_error][:10])
        reset = (actions.reset_sliders, say("Reset the sliders"))
        st.button(say("Reset the sliders"), on_click=workspace.do, args=reset)


def _state_of_plan(workspace: Workspace, solution: Solution, job: Job[Solution]) -> None:
    plan, before = solution.plan, workspace.shown.before
    cause = workspace.shown.cause or say("Planned again")
    news = "" if before is None else f"{shown(cause)}. {change(before, plan)}"
    if solution.is_early and plan.rationed:
        news = sentences(news, say("Working out how much would be enough…"))
    callout(headline(plan), tone(plan), news.strip())
    if solution.is_early and not plan.rationed:
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            note(say("Still looking for a cheaper plan, so the orders may change."))
            cancel_button(job, "plan")
    if plan.cut_short:
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            callout(
                say("The search was cut short. This is the best plan so far."), Severity.WARNING
            )
            st.button(
                say("Plan again"),
                help=say("Search for up to {count} minutes.", count=LONGER_SECONDS // 60),
                on_click=lambda: workspace.solver.request_longer(workspace.request),
            )
