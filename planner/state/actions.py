"""What a planner can do to a plan. Each action gives the next state, or raises RefusedError."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from planner.state.values import Draft, RefusedError, Scenario, State, Upload, replaced_by
from planner.tables import Adjustments, Fault, Tables, adjust, check
from planner.tables.schema import BUDGET, LAST_PLAN, LOCKS, ORDER_BOOK, SETTINGS, WAREHOUSE
from planner.words import say, sentences

Edit = Callable[[Tables], Tables]
Check = Callable[[Tables], tuple[Fault, ...]]

_LIMIT_SLIDERS = {BUDGET: "budget", WAREHOUSE: "warehouse"}
_MOST_REASONS = 3


def rename(state: State, name: str) -> State:
    return replace(state, name=" ".join(name.split()) or state.name)


def move_sliders(state: State, **positions: Any) -> State:
    """`positions` are fields of Adjustments. A move that a locked line cannot follow is refused."""
    sliders = replace(state.sliders, **positions)
    is_lower = sliders.capacity_percent < state.sliders.capacity_percent
    if is_lower and state.tables.row_count(LOCKS):
        faults = check(adjust(state.tables, sliders))
        if reasons := [fault.what for fault in faults if fault.is_error and fault.table == LOCKS]:
            raise RefusedError(
                say(
                    "Supplier capacity stays at {now}%, because a locked line would not fit "
                    "{wanted}%. {reason} Release or lower that line on Orders first.",
                    now=state.sliders.capacity_percent,
                    wanted=sliders.capacity_percent,
                    reason=reasons[0],
                )
            )
    return replace(state, sliders=sliders)


def reset_sliders(state: State) -> State:
    return replace(move_sliders(state, capacity_percent=100), sliders=Adjustments())


def edit(state: State, edit: Edit, check: Check = check) -> State:
    """A change on the Data page. Tables with errors are kept as a draft, and not planned."""
    tables = edit(state.edited)
    if tables is state.edited:
        return state
    title = state.draft.title if state.draft else ""
    if any(fault.is_error for fault in check(tables)):
        return replace(state, draft=Draft(tables, title))
    return _planning(replace(state, name=title or state.name), tables)


def change(state: State, edit: Edit, check: Check = check) -> State:
    """A change from a page that shows the plan. It is refused if it brings errors."""
    _refuse_under_a_draft(state)
    changed = _planning(state, edit(state.tables))
    faults = check(adjust(changed.tables, changed.sliders))
    if reasons := [fault.message for fault in faults if fault.is_error]:
        raise RefusedError(sentences(say("Nothing was changed."), *reasons[:_MOST_REASONS]))
    return changed


def discard_draft(state: State) -> State:
    """The uploads that never got beyond the draft go with it."""
    uploads = tuple(upload for upload in state.uploads if upload.is_planned)
    return replace(state, draft=None, uploads=uploads)


def confirm_mended(state: State, fault: Fault) -> State:
    """End an error from reading, such as a price per 100, which the cells cannot show is mended."""
    if fault.question:
        raise RefusedError(say("This fault is a question. Choose its answer to mend it."))
    if any(fault in each.result.remarks and _is_as_read(state, each) for each in state.uploads):
        raise RefusedError(
            say(
                "No cell of this upload has changed. Correct the figures in the editor first, or "
                "correct the file and upload it again."
            )
        )
    return edit(state, lambda tables: tables.without_remark(fault))


def keep_scenario(state: State, name: str) -> State:
    name = " ".join(name.split())
    if any(each.name == name for each in state.scenarios):
        raise RefusedError(
            say("There is a scenario named {name} already. Give another name.", name=name)
        )
    return replace(state, scenarios=(*state.scenarios, Scenario(name, state.tables, state.sliders)))


def drop_scenario(state: State, name: str) -> State:
    return replace(state, scenarios=tuple(each for each in state.scenarios if each.name != name))


def restore_scenario(state: State, scenario: Scenario) -> State:
    _refuse_under_a_draft(state)
    if any(
        scenario.tables.contents[n] != state.tables.contents[n] for n in (ORDER_BOOK, LAST_PLAN)
    ):
        raise RefusedError(
            say(
                "Nothing was changed. Orders were booked or a period began after this scenario "
                "was kept, and going back to it would lose that. It can still be compared."
            )
        )
    return replace(state, tables=scenario.tables, sliders=scenario.sliders)


def _is_as_read(state: State, upload: Upload) -> bool:
    """Settings count too, since a currency or a unit may be mended there."""
    now, then = state.edited.contents, upload.result.contents
    return all(now[name] == then[name] for name in (*upload.replaced, SETTINGS))


def _refuse_under_a_draft(state: State) -> None:
    if state.draft:
        raise RefusedError(
            say(
                "Nothing was changed. The Data page has changes with faults. Mend or discard "
                "those first."
            )
        )


def _planning(state: State, tables: Tables) -> State:
    # A slider would otherwise hide the limit that was just typed or uploaded.
    released: dict[str, Any] = {
        slider: None
        for setting, slider in _LIMIT_SLIDERS.items()
        if tables.setting(setting) != state.tables.setting(setting)
    }
    return replace(
        state,
        tables=tables,
        sliders=replace(state.sliders, **released),
        draft=None,
        uploads=tuple(replace(upload, is_planned=True) for upload in _in_use(state.uploads)),
    )


def _in_use(uploads: tuple[Upload, ...]) -> list[Upload]:
    """An upload is forgotten once later ones have replaced all its tables."""
    return [
        upload
        for place, upload in enumerate(uploads, 1)
        if place == len(uploads) or set(upload.replaced) - replaced_by(uploads[place:])
    ]
