import csv
from datetime import date
from pathlib import Path

import pytest

from planner.domain import Floor, Lot, Offer, OpenOrder, PeriodBudget, Priority, Ved
from planner.loading import load
from tests.tables.files import MONTHS, problem_from

RULES = Path(__file__).parents[2] / "cases" / "rules"


def test_blank_cells_take_the_defaults():
    problem = problem_from(input_data="Item,VED,Price\nA,Vital,73\nB,Desirable,2")
    a, b = problem.items
    assert (a.safety_stock, a.lots, a.useful_life, a.volume) == (0, (), None, 0)
    assert a.offers == (Offer("Supplier", 73),)
    assert a.holding_cost == pytest.approx(0.25 * 73 * 30 / 365)
    assert [(i.stockout_cost, i.service_level) for i in (a, b)] == [(219, 1), (3, 0.85)]
    assert (problem.budget, problem.warehouse, problem.budget_includes_holding) == (
        None,
        None,
        False,
    )


def test_a_typed_zero_is_zero():
    problem = problem_from(
        input_data="Item,Price,Inventory cost,Stock-out cost,Service level,Supplier capacity\n"
        "A,5,0,0,0,0\nB,5,,,,",
        settings="Setting,Value\nBudget,0",
    )
    a = problem.items[0]
    assert (a.holding_cost, a.stockout_cost, a.service_level, a.offers[0].capacity) == (0, 0, 0, 0)
    assert (problem.budget, problem.budget_includes_holding) == (0, True)


def test_settings():
    problem = problem_from(
        settings="Setting,Value\nPeriods,2\nHolding rate,36.5%\nDays per period,10\n"
        "Vital service level,0.95\nVital stock-out factor,10\nBudget includes holding,sí\n"
        "Rationing order,Vital safety stock > Vital service\nCurrency,KES\nBudget,no limit"
    )
    a = problem.items[0]
    assert (a.demand, a.service_level, a.stockout_cost) == ((10, 20), 0.95, 20)
    assert a.holding_cost == pytest.approx(0.02)
    assert (problem.budget_includes_holding, problem.currency, problem.budget) == (
        True,
        "KES",
        None,
    )
    assert problem.rationing_order[0] == Priority(Ved.VITAL, Floor.SAFETY_STOCK)
    assert len(set(problem.rationing_order)) == 6


def test_fractional_demand_rounds_its_running_total_up():
    a = problem_from(demand="Item,1,2,3\nA,0.4,0.4,0.4\nB,1,1,1").items[0]
    assert (a.demand, a.expected_demand) == ((1, 0, 1), (0.4, 0.4, 0.4))


def test_dates_become_periods():
    problem = problem_from(
        demand=MONTHS,
        open_orders="Item,Quantity,Arrives\nA,5,2026-09-15\nA,6,2027-01-10",
        budgets="From,To,Amount\nQ1 2027,Q1 2027,9",
    )
    assert problem.items[0].open_orders == (
        OpenOrder(5, 1, due=date(2026, 9, 15)),
        OpenOrder(6, 3, due=date(2027, 1, 10)),
    )
    assert problem.period_budgets == (PeriodBudget(3, 5, 9),)


def test_lots_take_the_place_of_initial_inventory():
    problem = problem_from(
        input_data="Item,Initial inventory\nA,99\nB,7", stock="Item,Quantity,Expires\nA,5,2"
    )
    assert [item.lots for item in problem.items] == [(Lot(5, 2),), (Lot(7),)]


def test_terms_that_offers_lacks_come_from_input_data():
    problem = problem_from(
        input_data="Item,Pack size,Lead time\nA,10,1\nB,,", offers="Item,Supplier,Price\nA,Acme,2"
    )
    assert problem.items[0].offers == (Offer("Acme", 2, pack_size=10, lead_time=1),)


def test_suppliers_and_zones_have_one_spelling():
    problem = problem_from(
        input_data="Item,Supplier,Price,Storage zone\nA,Acme,1,cold-room.\nB,ACME,1,",
        storage="Zone,Capacity\nCold room,5",
    )
    assert [item.offers[0].supplier for item in problem.items] == ["Acme", "Acme"]
    assert problem.items[0].zone == "Cold room"


def test_every_rule_case_loads():
    with (RULES / "expected.csv").open() as file:
        count = len(list(csv.DictReader(file)))
    assert len([load(path) for path in RULES.glob("*.xlsx")]) == count
