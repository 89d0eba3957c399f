"""The list of transfers: confirming them, striking them out, and their pick lists."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from planner.reports.sites.frames import moves_frame
from planner.reports.sites.pick_lists import file_name, pick_list_archive, pick_lists, print_warning
from planner.reports.sites.summary import site_name
from planner.tables import Tables
from planner.tables.schema import DECISIONS
from planner.tables.site_edits import with_decisions, without_decisions
from planner.transfers.moves import Move
from planner.ui import display
from planner.ui.text import note
from planner.ui.view import View
from planner.ui.workbook_button import workbook_button
from planner.words import plural, say

# A drop-down takes None for "nothing chosen", and no site's code is blank.
_ALL, _NO_SITE = "", " "


def show(view: View, moves: Sequence[Move]) -> None:
    if moves:
        _list(view, moves)
    else:
        note(say("Nothing needs moving."))
    if view.tables.row_count(DECISIONS):
        _decisions(view)


def _list(view: View, moves: Sequence[Move]) -> None:
    problem = view.problem
    bar = st.container(horizontal=True, vertical_alignment="bottom")
    with bar, st.container(width=250):
        giver = display.picker(
            say("From site"),
            [_ALL, *sorted({move.giver or _NO_SITE for move in moves})],
            "giving_site",
            lambda code: (
                say("All sites") if code == _ALL else site_name(problem, code.strip() or None)
            ),
        )
    listed = [move for move in moves if giver in (_ALL, move.giver or _NO_SITE)]
    frame = moves_frame(listed, problem)
    # Ticks are by row, so they must not outlive the list that they were made in.
    key = f"transfers {giver!r} {view.kept('moves key', lambda: hash(tuple(moves)))}"
    shown = frame.drop(
        columns=[name for name in ("Confirmed", "Lot", "Expiry date") if not frame[name].any()]
    )
    ticks = display.table(
        shown, say("The transfers"), key=key, on_select="rerun", selection_mode="multi-row"
    )
    ticked = [listed[row] for row in ticks.selection.rows]
    proposed = [move for move in ticked or listed if not move.is_confirmed]
    with bar:
        st.button(
            say("Confirm ticked") if ticked else say("Confirm all"),
            icon=":material/check:",
            type="primary",
            help=say("Confirmed transfers move the stock when the next period starts."),
            disabled=not proposed,
            on_click=_decide,
            args=(view, proposed, True),
        )
        st.button(
            say("Strike out ticked"),
            icon=":material/block:",
            help=say("None of that item goes that way, and the rest are planned again."),
            disabled=not (ticked and proposed),
            on_click=_decide,
            args=(view, proposed, False),
        )
        _pick_lists(view, listed, is_one=giver != _ALL)
    if missing := view.kept("unprintable", lambda: print_warning(moves, problem)):
        note(missing)
    note(say("Tick transfers at the left to confirm only those, or to strike them out."))


def _pick_lists(view: View, moves: Sequence[Move], *, is_one: bool) -> None:
    problem, tables = view.problem, view.tables

    def made() -> bytes:
        if is_one:
            return next(iter(pick_lists(moves, problem, tables).values()))
        return pick_list_archive(moves, problem, tables)

    label = say("Pick list") if is_one else say("Pick lists")
    name = f"{file_name(moves[0].giver)}.pdf" if is_one else f"{label}.zip"
    tip = say("A PDF for each site that gives.")
    workbook_button(label, made, name, key="pick_lists", tip=tip)


def _decide(view: View, moves: Sequence[Move], confirm: bool) -> None:
    decisions = [move.confirmed() if confirm else move.struck_out() for move in moves]
    label = (
        plural("Confirmed {count} transfer", "Confirmed {count} transfers", len(moves))
        if confirm
        else plural("Struck out {count} transfer", "Struck out {count} transfers", len(moves))
    )
    seen = view.tables.contents[DECISIONS]

    def decide(tables: Tables) -> Tables:
        # A second click, or one in another tab, must not confirm the same units again.
        return with_decisions(tables, decisions) if tables.contents[DECISIONS] == seen else tables

    view.change(decide, label)


def _decisions(view: View) -> None:
    content = view.tables.contents[DECISIONS]
    with st.expander(say("Confirmed and struck out: {count}", count=len(content))):
        ticks = display.table(
            view.tables[DECISIONS].drop(columns="Expires"),
            say("The transfers that are confirmed or struck out"),
            key=f"decisions {content.fingerprint}",
            on_select="rerun",
            selection_mode="multi-row",
        )
        rows = set(ticks.selection.rows)

        def take_back(tables: Tables) -> Tables:
            is_same = tables.contents[DECISIONS] == content
            return without_decisions(tables, rows or range(len(content))) if is_same else tables

        st.button(
            say("Take back ticked") if rows else say("Take back all"),
            on_click=partial(view.change, take_back, say("Took back decisions on transfers")),
        )
