"""Demand, risk and safety stocks as sheets of the Excel plan."""

import pandas as pd

from planner.domain import Problem
from planner.reports.sheet import Sheet
from planner.reports.uncertainty import frames, words
from planner.uncertainty.risk import Policy, Risk
from planner.uncertainty.safety_stock import SafetyStocks
from planner.uncertainty.sampling import Sampling


def demand_sheets(problem: Problem) -> list[Sheet]:
    items = frames.statistics(problem)
    spend = "Spend is the whole demand at the item's lowest price."
    return [
        _sheet("Demand statistics", items, f"Demand in units a period. {spend}"),
        _sheet("ABC by VED", frames.abc_ved(items), spend),
    ]


def risk_sheets(risk: Risk) -> list[Sheet]:
    return [
        _sheet(
            f"Risk {words.POLICY_NAMES[policy].lower()}",
            frames.risk_table(risk, policy),
            f"{words.POLICY_MEANINGS[policy]} {_basis(risk.sampling)}",
        )
        for policy in Policy
    ]


def safety_stock_sheets(result: SafetyStocks) -> list[Sheet]:
    note = f"{words.safety_stock_headline(result)} {_basis(result.sampling)}"
    return [_sheet("Optimum safety stock", frames.safety_stock_table(result), note)]


def _basis(sampling: Sampling) -> str:
    return (
        f"From {sampling.runs:,} runs with seed {sampling.seed}; "
        "low and high are the ends of a 95% confidence interval."
    )


def _sheet(name: str, frame: pd.DataFrame, note: str) -> Sheet:
    return Sheet(name, frame, note, dict.fromkeys(frames.share_columns(frame), "0.00%"))
