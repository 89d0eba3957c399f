import sqlite3
from contextlib import closing
from functools import partial

import pytest

from planner.samples import HOSPITAL
from planner.state import State, actions
from planner.storage import Store
from planner.tables import Adjustments, Choices, empty_tables, set_lock, set_setting
from planner.ui import saving
from planner.ui.workspace import Workspace, sample_state


def second_tab(workspace, link=None):
    tab = Workspace(Store(workspace.saving.store.path, lazy=True), sample_state(HOSPITAL))
    tab.open(link or workspace.link)
    return tab


@pytest.fixture
def locked(workspace, monkeypatch):
    """Another program holds the file of a saved plan, until this connection is closed."""
    monkeypatch.setattr(saving, "PATIENCE", 0.01)
    workspace.move_sliders("One", budget=1)
    with closing(sqlite3.connect(workspace.saving.store.path, isolation_level=None)) as db:
        db.execute("BEGIN EXCLUSIVE")
        yield db


def test_a_sample_is_saved_only_once_it_is_changed(workspace):
    workspace.move_sliders("No change", budget=None)
    assert workspace.saving.recent() == []
    workspace.move_sliders("Budget", budget=5)
    assert second_tab(workspace).state.sliders.budget == 5
    workspace.step(-1)
    assert second_tab(workspace).state.sliders.budget is None


def test_a_plan_that_is_begun_is_saved_at_once_and_undo_never_leaves_it(workspace):
    workspace.move_sliders("Budget", budget=5)
    old, new = workspace.saved, State("New", empty_tables())
    workspace.begin(new)
    workspace.step(-1)
    assert [step.state for step in second_tab(workspace).saved.history.steps] == [new]
    assert second_tab(workspace, old.link).saved == old


def test_a_refused_action_says_why_and_changes_nothing(workspace):
    workspace.change(lambda tables: set_lock(tables, "1", "Supplier", 1, -100), "Lock")
    assert "Quantity is -100, which is negative" in workspace.message.text
    assert (workspace.was_refused, workspace.is_saved) == (True, False)


def test_a_stale_tab_makes_its_change_on_top_of_the_other_and_says_so(workspace):
    workspace.move_sliders("One", budget=1)
    stale = second_tab(workspace)
    workspace.edit(partial(set_setting, name="Currency", value="USD"), "Currency")
    workspace.move_sliders("Two", budget=2)
    stale.move_sliders("Demand", demand_percent=110)
    assert "both changes" in stale.message.text
    assert workspace.catch_up()
    assert workspace.saved == stale.saved
    assert stale.state.sliders == Adjustments(budget=2, demand_percent=110)
    assert (stale.state.tables.setting("Currency"), len(stale.saving.recent())) == ("USD", 1)
    assert not workspace.catch_up()


def test_a_stale_undo_shows_the_latest_and_undoes_nothing(workspace):
    workspace.move_sliders("One", budget=1)
    stale = second_tab(workspace)
    workspace.move_sliders("Two", budget=2)
    stale.step(-1)
    assert (stale.state.sliders.budget, "another tab" in stale.message.text) == (2, True)


def test_a_plan_that_another_tab_deleted_stays_on_the_screen_without_its_past(workspace):
    workspace.move_sliders("One", budget=1)
    second_tab(workspace).delete(workspace.link)
    workspace.catch_up()
    assert (workspace.state.sliders.budget, "deleted" in workspace.message.text) == (1, True)
    assert not workspace.saved.history.undo
    workspace.do(partial(actions.rename, name="Kept"), "Renamed")
    assert [plan.name for plan in workspace.saving.recent()] == ["Kept"]


@pytest.mark.parametrize("shared", [False, True])
def test_corrections_reach_other_plans_only_on_a_server_of_ones_own(workspace, shared):
    workspace.shared = shared
    choices = Choices().with_table("headers", "Stock")
    workspace.correct_choices(lambda _: choices)
    workspace.begin(workspace.state)
    assert workspace.choices() == choices
    other = Workspace(workspace.saving.store, workspace.state, shared=shared)
    assert other.choices() == (Choices() if shared else choices)


def test_work_goes_on_while_the_file_is_locked_and_is_saved_afterwards(workspace, locked):
    link = workspace.link
    for budget in (2, 3):
        workspace.move_sliders("More", budget=budget)
    workspace.step(-1)
    assert ("locked" in workspace.saving.trouble, workspace.link) == (True, link)
    assert second_tab(workspace).state.sliders.budget == 2
    locked.close()
    assert workspace.catch_up()
    assert not workspace.saving.trouble
    assert workspace.saving.store.open(link).history == workspace.saved.history


def test_a_link_is_kept_until_its_plan_can_be_opened(workspace, locked):
    tab = second_tab(workspace)
    assert (tab.link, tab.state.sliders.budget) == (workspace.link, None)
    locked.close()
    assert tab.catch_up()
    assert tab.saved == workspace.saved


def test_work_that_waited_never_overwrites_what_was_saved_meanwhile(workspace, locked):
    first = workspace.saved
    workspace.move_sliders("Two", budget=2)
    locked.close()
    other = workspace.saving.store.save(first)
    workspace.catch_up()
    assert workspace.saving.store.open(first.link) == other
    assert workspace.saving.store.open(workspace.link).state.sliders.budget == 2
    assert "a plan of their own" in workspace.message.text


def test_a_file_that_is_damaged_in_use_is_left_alone_until_it_is_moved_away(workspace):
    workspace.move_sliders("One", budget=1)
    path, link = workspace.saving.store.path, workspace.link
    path.write_text("not a database" * 100)
    workspace.move_sliders("Two", budget=2)
    workspace.delete(link)
    assert (workspace.state.sliders.budget, workspace.link) == (2, link)
    assert "not deleted" in workspace.message.text
    assert path.read_text() == "not a database" * 100

    path.unlink()
    assert workspace.catch_up()
    assert (workspace.link, workspace.saving.trouble) == (link, "")
    assert workspace.saving.store.open(link).state.sliders.budget == 2
