"""Charts of demand, risk and safety stock, in the look that all charts share."""

from collections.abc import Sequence
from math import ceil

import pandas as pd
import plotly.graph_objects as go

from planner import words
from planner.domain import Problem
from planner.reports import wording
from planner.reports.charts import style
from planner.reports.uncertainty.outlook import BAND_SHARE, Outlook
from planner.uncertainty.arrays import Floats
from planner.uncertainty.risk import FAN_PERCENTILES, ItemRisk
from planner.uncertainty.safety_stock import Level, Recommendation
from planner.words import counts, say

_MOST_TICKS = 7
_PALE_BLUE = "rgba(86,180,233,0.22)"
_MID_BLUE = "rgba(86,180,233,0.35)"


def abc_ved(groups: pd.DataFrame) -> go.Figure:
    """The frame of that name as a matrix, shaded by share of spend."""
    labels = [
        f"<b>{wording.percent(share)}</b><br>{counts.items(items)}" if items else "–"
        for share, items in zip(groups["Share of spend"], groups["Items"], strict=True)
    ]
    figure = style.new_figure()
    figure.add_heatmap(
        x=[say(ved) for ved in groups["VED"]],
        y=groups["ABC"],
        z=groups["Spend"],
        text=labels,
        texttemplate="%{text}",
        textfont={"size": 14},
        hovertemplate="%{y}, %{x}: %{z:,.0f}<extra></extra>",
        colorscale=[[0, "#E4E8EB"], [1, style.BLUE]],
        zmin=0,
        zmax=groups["Spend"].max() or 1,
        showscale=False,
        xgap=3,
        ygap=3,
    )
    figure.update_xaxes(side="top")
    figure.update_yaxes(autorange="reversed", showgrid=False)
    return figure.update_layout(hovermode="closest", showlegend=False)


def demand(outlook: Outlook, problem: Problem, past_labels: Sequence[str]) -> go.Figure:
    """History, then the demand that is planned for with its band, and the forecast."""
    figure = style.new_figure(say("Units"))
    periods = style.period_axis(figure, problem)
    low, high = outlook.band
    _add_band(
        figure,
        periods,
        low,
        high,
        say("{band_share} band", band_share=words.percent(BAND_SHARE, 0)),
        _PALE_BLUE,
    )
    if outlook.forecasts is not None:
        past = list(range(1 - len(outlook.item.history), 1))
        _add_line(figure, past, outlook.item.history, say("History"), style.GREY)
        labels = zip([*past, *periods], [*past_labels, *problem.calendar.labels], strict=True)
        figure.update_xaxes(
            range=[past[0] - 0.6, problem.periods + 0.6],
            dtick=ceil((len(past) + problem.periods) / _MOST_TICKS),
            # Plotly writes a typographic minus, and looks the alias up under that.
            labelalias={str(x).replace("-", "−"): style.escape(label) for x, label in labels},
        )
        figure.add_vline(0.5, line={"color": style.GREY, "dash": "dot", "width": 1})
        if not outlook.follows_forecast:
            _add_line(figure, periods, outlook.forecast, say("Forecast"), style.ORANGE, "dash")
    name = say("Forecast") if outlook.follows_forecast else say("Demand in the plan")
    _add_line(figure, periods, outlook.demand, name, style.BLUE)
    return figure


def fan(risk: ItemRisk, planned: Sequence[int], problem: Problem) -> go.Figure:
    """The spread of closing stock around the plan's trajectory, and the chance of running out."""
    figure = style.new_figure(say("Closing stock (units)"))
    periods = style.period_axis(figure, problem)
    for place, colour in enumerate((_PALE_BLUE, _MID_BLUE)):
        share = FAN_PERCENTILES[-1 - place] - FAN_PERCENTILES[place]
        _add_band(
            figure,
            periods,
            risk.fan[place],
            risk.fan[-1 - place],
            say("{share}% of runs", share=share),
            colour,
        )
    _add_line(figure, periods, risk.fan[len(FAN_PERCENTILES) // 2], say("Middle run"), style.BLUE)
    _add_line(figure, periods, planned, say("Plan"), style.ORANGE, "dash")
    figure.add_scatter(
        x=periods,
        y=risk.stockout_chance_by_period,
        name=say("Chance of running out"),
        mode="markers",
        marker={"color": style.RED, "symbol": "x", "size": 9},
        yaxis="y2",
        cliponaxis=False,
    )
    if problem.calendar.starts:
        figure.update_xaxes(dtick=ceil(problem.periods / _MOST_TICKS))
    top = 1.08 * max(risk.fan.max(), *planned, 1)
    figure.update_yaxes(range=[0, top])
    return _with_share_axis(figure, say("Chance of running out"), range=[0, 1.08], tickformat=".0%")


def cost_curve(advice: Recommendation, curve: Sequence[Level], problem: Problem) -> go.Figure:
    """Expected cost and fill rate against the safety stock."""
    figure = style.new_figure(style.with_unit(say("Expected cost"), problem.currency))
    units = [level.units for level in curve]
    figure.add_scatter(
        x=units,
        y=[level.cost for level in curve],
        name=say("Cost"),
        mode="lines",
        line_color=style.BLUE,
    )
    for name, fill_rates, colour, dash in (
        (say("Fill rate"), [level.fill_rate for level in curve], style.GREEN, "dash"),
        (say("Service level"), [advice.target] * len(curve), style.GREY, "dot"),
    ):
        line = {"color": colour, "dash": dash}
        figure.add_scatter(x=units, y=fill_rates, name=name, mode="lines", line=line, yaxis="y2")
    for name, level, colour, symbol in (
        (say("Current"), advice.current, style.ORANGE, "square"),
        (say("Recommended"), advice.recommended, style.RED, "star"),
    ):
        marker = {"color": colour, "symbol": symbol, "size": 14}
        figure.add_scatter(
            x=[level.units], y=[level.cost], name=name, mode="markers", marker=marker
        )
    figure.update_xaxes(title_text=say("Safety stock (units)"), zeroline=False)
    figure.update_yaxes(rangemode="normal", hoverformat=",.0f")
    return _with_share_axis(figure, say("Fill rate"), tickformat=".1~%")


def _with_share_axis(figure: go.Figure, title: str, **axis: object) -> go.Figure:
    shared = {"overlaying": "y", "side": "right", "showgrid": False, "zeroline": False}
    fixed = {"fixedrange": True, "automargin": True, "tickmode": "auto", "hoverformat": ".2~%"}
    return figure.update_layout(yaxis2={"title": {"text": title}, **shared, **fixed, **axis})


def _add_line(
    figure: go.Figure,
    x: Sequence[int],
    y: Floats | Sequence[float | None],
    name: str,
    colour: str,
    dash: str = "solid",
) -> None:
    line = {"color": colour, "dash": dash, "width": 2}
    figure.add_scatter(x=x, y=y, name=name, mode="lines+markers", line=line, marker_size=4)


def _add_band(
    figure: go.Figure, x: Sequence[int], low: Floats, high: Floats, name: str, colour: str
) -> None:
    edge = {"x": x, "mode": "lines", "line": {"width": 0}, "legendgroup": name}
    figure.add_scatter(y=low, showlegend=False, hoverinfo="skip", **edge)
    figure.add_scatter(
        y=high,
        name=name,
        fill="tonexty",
        fillcolor=colour,
        customdata=low,
        hovertemplate=wording.span("%{customdata:,.1~f}", "%{y:,.1~f}"),
        **edge,
    )
