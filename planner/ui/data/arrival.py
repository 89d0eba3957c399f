"""An upload that has just arrived: what it would replace, and the planner's choice."""

from collections.abc import Sequence
from dataclasses import dataclass

import streamlit as st

from planner import words
from planner.reports import wording
from planner.reports.notice import Severity
from planner.state import RefusedError, State, Upload, uploading
from planner.tables import Source
from planner.tables.schema import INPUT, SETTINGS
from planner.ui.data import editor
from planner.ui.text import Entry, callout, entries, note
from planner.ui.workspace import Message, Workspace
from planner.words import counts, say

_WAITING = "arrival"
_LONGEST_TITLE = 100


@dataclass(frozen=True)
class _Arrival:
    """`upload` is read onto the tables of the plan with that `link`."""

    upload: Upload
    title: str
    link: str


def receive(
    workspace: Workspace, name: str, title: str, sources: Sequence[Source], table: str | None = None
) -> None:
    """For a callback. The planner is asked, unless there is nothing to lose or to mix with."""
    st.session_state["uploads"] += 1
    st.session_state.pop(_WAITING, None)
    state = workspace.state
    try:
        upload = uploading.read_upload(name, sources, workspace.choices(), state.edited, table)
    except RefusedError as refusal:
        workspace.message = Message(words.text_of(refusal), Severity.SERIOUS)
        return
    only_adds = not state.tables.row_count(INPUT) and not _overwritten(state, upload)
    if table or only_adds or not (upload.replaced or state.is_sample):
        _update(workspace, upload)
    else:
        workspace.message = None
        st.session_state[_WAITING] = _Arrival(upload, title[:_LONGEST_TITLE], workspace.saved.link)


def ask(workspace: Workspace) -> None:
    arrival: _Arrival | None = st.session_state.get(_WAITING)
    place = st.container()
    if arrival is None or arrival.link != workspace.saved.link:
        return
    state, upload = workspace.state, arrival.upload

    def choose(is_new: bool | None) -> None:
        # The second click of a double click finds nothing waiting.
        if st.session_state.pop(_WAITING, None) is arrival and is_new is not None:
            _start_plan(workspace, arrival) if is_new else _update(workspace, upload)

    with place.container(border=True, gap="xsmall"):
        callout(
            say("Where should {upload} go?", upload=upload.name),
            Severity.WARNING,
            say("Nothing has changed yet."),
        )
        entries([_as_an_update(state, upload), _as_a_new_plan(state)], tag_width=7)
        with st.container(horizontal=True):
            for label, is_new in (
                (say("Update this plan"), False),
                (say("Start a new plan"), True),
            ):
                st.button(
                    label,
                    type="primary" if is_new == state.is_sample else "secondary",
                    on_click=choose,
                    args=(is_new,),
                )
            st.button(say("Cancel"), key="cancel_upload", on_click=choose, args=(None,))
        if state.is_sample:
            note(say("This plan is a sample. Start a new plan to keep your data apart from it."))


def _overwritten(state: State, upload: Upload) -> list[str]:
    def is_filled(name: str) -> bool:
        content = state.edited.contents[name]
        return any(content.columns["Value"]) if name == SETTINGS else len(content) > 0

    return list(filter(is_filled, upload.replaced))


def _as_an_update(state: State, upload: Upload) -> Entry:
    if not upload.replaced:
        return Entry(
            say("Update"), say("No table was recognised, so you will be asked what each sheet is.")
        )
    changes = [
        say(
            "{name} ({rows} in place of {row_count})",
            name=say(name),
            rows=counts.rows(upload.result.row_count(name)),
            row_count=state.edited.row_count(name),
        )
        for name in upload.replaced
    ]
    return Entry(
        say("Update"),
        say("This replaces {changes}.", changes=wording.listing(changes)),
        say(
            "The other tables, sliders and scenarios of {state} stay. Undo takes it back.",
            state=state.name,
        ),
    )


def _as_a_new_plan(state: State) -> Entry:
    return Entry(
        say("New plan"),
        say("This starts from the upload alone. You can add more files to it one by one."),
        say(
            "{state} stays as it is, with its settings, locked lines and scenarios.",
            state=state.name,
        ),
    )


def _update(workspace: Workspace, upload: Upload) -> None:
    workspace.do(
        lambda state: uploading.take(state, upload), say("Uploaded {upload}", upload=upload.name)
    )
    _turn_to(workspace, upload)


def _start_plan(workspace: Workspace, arrival: _Arrival) -> None:
    given = arrival.upload
    try:
        upload = uploading.read_upload(given.name, given.sources, given.choices)
    except RefusedError as refusal:
        workspace.message = Message(words.text_of(refusal), Severity.SERIOUS)
        return
    workspace.begin(uploading.new_plan(arrival.title, upload))
    _turn_to(workspace, upload)


def _turn_to(workspace: Workspace, upload: Upload) -> None:
    errors = [fault for fault in workspace.faults(workspace.edited) if fault.is_error]
    editor.turn_to(errors, only_faults=False, otherwise=upload.replaced)
