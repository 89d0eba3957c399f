"""Naming this plan, starting another, and reopening or deleting saved ones."""

from datetime import date

import streamlit as st

from planner.samples import HOSPITAL, SAMPLES
from planner.storage import Listing, State
from planner.tables import empty_tables
from planner.ui.display import key_for, when_changed
from planner.ui.text import literal, note
from planner.ui.workspace import Workspace, sample_state

_MOST_WITHOUT_SCROLLING = 5


def show(workspace: Workspace) -> None:
    menu = st.popover(
        literal(workspace.state.name),
        icon=":material/folder_open:",
        width="stretch",
        wrap=False,
        key=f"plans_menu_{workspace.saved.link}",
        on_change="rerun",
    )
    if not menu.open:
        return
    with menu.container(width=400, gap="xsmall"):
        key = key_for("plan_name", workspace.state.name)
        st.text_input(
            "Name of this plan",
            value=workspace.state.name,
            key=key,
            max_chars=100,
            on_change=when_changed(key, workspace.state.name, workspace.rename),
        )
        if workspace.shared:
            note(
                "Every change is saved. This server is shared, so it lists no plans: bookmark "
                "this page to come back. Anyone who has its link can change the plan."
            )
            if workspace.is_saved:
                _delete_button(workspace, workspace.saved.link, "Delete this plan")
        else:
            note("Every change is saved as you make it.")
            _recent(workspace)
        st.markdown("**Start another plan**")
        starters(workspace, "menu")


def starters(workspace: Workspace, key: str) -> None:
    for sample in SAMPLES:
        st.button(
            sample.title,
            key=f"{key}_{sample.key}",
            help=sample.description,
            width="stretch",
            on_click=lambda sample=sample: workspace.begin(sample_state(sample)),
        )
    today = date.today()
    next_month = date(today.year + today.month // 12, today.month % 12 + 1, 1)
    st.button(
        "Empty tables",
        key=f"{key}_empty",
        help="Twelve months from next month on, to type or paste into.",
        width="stretch",
        on_click=lambda: workspace.begin(State("New plan", empty_tables(12, next_month))),
    )


def offer_last_plan(workspace: Workspace) -> None:
    """The dashboard opens on the sample, so a planner who comes back needs the way to their own."""
    if workspace.shared or workspace.is_saved or workspace.message:
        return
    for last in workspace.store.recent()[:1]:
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            note(f"This is a sample. You last worked on {last.name} on {_when(last)}.")
            st.button("Continue with it", on_click=workspace.open, args=(last.link,))


def _recent(workspace: Workspace) -> None:
    plans = workspace.store.recent()
    if not plans:
        return
    st.markdown("**Saved plans**")
    height = 220 if len(plans) > _MOST_WITHOUT_SCROLLING else None
    with st.container(height=height or "content", border=False, gap="xsmall"):
        for plan in plans:
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                here = plan.link == workspace.saved.link
                note(f"{plan.name} · {'open now' if here else _when(plan)}")
                st.button(
                    "Open",
                    key=f"open_{plan.link}",
                    disabled=here,
                    on_click=workspace.open,
                    args=(plan.link,),
                )
                _delete_button(workspace, plan.link, "Delete")


def _delete_button(workspace: Workspace, link: str, label: str) -> None:
    def delete() -> None:
        workspace.store.delete(link)
        if link == workspace.saved.link:
            workspace.switch_to(sample_state(HOSPITAL))

    if st.session_state.pop(f"deleting_{link}", False):
        st.button("Delete for good", key=f"really_delete_{link}", type="primary", on_click=delete)
    else:
        ask = {f"deleting_{link}": True}
        st.button(label, key=f"delete_{link}", on_click=st.session_state.update, args=(ask,))


def _when(plan: Listing) -> str:
    return f"{plan.changed.day} {plan.changed:%b %Y, %H:%M}"
