import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace
from math import inf
from pathlib import Path

import pytest

from planner.loading import load_tables, problem_of
from planner.samples import HOSPITAL
from planner.storage import (
    FORMAT,
    KEPT_STEPS,
    ConflictError,
    Draft,
    Scenario,
    State,
    Step,
    StorageError,
    Store,
    database_path,
    new_link,
)
from planner.tables import Adjustments, Choices, check, set_setting

FORMAT_1 = Path(__file__).parent / "fixtures" / "plans-format-1.sqlite"


@pytest.fixture(scope="module")
def state():
    return State("Ward'); DROP TABLE plans; --", load_tables(HOSPITAL.path))


@pytest.fixture
def store(tmp_path):
    return Store(tmp_path / "new folder" / "plans.sqlite")


@pytest.fixture
def saved(store, state):
    return store.create(new_link(), [Step("Opened", state)])


def budget_step(state, budget):
    return Step(
        f"Budget {budget}", replace(state, tables=set_setting(state.tables, "Budget", budget))
    )


def rows_in(store, table):
    with closing(sqlite3.connect(store.path)) as db:
        return db.execute(f"SELECT count(*) FROM {table}").fetchone()[0]


def test_another_process_finds_all_that_was_saved(store, saved, state):
    sliders = Adjustments(budget=inf, warehouse=0.0, demand_percent=110, budget_every=3)
    draft = Draft(set_setting(state.tables, "Budget", "lots"), "March")
    changed = replace(state, sliders=sliders, draft=draft)
    scenario = Scenario("Cut", set_setting(state.tables, "Budget", 5), Adjustments(budget=4.5))
    store.set_scenarios(store.record(saved, Step("Changed", changed)), [scenario])

    reopened = Store(store.path).open(saved.link)
    assert (reopened.state, reopened.scenarios, reopened.undo) == (changed, (scenario,), "Changed")


def test_undo_and_redo_stop_at_the_ends_and_a_new_step_ends_redo(store, saved, state):
    first, second, third = (budget_step(state, budget) for budget in (1, 2, 3))
    saved = store.record(store.record(saved, first), second)
    assert store.move(store.open(saved.link), 1).state == second.state
    saved = store.move(store.open(saved.link), -1)
    assert (saved.state, saved.undo, saved.redo) == (first.state, "Budget 1", "Budget 2")
    saved = store.move(store.move(saved, -1), -1)
    assert (saved.state, saved.undo) == (state, "")
    saved = store.record(saved, third)
    assert (saved.state, saved.undo, saved.redo) == (third.state, "Budget 3", "")


@pytest.mark.parametrize(
    "write",
    [
        lambda store, stale: store.record(stale, budget_step(stale.state, 2)),
        lambda store, stale: store.move(stale, -1),
        lambda store, stale: store.set_scenarios(stale, []),
    ],
)
def test_a_stale_writer_is_refused_and_changes_nothing(store, saved, state, write):
    latest = store.record(saved, budget_step(state, 1))
    with pytest.raises(ConflictError):
        write(Store(store.path), saved)
    assert store.open(saved.link) == latest


def test_old_steps_go_with_their_tables_but_a_scenario_keeps_its_own(store, saved, state):
    saved = store.set_scenarios(saved, [Scenario("First", state.tables, Adjustments())])
    for budget in range(KEPT_STEPS + 3):
        saved = store.record(saved, budget_step(state, budget))
    assert rows_in(store, "steps") == KEPT_STEPS + 1
    assert rows_in(store, "inputs") == KEPT_STEPS + 2
    assert Store(store.path).open(saved.link).scenarios[0].tables == state.tables


def test_plans_are_listed_latest_first_and_deleted_whole(store, saved, state):
    other = store.create(new_link(), [Step("Opened", replace(state, name="Other"))])
    assert [plan.name for plan in store.recent()] == ["Other", state.name]
    store.delete(saved.link)
    assert [plan.link for plan in store.recent()] == [other.link]
    assert store.open(saved.link) is None
    assert (rows_in(store, "steps"), rows_in(store, "inputs")) == (1, 1)


def test_only_the_whole_link_opens_a_plan(store, saved):
    assert len(bytes.fromhex(saved.link)) == 16
    assert [store.open(guess) for guess in ("", "%", saved.link[:-1], "' OR ''='")] == [None] * 4


def test_a_newer_or_damaged_database_is_refused_and_left_alone(store, tmp_path):
    with closing(sqlite3.connect(store.path)) as db:
        db.execute(f"PRAGMA user_version = {FORMAT + 1}")
    with pytest.raises(StorageError, match="newer"):
        Store(store.path)
    damaged = tmp_path / "damaged.sqlite"
    damaged.write_text("not a database" * 100)
    with pytest.raises(StorageError, match="cannot be used"):
        Store(damaged)
    assert damaged.read_text() == "not a database" * 100


def test_the_data_folder_can_be_set(monkeypatch, tmp_path):
    monkeypatch.delenv("SUPPLY_PLANNER_DATA", raising=False)
    assert database_path().parent.name == "supply-planner"
    monkeypatch.setenv("SUPPLY_PLANNER_DATA", str(tmp_path))
    assert database_path() == tmp_path / "plans.sqlite"


def test_a_format_1_database_opens_whole(tmp_path):
    store = Store(Path(shutil.copy(FORMAT_1, tmp_path)))
    (listing,) = store.recent()
    saved = store.open(listing.link)

    assert (listing.name, saved.undo, saved.redo) == (
        "Hôpital 2027",
        "Edited Settings",
        "Discarded",
    )
    assert saved.state.sliders == Adjustments(26_200_000, inf, 90, 105, 50, 4)
    problem = problem_of(saved.state.tables)
    hospital = problem_of(load_tables(HOSPITAL.path))
    assert [replace(item, locks=()) for item in problem.items] == list(hospital.items)
    assert [(lock.period, lock.quantity) for lock in problem.items[0].locks] == [(2, 200)]
    assert (problem.budget, problem.warehouse) == (27_048_505, 6_107_123)
    assert saved.state.draft.title == "April"
    assert "Budget" in check(saved.state.draft.tables)[0].message
    (scenario,) = saved.scenarios
    assert (scenario.name, scenario.sliders) == ("Cut", Adjustments(budget=20_000_000))
    assert problem_of(scenario.tables).items == hospital.items
    corrections = Choices().with_table("a", "Stock").with_field("a", "b", "Quantity")
    assert Choices.from_json(store.corrections("")) == corrections
    assert store.move(saved, -1).state.draft is None
