"""Months of stock by site and item, before and after the transfers."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import isnan

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from planner import words
from planner.domain import Plan, Problem
from planner.reports.charts import style
from planner.reports.sites.frames import MONTHS_AFTER, MONTHS_BEFORE, stock_by_site
from planner.reports.sites.summary import site_name
from planner.words import phrase, say

# From the worst. The marks say what the colours say, for readers who cannot tell them apart.
_STATES = (
    (phrase("Runs out"), "#B33C00", "✕"),
    (phrase("Will expire"), "#D9A0C2", "◷"),
    (phrase("Below its months of stock"), "#F2B84B", "▽"),
    (phrase("Fine"), "#DDE2E6", ""),
)
_OLD = "*"
_ROW_HEIGHT = 26
_MOST_MONTHS = 99


@dataclass(frozen=True)
class SiteGrid:
    """`sites` and `items` have the worst first. `rows` are those of `stock_by_site`."""

    rows: pd.DataFrame
    sites: list[str]
    items: list[str]


def site_grid(plan: Plan) -> SiteGrid:
    rows = stock_by_site(plan)
    for when in ("before", "after"):
        tests = (
            rows[f"Short {when}"] > 0,
            rows[f"Expiring {when}"] > 0,
            rows[f"Stock {when}"] < rows["Demand"] + rows["Buffer"],
        )
        rows[when] = np.select(tests, range(len(tests)), len(tests))
    trouble = 0.01 ** rows["after"] + 0.01 ** (rows["before"] + 0.5)

    def worst_first(column: str) -> list[str]:
        sums = trouble.groupby(rows[column], sort=False).sum()
        return list(sums.sort_values(ascending=False, kind="stable").index)

    return SiteGrid(rows, worst_first("Site"), worst_first("Item"))


def months_map(
    grid: SiteGrid, problem: Problem, sites: Sequence[str], items: Sequence[str], *, after: bool
) -> go.Figure:
    """Pass a page of the sites and of the items. A cell that changes shows both figures."""
    rows = grid.rows[grid.rows["Site"].isin(sites) & grid.rows["Item"].isin(items)]
    states: list[list[int | None]] = [[None] * len(items) for _ in sites]
    texts, hovers = ([[""] * len(items) for _ in sites] for _ in range(2))
    labels = [style.escape(site_name(problem, site), 30) for site in sites]
    for row in rows.to_dict("records"):
        y, x = sites.index(row["Site"]), items.index(row["Item"])
        state = states[y][x] = row["after" if after else "before"]
        shown = _months(row[MONTHS_BEFORE], row["Stock before"])
        if after and row["Stock before"] != row["Stock after"]:
            shown += f" → {_months(row[MONTHS_AFTER], row['Stock after'])}"
        texts[y][x] = f"{_STATES[state][2]} {shown}{_OLD * row['Old report']}".strip()
        units = say(
            "Units: {before} before, {after} after, and a demand of {demand}.",
            before=row["Stock before"],
            after=row["Stock after"],
            demand=row["Demand"],
        )
        hovers[y][x] = "<br>".join(
            [labels[y], style.escape(f"{row['Item']} {row['Name']}", 60), units]
        )
    figure = style.new_figure()
    figure.add_heatmap(
        z=states,
        text=texts,
        texttemplate="%{text}",
        textfont={"size": 12},
        hovertext=hovers,
        hoverinfo="text",
        hoverongaps=False,
        colorscale=[
            [(place + edge) / len(_STATES), colour]
            for place, (_, colour, _) in enumerate(_STATES)
            for edge in (0, 1)
        ],
        zmin=-0.5,
        zmax=len(_STATES) - 0.5,
        showscale=False,
        xgap=2,
        ygap=2,
    )
    for label, colour, mark in _STATES:
        marker = {"color": colour, "symbol": "square", "size": 14}
        name = f"{mark} {say(label)}".strip()
        figure.add_scatter(x=[None], y=[None], name=name, mode="markers", marker=marker)
    names = {item.code: item.name for item in problem.items}
    figure.update_xaxes(
        side="top",
        tickvals=list(range(len(items))),
        ticktext=[f"{style.escape(i, 14)}<br>{style.escape(names[i][:13])}" for i in items],
        tickangle=0,
        tickfont={"size": 11},
        zeroline=False,
    )
    figure.update_yaxes(
        tickvals=list(range(len(sites))),
        ticktext=labels,
        range=[len(sites) - 0.5, -0.5],
        showgrid=False,
        zeroline=False,
    )
    return figure.update_layout(
        height=95 + _ROW_HEIGHT * len(sites),
        hovermode="closest",
        margin={"t": 86},
        legend={"yref": "container", "y": 1, "yanchor": "top", "itemclick": False},
    )


def _months(months: float, units: int) -> str:
    """A site with no demand shows its units."""
    if isnan(months):
        return f"({words.number(units)})"
    return f">{_MOST_MONTHS}" if months > _MOST_MONTHS else words.number(months, int(months < 10))
