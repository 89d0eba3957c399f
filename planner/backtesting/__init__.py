"""The back-test: the last periods of a history replayed, with the plan beside a min/max rule."""

from planner.backtesting.past import FEWEST_PERIODS_BEFORE, most_periods
from planner.backtesting.results import Backtest, Rule, RuleResult
from planner.backtesting.running import DEFAULT_PERIODS, backtest

__all__ = [
    "DEFAULT_PERIODS",
    "FEWEST_PERIODS_BEFORE",
    "Backtest",
    "Rule",
    "RuleResult",
    "backtest",
    "most_periods",
]
