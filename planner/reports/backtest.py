"""A back-test in words, as tables and as JSON."""

import pandas as pd

from planner import words
from planner.backtesting import Backtest, Rule
from planner.backtesting.store import STARTING_MONTHS
from planner.domain import Ved
from planner.reports import wording
from planner.reports.json_plan import FORMAT
from planner.reports.sheet import Sheet
from planner.words import counts, phrase, say, shown

RULE_NAMES = {Rule.PLAN: phrase("Supply Planner"), Rule.MIN_MAX: phrase("Min/max")}
_FIGURES = ("stockout_share", "vital_stockout_share", "fill_rate", "months_of_stock", "spend")


def headline(result: Backtest) -> str:
    if result.plan.stockout_share is None:
        return say("Too few periods were replayed for any order to arrive.")
    plan, rival = (_percent(each.stockout_share) for each in result.policies)
    return say(
        "From {first} to {last}, planning every period would have left an item out of stock in "
        "{plan} of periods, against {rival} for min/max with the same stock.",
        first=result.labels[0],
        last=result.labels[-1],
        plan=plan,
        rival=rival,
    )


def method(result: Backtest) -> list[str]:
    rule, problem = result.min_max_rule, result.problem
    sentences = [
        say(
            "Each period was forecast and planned from what was known then, with today's prices "
            "and settings. Every item starts with {starting_months} months of stock, and counts "
            "from the first period that an order could reach.",
            starting_months=STARTING_MONTHS,
        ),
        say(
            "Min/max orders up to (lead time + 1 + {buffer}) times the average use of the last "
            "{averaged} periods. That is the best such rule in hindsight, and it has no storage "
            "limit.",
            buffer=words.number(rule.buffer, 1),
            averaged=rule.averaged,
        ),
    ]
    if result.budget is not None:
        sentences.append(
            say("Each had {amount} to spend.", amount=wording.money(round(result.budget), problem))
        )
    if left_out := len(problem.items) - len(result.items):
        sentences.append(
            say("It leaves out {items} with no history.", items=counts.items(left_out))
        )
    return sentences


def comparison(result: Backtest) -> pd.DataFrame:
    """In words, a column a rule."""
    figures = [
        say("Periods out of stock"),
        say("Vital periods out of stock"),
        say("Demand served"),
        say("Months of stock held"),
        say("Spend"),
    ]
    columns = {
        say(RULE_NAMES[each.policy]): [
            *map(_percent, (each.stockout_share, each.vital_stockout_share, each.fill_rate)),
            "-" if each.months_of_stock is None else words.number(each.months_of_stock, 2),
            wording.money(round(each.spend), result.problem),
        ]
        for each in result.policies
    }
    return pd.DataFrame({phrase("Figure"): figures, **columns})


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
            ", ".join(
                shown(label) for label, units in zip(result.labels, short, strict=True) if units
            ),
        )
        for item, short, rival in zip(
            result.items, result.plan.short, result.min_max.short, strict=True
        )
        if short.any()
    ]
    rows.sort(key=lambda row: (list(Ved).index(Ved(row[2])), -row[3]))
    figures = [
        phrase("Periods out"),
        phrase("Periods out with min/max"),
        phrase("Units short"),
        phrase("When"),
    ]
    return pd.DataFrame(rows, columns=[phrase("Item"), phrase("Name"), "VED", *figures])


def backtest_sheets(result: Backtest) -> list[Sheet]:
    return [
        Sheet(
            phrase("Back-test"), comparison(result), " ".join([headline(result), *method(result)])
        ),
        Sheet(phrase("Back-test stock-outs"), ran_out(result)),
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
        "warnings": [shown(each) for each in result.problem.warnings],
    }


def _percent(share: float | None) -> str:
    return "-" if share is None else wording.percent(share)


def _tidy(figure: float | None) -> float | None:
    return None if figure is None else round(figure, 6)
