from dataclasses import replace

import pytest

from planner.cycle import move_on, send_orders
from planner.state import History, RefusedError, State, actions, cycle
from planner.tables import Adjustments
from tests.cycle.stores import TODAY, planned, rows, store

OPENED = State("Store", store(), Adjustments(budget=3000, budget_every=2, demand_percent=100))


def sending(state, seen):
    plan = planned(seen.tables)
    return cycle.book(state, seen, lambda tables: send_orders(tables, plan, TODAY).tables)


def test_booking_writes_the_budget_sliders_into_the_tables():
    sent = sending(OPENED, OPENED)
    assert (sent.sliders, sent.tables.setting("Budget")) == (Adjustments(), 3000)
    assert rows(sent.tables, "Budgets", "From", "To", "Amount") == [(1, 2, 1500), (3, 4, 1500)]


def test_a_second_tab_books_nothing_more():
    sent = sending(OPENED, OPENED)
    with pytest.raises(RefusedError, match="Nothing more was booked"):
        sending(sent, OPENED)
    moved = move_on(sent.tables, planned(sent.tables)).tables
    with pytest.raises(RefusedError, match="Nothing more was booked"):
        cycle.start_period(cycle.start_period(sent, sent, moved), sent, moved)


def test_an_older_scenario_cannot_take_sent_orders_away():
    kept = actions.keep_scenario(OPENED, "Before")
    with pytest.raises(RefusedError, match="would lose that"):
        actions.restore_scenario(sending(kept, kept), kept.scenarios[0])


def test_after_a_period_only_its_start_can_be_undone():
    history = History.of(OPENED)
    for name in "abc":
        history = history.then(name, replace(OPENED, name=name))
    history = history.from_last_step()
    assert (history.undo, history.moved(-1).state.name, history.moved(-1).undo) == ("c", "b", "")
