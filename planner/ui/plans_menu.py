"""Naming this plan, starting another, and reopening or deleting saved ones."""

from datetime import date

import streamlit as st

from planner import words
from planner.domain.today import today
from planner.samples import SAMPLES
from planner.state import State, actions
from planner.storage import Listing
from planner.tables import empty_tables
from planner.ui.display import key_for, when_changed
from planner.ui.text import literal, note
from planner.ui.workspace import Workspace, sample_state
from planner.words import say

_MOST_WITHOUT_SCROLLING = 5
_DELETING = "deleting"


def show(workspace: Workspace) -> None:
    def rename(name: str) -> None:
        workspace.do(lambda state: actions.rename(state, name), say("Renamed the plan"))

    menu = st.popover(
        literal(workspace.state.name),
        icon=":material/folder_open:",
        width="stretch",
        wrap=False,
        key=f"plans_menu_{workspace.saved.link}",
        on_change="rerun",
    )
    if not menu.open:
        st.session_state.pop(_DELETING, None)
        return
    with menu.container(width=400, gap="xsmall"):
        key = key_for("plan_name", workspace.state.name)
        st.text_input(
            say("Name of this plan"),
            value=workspace.state.name,
            key=key,
            max_chars=100,
            on_change=when_changed(key, workspace.state.name, rename),
        )
        if workspace.shared:
            note(
                say(
                    "Every change is saved. This server is shared, so it lists no plans: bookmark "
                    "this page to come back. Anyone who has its link can change the plan."
                )
            )
            if workspace.is_saved:
                _delete_button(workspace.saved.link, say("Delete this plan"))
                _confirm_deleting(workspace, workspace.saved.link)
        else:
            note(say("Every change is saved as you make it."))
            _recent(workspace)
        st.markdown(f"**{say('Start another plan')}**")
        starters(workspace, "menu")


def starters(workspace: Workspace, key: str) -> None:
    for sample in SAMPLES:
        st.button(
            say(sample.title),
            key=f"{key}_{sample.key}",
            help=say(sample.description),
            width="stretch",
            on_click=lambda sample=sample: workspace.begin(sample_state(sample)),
        )
    now = today()
    next_month = date(now.year + now.month // 12, now.month % 12 + 1, 1)
    st.button(
        say("Empty tables"),
        key=f"{key}_empty",
        help=say("Twelve months from next month on, to type or paste into."),
        width="stretch",
        on_click=lambda: workspace.begin(State(say("New plan"), empty_tables(12, next_month))),
    )


def offer_last_plan(workspace: Workspace) -> None:
    """The dashboard opens on the sample, so a planner who comes back needs the way to their own."""
    if workspace.shared or workspace.is_saved or workspace.message:
        return
    for last in workspace.saving.recent()[:1]:
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            note(
                say(
                    "This is a sample. You last worked on {last} on {when}.",
                    last=last.name,
                    when=_when(last),
                )
            )
            st.button(say("Continue with it"), on_click=workspace.open, args=(last.link,))


def _recent(workspace: Workspace) -> None:
    plans = workspace.saving.recent()
    if not plans:
        return
    st.markdown(f"**{say('Saved plans')}**")
    height = 220 if len(plans) > _MOST_WITHOUT_SCROLLING else None
    with st.container(height=height or "content", border=False, gap="xsmall"):
        for plan in plans:
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                here = plan.link == workspace.saved.link
                note(f"{plan.name} · {say('open now') if here else _when(plan)}")
                st.button(
                    say("Open"),
                    key=f"open_{plan.link}",
                    disabled=here,
                    on_click=workspace.open,
                    args=(plan.link,),
                )
                _delete_button(plan.link, say("Delete"))
            _confirm_deleting(workspace, plan.link)


def _delete_button(link: str, label: str) -> None:
    asked = st.session_state.get(_DELETING) == link
    st.button(label, key=f"delete_{link}", disabled=asked, on_click=_ask_to_delete, args=(link,))


def _ask_to_delete(link: str | None) -> None:
    st.session_state[_DELETING] = link


def _confirm_deleting(workspace: Workspace, link: str) -> None:
    """Never under the Delete button, where the second click of a double click would land."""
    if st.session_state.get(_DELETING) == link:
        note(say("This deletes the plan and its scenarios, and cannot be undone."))
        with st.container(horizontal=True):
            st.button(
                say("Delete for good"), type="primary", on_click=workspace.delete, args=(link,)
            )
            st.button(say("Keep it"), on_click=_ask_to_delete, args=(None,))


def _when(plan: Listing) -> str:
    return f"{words.day(plan.changed)}, {plan.changed:%H:%M}"
