from dataclasses import replace
from threading import Event

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from planner.domain import Item, Lot, Offer, OpenOrder, replay
from planner.loading import load
from planner.optimize import solve
from planner.samples import HOSPITAL
from planner.uncertainty.buyers import AsPlanned
from planner.uncertainty.risk import Policy, simulate
from planner.uncertainty.store import run
from tests.uncertainty.plans import order, plan_of

PERIODS = 5
UNITS = st.integers(0, 30)
EXPIRY = st.none() | st.integers(-1, PERIODS + 2)
ROWS = st.tuples(*[UNITS] * PERIODS)
ITEMS = st.builds(
    Item,
    code=st.just("A"),
    demand=ROWS,
    offers=st.tuples(st.builds(Offer, st.just("S"), st.just(2), lead_time=st.integers(0, 2))),
    useful_life=st.none() | st.integers(1, 4),
    lots=st.lists(st.builds(Lot, UNITS, EXPIRY), max_size=3).map(tuple),
    open_orders=st.lists(
        st.builds(OpenOrder, UNITS, st.integers(1, PERIODS), EXPIRY), max_size=2
    ).map(tuple),
)


def test_with_no_variation_the_simulation_reproduces_the_ledger_of_a_plan_that_serves_all():
    hospital = load(HOSPITAL.path)
    items = tuple(replace(item, deviation=0.0, service_level=1.0) for item in hospital.items)
    plan = solve(replace(hospital, items=items, budget=None, warehouse=None))
    risk = simulate(plan, runs=10)
    for planned, simulated in zip(plan.items, risk.under(Policy.AS_PLANNED), strict=True):
        assert (simulated.fan == [row.closing for row in planned.ledger]).all()
        assert (simulated.stockout_chance.value, simulated.fill_rate.value) == (0, 1)
        assert simulated.expired.value == sum(row.expired for row in planned.ledger)
        assert simulated.cost.value == pytest.approx(planned.costs.total)
    assert risk.totals[Policy.AS_PLANNED].cost.value == pytest.approx(plan.total_cost)


@settings(max_examples=200, deadline=None, derandomize=True)
@given(ITEMS, st.tuples(UNITS, UNITS, UNITS), st.lists(ROWS, min_size=1, max_size=3))
def test_every_future_follows_the_ledger_with_lots_open_orders_and_expiry(item, ordered, futures):
    orders = [order(item, period, units) for period, units in enumerate(ordered, 1) if units]
    buyer = AsPlanned(replay(item, orders, item.demand))
    steps = list(run(item, np.array(futures, dtype=float).T, buyer))
    for index, demand in enumerate(futures):
        ledger = replay(replace(item, demand=demand), orders, demand).ledger
        for name in ("short", "expired", "closing"):
            simulated = [np.broadcast_to(getattr(s, name), len(futures))[index] for s in steps]
            assert simulated == [getattr(row, name) for row in ledger]


def test_one_period_matches_the_normal_loss_function():
    item = Item(
        "A", (1000,), lots=(Lot(1100, 1),), deviation=100, stockout_cost=3, safety_stock=100
    )
    risk = simulate(plan_of(item), runs=5000).items[0]
    short = 100 * (stats.norm.pdf(1) - stats.norm.sf(1))
    for estimate, exact in [
        (risk.stockout_chance, stats.norm.sf(1)),
        (risk.fill_rate, 1 - short / 1000),
        (risk.expired, 100 + short),
        (risk.cost, 3 * short),
    ]:
        assert estimate.value == pytest.approx(exact, rel=0.02)
        assert estimate.low < exact < estimate.high


def test_the_fan_has_the_percentiles_of_closing_stock():
    item = Item("A", (1000,) * 4, lots=(Lot(9000),), deviation=100)
    fan = simulate(plan_of(item), runs=5000).items[0].fan
    expected = stats.norm(5000, 200).ppf([0.05, 0.25, 0.5, 0.75, 0.95])
    assert fan[:, -1] == pytest.approx(expected, abs=15)


def test_intervals_hold_the_true_figure_nineteen_times_in_twenty():
    item = Item("A", (100,) * 6, lots=(Lot(620),), deviation=20, stockout_cost=5)
    true = simulate(plan_of(item), runs=50_000).items[0]
    risks = [simulate(plan_of(item), runs=200, seed=seed).items[0] for seed in range(1, 101)]
    for name in ("stockout_chance", "fill_rate", "cost"):
        estimates = [getattr(risk, name) for risk in risks]
        assert sum(each.low <= getattr(true, name).value <= each.high for each in estimates) >= 92


def test_never_running_out_in_the_runs_is_not_called_impossible():
    item = Item("A", (10,), lots=(Lot(1000),), deviation=1)
    chance = simulate(plan_of(item), runs=100).items[0].stockout_chance
    assert (chance.value, chance.low) == (0, 0)
    assert chance.high == pytest.approx(0.037, abs=0.001)


def test_an_item_with_no_demand_and_no_supplier_has_no_risk():
    for each in simulate(plan_of(Item("A", (0, 0), deviation=5)), runs=1).items:
        assert (each.stockout_chance.value, each.fill_rate.value, each.cost.value) == (0, 1, 0)


def test_an_items_risk_does_not_depend_on_the_other_items():
    one, other = (Item(code, (50, 70), (Offer("S", 2),), stockout_cost=9) for code in "AB")
    alone, together = simulate(plan_of(one)), simulate(plan_of(other, one))
    assert [each.cost for each in alone.items] == [each.cost for each in together.items[2:]]


def test_progress_is_reported_and_a_cancel_keeps_the_items_that_are_done():
    cancel, reports = Event(), []

    def progress(done, total):
        reports.append((done, total))
        if done == 2:
            cancel.set()

    plan = plan_of(*(Item(code, (5, 9)) for code in "ABC"))
    risk = simulate(plan, progress=progress, cancel=cancel)
    assert reports == [(1, 3), (2, 3)]
    assert [each.item.code for each in risk.under(Policy.REORDERING)] == ["A", "B"]
    assert risk.cut_short
    assert not simulate(plan).cut_short
