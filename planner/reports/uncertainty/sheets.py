"""Demand, risk and safety stocks as sheets of the Excel plan."""

import pandas as pd

from planner.domain import Problem
from planner.reports.sheet import Sheet
from planner.reports.uncertainty import frames, words
from planner.uncertainty.risk import Policy, Risk
from planner.uncertainty.safety_stock import SafetyStocks
from planner.uncertainty.sampling import Sampling
from planner.words import say, sentences


def demand_sheets(problem: Problem) -> list[Sheet]:
    items = frames.statistics(problem)
    spend = say("Spend is the whole demand at the item's lowest price.")
    return [
        _sheet(say("Demand statistics"), items, sentences(say("Demand in units a period."), spend)),
        _sheet(say("ABC by VED"), frames.abc_ved(items), spend),
    ]


def risk_sheets(risk: Risk) -> list[Sheet]:
    return [
        _sheet(
            say("Risk as planned") if policy is Policy.AS_PLANNED else say("Risk reordering"),
            frames.risk_table(risk, policy),
            sentences(words.POLICY_MEANINGS[policy], _basis(risk.sampling)),
        )
        for policy in Policy
    ]


def safety_stock_sheets(result: SafetyStocks) -> list[Sheet]:
    note = sentences(words.safety_stock_headline(result), _basis(result.sampling))
    return [_sheet(say("Optimum safety stock"), frames.safety_stock_table(result), note)]


def _basis(sampling: Sampling) -> str:
    return say(
        "From {runs} runs with seed {seed}; low and high are the ends of a 95% confidence "
        "interval.",
        runs=sampling.runs,
        seed=str(sampling.seed),
    )


def _sheet(name: str, frame: pd.DataFrame, note: str) -> Sheet:
    return Sheet(name, frame, note, dict.fromkeys(frames.share_columns(frame), "0.00%"))
