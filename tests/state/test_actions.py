from functools import partial

import pytest

from planner.state import KEPT_STEPS, History, RefusedError, actions
from planner.tables import Adjustments, set_lock, set_setting


def budget(amount):
    return partial(set_setting, name="Budget", value=amount)


def lock(units):
    return partial(set_lock, item="1", supplier="Supplier", period=1, quantity=units)


def test_tables_with_errors_wait_as_a_draft_until_they_are_mended(state):
    faulty = actions.edit(state, budget("lots"))
    assert (faulty.tables, faulty.edited.setting("Budget")) == (state.tables, "lots")
    assert actions.discard_draft(faulty) == state
    mended = actions.edit(faulty, budget(7))
    assert (mended.tables.setting("Budget"), mended.draft) == (7, None)


def test_a_lock_cannot_be_lost_under_a_draft(state):
    with pytest.raises(RefusedError, match="Mend or discard"):
        actions.change(actions.edit(state, budget("lots")), lock(200))


def test_a_lock_must_fit_the_offer_with_the_sliders_applied(state):
    with pytest.raises(RefusedError, match="Nothing was changed"):
        actions.change(state, lock(500))
    wider = actions.move_sliders(state, capacity_percent=150)
    assert actions.change(wider, lock(500)).tables == lock(500)(state.tables)


def test_the_capacity_slider_stops_where_a_locked_line_would_not_fit(state):
    locked = actions.change(state, lock(300))
    assert actions.move_sliders(locked, capacity_percent=95).sliders.capacity_percent == 95
    with pytest.raises(RefusedError, match="stays at 100%, because a locked line"):
        actions.move_sliders(locked, capacity_percent=50)


def test_a_budget_typed_in_the_tables_is_not_hidden_by_its_slider(state):
    moved = actions.move_sliders(state, budget=5, warehouse=6)
    assert actions.edit(moved, budget(7)).sliders == Adjustments(warehouse=6)


def test_a_scenario_is_never_overwritten_and_its_deletion_can_be_undone(state):
    kept = actions.keep_scenario(state, "Cut")
    with pytest.raises(RefusedError, match="already"):
        actions.keep_scenario(kept, " Cut ")
    history = History.of(kept).then("Deleted", actions.drop_scenario(kept, "Cut"))
    assert (history.state.scenarios, history.moved(-1).state) == ((), kept)


def test_undo_and_redo_stop_at_the_ends_and_a_new_step_ends_redo(state):
    history = History.of(state)
    for name in ("A", "B"):
        history = history.then(name, actions.rename(state, name))
    assert history.moved(1) == history
    back = history.moved(-1)
    assert (back.state.name, back.undo, back.redo) == ("A", "A", "B")
    first = back.moved(-1).moved(-1)
    assert (first.state, first.undo) == (state, "")
    other = first.then("C", actions.rename(state, "C"))
    assert (other.undo, other.redo, len(other.steps)) == ("C", "", 2)


def test_only_the_latest_steps_are_kept(state):
    history = History.of(state)
    for number in range(KEPT_STEPS + 3):
        history = history.then("Renamed", actions.rename(state, str(number)))
    assert history.moved(-KEPT_STEPS).state.name == "2"
    assert not history.moved(-KEPT_STEPS).undo
