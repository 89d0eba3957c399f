"""Key figures, frames, the cover grid, comparisons and JSON, on one plan worked out by hand."""

import json
from dataclasses import replace
from types import SimpleNamespace

import pytest

from planner.domain import Lot, Needed, Offer, PeriodBudget, Resource, Ved, Zone
from planner.reports import comparison, frames
from planner.reports.cover import State, cover_grid
from planner.reports.json_plan import plan_json
from planner.reports.key_figures import change, key_figures, tiles
from tests.reports.plans import item, plan_of, problem

INSULIN = item(
    "0042",
    [40, 10],
    [Offer("Acme", 0.1155, pack_size=10, order_cost=5)],
    name="Insulin",
    ved=Ved.VITAL,
    holding_cost=0.5,
    volume=2,
    zone="Fridge",
)
GAUZE = item("42", [10, 10], [Offer("Bolt", 3)], stockout_cost=7, lots=(Lot(14, 1, "L1"),))
CASE = problem(
    INSULIN,
    GAUZE,
    budget=40,
    warehouse=200,
    period_budgets=(PeriodBudget(1, 1, 20),),
    zones=(Zone("Fridge", 100),),
)
PLAN = plan_of(CASE, {"0042": [50, 0], "42": [0, 6]}, needed=Needed(budget=45.775))
ENOUGH = plan_of(replace(CASE, budget=50), {"0042": [50, 0], "42": [0, 10]})


def test_key_figures():
    figures = key_figures(PLAN)
    assert figures.total_cost == pytest.approx(5.775 + 5 + 5 + 18 + 28)
    assert figures.spend == pytest.approx(33.775)
    assert figures.service == {Ved.VITAL: 1, Ved.ESSENTIAL: 0.8}
    assert (figures.peak_storage, figures.expiry_loss, figures.items_short) == (100, 12, 1)


def test_tiles_and_a_sentence_show_the_change():
    shown = {tile.label: tile for tile in tiles(ENOUGH, before=PLAN)}
    assert (shown["Total cost"].change, shown["Budget used"].change) == ("-16", "+12")
    assert shown["Essential service"].change == "+20 points"
    assert shown["Peak storage"].detail == "50% of 200"
    assert change(PLAN, ENOUGH) == "The total cost is down 16 and 0 items are short (1 before)."


def test_orders_are_in_packs_and_units():
    first = frames.orders(PLAN).iloc[0]
    assert first[["Item", "Period", "Packs", "Quantity"]].tolist() == ["0042", 1, 5, 50]
    assert frames.orders(PLAN, 2)["Item"].tolist() == ["42"]
    assert frames.order_grid(PLAN)[["1", "2", "Total"]].to_numpy().tolist() == [
        [50, 0, 50],
        [0, 6, 6],
    ]
    assert frames.by_supplier(PLAN)["Total"].tolist() == pytest.approx([18, 10.775])


def test_the_ledger_and_its_losses():
    ledger = frames.stock(PLAN, "42")[["Opening", "Demand", "Issued", "Short", "Expired"]]
    assert ledger.to_numpy().tolist() == [[14, 10, 10, 0, 4], [0, 10, 6, 4, 0]]
    expiries = frames.expiries(PLAN)[["Lot or supplier", "Expired", "Value lost"]]
    assert expiries.to_numpy().tolist() == [["L1", 4, 12]]
    assert frames.shortfalls(PLAN).iloc[0].tolist()[3:] == [2, "Service level", 4, "Budget"]
    with pytest.raises(KeyError, match="Item codes are text"):
        frames.stock(PLAN, 42)


def test_shortages_are_listed_before_missed_safety_stock():
    case = problem(
        item("low", [1], safety_stock=1), item("swab", [1]), item("V", [1], ved=Ved.VITAL)
    )
    listed = frames.shortfalls(plan_of(case, {"swab": [0], "V": [0]}))
    assert listed["Item"].tolist() == ["V", "swab", "low"]


def test_limits_by_period():
    assert frames.budget_by_period(PLAN)["Budget left"].tolist() == pytest.approx([24.225, 6.225])
    assert frames.storage_by_period(PLAN)["Zone Fridge used"].tolist() == [100, 20]
    assert frames.limits(PLAN)["Left"].tolist() == pytest.approx([6.225, 4.225, 100, 0])


def test_labels_leave_a_missing_period_blank():
    lots = frames.labelled(frames.lots(PLAN, "42"), CASE)
    assert lots[["Arrives", "Expires"]].to_numpy().tolist() == [["", "1"], ["2", ""]]


