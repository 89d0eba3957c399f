"""How stock moves: one item in full, a few side by side, and many as a grid."""

from collections.abc import Sequence
from itertools import cycle
from math import isnan

import plotly.graph_objects as go

from planner import words
from planner.domain import Plan
from planner.reports import frames
from planner.reports.charts import style
from planner.reports.cover import CoverGrid, State
from planner.words import phrase, say

STATE_COLOURS = {
    State.SHORT: "#B33C00",
    State.BELOW_SAFETY_STOCK: "#F2B84B",
    State.EXPIRING: "#D9A0C2",
    State.EMPTY: "#FBE7B2",
    State.EXCESS: "#8CCBF0",
    State.FINE: "#C8CED3",
}
# The marks say what the colours say, for readers who cannot tell them apart.
STATE_MARKS = {
    State.SHORT: "✕",
    State.BELOW_SAFETY_STOCK: "▼",
    State.EXPIRING: "◆",
    State.EMPTY: "○",
    State.EXCESS: "▲",
    State.FINE: "",
}

_ROW_HEIGHT = 24
_MOST_PERIODS_WITH_FIGURES = 18


def trajectory(plan: Plan, item: str) -> go.Figure:
    """An item's closing stock against its safety stock, with deliveries, demand and losses."""
    ledger = frames.stock(plan, item)
    figure = style.new_figure(say("Units"))
    periods = style.period_axis(figure, plan.problem)
    figure.add_bar(x=periods, y=ledger["Received"], name=say("Deliveries"), marker_color=style.SKY)
    figure.add_bar(x=periods, y=ledger["Demand"], name=say("Demand"), marker_color=style.GREY)
    figure.update_traces(opacity=0.6)
    figure.add_scatter(
        x=periods,
        y=ledger["Closing"],
        name=say("Closing stock"),
        mode="lines+markers",
        line={"color": style.BLUE, "width": 3},
    )
    floors, line = ledger["Safety stock"], {"color": style.ORANGE, "dash": "dash", "width": 2}
    if floors.min() < floors.max():
        stepped = line | {"shape": "hvh"}
        figure.add_scatter(
            x=periods, y=floors, name=say("Safety stock"), mode="lines", line=stepped
        )
    elif floors.any():
        style.add_limit(
            figure, say("Safety stock"), floors.max(), range(1, len(periods) + 1), line=line
        )
    losses = [
        (phrase("Short"), say("Unserved"), style.RED, "x"),
        (phrase("Expired"), say("Expired"), style.PURPLE, "diamond"),
    ]
    for column, name, colour, symbol in losses:
        rows = ledger[ledger[column] > 0]
        if len(rows):
            marker = {"color": colour, "symbol": symbol, "size": 12}
            figure.add_scatter(
                x=rows["Period"], y=rows[column], name=name, mode="markers", marker=marker
            )
    return figure


def trajectories(plan: Plan, items: Sequence[str]) -> go.Figure:
    """The closing stock of a few items."""
    figure = style.new_figure(say("Closing stock (units)"))
    periods = style.period_axis(figure, plan.problem)
    plans = {each.item.code: each for each in plan.items}
    for code, colour, symbol in zip(items, cycle(style.SERIES), cycle(style.SYMBOLS[:-1])):
        figure.add_scatter(
            x=periods,
            y=[row.closing for row in plans[code].ledger],
            name=_label(code, plans[code].item.name, 28),
            mode="lines+markers",
            line_color=colour,
            marker={"symbol": symbol, "size": 8},
        )
    return figure


def cover_map(plan: Plan, grid: CoverGrid, items: Sequence[str]) -> go.Figure:
    """The grid's rows for these items, coloured and marked by state. Pass a page of them."""
    codes = list(items)
    states = [[State(name) for name in row] for row in grid.states.loc[codes].to_numpy()]
    cover = grid.cover.loc[codes].to_numpy()
    labels = list(map(_label, codes, grid.items.loc[codes, "Name"]))
    with_figures = plan.problem.periods <= _MOST_PERIODS_WITH_FIGURES
    cells = [list(zip(*row, strict=True)) for row in zip(states, cover, strict=True)]
    figure = style.new_figure()
    figure.add_heatmap(
        x=style.period_axis(figure, plan.problem),
        y=list(range(len(codes))),
        z=[[list(State).index(state) for state in row] for row in states],
        text=[[_cell(*cell, with_figures) for cell in row] for row in cells],
        texttemplate="%{text}",
        textfont={"size": 12},
        hovertext=[
            [f"{label}<br>{_described(*cell)}" for cell in row]
            for label, row in zip(labels, cells, strict=True)
        ],
        hoverinfo="text",
        colorscale=[
            [(place + edge) / len(State), STATE_COLOURS[state]]
            for place, state in enumerate(State)
            for edge in (0, 1)
        ],
        zmin=-0.5,
        zmax=len(State) - 0.5,
        showscale=False,
        xgap=2,
        ygap=2,
    )
    for state, colour in STATE_COLOURS.items():
        marker = {"color": colour, "symbol": "square", "size": 14}
        name = f"{STATE_MARKS[state]} {say(state)}".strip()
        figure.add_scatter(x=[None], y=[None], name=name, mode="markers", marker=marker)
    figure.update_xaxes(side="top", title_text="")
    figure.update_yaxes(
        tickvals=list(range(len(codes))),
        ticktext=labels,
        range=[len(codes) - 0.5, -0.5],
        showgrid=False,
        zeroline=False,
    )
    return figure.update_layout(
        height=80 + _ROW_HEIGHT * len(codes),
        hovermode="closest",
        margin={"t": 72},
        legend={"yref": "container", "y": 1, "yanchor": "top", "itemclick": False},
    )


def _label(code: str, name: str, longest: int = 40) -> str:
    return style.escape(f"{code} {name}", longest)


def _cell(state: State, cover: float, with_figure: bool) -> str:
    figure = "" if isnan(cover) or not with_figure else words.number(cover, 0 if cover >= 10 else 1)
    return f"{STATE_MARKS[state]} {figure}".strip()


def _described(state: State, cover: float) -> str:
    if isnan(cover):
        return say("{state}: no demand", state=say(state))
    return say("{state}: {cover} periods of cover", state=say(state), cover=words.number(cover, 1))
