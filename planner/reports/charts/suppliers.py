"""When each supplier delivers."""

from collections import defaultdict
from collections.abc import Sequence

import plotly.graph_objects as go

from planner.domain import Plan
from planner.reports.charts import style
from planner.words import say

_LARGEST_MARK, _ROW_HEIGHT = 26, 34


def deliveries(plan: Plan, suppliers: Sequence[str]) -> go.Figure:
    """A row for each of these suppliers. A planned delivery's area is its value."""
    problem, figure = plan.problem, style.new_figure()
    style.period_axis(figure, problem)
    rows = {name.casefold(): row for row, name in enumerate(suppliers)}
    values: dict[tuple[int, int], float] = defaultdict(float)
    for line in plan.orders:
        if line.supplier.casefold() in rows and line.arrives <= problem.periods:
            values[line.arrives, rows[line.supplier.casefold()]] += line.value
    awaited = {
        (order.arrives, rows[order.supplier.casefold()])
        for item in problem.items
        for order in item.open_orders
        if order.supplier.casefold() in rows and order.arrives <= problem.periods
    }
    largest = max(values.values(), default=0.0) or 1.0
    figure.add_scatter(
        x=[period for period, _ in values],
        y=[row for _, row in values],
        customdata=list(values.values()),
        name=say("Planned delivery"),
        mode="markers",
        marker={
            "color": style.BLUE,
            "size": [max(6, _LARGEST_MARK * (value / largest) ** 0.5) for value in values.values()],
        },
        hovertemplate=f"%{{x}}: %{{customdata:,.0f}} "
        f"{style.escape(problem.currency)}<extra></extra>",
    )
    figure.add_scatter(
        x=[period for period, _ in sorted(awaited)],
        y=[row for _, row in sorted(awaited)],
        name=say("Open order"),
        mode="markers",
        marker={"color": style.ORANGE, "symbol": "diamond", "size": 10},
        hoverinfo="name+x",
    )
    figure.update_layout(height=110 + _ROW_HEIGHT * len(rows), hovermode="closest")
    figure.update_yaxes(
        tickvals=list(range(len(suppliers))),
        ticktext=[style.escape(name, 28) for name in suppliers],
        range=[len(suppliers) - 0.4, -0.6],
        zeroline=False,
    )
    return figure
