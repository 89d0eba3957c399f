"""Plans beside one another: scenarios, and the curve from no money or space to enough."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

import pandas as pd

from planner.domain import Plan, Problem, Resource
from planner.reports import wording
from planner.reports.key_figures import key_figures, tiles

if TYPE_CHECKING:
    from planner.optimize import Worth

AMOUNT_NAMES = {Resource.BUDGET: "Budget", Resource.STORAGE: "Warehouse capacity"}


def limit_of(problem: Problem, resource: Resource) -> float | None:
    return problem.budget if resource is Resource.BUDGET else problem.warehouse


def side_by_side(plans: Mapping[str, Plan]) -> pd.DataFrame:
    """The key figures as text: a row for each figure, and a column for each named plan."""
    columns = {name: _figures_in_words(plan) for name, plan in plans.items()}
    rows = list(dict.fromkeys(label for figures in columns.values() for label in figures))
    return pd.DataFrame(columns, index=pd.Index(rows, name="Figure")).fillna("")


def order_differences(plans: Mapping[str, Plan]) -> pd.DataFrame:
    """The order lines that are not the same in all the named plans, with each plan's units.

    Lines are matched by the period's label, so plans that start in different months compare truly.
    """
    keys = ["Item", "Name", "Supplier", "Order in"]
    names = {item.code: item.name for plan in plans.values() for item in plan.problem.items}
    units: dict[tuple[str, str, str], list[int]] = {}
    for place, plan in enumerate(plans.values()):
        for line in plan.orders:
            key = (line.item, line.supplier, plan.problem.calendar.label(line.period))
            units.setdefault(key, [0] * len(plans))[place] = line.quantity
    calendars = sorted((p.problem.calendar for p in plans.values()), key=lambda c: c.starts[:1])
    labels = list(dict.fromkeys(label for calendar in calendars for label in calendar.labels))
    rows = [
        (item, names[item], supplier, label, *units[item, supplier, label])
        for item, supplier, label in sorted(units, key=lambda key: labels.index(key[2]))
        if len(set(units[item, supplier, label])) > 1
    ]
    columns = [f"{name} (plan)" if name in keys else name for name in plans]
    return pd.DataFrame(rows, columns=[*keys, *columns])


def sweep_curve(plans: Iterable[Plan], resource: Resource) -> pd.DataFrame:
    """Cost, and service by class in percent, against the budget or the warehouse capacity."""
    amount = AMOUNT_NAMES[resource]
    rows = []
    for plan in plans:
        figures = key_figures(plan)
        rows.append(
            {
                amount: limit_of(plan.problem, resource),
                "Total cost": figures.total_cost,
                "Spend": figures.spend,
                **{f"{ved} service (%)": 100 * share for ved, share in figures.service.items()},
                "Items short": figures.items_short,
                "Items below safety stock": figures.items_below_safety_stock,
            }
        )
    if not rows:
        return pd.DataFrame(columns=[amount, "Total cost", "Spend"])
    return pd.DataFrame(rows).sort_values(amount, ignore_index=True)


def worth_in_words(problem: Problem, resource: Resource, worth: "Worth") -> str:
    """What more money or space would give."""
    what = "money" if resource is Resource.BUDGET else "space"
    if limit_of(problem, resource) is None or worth.step <= 0:
        return f"No limit is set on {what}, so more would change nothing."
    gains = []
    if worth.shortfall_units_avoided > 0:
        gains.append(f"avoid {wording.count(worth.shortfall_units_avoided, 'unit')} of shortfall")
    if worth.cost_saved >= 0.005:
        each = worth.cost_saved / worth.step
        gains.append(
            f"lower the total cost by {wording.money(worth.cost_saved, problem)}, which is "
            f"{wording.number(each) if each >= 1 else f'{each:.2g}'} for each unit of {what}"
        )
    step = wording.amount(worth.step, resource, problem)
    outcome = wording.listing(gains) or "not lower the cost or the shortfalls"
    return f"Another {step} of {AMOUNT_NAMES[resource].lower()} would {outcome}."


def _figures_in_words(plan: Plan) -> dict[str, str]:
    problem, figures = plan.problem, key_figures(plan)
    words = {}
    for resource, name in AMOUNT_NAMES.items():
        limit = limit_of(problem, resource)
        words[name] = "No limit" if limit is None else wording.amount(limit, resource, problem)
    return words | {
        **{tile.label: tile.value for tile in tiles(plan)},
        "Items short": f"{figures.items_short:,}",
        "Items below safety stock": f"{figures.items_below_safety_stock:,}",
        "Order lines": f"{len(plan.orders):,}",
    }
