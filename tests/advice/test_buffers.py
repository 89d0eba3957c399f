from statistics import NormalDist, fmean

import numpy as np
import pytest

from planner import headline, simulate, solve
from planner.domain import BufferCap, BufferSource
from planner.domain.problem import DEFAULT_RATIONING_ORDER, VITAL_FIRST_RATIONING_ORDER
from planner.loading import planned_tables, problem_of
from planner.reports import buffers
from planner.reports.attention import attention
from planner.reports.excel import plan_workbook
from planner.reports.notice import Topic
from planner.tables import Adjustments, Source, read
from planner.tables.edits import set_safety_months
from planner.uncertainty.risk import Policy
from tests.advice.stores import by_month, noisy, settings, store_with, tables_with
from tests.tables.files import errors_in, problem_from, tables_from

CATALOGUE = {f"I{seed}": noisy(seed) for seed in range(40)}
RISING = "Item,1,2,3,4\nA,10,20,30,40"


def mean_floor(problem):
    return fmean(item.safety_floors[0] for item in problem.items)


def test_units_come_before_months_and_months_before_the_setting():
    problem = problem_from(
        input_data="Item,Safety stock,Safety stock (months)\nA,0,3\nB,,1\nC,,",
        demand="Item,1,2,3,4\n" + "".join(f"{code},10,10,10,10\n" for code in "ABC"),
        settings=settings(Safety_stock_where_blank=2),
    )
    assert [item.safety_floors[0] for item in problem.items] == [0, 10, 20]


def test_months_are_of_the_three_periods_that_follow():
    (item,) = problem_from(input_data="Item,Safety stock (months)\nA,2", demand=RISING).items
    # Past the end, demand runs on at the mean of the last three, 30.
    assert item.safety_floors == (60, 67, 67, 60)


def test_a_stated_deviation_covers_the_lead_time_and_one_period():
    (item,) = problem_from(
        input_data="Item,VED,Price,Lead time\nA,Vital,1,3",
        demand="Item,Standard deviation,1,2\nA,10,90,90",
    ).items
    assert item.safety_floors[0] == np.ceil(NormalDist().inv_cdf(0.98) * 10 * 2)


def test_the_days_that_rounding_dropped_are_covered():
    def floor(days):
        return problem_from(
            input_data=f"Item,Price,Lead time (days)\nA,1,{days}",
            demand="Item,Standard deviation,1,2\nA,0,3000,3000",
        ).items[0]

    assert floor(40).offers[0].lead_time == 1
    assert floor(40).safety_floors[0] == 100 * (40 - 30)


@pytest.mark.parametrize(("ved", "chance"), [("Vital", 0.02), ("Desirable", 0.1)])
def test_errors_of_the_history_give_about_the_textbook_figure(ved, chance):
    textbook = NormalDist().inv_cdf(1 - chance) * 100 * 2**0.5
    assert 1 < mean_floor(store_with(CATALOGUE, cells=f"{ved},1,1")) / textbook < 1.35


def test_the_vital_slider_moves_the_buffer():
    tables = tables_with(CATALOGUE)
    floors = [mean_floor(problem_of(tables, Adjustments(vital_target=t))) for t in (1, 2, 10)]
    assert floors[0] > floors[1] == mean_floor(problem_of(tables)) > floors[2]


def test_one_spike_does_not_make_months_of_stock():
    spiked = [*noisy(1, 30, 50, 20), 2000, *noisy(2, 5, 50, 20)]
    item = store_with(CATALOGUE | {"Spiked": spiked}).items[-1]
    assert item.safety_floors[0] < 2 * item.demand[0]


@pytest.mark.parametrize(
    ("life", "cap", "months"), [("", BufferCap.MOST_MONTHS, 5), (3, BufferCap.SHELF_LIFE, 2)]
)
def test_the_caps(life, cap, months):
    (item,) = problem_from(
        input_data=f"Item,VED,Price,Lead time,Useful life\nA,Vital,1,3,{life}",
        demand="Item,Standard deviation,1,2\nA,50,10,10",
    ).items
    assert (item.safety_floors[0], item.buffer.cap) == (10 * months, cap)


def test_a_vital_item_with_nothing_to_size_from_is_not_called_safe_until_it_is_mended():
    tables = tables_from(input_data="Item,VED,Price\nA,Vital,1", demand=RISING)
    plan = solve(problem_of(tables))
    assert plan.problem.items[0].buffer.source is BufferSource.UNSIZED
    assert headline(plan).endswith("Vital item A has no safety stock.")
    assert Topic.NO_BUFFER in {notice.topic for notice in attention(plan)}
    mended = solve(problem_of(set_safety_months(tables, {"A": 1})))
    assert headline(mended) == "Every item meets its service level and safety stock throughout."


def test_an_automatic_vital_buffer_comes_directly_after_vital_service():
    assert store_with(CATALOGUE).rationing_order == VITAL_FIRST_RATIONING_ORDER
    none = store_with(CATALOGUE, settings=settings(Safety_stock_where_blank="none"))
    assert (none.rationing_order, mean_floor(none)) == (DEFAULT_RATIONING_ORDER, 0)


def test_a_maximum_below_the_minimum_is_a_fault_of_its_cell():
    items = "Item,Safety stock (months),Maximum stock (months)\nA,3,2"
    (error,) = errors_in(tables_from(input_data=items, demand=RISING))
    assert error.startswith("input_data.csv, C2: The maximum stock of item A is 2 months")


def test_stock_above_the_maximum_is_reported_with_its_value():
    items = "Item,Price,Initial inventory,Maximum stock (months)\nA,2,100,3"
    plan = solve(problem_from(input_data=items, demand="Item,1,2\nA,10,10"))
    (excess,) = [notice for notice in attention(plan) if notice.topic is Topic.EXCESS]
    assert "by up to 60 units worth 120" in excess.text


def test_the_cost_of_the_buffers():
    items = "Item,Price,Holding cost,Safety stock (months)\nA,3,0.5,2"
    problem = problem_from(input_data=items, demand="Item,1,2,3,4\nA,10,10,10,10")
    assert buffers.buffer_cost(*problem.items) == buffers.BufferCost(value=60, holding=40)


def test_the_exported_workbook_gives_the_same_plan_and_forecasts_again_with_more_history():
    tables = tables_with({"A": noisy(1), "B": noisy(2)}, settings=settings(Budget=50_000))
    adjustments = Adjustments(vital_target=1)
    plan = solve(problem_of(tables, adjustments))
    exported = Source("plan.xlsx", plan_workbook(plan, planned_tables(tables, adjustments)))
    again = read([exported]).tables
    assert solve(problem_of(again)).orders == plan.orders
    doubled = read(
        [Source("history.csv", by_month(dict.fromkeys("AB", [2000] * 36)).encode())]
    ).tables
    assert problem_of(again.with_content(doubled.contents["History"])).items[0].demand[0] == 2000


def test_the_simulated_risk_agrees_with_the_target_that_sized_the_buffer():
    problem = store_with(CATALOGUE, "VED,Price,Lead time,Initial inventory", "Essential,1,1,2200")
    risk = simulate(solve(problem), runs=400, seed=1)
    chances = [each.stockout_chance_per_period for each in risk.under(Policy.REORDERING)]
    assert fmean(chances) == pytest.approx(0.05, abs=0.015)
    assert min(each.cost.low for each in risk.items) > 0
