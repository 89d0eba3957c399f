"""What a back-test comes to."""

from dataclasses import dataclass
from enum import StrEnum

import numpy as np

from planner.backtesting.min_max import MinMax
from planner.backtesting.store import Store
from planner.domain import Item, Problem, Ved
from planner.uncertainty.arrays import Bools, Floats


class Rule(StrEnum):
    PLAN = "plan"
    MIN_MAX = "min_max"


@dataclass(frozen=True, slots=True, eq=False)
class RuleResult:
    """A share is None where no period counts. `months_of_stock` is weighted by value.

    `ordered` and `short` are in units, by item and period. Only periods that count are short.
    """

    policy: Rule
    stockout_share: float | None
    vital_stockout_share: float | None
    fill_rate: float | None
    months_of_stock: float | None
    spend: float
    ordered: Floats
    short: Floats


@dataclass(frozen=True, eq=False)
class Backtest:
    """`items` are those with a history. If `cut_short`, a cancel left the last periods out."""

    problem: Problem
    items: tuple[Item, ...]
    labels: tuple[str, ...]
    counts: Bools
    plan: RuleResult
    min_max: RuleResult
    min_max_rule: MinMax
    budget: float | None
    cut_short: bool

    @property
    def periods(self) -> int:
        return len(self.labels)

    @property
    def policies(self) -> tuple[RuleResult, RuleResult]:
        return self.plan, self.min_max

    def __repr__(self) -> str:
        return f"<Backtest: {len(self.items)} items, {self.periods} periods>"


def result_of(policy: Rule, store: Store) -> RuleResult:
    past, done = store.past, slice(store.now)
    counts = past.counts[:, done]
    demand, issued, closing = (
        a[:, done] * counts for a in (past.demand, store.issued, store.closing)
    )
    is_vital = np.array([item.ved is Ved.VITAL for item in past.items])
    weights = past.prices if past.prices.any() else np.ones(len(past.items))
    monthly_use = weights @ demand.sum(axis=1) * past.problem.calendar.periods_per_month
    return RuleResult(
        policy=policy,
        stockout_share=_ratio((issued < demand).sum(), counts.sum()),
        vital_stockout_share=_ratio((issued < demand)[is_vital].sum(), counts[is_vital].sum()),
        fill_rate=_ratio(issued.sum(), demand.sum()),
        months_of_stock=_ratio(weights @ closing.sum(axis=1), monthly_use),
        spend=store.spent,
        ordered=store.ordered[:, done],
        short=demand - issued,
    )


def _ratio(part: float, whole: float) -> float | None:
    return float(part / whole) if whole else None
