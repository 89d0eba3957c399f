"""The faults of the tables in the editor, each leading to its cell."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from planner import words
from planner.reports.notice import Severity
from planner.state import actions
from planner.tables import Fault, Tables, drop_unlisted_items, with_answers
from planner.tables.cycle_questions import topic_of
from planner.tables.schema import INPUT
from planner.ui.data import editor, understood
from planner.ui.text import bullets, callout, literal, note
from planner.ui.workspace import Workspace
from planner.words import plural, say, sentences, shown

_MOST_BUTTONS, _MOST_LISTED = 30, 200
_MOST_WITHOUT_SCROLLING = 3


def errors(workspace: Workspace, faults: Sequence[Fault]) -> None:
    tables = workspace.edited

    def show_rows() -> None:
        understood.fold_away()
        editor.turn_to(faults, only_faults=True)

    with st.container(border=True, gap="xsmall"):
        callout(
            plural(
                "{count} fault to mend before these tables can be planned.",
                "{count} faults to mend before these tables can be planned.",
                len(faults),
            ),
            Severity.SERIOUS,
        )
        _list(workspace, faults, "error")
        with st.container(horizontal=True):
            if any(fault.row is not None for fault in faults):
                st.button(say("Show the rows with faults"), on_click=show_rows)
            if tables.row_count(INPUT) and drop_unlisted_items(tables) != tables:
                st.button(
                    say("Remove the items that are not in {input}", input=say(INPUT)),
                    help=say("Their rows go from every other table."),
                    on_click=workspace.edit,
                    args=(drop_unlisted_items, say("Removed unlisted items")),
                )
            if workspace.state.tables.row_count(INPUT):
                st.button(
                    say("Go back to the tables from before"),
                    on_click=workspace.do,
                    args=(actions.discard_draft, say("Discarded the tables with faults")),
                )


def warnings(workspace: Workspace, faults: Sequence[Fault]) -> None:
    label = plural(
        "{count} warning (the plan is made all the same)",
        "{count} warnings (the plan is made all the same)",
        len(faults),
    )
    with st.expander(label, icon=":material/info:"):
        _list(workspace, faults, "warning")


def described(fault: Fault, tables: Tables) -> str:
    """By the editor's table, row and column. The file's own cell follows, where it is known."""
    if not (fault.table and fault.row is not None):
        return str(fault)
    content = tables.contents[fault.table]
    column = "" if shown(fault.what).startswith(say(fault.column)) else say(fault.column)
    parts = (say(fault.table), say("row {row}", row=str(content.origin(fault.row).row)), column)
    place = ", ".join(filter(None, parts))
    if fault.cell and (fault.row < len(content.origins) or fault in content.remarks):
        source = say("In your file, it is {sheet}, {cell}.", sheet=fault.sheet, cell=fault.cell)
        return words.labelled(place, sentences(fault.message, source))
    return words.labelled(place, fault.message)


def _list(workspace: Workspace, faults: Sequence[Fault], kind: str) -> None:
    height = 140 if len(faults) > _MOST_WITHOUT_SCROLLING else None
    with st.container(height=height or "content", border=False, gap=None, key=f"faults_{kind}"):
        for number, fault in enumerate(faults[:_MOST_BUTTONS]):
            _line(workspace, fault, f"{kind}_{number}")
        if rest := faults[_MOST_BUTTONS:_MOST_LISTED]:
            bullets(described(fault, workspace.edited) for fault in rest)
        if len(faults) > _MOST_LISTED:
            note(say("And {count} more.", count=len(faults) - _MOST_LISTED))


def _line(workspace: Workspace, fault: Fault, key: str) -> None:
    def go() -> None:
        understood.fold_away()
        editor.point_at(fault)

    text = described(fault, workspace.edited)
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        if fault.table:
            st.button(
                literal(text),
                key=f"fault_{key}",
                icon=":material/arrow_forward:",
                type="tertiary",
                width="stretch",
                wrap=True,
                on_click=go,
            )
        else:
            bullets([text])
        topic = topic_of(fault.question)
        for answer, label in topic.answers.items() if topic else ():
            give = partial(with_answers, answers={fault.question: answer})
            st.button(
                say(label), key=f"{answer}_{key}", on_click=workspace.edit, args=(give, say(label))
            )
        if fault.is_error and not fault.question and fault in workspace.edited.remarks:
            st.button(
                say("I have mended it"),
                key=f"mended_{key}",
                help=say(
                    "This fault was found in the file, and the cells no longer show it. Confirm "
                    "once you have corrected all the figures that it concerns."
                ),
                on_click=workspace.do,
                args=(
                    partial(actions.confirm_mended, fault=fault),
                    say("Confirmed a fault as mended"),
                ),
            )
