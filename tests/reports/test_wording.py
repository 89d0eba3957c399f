from datetime import date

import pytest

from planner.domain import Calendar, Resource
from planner.reports import wording
from tests.reports.plans import item, problem

EIGHT = problem(item(demand=[1] * 8))


@pytest.mark.parametrize(
    ("currency", "value", "text"),
    [("", 1003621.0, "1,003,621"), ("$", 11.5, "$11.50"), ("KES", -0.001, "0 KES")],
)
def test_money(currency, value, text):
    assert wording.money(value, problem(item(), currency=currency)) == text


@pytest.mark.parametrize(("value", "text"), [(0, "0"), (200, "200"), (0.000412, "0.000412")])
def test_a_small_volume_keeps_its_digits(value, text):
    assert wording.volume(value, EIGHT) == text


@pytest.mark.parametrize(("value", "text"), [(10.001, "10.01"), (0.1 + 0.2, "0.30"), (24, "24")])
def test_a_needed_amount_is_rounded_up(value, text):
    assert wording.at_least(value, Resource.BUDGET, EIGHT) == text


@pytest.mark.parametrize(("share", "text"), [(1, "100%"), (0.99999, "99.9%"), (0.855, "85.5%")])
def test_nearly_all_is_never_shown_as_all(share, text):
    assert wording.percent(share) == text


@pytest.mark.parametrize(
    ("periods", "text"),
    [
        ([1], "in period 1"),
        ([8], "in period 8"),
        ([3, 2], "in periods 2 and 3"),
        ([1, 2, 3, 6], "in periods 1 to 3 and 6"),
        (range(2, 9), "from period 2"),
    ],
)
def test_when(periods, text):
    assert wording.when(EIGHT, periods) == text


def test_dated_periods_go_by_their_names():
    calendar = Calendar(("Jan 2027", "Feb 2027"), (date(2027, 1, 1), date(2027, 2, 1)))
    assert wording.when(problem(item(), calendar=calendar), [2]) == "in Feb 2027"


def test_scattered_periods_are_counted_as_periods():
    long = problem(item(demand=[1] * 20))
    text = wording.periods(long, [1, 3, 5, 7, 8, 9, 10, 12])
    assert text == "periods 1, 3, 5 and 5 more"
