from dataclasses import replace
from threading import Event

import pytest
from scipy import stats

from planner.domain import Cause, Item, Lot, Offer
from planner.loading import load
from planner.samples import HOSPITAL
from planner.uncertainty.risk import Policy, simulate
from planner.uncertainty.safety_stock import cost_curve, judge, optimum_safety_stocks
from planner.uncertainty.sampling import Sampling
from tests.uncertainty.plans import plan_of

ITEM = Item(
    "A",
    (1000,) * 8,
    (Offer("S", 10),),
    deviation=100,
    holding_cost=1,
    stockout_cost=30,
    service_level=0.5,
)


def advice_for(item, seed=0, **settings):
    return optimum_safety_stocks(plan_of(item, **settings), seed=seed).items[0]


def with_terms(item, **terms):
    return replace(item, offers=(replace(item.offers[0], **terms),))


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("periods", [1, 12])
@pytest.mark.parametrize(("stockout", "holding"), [(12, 1), (30, 1), (30, 0.2), (100, 0.1)])
def test_the_newsvendors_optimum_is_found_within_015_deviations(stockout, holding, periods, seed):
    item = replace(ITEM, demand=(1000,) * periods, stockout_cost=stockout, holding_cost=holding)
    exact = 100 * stats.norm.ppf((stockout - 10) / (stockout - 10 + holding))
    assert advice_for(item, seed).recommended.units == pytest.approx(exact, abs=15)


def test_skewed_demand_gets_the_gammas_quantile():
    exact = stats.gamma(1, scale=1000).ppf(20 / 21) - 1000
    assert advice_for(replace(ITEM, deviation=1000)).recommended.units == pytest.approx(
        exact, abs=150
    )


def test_no_safety_stock_where_demand_is_certain_or_a_shortage_is_cheap():
    item = replace(ITEM, safety_stock=50)
    certain = advice_for(replace(item, deviation=0))
    assert (certain.recommended.units, certain.saving.value) == (0, 50 * 8)
    assert advice_for(replace(item, stockout_cost=10.5)).recommended.units == 0


# Standard normal loss: L(1.26) = 0.05 and L(1.94) = 0.01, times a deviation of 100.
@pytest.mark.parametrize(("full", "units"), [(0.995, 126), (0.999, 194)])
def test_full_service_is_read_as_a_fill_rate_that_overrules_the_cost(full, units):
    advice = advice_for(replace(ITEM, stockout_cost=10.5, service_level=1), full_fill_rate=full)
    assert advice.recommended.units == pytest.approx(units, abs=8)
    assert advice.recommended.fill_rate >= advice.target == full
    assert advice.saving.high < 0
    assert advice.obstacles == ()


@pytest.mark.parametrize(
    "item",
    [
        with_terms(ITEM, pack_size=300),
        with_terms(ITEM, minimum=2500, order_cost=50),
        with_terms(ITEM, capacity=1020),
        with_terms(replace(ITEM, lots=(Lot(3300),)), lead_time=2),
        replace(ITEM, useful_life=1),
        with_terms(replace(ITEM, demand=(100,) * 6 + (2000,) * 2, deviation=10), capacity=800),
    ],
    ids=["packs", "minimum", "capacity", "lead time", "expiry", "stocking up for a peak"],
)
def test_no_safety_stock_of_a_long_list_does_better_on_fresh_runs(item):
    advice = advice_for(item)
    listed = judge(advice, Sampling(), [*range(0, 500, 10), *range(500, 4000, 100)])
    assert advice.recommended.cost <= min(level.cost for level in listed) * 1.0005


@pytest.mark.parametrize(
    ("item", "obstacles"),
    [
        (with_terms(ITEM, capacity=900), {Cause.SUPPLIER_CAPACITY}),
        (with_terms(ITEM, capacity=0), {Cause.SUPPLIER_CAPACITY}),
        (with_terms(ITEM, lead_time=1), {Cause.LEAD_TIME}),
        (replace(ITEM, offers=()), {Cause.NO_OFFER}),
        (
            with_terms(replace(ITEM, demand=(100, 100, 2000), useful_life=1), capacity=1200),
            {Cause.SUPPLIER_CAPACITY, Cause.SHELF_LIFE},
        ),
    ],
)
def test_what_puts_the_service_level_out_of_reach_is_named(item, obstacles):
    advice = advice_for(replace(item, service_level=1))
    assert set(advice.obstacles) == obstacles
    assert advice.recommended.fill_rate < advice.target


def test_out_of_reach_it_serves_nearly_all_that_can_be_served_without_hoarding():
    advice = advice_for(with_terms(replace(ITEM, stockout_cost=10, service_level=1), lead_time=1))
    assert advice.recommended.fill_rate == pytest.approx(7 / 8 * 0.995, abs=0.001)
    assert advice.recommended.units < 300


def test_a_safety_stock_that_makes_no_difference_is_left_as_it_is():
    assert not advice_for(replace(ITEM, lots=(Lot(50_000),), safety_stock=123)).changes


def test_an_applied_recommendation_stays():
    item = replace(ITEM, demand=(100_000,) * 8, deviation=9000, safety_stock=15_000)
    applied = replace(item, safety_stock=advice_for(item).recommended.units)
    assert not advice_for(applied).changes


def test_a_change_that_costs_more_is_not_recommended_where_the_service_level_is_met():
    item = with_terms(replace(ITEM, lots=(Lot(2300),)), lead_time=1)
    best = advice_for(item).recommended.units
    savings = [
        advice_for(replace(item, safety_stock=best + step)).saving.value for step in range(-8, 9, 2)
    ]
    assert min(savings) == 0 < max(savings)


def test_figures_are_those_of_the_simulation_and_lie_on_the_cost_curve():
    item = replace(ITEM, safety_stock=40)
    advice = advice_for(item)
    (risk,) = simulate(plan_of(item)).under(Policy.REORDERING)
    assert advice.current.cost == pytest.approx(risk.cost.value)
    assert advice.current.fill_rate == pytest.approx(risk.fill_rate.value)
    assert advice.saving.value == pytest.approx(advice.current.cost - advice.recommended.cost)
    assert {advice.current, advice.recommended} <= set(cost_curve(advice, Sampling()))


def test_every_hospital_item_gets_its_service_level_for_less():
    result = optimum_safety_stocks(plan_of(*load(HOSPITAL.path).items))
    assert len(result.items) == 21
    for advice in result.items:
        assert advice.recommended.fill_rate >= advice.target
        assert advice.saving.low > 0


def test_a_cancel_keeps_the_items_that_are_done():
    cancel = Event()
    plan = plan_of(ITEM, replace(ITEM, code="B"))
    result = optimum_safety_stocks(plan, progress=lambda *_: cancel.set(), cancel=cancel)
    assert [each.item.code for each in result.items] == ["A"]
    assert result.cut_short
