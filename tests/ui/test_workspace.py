import pytest

from planner.storage import Draft, StorageError, Store
from planner.tables import Adjustments, Choices, set_lock, set_setting
from planner.ui.workspace import Workspace


def second_tab(workspace, shared=False):
    store = Store(workspace.store.path)
    return Workspace(store, store.open(workspace.saved.link), shared=shared)


def with_budget(workspace, budget):
    return set_setting(workspace.state.tables, "Budget", budget)


def test_a_sample_is_saved_only_once_it_is_changed(workspace):
    workspace.move_sliders(Adjustments(), "No change")
    assert workspace.store.recent() == []
    workspace.move_sliders(Adjustments(budget=5), "Budget")
    assert second_tab(workspace).state.sliders.budget == 5
    workspace.step(-1)
    assert second_tab(workspace).state.sliders.budget is None


def test_a_plan_that_the_planner_begins_is_saved_at_once(workspace):
    workspace.begin(workspace.state)
    assert second_tab(workspace).state == workspace.state


def test_tables_with_errors_wait_as_a_draft_until_they_are_mended(workspace):
    good = workspace.state.tables
    workspace.edit(with_budget(workspace, "lots"), "Typo")
    assert (workspace.state.tables, workspace.edited.setting("Budget")) == (good, "lots")
    workspace.edit(set_setting(workspace.edited, "Budget", 7), "Mended")
    assert (workspace.state.tables.setting("Budget"), workspace.state.draft) == (7, None)


def test_a_lock_cannot_be_lost_under_a_draft(workspace):
    workspace.edit(with_budget(workspace, "lots"), "Typo")
    workspace.change(set_lock(workspace.state.tables, "1", "Supplier", 1, 200), "Lock")
    assert "Mend or discard" in workspace.message.text
    assert workspace.state.tables.row_count("Locked orders") == 0


def test_a_lock_must_fit_the_offer_with_the_sliders_applied(workspace):
    locked = set_lock(workspace.state.tables, "1", "Supplier", 1, 500)
    workspace.change(locked, "Lock")
    assert workspace.message.text.startswith("Nothing was changed.")
    assert not workspace.is_saved
    workspace.move_sliders(Adjustments(capacity_percent=150), "Capacity")
    workspace.change(locked, "Lock")
    assert (workspace.state.tables, workspace.message) == (locked, None)


def test_a_budget_typed_in_the_tables_is_not_hidden_by_its_slider(workspace):
    workspace.move_sliders(Adjustments(budget=5, warehouse=6), "Sliders")
    workspace.edit(with_budget(workspace, 7), "Typed")
    assert workspace.state.sliders == Adjustments(warehouse=6)


def test_a_whole_upload_starts_a_new_plan_once_mended_and_the_old_one_stays(workspace):
    workspace.move_sliders(Adjustments(demand_percent=150), "Demand")
    old = workspace.saved
    workspace.submit(Draft(with_budget(workspace, "lots"), "April"), "Uploaded")
    assert workspace.saved.link == old.link
    workspace.edit(set_setting(workspace.edited, "Budget", 7), "Mended")
    assert (workspace.state.name, workspace.state.sliders) == ("April", Adjustments())
    assert workspace.store.open(old.link).state == old.state
    workspace.step(-1)
    assert workspace.state == old.state


def test_a_stale_tab_saves_its_change_in_a_copy_and_says_so(workspace):
    workspace.keep_scenario("First")
    stale = second_tab(workspace)
    workspace.move_sliders(Adjustments(budget=1), "One")
    stale.move_sliders(Adjustments(budget=2), "Two")
    assert "saved in a copy" in stale.message.text
    assert second_tab(workspace).state.sliders.budget == 1
    copy = second_tab(stale)
    assert (copy.state.name, copy.state.sliders.budget) == ("Hospital case (copy)", 2)
    assert [each.name for each in copy.saved.scenarios] == ["First"]


def test_a_stale_undo_shows_the_latest_and_undoes_nothing(workspace):
    workspace.move_sliders(Adjustments(budget=1), "One")
    stale = second_tab(workspace)
    workspace.move_sliders(Adjustments(budget=2), "Two")
    stale.step(-1)
    assert (stale.state.sliders.budget, "another tab" in stale.message.text) == (2, True)


def test_a_plan_that_another_tab_deleted_stays_on_the_screen(workspace):
    workspace.move_sliders(Adjustments(budget=1), "One")
    second_tab(workspace).store.delete(workspace.saved.link)
    workspace.catch_up()
    assert (workspace.state.sliders.budget, "deleted" in workspace.message.text) == (1, True)
    workspace.rename("Kept")
    assert [plan.name for plan in workspace.store.recent()] == ["Kept"]


def test_a_scenario_is_never_overwritten(workspace):
    workspace.keep_scenario("Cut")
    workspace.move_sliders(Adjustments(budget=1), "One")
    workspace.keep_scenario(" Cut ")
    assert [each.sliders for each in workspace.saved.scenarios] == [Adjustments()]
    assert "already" in workspace.message.text


@pytest.mark.parametrize("shared", [False, True])
def test_corrections_reach_other_plans_only_on_a_server_of_ones_own(workspace, shared):
    workspace.shared = shared
    choices = Choices().with_table("headers", "Stock")
    workspace.keep_choices(choices)
    workspace.submit(Draft(with_budget(workspace, 7), "April"), "Uploaded")
    assert workspace.choices() == choices
    other = Workspace(workspace.store, workspace.state, shared=shared)
    assert other.choices() == (Choices() if shared else choices)


def test_a_change_that_cannot_be_saved_is_reported_and_not_made(workspace, monkeypatch):
    def full(*_):
        raise StorageError("The disk is full.")

    monkeypatch.setattr(workspace.store, "record", full)
    workspace.move_sliders(Adjustments(budget=1), "One")
    assert (workspace.state.sliders, "disk is full" in workspace.message.text) == (
        Adjustments(),
        True,
    )
