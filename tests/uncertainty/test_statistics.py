import pytest

from planner.domain import Item, Offer
from planner.loading import load
from planner.samples import HOSPITAL
from planner.uncertainty.statistics import demand_statistics
from tests.uncertainty.plans import plan_of

# The study's table: standard deviation, mean, minimum and maximum, with the items that share them.
PUBLISHED = {
    (19.5, 160, 130, 179): "1",
    (0.0, 3, 3, 3): "2",
    (18.5, 152, 123, 169): "3",
    (6.6, 54, 44, 61): "4",
    (20.7, 195, 162, 222): "5 8 10 11 18 19 20 21",
    (48.3, 455, 378, 518): "6",
    (18.3, 150, 122, 167): "7",
    (6.9, 65, 54, 74): "9",
    (5.9, 56, 46, 63): "12",
    (3.1, 28, 23, 32): "13 15",
    (17.6, 167, 139, 190): "14",
    (13.2, 109, 88, 121): "16",
    (41.4, 390, 324, 444): "17",
}


def test_the_hospital_matches_the_study():
    ours = {
        each.item.code: (round(each.deviation, 1), int(each.mean + 0.5), each.minimum, each.maximum)
        for each in demand_statistics(load(HOSPITAL.path))
    }
    assert ours == {code: row for row, codes in PUBLISHED.items() for code in codes.split()}


@pytest.mark.parametrize(
    ("spends", "classes"),
    [
        ([5, 70, 20, 5], "CABC"),
        ([60, 25, 10, 5], "AABC"),
        ([25, 25, 25, 25], "AAAA"),
        ([100, 0], "AC"),
        ([0, 0], "CC"),
    ],
)
def test_abc_classes_cover_seventy_and_ninety_percent_of_spend(spends, classes):
    items = [Item(str(n), (1,), (Offer("S", spend),)) for n, spend in enumerate(spends)]
    assert "".join(each.abc for each in demand_statistics(plan_of(*items).problem)) == classes


def test_fractional_demand_is_described_before_rounding():
    item = Item("A", (1, 0, 1), expected_demand=(0.4, 0.4, 0.4))
    (each,) = demand_statistics(plan_of(item).problem)
    assert (each.deviation, each.minimum, each.maximum) == (0, 0.4, 0.4)
