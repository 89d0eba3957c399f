"""The look that all charts share."""

import html
from math import ceil

import plotly.graph_objects as go

from planner import words
from planner.domain import Problem
from planner.words import say, shown
from planner.words.formats import marks

# Okabe and Ito's colours, which stay distinct with every common kind of colour blindness.
BLUE = "#0072B2"
ORANGE = "#E69F00"
GREEN = "#009E73"
RED = "#D55E00"
PURPLE = "#CC79A7"
SKY = "#56B4E9"
GREY = "#8C8C8C"
SERIES = (BLUE, ORANGE, GREEN, PURPLE, SKY, RED)
SPEND = (BLUE, PURPLE, SKY)
SYMBOLS = ("circle", "square", "diamond", "triangle-up", "x", "star")

CONFIG = {"displaylogo": False, "showSendToCloud": False, "displayModeBar": False}

_MOST_TICKS = 13
_CLEAR = "rgba(0,0,0,0)"


def escape(text: str, longest: int = 40) -> str:
    """Users' text as Plotly shows it literally: it reads tags, `%{...}` and `$...$` otherwise."""
    text = " ".join(shown(text).split())
    if len(text) > longest:
        # Names that begin alike differ at the end, as in a strength or a branch.
        tail = longest // 3
        text = f"{text[: longest - tail - 1]}…{text[-tail:]}"
    return html.escape(text, quote=False).replace("%", "&#37;").replace("$", "&#36;")


def with_unit(title: str, unit: str) -> str:
    return f"{title} ({escape(unit)})" if unit else title


def new_figure(y_title: str = "") -> go.Figure:
    return go.Figure(
        layout={
            "height": 320,
            "separators": "".join(marks(words.current())),
            "margin": {"l": 8, "r": 8, "t": 8, "b": 8},
            "paper_bgcolor": _CLEAR,
            "plot_bgcolor": _CLEAR,
            "hovermode": "x unified",
            "hoverlabel": {"namelength": -1},
            "showlegend": True,
            "legend": {
                "orientation": "h",
                "x": 0,
                "y": 1.02,
                "yanchor": "bottom",
                "traceorder": "normal",
            },
            "xaxis": {"automargin": True, "fixedrange": True, "showgrid": False},
            "yaxis": {
                "title": {"text": y_title},
                "automargin": True,
                "fixedrange": True,
                "rangemode": "tozero",
                "hoverformat": ",.2~f",
            },
        }
    )


def period_axis(figure: go.Figure, problem: Problem) -> list[int]:
    """Label the x axis with the periods, and give the x of each: its number."""
    periods = list(range(1, problem.periods + 1))
    step = ceil(problem.periods / _MOST_TICKS)
    figure.update_xaxes(
        title_text="" if problem.calendar.starts else say("Period"),
        range=[0.4, problem.periods + 0.6],
        tick0=1,
        dtick=step,
        zeroline=False,
        # Unlike tick text, an alias also names the periods between the ticks when hovered over.
        labelalias={str(period): escape(problem.calendar.label(period)) for period in periods},
    )
    return periods


def add_limit(figure: go.Figure, name: str, amount: float, periods: range, **trace: object) -> None:
    """A dashed line across the whole width of these periods."""
    x = [periods[0] - 0.45, periods[-1] + 0.45]
    defaults = {"line": {"color": RED, "dash": "dash", "width": 2}, "hoverinfo": "skip"}
    figure.add_scatter(x=x, y=[amount] * 2, name=name, mode="lines", **(defaults | trace))
