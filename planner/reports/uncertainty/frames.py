"""Demand, risk and safety stocks as DataFrames. Shares and chances are fractions."""

from collections.abc import Mapping, Sequence

import pandas as pd

from planner.domain import Item, Problem, Ved
from planner.reports.uncertainty import words
from planner.uncertainty.outcome import Estimate
from planner.uncertainty.risk import ItemRisk, Policy, Risk
from planner.uncertainty.safety_stock import SafetyStocks
from planner.uncertainty.statistics import Abc, demand_statistics

_SHARES = ("Chance", "Fill rate", "Service level", "Share")


def statistics(problem: Problem) -> pd.DataFrame:
    """Each item's demand a period, and its ABC class by spend."""
    return pd.DataFrame(
        {
            **_identity(each.item),
            "ABC": each.abc.value,
            "Mean": each.mean,
            "Variation between periods": each.deviation,
            "Minimum": each.minimum,
            "Maximum": each.maximum,
            "Spend": each.spend,
        }
        for each in demand_statistics(problem)
    )


def abc_ved(items: pd.DataFrame) -> pd.DataFrame:
    """The nine groups of a `statistics` frame, empty ones included."""
    groups = pd.MultiIndex.from_product(
        [[abc.value for abc in Abc], [ved.value for ved in Ved]], names=["ABC", "VED"]
    )
    spend = items.groupby(["ABC", "VED"])["Spend"]
    frame = spend.agg(Items="count", Spend="sum").reindex(groups, fill_value=0).reset_index()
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
            "Chance in a period": each.stockout_chance_per_period,
            "Standard deviation": each.deviation.value,
            "Deviation from": each.deviation.source.value,
        }
        for each in items
    )


def safety_stock_table(result: SafetyStocks, *, intervals: bool = True) -> pd.DataFrame:
    """The largest effect on cost first."""
    return pd.DataFrame(
        {
            **_identity(each.item),
            "Current": each.current.units,
            "Recommended": each.recommended.units,
            "Fill rate now": each.current.fill_rate,
            "Fill rate then": each.recommended.fill_rate,
            "Service level": each.target,
            **_figures({"Expected saving": each.saving}, intervals),
            "Remark": words.remark(each),
            "Standard deviation": each.deviation.value,
            "Deviation from": each.deviation.source.value,
        }
        for each in sorted(result.items, key=lambda each: -abs(each.saving.value))
    )


def share_columns(frame: pd.DataFrame) -> Sequence[str]:
    """The columns to show as percentages."""
    return [name for name in frame.columns if name.startswith(_SHARES)]


def _estimates(each: ItemRisk) -> dict[str, Estimate]:
    return {
        "Chance of running out": each.stockout_chance,
        "Fill rate": each.fill_rate,
        "Units expired": each.expired,
        "Expected cost": each.cost,
    }


def _figures(estimates: Mapping[str, Estimate], intervals: bool) -> dict[str, float]:
    figures = {}
    for name, estimate in estimates.items():
        figures[name] = estimate.value
        if intervals:
            figures |= {f"{name}, low": estimate.low, f"{name}, high": estimate.high}
    return figures


def _identity(item: Item) -> dict[str, str]:
    return {"Item": item.code, "Name": item.name, "VED": item.ved.value}
