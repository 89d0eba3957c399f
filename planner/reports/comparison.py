"""Plans beside one another: scenarios, and the curve from no money or space to enough."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING

import pandas as pd

from planner import words
from planner.domain import Plan, Problem, Resource, Ved
from planner.reports import wording
from planner.reports.key_figures import key_figures, tiles
from planner.words import counts, phrase, say, shown

if TYPE_CHECKING:
    from planner.optimize import Worth

AMOUNT_NAMES = {Resource.BUDGET: phrase("Budget"), Resource.STORAGE: phrase("Warehouse capacity")}


def limit_of(problem: Problem, resource: Resource) -> float | None:
    return problem.budget if resource is Resource.BUDGET else problem.warehouse


def side_by_side(plans: Mapping[str, Plan]) -> pd.DataFrame:
    """The key figures as text: a row for each figure, and a column for each named plan."""
    columns = {name: _figures_in_words(plan) for name, plan in plans.items()}
    rows = list(dict.fromkeys(label for figures in columns.values() for label in figures))
    return pd.DataFrame(columns, index=pd.Index(rows, name=phrase("Figure"))).fillna("")


def order_differences(plans: Mapping[str, Plan]) -> pd.DataFrame:
    """The order lines that are not the same in all the named plans, with each plan's units.

    Lines are matched by the period's label, so plans that start in different months compare truly.
    """
    keys = [phrase("Item"), phrase("Name"), phrase("Supplier"), phrase("Order in")]
    names = {
        item.code: item.name for plan in plans.values() for item in plan.problem.real_items.values()
    }
    units: dict[tuple[str, str, str], list[int]] = {}
    for place, plan in enumerate(plans.values()):
        for line in plan.orders:
            key = (line.item, line.supplier, plan.problem.calendar.label(line.period))
            units.setdefault(key, [0] * len(plans))[place] = line.quantity
    calendars = sorted((p.problem.calendar for p in plans.values()), key=lambda c: c.starts[:1])
    labels = list(dict.fromkeys(label for calendar in calendars for label in calendar.labels))
    rows = [
        (item, names[item], supplier, shown(label), *units[item, supplier, label])
        for item, supplier, label in sorted(units, key=lambda key: labels.index(key[2]))
        if len(set(units[item, supplier, label])) > 1
    ]
    columns = [say("{name} (plan)", name=name) if name in keys else name for name in plans]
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
                phrase("Total cost"): figures.total_cost,
                phrase("Spend"): figures.spend,
                **{service_column(ved): 100 * share for ved, share in figures.service.items()},
                phrase("Items short"): figures.items_short,
                phrase("Items below safety stock"): figures.items_below_safety_stock,
            }
        )
    if not rows:
        return pd.DataFrame(columns=[amount, phrase("Total cost"), phrase("Spend")])
    return pd.DataFrame(rows).sort_values(amount, ignore_index=True)


def service_column(ved: Ved) -> str:
    return say("{ved} service (%)", ved=say(ved))


def worth_in_words(problem: Problem, resource: Resource, worth: "Worth") -> str:
    """What more money or space would give."""
    is_money = resource is Resource.BUDGET
    if limit_of(problem, resource) is None or worth.step <= 0:
        if is_money:
            return say("No limit is set on money, so more would change nothing.")
        return say("No limit is set on space, so more would change nothing.")
    step = wording.amount(worth.step, resource, problem)
    more = (
        say("Another {amount} of budget", amount=step)
        if is_money
        else say("Another {amount} of warehouse capacity", amount=step)
    )
    avoided, each = counts.units(worth.shortfall_units_avoided), worth.cost_saved / worth.step
    if worth.cost_saved < 0.005:
        if worth.shortfall_units_avoided > 0:
            return say("{more} would avoid {units} of shortfall.", more=more, units=avoided)
        return say("{more} would not lower the cost or the shortfalls.", more=more)
    figure = wording.number(each) if each >= 1 else words.exact(float(f"{each:.2g}"))
    rate = (
        say("{amount} for each unit of money", amount=figure)
        if is_money
        else say("{amount} for each unit of space", amount=figure)
    )
    saved = wording.money(worth.cost_saved, problem)
    if worth.shortfall_units_avoided > 0:
        return say(
            "{more} would avoid {units} of shortfall and lower the total cost by {saved}, which "
            "is {rate}.",
            more=more,
            units=avoided,
            saved=saved,
            rate=rate,
        )
    return say(
        "{more} would lower the total cost by {saved}, which is {rate}.",
        more=more,
        saved=saved,
        rate=rate,
    )


def _figures_in_words(plan: Plan) -> dict[str, str]:
    problem, figures = plan.problem, key_figures(plan)
    limits = {}
    for resource, name in AMOUNT_NAMES.items():
        limit = limit_of(problem, resource)
        limits[say(name)] = (
            say("No limit") if limit is None else wording.amount(limit, resource, problem)
        )
    return limits | {
        **{tile.label: tile.value for tile in tiles(plan)},
        say("Items short"): wording.number(figures.items_short),
        say("Items below safety stock"): wording.number(figures.items_below_safety_stock),
        say("Order lines"): wording.number(len(plan.orders)),
    }
