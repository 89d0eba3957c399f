"""The actions that read files into a plan, and read them again without losing later edits."""

from collections.abc import Sequence
from dataclasses import replace

from planner.state.actions import Edit, edit
from planner.state.values import RefusedError, State, Upload, replaced_by
from planner.tables import Choices, InputError, Source, Tables, empty_tables, read
from planner.tables.rebasing import rebased
from planner.tables.schema import ANSWERS
from planner.words import say, sentences

_NO_TABLES = Tables()


def read_upload(
    name: str,
    sources: Sequence[Source],
    choices: Choices,
    onto: Tables = _NO_TABLES,
    table: str | None = None,
) -> Upload:
    """What these files would make of the tables. Those that they do not have are kept."""
    try:
        reading = read(sources, onto=onto, choices=choices, table=table, updating=True)
    except InputError as error:
        raise RefusedError(sentences(str(error), say("Your tables are as they were."))) from error
    result = reading.tables
    if reading.is_whole:
        # Settings or stock may have been given before there were any items.
        own = (result.contents[each] for each in reading.replaced)
        result = rebased(_NO_TABLES, result, onto).with_content(*own)
    return Upload(
        name, tuple(sources), table, choices, onto, result, reading.sheets, reading.replaced
    )


def new_plan(title: str, upload: Upload) -> State:
    """Nothing of the plan that was open goes into it."""
    return edit(State(title, empty_tables(), uploads=(upload,)), lambda _: upload.result)


def take(state: State, upload: Upload) -> State:
    """Replace the upload's own tables, whatever has become of them since it was read."""
    contents = [upload.result.contents[name] for name in upload.replaced]
    return edit(
        replace(state, uploads=(*state.uploads, upload)),
        lambda tables: rebased(upload.onto, tables, upload.result).with_content(*contents),
    )


def correct(state: State, upload: Upload, choices: Choices) -> State:
    """Read an upload again. What the planner has done to the tables since stays done."""
    places = [place for place, each in enumerate(state.uploads) if each.sources == upload.sources]
    if not places:
        raise RefusedError(
            say("Nothing was changed, because {upload} is no longer in use.", upload=upload.name)
        )
    return _read_again(state, places[-1], choices)


def answer(state: State, give_answer: Edit) -> State:
    """Change the table of answers, and read every upload again by it."""
    state = edit(state, give_answer)
    for place, upload in enumerate(state.uploads):
        state = _read_again(state, place, upload.choices)
    return state


def _read_again(state: State, place: int, choices: Choices) -> State:
    old, later, tables = state.uploads[place], state.uploads[place + 1 :], state.edited
    onto = old.onto.with_content(tables.contents[ANSWERS])
    new = read_upload(old.name, old.sources, choices, onto, old.table)
    new = replace(new, is_planned=old.is_planned)
    kept = [tables.contents[name] for name in {ANSWERS, *replaced_by(later)}]
    return edit(
        replace(state, uploads=(*state.uploads[:place], new, *later)),
        lambda _: rebased(old.result, tables, new.result).with_content(*kept),
    )
