"""Each item's demand in four figures, and its ABC class by spend."""

from dataclasses import dataclass
from enum import StrEnum
from math import fsum

from planner.domain import Item, Problem
from planner.uncertainty.demand import mean_demand, row_spread


class Abc(StrEnum):
    A = "A"
    B = "B"
    C = "C"


# From the dearest item down, a class is filled until this share of all spend is covered.
ABC_SHARES = {Abc.A: 0.7, Abc.B: 0.9}


@dataclass(frozen=True, slots=True)
class DemandStatistics:
    """`spend` is the whole demand at the item's lowest price, so no budget cut moves a class."""

    item: Item
    mean: float
    deviation: float
    minimum: float
    maximum: float
    spend: float
    abc: Abc


def demand_statistics(problem: Problem) -> list[DemandStatistics]:
    rows = [mean_demand(item) for item in problem.items]
    spends = [
        float(row.sum()) * item.lowest_price for item, row in zip(problem.items, rows, strict=True)
    ]
    return [
        DemandStatistics(
            item,
            float(row.mean()),
            row_spread(item),
            float(row.min()),
            float(row.max()),
            spend,
            abc,
        )
        for item, row, spend, abc in zip(problem.items, rows, spends, _classes(spends), strict=True)
    ]


def _classes(spends: list[float]) -> list[Abc]:
    """Items of equal spend share a class, so the order of rows decides nothing."""
    total, dearer = fsum(spends), 0.0
    classes: dict[float, Abc] = {0.0: Abc.C}
    for spend in sorted(spends, reverse=True):
        unfilled = (abc for abc, share in ABC_SHARES.items() if dearer < (share - 1e-12) * total)
        classes.setdefault(spend, next(unfilled, Abc.C))
        dearer += spend
    return [classes[spend] for spend in spends]
