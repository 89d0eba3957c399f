"""A back-test's stock-outs, period by period."""

import plotly.graph_objects as go

from planner.backtesting import Backtest
from planner.reports.backtest import RULE_NAMES
from planner.reports.charts import style
from planner.words import say, shown

_FEWEST_WHOLE_TICKS = 6


def stockouts_by_period(result: Backtest) -> go.Figure:
    figure = style.new_figure(say("Items out of stock"))
    figure.update_xaxes(type="category")
    for each, colour in zip(result.policies, (style.BLUE, style.GREY), strict=True):
        out = (each.short > 0).sum(axis=0)
        figure.add_bar(
            x=list(map(shown, result.labels)),
            y=out,
            name=say(RULE_NAMES[each.policy]),
            marker_color=colour,
        )
    if max(bar.y.max(initial=0) for bar in figure.data) < _FEWEST_WHOLE_TICKS:
        figure.update_yaxes(dtick=1)
    return figure
