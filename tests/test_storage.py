import shutil
import sqlite3
from contextlib import closing
from dataclasses import replace
from math import inf
from pathlib import Path

import pytest

from planner.loading import load_tables, problem_of
from planner.samples import HOSPITAL
from planner.state import KEPT_STEPS, Draft, Scenario, State, actions, uploading
from planner.storage import (
    FORMAT,
    ConflictError,
    SavedPlan,
    StorageError,
    Store,
    database_path,
    new_link,
)
from planner.tables import TABLE_NAMES, Adjustments, Choices, Source, check, set_setting
from planner.tables.format_1 import has_format_1_settings

FORMAT_1 = Path(__file__).parent / "fixtures" / "plans-format-1.sqlite"
FORMAT_2 = FORMAT_1.with_name("plans-format-2.sqlite")


@pytest.fixture(scope="module")
def state():
    return State("Ward'); DROP TABLE plans; --", load_tables(HOSPITAL.path))


@pytest.fixture
def store(tmp_path):
    return Store(tmp_path / "new folder" / "plans.sqlite")


@pytest.fixture
def saved(store, state):
    return store.save(SavedPlan(new_link(), 0, state))


def then(saved, label="Changed", **changes):
    return replace(saved, history=saved.history.then(label, replace(saved.state, **changes)))


def with_budget(saved, budget):
    return then(saved, tables=set_setting(saved.state.tables, "Budget", budget))


def rows_in(store, table):
    with closing(sqlite3.connect(store.path)) as db:
        return db.execute(f"SELECT count(*) FROM {table}").fetchone()[0]


def test_another_process_finds_all_that_was_saved(store, saved, state):
    sliders = Adjustments(budget=inf, warehouse=0.0, demand_percent=110, budget_every=3)
    draft = Draft(set_setting(state.tables, "Budget", "lots"), "March")
    scenario = Scenario("Cut", set_setting(state.tables, "Budget", 5), Adjustments(budget=4.5))
    lots = [Source("stock.csv", b"Item,Lot,Zork\n1,A,11\n")]
    upload = uploading.read_upload(
        "stock.csv", lots, Choices().with_table("a", "VED"), state.tables
    )
    saved = then(saved, sliders=sliders, draft=draft, scenarios=(scenario,), uploads=(upload,))
    saved = store.save(saved)
    assert Store(store.path).open(saved.link) == saved


def test_a_stale_writer_is_refused_and_changes_nothing(store, saved):
    latest = store.save(with_budget(saved, 1))
    with pytest.raises(ConflictError):
        Store(store.path).save(with_budget(saved, 2))
    assert store.open(saved.link) == latest


def test_steps_share_unchanged_tables_and_old_steps_go_with_theirs(store, saved, state):
    for budget in range(KEPT_STEPS + 3):
        saved = store.save(with_budget(saved, budget))
    assert rows_in(store, "parts") == len(TABLE_NAMES) + KEPT_STEPS
    first, *_, last = (step.state.tables for step in store.open(saved.link).history.steps)
    assert (first.setting("Budget"), last.setting("Budget")) == (2, KEPT_STEPS + 2)
    assert first.contents["Demand"] is last.contents["Demand"]


def test_plans_are_listed_latest_first_and_deleted_whole(store, saved, state):
    other = store.save(SavedPlan(new_link(), 0, replace(state, name="Other")))
    assert [plan.name for plan in store.recent()] == ["Other", state.name]
    store.delete(saved.link)
    assert [plan.link for plan in store.recent()] == [other.link]
    assert store.open(saved.link) is None
    assert rows_in(store, "parts") == len(TABLE_NAMES)


def test_a_damaged_plan_is_refused_and_the_others_open(store, saved, state):
    other = store.save(SavedPlan(new_link(), 0, state))
    with closing(sqlite3.connect(store.path)) as db, db:
        db.execute("UPDATE parts SET zipped = x'00' WHERE link = ?", (saved.link,))
    with pytest.raises(StorageError, match="damaged"):
        store.open(saved.link)
    assert store.open(other.link) == other


def test_only_the_whole_link_opens_a_plan(store, saved):
    assert len(bytes.fromhex(saved.link)) == 16
    assert [store.open(guess) for guess in ("", "%", saved.link[:-1], "' OR ''='")] == [None] * 4


def test_a_newer_or_damaged_database_is_refused_and_left_alone(store, saved, tmp_path):
    with closing(sqlite3.connect(store.path)) as db:
        db.execute(f"PRAGMA user_version = {FORMAT + 1}")
    with pytest.raises(StorageError, match="newer"):
        store.recent()
    damaged = tmp_path / "damaged.sqlite"
    damaged.write_text("not a database" * 100)
    with pytest.raises(StorageError, match="cannot be used"):
        Store(damaged).save(saved)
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

    assert (listing.name, saved.history.undo, saved.history.redo) == (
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
    (scenario,) = saved.state.scenarios
    assert (scenario.name, scenario.sliders) == ("Cut", Adjustments(budget=20_000_000))
    assert problem_of(scenario.tables).items == hospital.items
    corrections = Choices().with_table("a", "Stock").with_field("a", "b", "Quantity")
    assert Choices.from_json(store.corrections("")) == corrections
    assert saved.history.moved(-1).state.draft is None
    assert all(has_format_1_settings(step.state.tables) for step in saved.history.steps)


def test_a_format_1_plan_moves_to_format_2_when_it_is_saved(tmp_path):
    store = Store(Path(shutil.copy(FORMAT_1, tmp_path)))
    steps = rows_in(store, "steps")
    saved = store.save(store.open(store.recent()[0].link))
    assert (len(saved.history.steps), store.open(saved.link)) == (steps, saved)
    assert [rows_in(store, table) for table in ("steps", "scenarios", "inputs")] == [0, 0, 0]


def test_the_copy_of_another_plan_that_began_a_format_1_upload_is_out_of_reach(tmp_path):
    store = Store(Path(shutil.copy(FORMAT_1, tmp_path)))
    with closing(sqlite3.connect(store.path)) as db, db:
        db.execute(
            "UPDATE steps SET name = 'Secret', tables = (SELECT max(draft) FROM steps) "
            "WHERE position = 1"
        )
    history = store.open(store.recent()[0].link).history
    assert "Secret" not in {step.state.name for step in history.steps}
    assert history.undo == "Edited Settings"


def test_a_format_2_database_opens_whole(tmp_path):
    store = Store(Path(shutil.copy(FORMAT_2, tmp_path)))
    (listing,) = store.recent()
    history = store.open(listing.link).history
    state = history.state

    assert (listing.name, history.undo, history.redo) == ("Hôpital 2028", "Uploaded", "Renamed")
    assert state.sliders == Adjustments(budget=900, warehouse=inf, budget_every=2, vital_target=2)
    first, second = problem_of(state.tables).items
    assert (first.demand, second.offers[0].price, first.locks[0].quantity) == (
        (5, 6, 7),
        3.5,
        40,
    )
    (scenario,) = state.scenarios
    assert (scenario.name, scenario.sliders) == ("Cut", Adjustments(budget=50))
    (error,) = [fault for fault in check(state.draft.tables) if fault.is_error]
    assert "EUR and others in USD" in error.message

    # Its files are still there to be read again.
    upload, _ = state.uploads
    sheet = upload.sheets[0]
    choices = upload.choices.with_field(sheet.key, sheet.columns[2].key, "Safety stock")
    corrected = uploading.correct(actions.discard_draft(state), upload, choices)
    assert [item.safety_stock for item in problem_of(corrected.tables).items] == [11, 12]
