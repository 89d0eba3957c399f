from dataclasses import replace

from planner.domain import Lot, Offer, PeriodBudget, Resource, Zone
from planner.reports import charts
from planner.reports.cover import cover_grid
from tests.reports.plans import item, plan_of, problem

ITEM = item(volume=1, safety_stock=2, lots=(Lot(15, 1),))
CASE = problem(ITEM, budget=100, warehouse=40, period_budgets=(PeriodBudget(2, 2, 30),))
PLAN = plan_of(CASE, {"A": [2, 7]})


def series(figure):
    return {trace.name: list(trace.y) for trace in figure.data}


def test_budget_use_is_drawn_against_every_budget():
    assert series(charts.budget_use(PLAN)) == {
        "Purchases": [4, 14],
        "Spend so far": [4, 18],
        "Budget": [100, 100],
        "Spend in a period budget": [14],
        "Period budget": [30, 30],
    }


def test_storage_is_in_percent_once_there_are_zones():
    assert series(charts.storage_use(PLAN)) == {"In use": [17, 9], "Capacity": [40, 40]}
    cold = problem(item(volume=1, zone="Fridge"), warehouse=40, zones=(Zone("Fridge", 20),))
    shares = series(charts.storage_use(plan_of(cold)))
    assert shares == {"Warehouse": [25, 25], "Fridge": [50, 50], "Full": [100, 100]}


def test_a_trajectory_shows_losses():
    assert series(charts.trajectory(PLAN, "A")) == {
        "Deliveries": [2, 7],
        "Demand": [10, 10],
        "Closing stock": [2, 0],
        "Safety stock": [2, 2],
        "Unserved": [1],
        "Expired": [5],
    }


def test_small_suppliers_are_drawn_as_one():
    items = [item(str(price), offers=[Offer(f"S{price}", price)]) for price in range(1, 9)]
    drawn = series(charts.purchase_schedule(plan_of(problem(*items))))
    assert list(drawn) == ["S8", "S7", "S6", "S5", "S4", "3 other suppliers"]
    assert drawn["3 other suppliers"] == [60, 60]


def test_the_cover_map_marks_states_as_well_as_colouring_them():
    (cells,) = charts.cover_map(PLAN, cover_grid(PLAN), ["A"]).data[0].text
    assert list(cells) == ["◆ 0.2", "✕ 0.0"]


def test_curves_run_from_the_least_amount():
    nothing = plan_of(replace(CASE, budget=0), {"A": [0, 0]})
    assert series(charts.service_curve([PLAN, nothing], Resource.BUDGET, 100)) == {
        "Essential": [50, 95]
    }
    assert series(charts.cost_curve([PLAN, nothing], Resource.BUDGET))["Spend"] == [0, 18]


def test_users_text_stays_text():
    text = "<a b>%{y}$"
    odd = item(text, offers=[Offer(text, 1)], name=text, zone=text)
    plan = plan_of(problem(odd, zones=(Zone(text, 5),), currency=text))
    for figure in (
        charts.purchase_schedule(plan),
        charts.storage_use(plan),
        charts.trajectories(plan, [text]),
        charts.cover_map(plan, cover_grid(plan), [text]),
    ):
        drawn = str(figure.to_dict())
        assert "&lt;a b&gt;&#37;{y}&#36;" in drawn
        assert "<a" not in drawn
