"""What was understood of the last upload, with drop-downs to correct it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import streamlit as st

from planner.reports import wording
from planner.reports.notice import Severity
from planner.state import Upload, uploading
from planner.tables import TABLE_NAMES, Choices, ColumnReading, SheetReading, defaults_used
from planner.tables.reading.fields import field_label
from planner.tables.schema import INPUT
from planner.ui import display
from planner.ui.text import Entry, bullets, callout, entries, literal, note
from planner.ui.workspace import Workspace
from planner.words import counts, phrase, say, sentences, shown

_IGNORE = phrase("Ignore")
_ONE_PERIOD = phrase("One period")
_MOST_COLUMNS = 60


@dataclass(frozen=True)
class _Corrector:
    workspace: Workspace
    upload: Upload

    def apply(self, correct: Callable[[Choices], Choices]) -> None:
        upload, choices = self.upload, correct(self.upload.choices)
        label = say("Corrected how {upload} is read", upload=upload.name)
        self.workspace.do(lambda state: uploading.correct(state, upload, choices), label)
        if not self.workspace.was_refused:
            self.workspace.correct_choices(correct)

    def drop_down(
        self,
        label: str,
        options: Sequence[str],
        value: str | None,
        key: str,
        correct: Callable[[Choices, str | None], Choices],
        *,
        hide_label: bool = False,
    ) -> None:
        def chosen(option: str) -> None:
            self.apply(lambda choices: correct(choices, None if option == _IGNORE else option))

        display.drop_down(
            label,
            options,
            value,
            key,
            chosen,
            field_label,
            label_visibility="collapsed" if hide_label else "visible",
            width=260,
        )


def show(workspace: Workspace) -> None:
    uploads = workspace.state.uploads[::-1]
    if not uploads:
        return
    if not uploads[0].replaced:
        remedy = say("Say below which table a sheet is. Your tables are as they were.")
        callout(
            say("No table was recognised in {name}.", name=uploads[0].name),
            Severity.SERIOUS,
            remedy,
        )
    for number, upload in enumerate(uploads):
        for place, sheet in enumerate(upload.sheets):
            for field in sheet.missing:
                _ask_for(_Corrector(workspace, upload), sheet, field, f"{number}_{place}")
    label = say("What was understood of {name}", name=literal(uploads[0].name))
    if len(uploads) > 1:
        label = say(
            "What was understood of {name} and earlier uploads", name=literal(uploads[0].name)
        )
    is_new = st.session_state["uploads"] > 0
    with st.expander(label, expanded=is_new, key=_panel_key(), on_change="rerun"):
        _account(_Corrector(workspace, _chosen(uploads)))


def fold_away() -> None:
    """For a callback."""
    st.session_state[_panel_key()] = False


def _panel_key() -> str:
    return f"understood_{st.session_state['uploads']}"


def _chosen(uploads: Sequence[Upload]) -> Upload:
    if len(uploads) == 1:
        return uploads[0]
    name = f"upload_shown_{st.session_state['uploads']}"
    places = range(len(uploads))
    return uploads[
        display.picker(
            say("Upload"), places, name, lambda at: f"{at + 1}. {uploads[at].name}", width=400
        )
    ]


def _account(corrector: _Corrector) -> None:
    upload = corrector.upload
    if upload.replaced and upload.onto.row_count(INPUT):
        note(
            say(
                "It replaced {replaced}. The other tables are kept.",
                replaced=list(map(say, upload.replaced)),
            )
        )
    overview, columns, defaults = st.tabs(
        [say("Sheets"), say("Check or correct columns"), say("Defaults")]
    )
    with overview:
        entries(map(_summary, upload.sheets), tag_width=7)
    with columns:
        _corrections(corrector)
    with defaults:
        bullets(defaults_used(upload.result) or [say("No blank cell took a default.")])


def _summary(sheet: SheetReading) -> Entry:
    if not sheet.table:
        return Entry(say("Ignored"), sheet.name, sentences(*sheet.notes))
    periods = [_header(column) for column in sheet.columns if column.field == _ONE_PERIOD]
    used = [_use(column) for column in sheet.columns if column.field not in (None, _ONE_PERIOD)]
    if periods:
        used.append(
            say(
                "{periods} from {first} to {last}",
                periods=counts.periods(len(periods)),
                first=periods[0],
                last=periods[-1],
            )
        )
    details = [say("Columns: {used}.", used="; ".join(used))] if used else []
    if ignored := [_header(column) for column in sheet.columns if not column.field]:
        details.append(say("Ignored: {ignored}.", ignored="; ".join(ignored)))
    source = say("{rows} from {sheet}", rows=counts.rows(sheet.rows), sheet=sheet.name)
    return Entry(say(sheet.table), source, sentences(*details, *sheet.notes))


def _use(column: ColumnReading) -> str:
    field = field_label(column.field or "")
    renamed = "" if column.header == field else f"{_header(column)} → "
    return f"{renamed}{field}" + (f" ({shown(column.how)})" if column.how else "")


def _ask_for(corrector: _Corrector, sheet: SheetReading, field: str, place: str) -> None:
    columns = {f"{column.letter}: {column.header}": column.key for column in sheet.columns}
    corrector.drop_down(
        say(
            "Which column has the {field} for {table}?",
            field=say(field),
            table=say(sheet.table or ""),
        ),
        list(columns),
        None,
        f"missing_{place}_{field}",
        lambda choices, chosen: choices.with_field(sheet.key, columns[chosen or ""], field),
    )


def _corrections(corrector: _Corrector) -> None:
    if not (sheets := corrector.upload.sheets):
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        place = display.picker(
            say("Sheet"),
            range(len(sheets)),
            "sheet_to_correct",
            lambda index: f"{index + 1}. {sheets[index].name}",
            width=260,
        )
        sheet = sheets[place]
        corrector.drop_down(
            say("Read it as"),
            [*TABLE_NAMES, _IGNORE],
            sheet.table or _IGNORE,
            f"table_{place}",
            lambda choices, table: choices.with_table(sheet.key, table),
        )
        if sheet.key in corrector.upload.choices.sheets:
            forget = (lambda choices: choices.forget(sheet.key),)
            st.button(say("Forget my corrections"), on_click=corrector.apply, args=forget)
    note(
        say(
            "A correction is kept for the next file with these headers. It reads this file again, "
            "and keeps the edits that you have made since."
        )
    )
    if sheet.table:
        _columns(corrector, sheet, place)


def _columns(corrector: _Corrector, sheet: SheetReading, place: int) -> None:
    columns = list(sheet.columns)
    periods = [column for column in columns if column.field == _ONE_PERIOD]
    if len(periods) > 2:
        span = wording.span(_header(periods[0]), _header(periods[-1]))
        if not st.toggle(
            literal(say("Show all {count} periods ({span})", count=len(periods), span=span)),
            key="all_periods",
        ):
            columns = [column for column in columns if column not in periods[1:]]
    if len(columns) > _MOST_COLUMNS:
        page = st.pagination(-(-len(columns) // _MOST_COLUMNS), key=f"columns_page_{place}")
        columns = columns[(page - 1) * _MOST_COLUMNS : page * _MOST_COLUMNS]
    with st.container(gap="xsmall"):
        for column in columns:
            _column(corrector, sheet, column, f"{place}_{column.letter}")


def _column(corrector: _Corrector, sheet: SheetReading, column: ColumnReading, key: str) -> None:
    source, field, how = st.columns([4, 3, 3], vertical_alignment="center")
    with source:
        note(f"{column.letter} · {column.header}: {', '.join(column.examples)[:70]}")
    with field:
        corrector.drop_down(
            say("Column {letter} is", letter=column.letter),
            [*sheet.fields, _IGNORE],
            column.field or _IGNORE,
            f"field_{key}",
            lambda choices, chosen: choices.with_field(sheet.key, column.key, chosen),
            hide_label=True,
        )
    with how:
        if column.formats:
            corrector.drop_down(
                say("Column {letter} is written as", letter=column.letter),
                column.formats,
                column.format,
                f"format_{key}",
                lambda choices, chosen: choices.with_format(sheet.key, column.key, chosen),
                hide_label=True,
            )
        elif column.how:
            note(column.how)


def _header(column: ColumnReading) -> str:
    return column.header or say("column {letter}", letter=column.letter)
