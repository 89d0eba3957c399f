"""The page that starts the next period: files, deliveries, what will change, and one button."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from secrets import token_hex

import streamlit as st

from planner import words
from planner.cycle import NO_UPDATES, Moved, Updates, move_on, read_updates
from planner.cycle.checklist import ticks_from_files
from planner.cycle.since import has_moved_on
from planner.reports import frames, wording
from planner.reports.date_notices import periods_over
from planner.reports.notice import Severity
from planner.state import cycle
from planner.tables import FILE_TYPES, Fault, InputError, Source
from planner.tables.cycle_questions import topic_of
from planner.ui import display
from planner.ui.cycle import booking, checklist, today
from planner.ui.text import Entry, bullets, callout, entries, literal, note
from planner.ui.view import View
from planner.words import plural, say

_MOST_FAULTS = 12


@dataclass
class _Step:
    """What the planner has given so far. It is of one plan, and ends when that moves on."""

    plan: tuple[str, object]
    key: str = field(default_factory=lambda: token_hex(4))
    answers: dict[str, str] = field(default_factory=dict)


def show(view: View) -> None:
    step, problem = _step(view), view.problem
    if st.session_state.get("started") is view.workspace.saved.history and has_moved_on(
        view.tables
    ):
        _started(view)
        return
    left, right = st.columns([4, 1], vertical_alignment="bottom")
    uploads = left.file_uploader(
        say("1. The stock count, and the use, receipts or open orders if you have them"),
        type=list(FILE_TYPES),
        accept_multiple_files=True,
        key=f"updates_{step.key}",
    )
    passed = min(max(1, periods_over(problem)), problem.periods)
    periods = right.number_input(
        say("Periods that have passed"), 1, problem.periods, passed, key=f"passed_{step.key}"
    )
    sources = [Source(file.name, file.getvalue()) for file in uploads]
    given = repr((view.sliders, [file.file_id for file in uploads], periods, step.answers))
    tables, updates = cycle.with_limits_fixed(view.workspace.state), NO_UPDATES
    try:
        if sources:
            read = partial(read_updates, tables, sources, periods, step.answers)
            updates = view.kept(f"updates {given}", read)
        ticks = {}
        if deliveries := booking.deliveries(view):
            st.text(say("2. The deliveries. Change those that did not come in full."))
            filled = view.kept(
                f"filled {given}", partial(ticks_from_files, tables, updates, periods)
            )
            ticks = checklist.edit(view, deliveries, filled, f"due_{step.key}")
        move = partial(move_on, tables, view.plan, updates, ticks, periods)
        moved = view.kept(f"moved {given} {ticks}", move)
    except InputError as error:
        _faults([fault for fault in error.faults if fault.is_error], updates, step)
        return
    _summary(view, moved, updates)


def _step(view: View) -> _Step:
    plan = (view.workspace.saved.link, view.problem.calendar.starts[:1] or view.tables.fingerprint)
    step: _Step | None = st.session_state.get("next_step")
    if step is None or step.plan != plan:
        step = st.session_state["next_step"] = _Step(plan)
    return step


def _faults(faults: Sequence[Fault], updates: Updates, step: _Step) -> None:
    text = plural(
        "{count} point to settle first. Nothing has been changed.",
        "{count} points to settle first. Nothing has been changed.",
        len(faults),
    )
    callout(text, Severity.SERIOUS)
    asked = {q.code: q for sheet in updates.sheets for q in sheet.questions}
    bullets([str(fault) for fault in faults if not fault.question][:_MOST_FAULTS])
    for code in list(dict.fromkeys(f.question for f in faults if f.question))[:_MOST_FAULTS]:
        topic = topic_of(code)
        answers = topic.answers if topic else {o.code: o.label for o in asked[code].options}
        with st.container(border=True, gap="xsmall"):
            own = [fault for fault in faults if fault.question == code][:_MOST_FAULTS]
            bullets(words.labelled(words.joined(", ", [f.sheet, f.cell]), f.what) for f in own)
            with st.container(horizontal=True):
                for answer, label in answers.items():
                    give = partial(step.answers.__setitem__, code, answer)
                    st.button(literal(words.shown(label)), key=f"{code} {answer}", on_click=give)


def _summary(view: View, moved: Moved, updates: Updates) -> None:
    workspace, seen = view.workspace, view.workspace.state
    problem, starts = view.problem, view.problem.run_calendar.starts
    label = say("Start the next period")
    if len(starts) > moved.periods:
        label = say("Start {period}", period=wording.period(problem, moved.periods + 1))

    def start() -> None:
        if workspace.state is seen:
            check = workspace.solver.builder.check
            action = partial(cycle.start_period, seen=seen, moved=moved.tables, check=check)
            workspace.do(action, say("Started the next period"), closes_a_period=True)
            st.session_state["started"] = None if workspace.was_refused else workspace.saved.history

    with st.container(horizontal=True, vertical_alignment="center"):
        st.text(say("3. What will change"), width="stretch")
        note(say("One Undo takes it all back."))
        is_early = view.solution.is_early
        st.button(label, type="primary", icon=":material/event:", on_click=start, disabled=is_early)
    changes = sorted(moved.changes, key=lambda change: not change.is_caution)
    listed = [
        Entry(say(c.table), c.text, severity=Severity.WARNING if c.is_caution else Severity.NOTE)
        for c in changes
    ]
    listed += [
        Entry(say("Your files"), str(f), severity=Severity.WARNING) for f in updates.warnings
    ]
    entries(listed, tag_width=6.5)
    _in_full(view, moved)


def _in_full(view: View, moved: Moved) -> None:
    """The summary names only the first few."""
    names = booking.names(view)
    if moved.uncounted:
        with st.expander(say("All the items that are not in the count")):
            bullets(words.joined(" ", [code, names[code]]) for code in moved.uncounted)
    if moved.dropped:
        with st.expander(say("All the lines that were not sent")):
            lines = frames.orders(view.plan)
            lines = lines[lines["Period"] <= moved.periods]
            shown = lines[["Item", "Name", "Supplier", "Period", "Quantity", "Value"]]
            display.table(shown, say("The lines that were not sent"), view.problem)


def _started(view: View) -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        callout(say("The plan now starts in {period}.", period=wording.period(view.problem, 1)))
        st.page_link(
            "pages/plan.py", label=say("See what to do today"), icon=":material/dashboard:"
        )
        st.button(say("Move on again"), on_click=st.session_state.pop, args=("started", None))
    today.what_moved(view)
