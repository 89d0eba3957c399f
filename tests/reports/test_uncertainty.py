from dataclasses import replace

import pytest

from planner.domain import Calendar, Item, Lot, Offer, Ved, replay
from planner.reports.uncertainty import charts, frames, words
from planner.reports.uncertainty.outlook import outlook_of
from planner.uncertainty.risk import Policy, simulate
from planner.uncertainty.safety_stock import optimum_safety_stocks
from tests.uncertainty.plans import plan_of

ITEM = Item("A", (100, 100), (Offer("S", 10),), deviation=20, holding_cost=1, stockout_cost=30)


def test_the_matrix_has_all_nine_groups_with_their_items_and_spend():
    cheap = replace(ITEM, code="B", ved=Ved.VITAL, offers=(Offer("S", 1),))
    items = frames.statistics(plan_of(ITEM, cheap, replace(cheap, code="C")).problem)
    groups = frames.abc_ved(items).set_index(["ABC", "VED"])
    assert len(groups) == 9
    assert groups.loc[("A", "Essential")].tolist() == [1, 2000, pytest.approx(5 / 6)]
    assert groups.loc[("B", "Vital")].tolist() == [2, 400, pytest.approx(1 / 6)]


def test_the_item_likeliest_to_run_out_comes_first_and_is_counted():
    stocked = replace(ITEM, lots=(Lot(900),))
    risk = simulate(plan_of(stocked, replace(ITEM, code="B", ved=Ved.VITAL)))
    table = frames.risk_table(risk)
    assert table[["Item", "Chance of running out"]].to_numpy().tolist() == [["B", 1], ["A", 0]]
    assert words.risk_headline(risk, Policy.AS_PLANNED) == (
        "If the orders stay as planned, 1 of 2 items has a chance of 10% or more of running out "
        "(1 Vital)."
    )


def test_a_service_level_out_of_reach_is_said_with_its_cause():
    result = optimum_safety_stocks(plan_of(replace(ITEM, offers=(Offer("S", 10, capacity=80),))))
    assert "The service level is out of reach for item A." in words.safety_stock_headline(result)
    (remark,) = frames.safety_stock_table(result)["Remark"]
    assert remark == "Supplier capacity puts 99.5% out of reach."


def test_a_recommendation_that_costs_more_is_not_called_a_saving():
    result = optimum_safety_stocks(plan_of(replace(ITEM, stockout_cost=10)))
    sentence = words.recommendation(result.items[0], result.plan.problem)
    assert "expected to cost" in sentence
    assert sentence.endswith("The service level of 99.5% needs it.")


@pytest.mark.parametrize(("deviation", "warned"), [(None, True), (0, False)])
def test_dropping_a_safety_stock_for_a_flat_demand_row_is_warned_of(deviation, warned):
    result = optimum_safety_stocks(plan_of(replace(ITEM, deviation=deviation, safety_stock=9)))
    assert result.items[0].recommended.units == 0
    assert ("taken as certain" in words.safety_stock_headline(result)) == warned


@pytest.mark.parametrize(("rate", "text"), [(1, "100%"), (0.999999, "99.99%"), (0.9, "90%")])
def test_a_fill_rate_is_100_percent_only_where_nothing_is_short(rate, text):
    assert words.fill_rate(rate) == text


def test_the_forecast_is_drawn_beside_the_planners_own_figures_only_where_they_differ():
    item = replace(ITEM, history=(100, None, 100))
    problem = plan_of(item).problem

    def lines(item):
        figure = charts.demand(outlook_of(item, problem.calendar), problem, ["x", "y", "z"])
        return {trace.name: list(trace.y) for trace in figure.data if "markers" in trace.mode}

    assert lines(item) == {"History": [100, None, 100], "Forecast": [100, 100]}
    assert lines(replace(item, demand=(100, 150)))["Demand in the plan"] == [100, 150]


def test_a_plan_that_keeps_stock_back_is_told_apart_from_one_that_runs_out():
    item = replace(ITEM, lots=(Lot(150),))
    assert "keeps stock back" in words.held_back(replay(item, [], (75, 75)))
    assert not words.held_back(replay(item, [], item.demand))


def test_the_band_holds_nine_tenths_of_demand():
    low, high = outlook_of(ITEM, Calendar.numbered(2)).band
    assert (low[0], high[0]) == pytest.approx((100 - 1.645 * 20, 100 + 1.645 * 20), abs=0.01)


def test_demand_that_is_taken_as_certain_is_pointed_out():
    outlook = outlook_of(replace(ITEM, deviation=None), Calendar.numbered(2))
    assert "from the spread of the demand row. Its demand is taken as certain" in words.outlook(
        outlook
    )
