"""Service and cost against the budget or the warehouse. `current` marks the amount now set."""

from collections.abc import Sequence

import plotly.graph_objects as go

from planner.domain import Plan, Resource, Ved
from planner.reports.charts import style
from planner.reports.comparison import AMOUNT_NAMES, service_column, sweep_curve
from planner.words import phrase, say


def service_curve(
    plans: Sequence[Plan], resource: Resource, current: float | None = None
) -> go.Figure:
    columns = {service_column(ved): say(ved) for ved in Ved}
    figure = _curves(plans, resource, current, columns, say("Demand served (%)"))
    return figure.update_yaxes(range=[-3, 104])


def cost_curve(
    plans: Sequence[Plan], resource: Resource, current: float | None = None
) -> go.Figure:
    columns = {
        phrase("Total cost"): say("Total cost, with stock-outs"),
        phrase("Spend"): say("Spend"),
    }
    currency = plans[0].problem.currency if plans else ""
    return _curves(plans, resource, current, columns, style.with_unit(say("Cost"), currency))


def _curves(
    plans: Sequence[Plan],
    resource: Resource,
    current: float | None,
    columns: dict[str, str],
    y_title: str,
) -> go.Figure:
    curve, amount = sweep_curve(plans, resource), AMOUNT_NAMES[resource]
    figure = style.new_figure(y_title)
    looks = zip(columns.items(), style.SERIES, style.SYMBOLS, strict=False)
    for (column, name), colour, symbol in looks:
        if column in curve:
            figure.add_scatter(
                x=curve[amount],
                y=curve[column],
                name=name,
                mode="lines+markers",
                line_color=colour,
                marker={"symbol": symbol, "size": 8},
            )
    if current is not None:
        line = {"color": style.GREY, "dash": "dash", "width": 2}
        figure.add_vline(x=current, line=line, name=say("Now"), showlegend=True)
    amount = say(amount)
    if plans:
        problem = plans[0].problem
        unit = problem.currency if resource is Resource.BUDGET else problem.volume_unit
        amount = style.with_unit(amount, unit)
    return figure.update_xaxes(title_text=amount, hoverformat=",.2~f")
