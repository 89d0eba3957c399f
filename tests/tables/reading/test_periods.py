"""Periods come out in the order and at the length that the planner means."""

from datetime import date, datetime

import pytest

from planner.domain import PeriodBudget
from planner.loading import problem_of
from planner.tables import paste, read
from tests.tables.files import (
    MONTHS,
    errors_in,
    problem_from,
    tables_from,
    text_files,
    warnings_in,
    workbook,
)


def demands(problem):
    return [item.demand for item in problem.items]


@pytest.mark.parametrize("name", ["demand", "sheet1"])
@pytest.mark.parametrize(
    "text",
    [
        "Period,A,B\n1,10,4\n2,20,5",
        "Plan for 2027\n\nMonth,A,B,Total\nJan-27,10,4,14\nFeb-27,20,5,25\nTotal,30,9,39",
        ",A,B\n2027-01,10,4\n2027-02,20,5",
    ],
)
def test_periods_down_and_items_across(name, text):
    assert demands(problem_from(**{"demand": None, name: text})) == [(10, 20), (4, 5)]


def test_pasted_periods_down():
    tables = paste(tables_from(), "Demand", "Week\tA\tB\n1\t7\t8\n2\t9\t10")
    assert demands(problem_of(tables)) == [(7, 9), (8, 10)]


def test_a_fault_in_a_turned_sheet_names_its_own_cell():
    (error,) = errors_in(tables_from(demand="Period,A,B\n1,10,-4\n2,20,5\n3,1,1"))
    assert error.startswith("demand.csv, C2")


@pytest.mark.parametrize(
    "demand",
    [
        "Period,1,2,3\n1,10,30,50\n2,20,40,60",
        "Period,1,2\n1,10,20\n2,30,40\n3,50,60",
        "Item,Demand,\n,1,2\n1,10,20\n2,30,40\n3,50,60\nTotal,90,120",
    ],
)
def test_numbers_as_codes_decide_which_way_a_sheet_lies(demand):
    problem = problem_from(input_data="Item,Price\n1,1\n2,1\n3,1", demand=demand)
    assert demands(problem) == [(10, 20), (30, 40), (50, 60)]


@pytest.mark.parametrize(
    ("header", "days"), [("11,12,1,2", 30), ("W51,W52,W1,W2", 7), ("Q3,Q4,Q1,Q2", 91.25)]
)
def test_numbers_that_run_into_the_next_year_are_not_sorted(header, days):
    problem = problem_from(demand=f"Item,{header}\nA,1,2,3,4\nB,1,1,1,1")
    assert (problem.items[0].demand, problem.calendar.days_per_period) == ((1, 2, 3, 4), days)


@pytest.mark.parametrize("header", ["Jan,Feb,Mar,Q1,Apr", "Jan-27,Feb-27,Mar-27,Q1 2027,Apr-27"])
def test_a_quarters_total_among_months(header):
    problem = problem_from(demand=f"Item,{header}\nA,1,2,3,6,4\nB,1,1,1,3,1")
    assert (problem.items[0].demand, round(problem.calendar.days_per_period)) == ((1, 2, 3, 4), 30)


def test_two_month_ends_are_months():
    problem = problem_from(demand="Item,2027-01-31,2027-02-28\nA,1,2\nB,1,2")
    assert problem.calendar.labels == ("Jan 2027", "Feb 2027")


@pytest.mark.parametrize(
    "history",
    [
        "Item,Feb,Jan,Dec\nA,3,2,1",
        "Item,Month,Used\nA,Dec,1\nA,Feb,3\nA,Jan,2",
        "Item,Year,Period,Used\nA,2025,12,1\nA,2026,1,2\nA,2026,2,3",
        "Item,Year,Period,Used\nA,2025,1,1\nA,2025,2,2\nA,2026,3,3",
    ],
)
def test_history_is_put_oldest_first(history):
    assert problem_from(history=history).items[0].history == (1, 2, 3)


