"""Demand, risk and safety stocks as DataFrames. Shares and chances are fractions."""

from collections.abc import Mapping, Sequence

import pandas as pd

from planner.domain import Item, Problem, Ved
from planner.reports.uncertainty import words
from planner.uncertainty.outcome import Estimate
from planner.uncertainty.risk import ItemRisk, Policy, Risk
from planner.uncertainty.safety_stock import SafetyStocks
from planner.uncertainty.statistics import Abc, demand_statistics
from planner.words import phrase, say

_SHARES = (
    phrase("Chance of running out"),
    phrase("Chance in a period"),
    phrase("Fill rate"),
    phrase("Fill rate now"),
    phrase("Fill rate then"),
    phrase("Service level"),
    phrase("Share of spend"),
)


def statistics(problem: Problem) -> pd.DataFrame:
    """Each item's demand a period, and its ABC class by spend."""
    return pd.DataFrame(
        {
            **_identity(each.item),
            "ABC": each.abc.value,
            phrase("Mean"): each.mean,
            phrase("Variation between periods"): each.deviation,
            phrase("Minimum"): each.minimum,
            phrase("Maximum"): each.maximum,
            phrase("Spend"): each.spend,
        }
        for each in demand_statistics(problem)
    )


def abc_ved(items: pd.DataFrame) -> pd.DataFrame:
    """The nine groups of a `statistics` frame, empty ones included."""
    groups = pd.MultiIndex.from_product(
        [[abc.value for abc in Abc], [ved.value for ved in Ved]], names=["ABC", "VED"]
    )
    spend = items.groupby(["ABC", "VED"])["Spend"]
    totals = spend.agg(["count", "sum"]).set_axis([phrase("Items"), "Spend"], axis=1)
    frame = totals.reindex(groups, fill_value=0).reset_index()
    frame["Share of spend"] = frame["Spend"] / (frame["Spend"].sum() or 1)
    return frame


def risk_table(
    result: Risk, policy: Policy | str = Policy.AS_PLANNED, *, intervals: bool = True
) -> pd.DataFrame:
    """The likeliest to run out first. Each figure is followed by its 95% interval's ends."""
    items = sorted(
        result.under(Policy(policy)),
        key=lambda each: (-each.stockout_chance.value, each.fill_rate.value),
    )
    return pd.DataFrame(
        {
            **_identity(each.item),
            **_figures(_estimates(each), intervals),
            phrase("Chance in a period"): each.stockout_chance_per_period,
            phrase("Standard deviation"): each.deviation.value,
            phrase("Deviation from"): say(each.deviation.source),
        }
        for each in items
    )


def safety_stock_table(result: SafetyStocks, *, intervals: bool = True) -> pd.DataFrame:
    """The largest effect on cost first."""
    return pd.DataFrame(
        {
            **_identity(each.item),
            phrase("Current"): each.current.units,
            phrase("Recommended"): each.recommended.units,
            phrase("Fill rate now"): each.current.fill_rate,
            phrase("Fill rate then"): each.recommended.fill_rate,
            phrase("Service level"): each.target,
            **_figures({phrase("Expected saving"): each.saving}, intervals),
            phrase("Remark"): words.remark(each),
            phrase("Standard deviation"): each.deviation.value,
            phrase("Deviation from"): say(each.deviation.source),
        }
        for each in sorted(result.items, key=lambda each: -abs(each.saving.value))
    )


def share_columns(frame: pd.DataFrame) -> Sequence[str]:
    """The columns to show as percentages."""
    shares = {*_SHARES, *(end for name in _SHARES for end in _ends(name))}
    return [name for name in frame.columns if name in shares]


def _ends(name: str) -> tuple[str, str]:
    """The columns of a figure's confidence interval."""
    return say("{figure}, low", figure=say(name)), say("{figure}, high", figure=say(name))


def _estimates(each: ItemRisk) -> dict[str, Estimate]:
    return {
        phrase("Chance of running out"): each.stockout_chance,
        phrase("Fill rate"): each.fill_rate,
        phrase("Units expired"): each.expired,
        phrase("Expected cost"): each.cost,
    }


def _figures(estimates: Mapping[str, Estimate], intervals: bool) -> dict[str, float]:
    figures = {}
    for name, estimate in estimates.items():
        figures[name] = estimate.value
        if intervals:
            figures |= dict(zip(_ends(name), (estimate.low, estimate.high), strict=True))
    return figures


def _identity(item: Item) -> dict[str, str]:
    return {phrase("Item"): item.code, phrase("Name"): item.name, "VED": item.ved.value}
