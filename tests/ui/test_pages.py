"""Every page in awkward states, without a browser."""

import re
from math import inf
from pathlib import Path
from threading import Event, Timer

import pytest
from streamlit.testing.v1 import AppTest

from planner.optimize.primal import search
from planner.optimize.stages.needed import Needs
from planner.state import State
from planner.tables import empty_tables, set_lock
from planner.ui.session import is_this_computer
from tests.tables.files import tables_from

ROOT = Path(__file__).parents[2]
PAGES = ["plan", "data", "stock", "orders", "what_if", "suppliers", "quantification"]
JARGON = re.compile(r"\b(milp|duals?|infeasible|lagrang\w+|scip|solver)\b", re.IGNORECASE)


def visit(page, workspace=None, **state):
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=120)
    for key, value in (state | ({"workspace": workspace} if workspace else {})).items():
        app.session_state[key] = value
    app.run()
    if page != "plan":
        app.switch_page(f"pages/{page}.py").run()
    assert not app.exception
    return app


def words(app):
    return " ".join(element.proto.body for element in app.get("html"))


@pytest.mark.parametrize("page", PAGES)
def test_a_budget_of_nothing_is_explained_in_plain_words(workspace, page):
    workspace.move_sliders("Budget", budget=0)
    workspace.solver.request(workspace.request).result()
    text = words(visit(page, workspace, what_if_tab="Scenarios"))
    assert "The budget is 26,003,621 too small." in text
    assert not JARGON.search(text)


@pytest.mark.parametrize("page", PAGES)
def test_empty_tables_say_what_to_do(workspace, page):
    workspace.switch_to(State("New plan", empty_tables()))
    assert "There is nothing to plan yet." in words(visit(page, workspace))


def test_sliders_that_break_a_lock_can_be_reset(workspace):
    workspace.move_sliders("Capacity", capacity_percent=50)
    workspace.edit(lambda tables: set_lock(tables, "1", "Supplier", 1, 400), "Typed a lock")
    app = visit("plan", workspace)
    assert "With the sliders as they are, no plan can be made." in words(app)
    next(button for button in app.button if button.label == "Reset the sliders").click().run()
    assert app.metric[0].label == "Total cost"


def test_a_budget_can_be_split_as_soon_as_there_is_one(workspace, monkeypatch):
    def split(app):
        return next(box for box in app.selectbox if box.label == "Split the budget")

    workspace.move_sliders("No limit", budget=inf)
    workspace.solver.request(workspace.request).result()
    assert split(visit("plan", workspace)).disabled

    # The sliders of a slow plan are drawn while the plan before it is still the one shown.
    monkeypatch.setattr(workspace.shown, "note", lambda solution: None)
    workspace.move_sliders("Budget", budget=27_000_000)
    workspace.solver.request(workspace.request).result()
    assert not split(visit("plan", workspace)).disabled


def test_with_a_damaged_database_the_plan_is_shown_with_a_warning(tmp_path, monkeypatch):
    (tmp_path / "plans.sqlite").write_text("not a database" * 100)
    monkeypatch.setenv("SUPPLY_PLANNER_DATA", str(tmp_path))
    app = visit("plan")
    assert "Your work is kept only until the server stops." in words(app)
    assert app.metric[0].value.replace("\\", "") == "26,463,352"


def test_only_loopback_addresses_count_as_this_computer():
    assert all(map(is_this_computer, ["localhost", "127.0.0.1", "::1"]))
    assert not any(
        map(is_this_computer, [None, "", "0.0.0.0", "::", "192.0.2.1", "localhost.example"])
    )


@pytest.fixture
def held_proof(workspace, monkeypatch):
    """The proof for a budget that is split and only just enough waits until the event is set."""
    free, finish = Event(), search.solve_exactly
    monkeypatch.setattr("planner.ui.solving.LONG_WAIT", 0)
    monkeypatch.setattr(
        search, "solve_exactly", lambda *asked, **how: free.wait(60) and finish(*asked, **how)
    )
    app = visit("plan", workspace)
    workspace.move_sliders("Monthly", budget=28_671_415, budget_every=1)
    yield app, free
    free.set()


def test_the_best_plan_so_far_is_shown_until_a_cheaper_one_is_found(workspace, held_proof):
    app, free = held_proof
    early, dearer = words(app.run()), workspace.shown.solution.plan
    free.set()
    workspace.solver.request(workspace.request).result()
    final = words(app.run())
    assert "the orders may change" in early
    assert "the orders may change" not in final
    assert workspace.shown.solution.plan.total_cost < dearer.total_cost
    for text, plan in ((early, dearer), (final, workspace.shown.solution.plan)):
        assert f"Monthly. The total cost is up {plan.total_cost - 26_463_352:,.0f}." in text


def test_the_orders_page_waits_for_the_final_plan(workspace, held_proof):
    app, free = held_proof
    assert "the orders may change" in words(app.run())
    Timer(1, free.set).start()
    assert "the orders may change" not in words(app.switch_page("pages/orders.py").run())
    assert workspace.shown.solution is workspace.solver.request(workspace.request).result()


def test_a_rationed_plan_is_shown_while_what_it_would_take_is_being_found(workspace, monkeypatch):
    app, free, find = visit("plan", workspace), Event(), Needs.find
    monkeypatch.setattr(Needs, "find", lambda needs: free.wait(60) and find(needs))
    monkeypatch.setattr("planner.ui.frame.is_slow", lambda job: True)
    workspace.move_sliders("No money", budget=0)
    try:
        early, figures = words(app.run()), [each.value for each in app.metric]
        assert not app.exception
        assert any(each.label == "Download after the search" for each in app.button)
    finally:
        free.set()
    workspace.solver.request(workspace.request).result()
    final = words(app.run())
    assert "There is not enough money." in early
    assert "Working out how much would be enough" in early
    assert "The budget is 26,003,621 too small." in final
    assert "Working out" not in final
    assert [each.value for each in app.metric] == figures
    assert all("No money. The total cost is up" in text for text in (early, final))


def test_no_least_warehouse_is_offered_where_no_item_has_a_volume(workspace):
    workspace.switch_to(State("Own", tables_from()))
    workspace.move_sliders("Budget", budget=0)
    workspace.solver.request(workspace.request).result()
    app = visit("plan", workspace)
    assert [each.key for each in app.button if "Least" in each.label] == ["use_least_budget"]
    assert "More space" not in words(app)


def test_the_capacity_slider_is_off_where_no_offer_has_a_capacity(workspace):
    workspace.switch_to(State("Own", tables_from()))
    app = visit("plan", workspace)
    assert "No offer has a capacity to scale." in words(app)
    assert next(each for each in app.slider if each.label.startswith("Supplier cap")).disabled
