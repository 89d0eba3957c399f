"""The ways in which Demand's columns name their periods."""

from datetime import date, datetime

import pytest

from planner.loading import load, problem_of
from planner.samples import HOSPITAL
from planner.tables import read
from tests.tables.files import (
    problem_from,
    text_files,
    workbook,
)

EXPECTED = load(HOSPITAL.path)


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
