"""Purchases, budgets and storage, period by period."""

from itertools import accumulate, cycle

import plotly.graph_objects as go

from planner.domain import Plan
from planner.reports import frames, wording
from planner.reports.charts import style
from planner.words import say

_NAMED_SUPPLIERS = 5


def purchase_schedule(plan: Plan) -> go.Figure:
    """The value ordered in each period, by supplier."""
    figure = style.new_figure(style.with_unit(say("Ordered"), plan.problem.currency))
    periods = style.period_axis(figure, plan.problem)
    grid = frames.supplier_grid(plan)
    values = grid[wording.labels(plan.problem.calendar)].to_numpy()
    named = len(grid) if len(grid) <= _NAMED_SUPPLIERS + 1 else _NAMED_SUPPLIERS
    for supplier, row, colour in zip(grid["Supplier"][:named], values, style.SERIES, strict=False):
        figure.add_bar(x=periods, y=row, name=style.escape(supplier, 24), marker_color=colour)
    if named < len(grid):
        name = say("{count} other suppliers", count=len(grid) - named)
        figure.add_bar(x=periods, y=values[named:].sum(axis=0), name=name, marker_color=style.GREY)
    return figure.update_layout(barmode="stack")


def budget_use(plan: Plan) -> go.Figure:
    """Each period's spend, and for each budget the running total against its amount."""
    problem = plan.problem
    figure = style.new_figure(style.with_unit(say("Spend"), problem.currency))
    periods = style.period_axis(figure, problem)
    spend = frames.budget_by_period(plan)
    for part, colour in zip(frames.spend_columns(problem), style.SPEND, strict=False):
        if spend[part].any():
            figure.add_bar(x=periods, y=spend[part], name=say(part), marker_color=colour)
    if problem.budget is not None and problem.budgeted_periods:
        figure.add_scatter(
            x=periods,
            y=spend["Spend so far"],
            name=say("Spend so far"),
            mode="lines+markers",
            line_color=style.GREY,
        )
        style.add_limit(figure, say("Budget"), problem.budget, problem.budgeted_periods)
    _add_period_budgets(figure, plan)
    return figure.update_layout(barmode="stack")


def storage_use(plan: Plan) -> go.Figure:
    """The space in use after each period's deliveries.

    With zones it is drawn in percent of each capacity: a fridge would vanish beside a warehouse.
    """
    problem = plan.problem
    stores = [(zone.name, zone.name, zone.capacity) for zone in problem.zones if zone.capacity]
    if stores:
        if problem.warehouse:
            stores.insert(0, (say("Warehouse"), "", problem.warehouse))
        return _storage_shares(plan, stores)
    figure = style.new_figure(style.with_unit(say("Volume"), problem.volume_unit))
    periods = style.period_axis(figure, problem)
    figure.add_bar(
        x=periods, y=plan.storage_by_period(), name=say("In use"), marker_color=style.BLUE
    )
    if problem.warehouse is not None:
        style.add_limit(figure, say("Capacity"), problem.warehouse, range(1, problem.periods + 1))
    return figure


def _storage_shares(plan: Plan, stores: list[tuple[str, str, float]]) -> go.Figure:
    figure = style.new_figure(say("Capacity in use (%)"))
    periods = style.period_axis(figure, plan.problem)
    for (name, zone, capacity), colour in zip(stores, cycle(style.SERIES), strict=False):
        used = plan.storage_by_period(zone)
        figure.add_bar(
            x=periods,
            y=[100 * volume / capacity for volume in used],
            customdata=used,
            hovertemplate="%{y:.1f}% (%{customdata:,.2~f})",
            name=style.escape(name, 24),
            marker_color=colour,
        )
    style.add_limit(figure, say("Full"), 100, range(1, plan.problem.periods + 1))
    return figure


def _add_period_budgets(figure: go.Figure, plan: Plan) -> None:
    spends = {fund: plan.spend_from(fund) for fund in ("", *plan.problem.funds)}
    for place, budget in enumerate(plan.problem.period_budgets):
        periods = range(budget.first, budget.last + 1)
        spend = accumulate(spends.get(budget.fund, ())[budget.first - 1 : budget.last])
        figure.add_scatter(
            x=list(periods),
            y=[budget.charged.total + so_far for so_far in spend],
            name=say("Spend in a period budget"),
            legendgroup="spent",
            showlegend=place == 0,
            mode="lines+markers",
            line_color=style.GREEN,
            marker_symbol="diamond",
        )
        style.add_limit(
            figure,
            say("Period budget"),
            budget.amount,
            periods,
            legendgroup="allowed",
            showlegend=place == 0,
            line={"color": style.ORANGE, "dash": "dot", "width": 2},
        )