@pytest.mark.parametrize(
    "frame", [frames.orders, frames.by_supplier, frames.expiries, frames.shortfalls, frames.limits]
)
def test_a_frame_with_no_rows_keeps_its_columns(frame):
    empty = frames.labelled(frame(plan_of(problem(item(demand=[0, 0])))), CASE)
    assert empty.empty
    assert list(empty.columns) == list(frame(PLAN).columns)


def test_the_cover_grid_puts_the_worst_first():
    grid = cover_grid(PLAN)
    assert grid.states.to_numpy().tolist() == [["Expiring", "Short"], ["Fine", "Empty"]]
    assert grid.cover.loc["0042"].tolist() == [0.4, 0]
    assert grid.find(states=[State.SHORT]) == ["42"]
    assert grid.find("INSUL") == grid.find(classes=[Ved.VITAL]) == ["0042"]


def test_a_shortage_does_not_hide_a_missed_safety_stock():
    grid = cover_grid(plan_of(problem(item(safety_stock=1), item("fine")), {"A": [0, 0]}))
    assert list(grid.counts.values()) == [1, 1, 0, 2, 0, 0]
    assert grid.find(states=[State.BELOW_SAFETY_STOCK]) == ["A"]


def test_scenarios_side_by_side():
    plans = {"Tight": PLAN, "Enough": ENOUGH}
    assert comparison.side_by_side(plans).loc["Items short"].tolist() == ["1", "0"]
    differences = comparison.order_differences(plans)
    assert differences.to_numpy().tolist() == [["42", "", "Bolt", "2", 6, 10]]
    curve = comparison.sweep_curve([ENOUGH, PLAN], Resource.BUDGET)
    assert curve[["Budget", "Essential service (%)"]].to_numpy().tolist() == [[40, 80], [50, 100]]


def test_the_worth_of_more_money():
    worth = SimpleNamespace(step=12, cost_saved=16, shortfall_units_avoided=4)
    assert comparison.worth_in_words(CASE, Resource.BUDGET, worth) == (
        "Another 12 of budget would avoid 4 units of shortfall and lower the total cost by 16, "
        "which is 1.33 for each unit of money."
    )


def test_json_keeps_the_fields_that_scripts_rely_on():
    document = json.loads(json.dumps(plan_json(PLAN)))
    assert document.pop("purchase_orders")[0] == {
        "supplier": "Acme",
        "period": 1,
        "value": 5.775,
        "fee": 0,
    }
    orders, stock, warnings = (document.pop(name) for name in ("orders", "stock", "warnings"))
    assert document == {
        "format": 1,
        "status": "short",
        "total_cost": 61.775,
        "bound": None,
        "costs": {"purchase": 23.775, "ordering": 5, "holding": 5, "stockout": 28},
        "periods": ["1", "2"],
        "shortfalls": [
            {"item": "42", "period": 2, "kind": "service", "quantity": 4, "cause": "budget"}
        ],
        "overruns": [],
        "needed": {"budget": 45.775, "warehouse": None},
        "cut_short": False,
        "transfers": [],
        "budgets": [
            {
                "name": "Budget",
                "first_period": 1,
                "last_period": 2,
                "amount": 40,
                "spent": 0,
                "planned": 33.775,
            },
            {
                "name": "Budget for period 1",
                "first_period": 1,
                "last_period": 1,
                "amount": 20,
                "spent": 0,
                "planned": PLAN.spend_by_period[0],
            },
        ],
    }
    assert orders[0].pop("reason").endswith(".")
    assert orders[0] == {
        "item": "0042",
        "supplier": "Acme",
        "period": 1,
        "arrives": 1,
        "packs": 5,
        "quantity": 50,
        "price": 0.1155,
    }
    assert stock[3] == {
        "item": "42",
        "period": 2,
        "opening": 0,
        "received": 6,
        "issued": 6,
        "short": 4,
        "expired": 0,
        "closing": 0,
        "safety_stock": 0,
    }
    assert "4 units of item 42, worth 12, will expire" in warnings[0]


def test_json_of_an_overrun_and_of_a_pair_of_needs():
    full = problem(item(volume=1, lots=(Lot(100),)), warehouse=50)
    document = plan_json(plan_of(full, {"A": [0, 0]}, needed=Needed(1, 2, together=True)))
    assert document["overruns"] == [
        {
            "limit": "storage",
            "name": "Warehouse",
            "first_period": 1,
            "last_period": 2,
            "allowed": 50,
            "used": 100,
        }
    ]
    assert document["needed"] == {"budget": 1, "warehouse": 2, "together": True}
