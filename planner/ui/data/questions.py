"""Questions about what an export's columns mean, and the readings that can be switched."""

from collections.abc import Sequence
from functools import partial

import pandas as pd
import streamlit as st

from planner import words
from planner.reports.notice import Severity
from planner.state import actions, uploading
from planner.state.values import State, replaced_by
from planner.tables import Fault, Question, with_answers
from planner.tables.reading.asking import amount_text
from planner.tables.schema import INPUT
from planner.ui import display
from planner.ui.text import bullets, callout, literal, note
from planner.ui.workspace import Workspace
from planner.words import plural, say, sentences, shown


def show(workspace: Workspace, faults: Sequence[Fault]) -> list[Fault]:
    """Gives back the faults that are not shown here."""
    asked = _questions(workspace.state)
    codes = {question.code for _, question in asked}
    faulty = {fault.question for fault in faults}
    waiting = [(sheet, q) for sheet, q in asked if not q.answer and q.code in faulty]
    settled = [(sheet, q) for sheet, q in asked if q.answer]
    with st.container():
        if waiting:
            _ask(workspace, *waiting[0], count=len(waiting))
    with st.container():
        if settled:
            _offer_switches(workspace, settled, is_open=not (waiting or codes.isdisjoint(faulty)))
    return [fault for fault in faults if fault.question not in codes]


def _questions(state: State) -> list[tuple[str, Question]]:
    """Each with its sheet's name, for the sheets that no later upload has replaced."""
    return [
        (sheet.name, question)
        for place, upload in enumerate(state.uploads, 1)
        for sheet in upload.sheets
        if sheet.table not in replaced_by(state.uploads[place:])
        for question in sheet.questions
    ]


def _ask(workspace: Workspace, sheet: str, question: Question, count: int) -> None:
    with st.container(border=True, gap="xsmall", key="question"):
        callout(
            plural(
                "{count} question to answer before these tables can be planned.",
                "{count} questions to answer before these tables can be planned.",
                count,
            ),
            Severity.WARNING,
            words.labelled(sheet, question.text),
        )
        _readings(workspace, question, "open")
        if workspace.state.tables.row_count(INPUT):
            undone = (actions.discard_draft, say("Discarded the tables with questions"))
            st.button(say("Discard this upload"), on_click=workspace.do, args=undone)


def _offer_switches(
    workspace: Workspace, settled: Sequence[tuple[str, Question]], *, is_open: bool
) -> None:
    label = plural(
        "{count} reading of your files that you can switch",
        "{count} readings of your files that you can switch",
        len(settled),
    )
    with st.expander(label, expanded=is_open, icon=":material/swap_horiz:"):
        bullets(
            words.labelled(sheet, sentences(question.text, _in_force(question)))
            for sheet, question in settled
        )
        place = 0
        if len(settled) > 1:
            place = display.picker(
                say("Reading to check"),
                range(len(settled)),
                "reading_shown",
                lambda at: f"{at + 1}. {shown(settled[at][1].text)}",
            )
        _readings(workspace, settled[place][1], "settled")


def _in_force(question: Question) -> str:
    labels = (option.label for option in question.options if option.code == question.answer)
    return next(labels, say("Your answer is {answer}.", answer=question.answer))


def _readings(workspace: Workspace, question: Question, kind: str) -> None:
    def answer(code: str) -> None:
        give = partial(with_answers, answers={question.code: code})
        workspace.do(partial(uploading.answer, give_answer=give), say("Chose how a column is read"))

    display.table(
        _frame(question.rows),
        say("Rows of the open question") if kind == "open" else say("Rows of the settled question"),
    )
    with st.container(gap="xxsmall"):
        for option in question.options:
            is_chosen = option.code == question.answer
            total = (
                ""
                if option.total is None
                else words.labelled(question.total_of, amount_text(option.total))
            )
            st.button(
                literal(option.label) + (f" **{literal(total)}**" if total else ""),
                key=f"answer_{kind}_{question.code}_{option.code}",
                icon=f":material/radio_button_{'checked' if is_chosen else 'unchecked'}:",
                wrap=True,
                on_click=answer,
                args=(option.code,),
            )
    if question.number_of:
        given = int(question.answer) if question.answer.isdigit() else None
        key = display.key_for(f"answer_{kind}_number", given, shape=question.code)
        st.number_input(
            say("Or give a number: {number_of}", number_of=question.number_of),
            min_value=1,
            value=given,
            key=key,
            width=360,
            on_change=display.when_changed(key, given, lambda number: answer(str(number or ""))),
        )
    note(
        say(
            "An answer is kept with the plan and its workbook, and holds for your next such export."
        )
    )


def _frame(rows: Sequence[Sequence[str]]) -> pd.DataFrame:
    """A file can have one header twice, and a frame that is shown cannot."""
    header, *cells = rows
    names = [shown(name) + " " * header[:at].count(name) for at, name in enumerate(header)]
    return pd.DataFrame(cells, columns=names)