def test_year_and_week_in_two_columns():
    demand = "Item,Year,Week,Qty\nA,2026,53,4\nA,2027,1,2\nB,2027,1,2"
    problem = problem_from(demand=demand)
    assert (problem.calendar.labels, demands(problem)[0]) == (("28 Dec 2026", "4 Jan 2027"), (4, 2))


def test_a_week_is_a_period_only_in_a_plan_of_weeks():
    orders = "Item,Qty,Arrives\nA,5,Week 2"
    (error,) = errors_in(tables_from(demand=MONTHS, open_orders=orders))
    assert error.startswith('open_orders.csv, C2: Arrives is "Week 2", but a period is 30.4 days.')
    weekly = problem_from(demand="Item,W1,W2\nA,1,1\nB,1,1", open_orders=orders)
    assert weekly.items[0].open_orders[0].arrives == 2


def test_days_per_period_against_the_dates():
    tables = tables_from(demand=MONTHS, settings="Setting,Value\nDays per period,7 days")
    (warning,) = warnings_in(tables)
    assert "Days per period is 7, but the dates of Demand are 30.4 days apart" in warning


def test_a_budget_for_each_quarter():
    problem = problem_from(demand=MONTHS, budgets="Quarter,Amount\nQ1 2027,100\nQ2 2027,50")
    assert problem.period_budgets == (PeriodBudget(3, 5, 100), PeriodBudget(6, 8, 50))


def test_past_spending_is_no_budget():
    assert problem_from(demand=MONTHS, spent="Month,Amount\n2027-01,5").period_budgets == ()
    by_item = tables_from(demand=MONTHS, budget="Item,Month,Amount\nA,2027-01,5")
    assert "Budgets needs the column From" in errors_in(by_item)[0]


@pytest.mark.parametrize(
    "header",
    [
        "Item,Nov-26,Dec-26,Jan-27",
        "Item,11/2026,12/2026,01/2027",
        "Item,01/11/2026,01/12/2026,01/01/2027",
        "Item,11/1/2026,12/1/2026,1/1/2027",
        "Item,30.11.2026,31.12.2026,31.01.2027",
        "Item,46327,46357,46388",
        "Item,noviembre 2026,déc. 2026,janv-27",
        "Item,Demand Nov 2026,Demand Dec 2026,Demand Jan 2027",
        "Item,2026,,2027\n,Nov,Dec,Jan",
        ",2026,,2027\nItem,Nov,Dec,Jan",
    ],
)
def test_months_as_headers(header):
    problem = problem_from(demand=f"{header}\nA,10,20,30\nB,4,5,6")
    assert problem.calendar.labels == ("Nov 2026", "Dec 2026", "Jan 2027")
    assert problem.items[0].demand == (10, 20, 30)


@pytest.mark.parametrize(
    ("header", "first", "days"),
    [
        ("2027-01-04,2027-01-11,2027-01-18", "4 Jan 2027", 7),
        ("2027-W01,2027-W02,2027-W03", "4 Jan 2027", 7),
        ("Q1 2027,Q2 2027,Q3 2027", "Q1 2027", 91.25),
        ("Week 1,Week 2,Week 3", "1", 7),
        ("Q1,Q2,Q3", "1", 91.25),
        ("Nov,Dec,Jan", "1", 30),
    ],
)
def test_other_periods(header, first, days):
    problem = problem_from(demand=f"Item,{header},Total\nA,10,20,30,60\nB,4,5,6,15")
    assert (problem.calendar.labels[0], problem.calendar.days_per_period) == (first, days)
    assert problem.items[0].demand == (10, 20, 30)


def test_date_cells_as_headers():
    demand = [["Item", datetime(2027, 1, 1), date(2027, 2, 1)], ["A", 1, 2], ["B", 3, 4]]
    tables = read([*text_files(demand=None), workbook({"Demand": demand})]).tables
    assert problem_of(tables).calendar.starts == (date(2027, 1, 1), date(2027, 2, 1))
