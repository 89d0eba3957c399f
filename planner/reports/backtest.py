"""A back-test in words, as tables and as JSON."""

import pandas as pd

from planner.backtesting import Backtest, Rule
from planner.backtesting.store import STARTING_MONTHS
from planner.domain import Ved
from planner.reports import wording
from planner.reports.json_plan import FORMAT
from planner.reports.sheet import Sheet

RULE_NAMES = {Rule.PLAN: "Supply Planner", Rule.MIN_MAX: "Min/max"}
_FIGURES = ("stockout_share", "vital_stockout_share", "fill_rate", "months_of_stock", "spend")


def headline(result: Backtest) -> str:
    if result.plan.stockout_share is None:
        return "Too few periods were replayed for any order to arrive."
    plan, rival = (_percent(each.stockout_share) for each in result.policies)
    return (
        f"From {result.labels[0]} to {result.labels[-1]}, planning every period would have left an "
        f"item out of stock in {plan} of periods, against {rival} for min/max with the same stock."
    )


def method(result: Backtest) -> list[str]:
    rule, problem = result.min_max_rule, result.problem
    sentences = [
        "Each period was forecast and planned from what was known then, with today's prices and "
        f"settings. Every item starts with {STARTING_MONTHS} months of stock, and counts from the "
        "first period that an order could reach.",
        f"Min/max orders up to (lead time + 1 + {rule.buffer:.1f}) times the average use of the "
        f"last {rule.averaged} periods. That is the best such rule in hindsight, and it has no "
        "storage limit.",
    ]
    if result.budget is not None:
        sentences.append(f"Each had {wording.money(round(result.budget), problem)} to spend.")
    if left_out := len(problem.items) - len(result.items):
        sentences.append(f"It leaves out {wording.count(left_out, 'item')} with no history.")
    return sentences


def comparison(result: Backtest) -> pd.DataFrame:
    """In words, a column a rule."""
    figures = [
        "Periods out of stock",
        "Vital periods out of stock",
        "Demand served",
        "Months of stock held",
        "Spend",
    ]
    columns = {
        RULE_NAMES[each.policy]: [
            *map(_percent, (each.stockout_share, each.vital_stockout_share, each.fill_rate)),
            "-" if each.months_of_stock is None else f"{each.months_of_stock:.2f}",
            wording.money(round(each.spend), result.problem),
        ]
        for each in result.policies
    }
    return pd.DataFrame({"Figure": figures, **columns})


def ran_out(result: Backtest) -> pd.DataFrame:
    """The items that ran out under the plan: the higher class first, then the most often."""
    rows = [
        (
            item.code,
            item.name,
            item.ved.value,
            int((short > 0).sum()),
            int((rival > 0).sum()),
            int(short.sum()),
            ", ".join(label for label, units in zip(result.labels, short, strict=True) if units),
        )
        for item, short, rival in zip(
            result.items, result.plan.short, result.min_max.short, strict=True
        )
        if short.any()
    ]
    rows.sort(key=lambda row: (list(Ved).index(Ved(row[2])), -row[3]))
    figures = ["Periods out", "Periods out with min/max", "Units short", "When"]
    return pd.DataFrame(rows, columns=["Item", "Name", "VED", *figures])


def backtest_sheets(result: Backtest) -> list[Sheet]:
    return [
        Sheet("Back-test", comparison(result), " ".join([headline(result), *method(result)])),
        Sheet("Back-test stock-outs", ran_out(result)),
    ]


def backtest_json(result: Backtest) -> dict[str, object]:
    """Scripts rely on these fields: add, never rename."""
    return {
        "format": FORMAT,
        "periods": result.periods,
        "labels": list(result.labels),
        "policies": [
            {
                "policy": each.policy.value,
                **{name: _tidy(getattr(each, name)) for name in _FIGURES},
                "items": [
                    {"item": item.code, "ordered": ordered, "short": short}
                    for item, ordered, short in zip(
                        result.items,
                        each.ordered.astype(int).tolist(),
                        each.short.astype(int).tolist(),
                        strict=True,
                    )
                ],
            }
            for each in result.policies
        ],
        "warnings": list(result.problem.warnings),
    }


def _percent(share: float | None) -> str:
    return "-" if share is None else wording.percent(share)


def _tidy(figure: float | None) -> float | None:
    return None if figure is None else round(figure, 6)
