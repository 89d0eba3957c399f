"""The actions of the monthly cycle. Each holds only for the plan that was on the screen."""

from dataclasses import replace

from planner.state.actions import Check, Edit, change
from planner.state.values import RefusedError, State
from planner.tables import Adjustments, InputError, Tables, adjust, check
from planner.words import say, sentences


def with_limits_fixed(state: State) -> Tables:
    """Money that is committed belongs to a budget in the tables, and not to a slider's position."""
    sliders = state.sliders
    limits = Adjustments(sliders.budget, sliders.warehouse, budget_every=sliders.budget_every)
    return adjust(state.tables, limits)


def book(state: State, seen: State, edit: Edit, check: Check = check) -> State:
    """A second click or a second tab finds the plan changed, so nothing is booked twice."""
    if (state.tables, state.sliders) != (seen.tables, seen.sliders):
        raise RefusedError(
            say("Nothing more was booked, because the plan had just changed. Look at it again.")
        )
    sliders = replace(state.sliders, budget=None, warehouse=None, budget_every=None)
    fixed = replace(state, tables=with_limits_fixed(state), sliders=sliders)
    try:
        return change(fixed, edit, check)
    except InputError as error:
        reasons = (fault.message for fault in error.faults)
        raise RefusedError(sentences(say("Nothing was changed."), *reasons)) from error


def start_period(state: State, seen: State, moved: Tables, check: Check = check) -> State:
    """Earlier uploads are of a period that is over, so they can no longer be read again."""
    return replace(book(state, seen, lambda _: moved, check), uploads=())
