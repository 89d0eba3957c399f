import subprocess
import sys
from pathlib import Path

import pytest

from planner.loading import planned_tables, problem_of, with_forecasts
from planner.samples import HOSPITAL
from planner.tables import (
    Adjustments,
    Source,
    history_of,
    read,
    remove_demand,
    set_demand,
    tables_workbook,
)
from tests.tables.files import tables_from

HISTORY = "Item,2026-07,2026-08,2026-09,2026-10\nA,20,20,,20\nB,5,5,5,5"


def test_with_only_history_the_plan_follows_it():
    problem = problem_of(tables_from(demand=None, history=HISTORY))
    assert (problem.calendar.labels[0], problem.periods) == ("Nov 2026", 12)
    assert [item.demand for item in problem.items] == [(20,) * 12, (5,) * 12]
    assert problem.items[0].history == (20, 20, None, 20)
    assert problem.warnings == ("Demand is forecast from History for items A and B.",)


def test_a_start_date_and_empty_numbered_periods():
    settings = "Setting,Value\nStart date,2027-01-01"
    problem = problem_of(tables_from(demand="Item,1,2", history=HISTORY, settings=settings))
    assert problem.calendar.labels == ("Jan 2027", "Feb 2027")
    assert problem.items[1].history == (5, 5, 5, 5, None, None)


def test_only_items_with_no_demand_are_forecast_and_sliders_move_them_too():
    tables = tables_from(demand="Item,2027-01,2027-02\nA,1,2", history=HISTORY)
    planned = planned_tables(tables, Adjustments(demand_percent=200))
    items = problem_of(planned).items
    assert [item.demand for item in items] == [(2, 4), (10, 10)]
    assert problem_of(read([Source("plan.xlsx", tables_workbook(planned))]).tables).items == items


def test_a_forecast_can_be_overridden_and_brought_back():
    tables = set_demand(tables_from(demand=None, history=HISTORY), {"B": [9] * 12})
    assert [item.demand[0] for item in problem_of(tables).items] == [20, 9]
    assert [item.demand[0] for item in problem_of(remove_demand(tables, "B")).items] == [20, 5]


def test_tables_that_need_no_forecast_are_left_alone():
    tables = tables_from(history="Item,1,2\nA,1,1")
    assert with_forecasts(tables) is tables


def test_an_item_whose_history_is_all_blank_is_not_planned_as_zero_in_silence():
    problem = problem_of(tables_from(demand=None, history="Item,1,2\nA,4,4\nB,,"))
    assert problem.warnings[0].startswith("History is blank for item B, so no demand is forecast.")


@pytest.mark.parametrize("name", ["history", "export"])
def test_a_lone_history_is_enough_to_forecast_from(name):
    history = history_of(read([Source(f"{name}.csv", HISTORY.encode())]).tables)
    assert (history.items, history.season) == (("A", "B"), 12)
    assert history.next_labels(2) == ("Nov 2026", "Dec 2026")


def test_loading_text_files_imports_no_slow_library():
    code = (
        "import sys; from planner.loading import load; load(sys.argv[1]); "
        "print(sorted({'pandas', 'openpyxl', 'numpy'} & set(sys.modules)))"
    )
    root = Path(__file__).parents[1]
    output = subprocess.check_output([sys.executable, "-c", code, HOSPITAL.path], cwd=root)
    assert output.strip() == b"[]"
