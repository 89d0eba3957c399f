"""Running a simulation for the Risk page: its settings, progress, Cancel and Excel sheets."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, Generic, TypeVar

import pandas as pd
import streamlit as st

from planner.reports.notice import Severity
from planner.reports.sheet import Sheet
from planner.reports.uncertainty import frames, words
from planner.ui.display import table
from planner.ui.jobs import Job
from planner.ui.text import callout, note
from planner.ui.uncertainty import statistics
from planner.ui.view import View
from planner.ui.waiting import wait_for
from planner.uncertainty.risk import Risk
from planner.uncertainty.safety_stock import SafetyStocks
from planner.uncertainty.sampling import DEFAULT_RUNS, MOST_RUNS, Sampling
from planner.words import counts, say

Result = TypeVar("Result", Risk, SafetyStocks)

# Items x periods x runs. Up to this, the wait is a few seconds and needs no asking.
_MOST_DRAWS_UNASKED = 3_000_000
_REMARK_WIDTH = 300
_ASKED = "asked_analysis"


@dataclass(frozen=True)
class Analysis(Generic[Result]):
    """`compute` takes a plan, then runs, seed, progress and cancel by name.

    `parts` are the ways to show its result, by the label that the planner chooses them by.
    """

    title: str
    invitation: str
    button: str
    compute: Callable[..., Result]
    sheets: Callable[[Result], list[Sheet]]
    parts: Mapping[str, Callable[[View, Result], None]]


def show_one_of(view: View, *analyses: Analysis[Any]) -> None:
    by_part = {part: each for each in analyses for part in each.parts}
    with st.container(
        horizontal=True, horizontal_alignment="distribute", vertical_alignment="center"
    ):
        part = st.segmented_control(
            say("Show"),
            list(by_part),
            format_func=say,
            default=next(iter(by_part)),
            required=True,
            label_visibility="collapsed",
            key="analysis",
            persist_state="session",
        )
        sampling = _sampling()
    chosen = by_part[part]
    small = len(view.problem.items) * view.problem.periods * sampling.runs <= _MOST_DRAWS_UNASKED
    job = view.started(chosen.title, sampling)
    if st.session_state.pop(_ASKED, None) == chosen.title or (small and job is None):
        job = _start(view, chosen, sampling)
    if job is None:
        note(chosen.invitation)
        st.button(say(chosen.button), type="primary", on_click=ask_for, args=(chosen.title,))
        return
    result = wait_for(job)
    if result.cut_short:
        _say_cut_short(chosen, result)
    if result.items:
        chosen.parts[part](view, result)
    # So that the download has every result, whichever one is looked at.
    for other in analyses if small else ():
        if view.started(other.title, sampling) is None:
            _start(view, other, sampling)


def ask_for(title: str) -> None:
    """For a callback: run that analysis on the plan that the page shows next."""
    st.session_state[_ASKED] = title


def results_table(frame: pd.DataFrame, alt: str, **options: Any) -> Any:
    """Shares as percentages, and 100% only where it is exactly that."""
    shares = {
        name: frame[name].mask(
            frame[name].between(words.ALMOST_ALL, 1, inclusive="neither"), words.ALMOST_ALL
        )
        for name in frames.share_columns(frame)
    }
    formats = dict.fromkeys(shares, st.column_config.NumberColumn(format="percent"))
    if "Remark" in frame:
        formats["Remark"] = st.column_config.TextColumn(width=_REMARK_WIDTH)
    return table(frame.assign(**shares), alt, pinned="Item", column_config=formats, **options)


def _sampling() -> Sampling:
    with st.popover(say("Runs"), icon=":material/tune:", type="tertiary"):
        runs = st.number_input(
            say("Number of runs"),
            min_value=100,
            max_value=MOST_RUNS,
            value=DEFAULT_RUNS,
            step=1000,
            help=say(
                "Each run is one possible future. More give narrower intervals, and take longer."
            ),
            key="runs",
            persist_state="session",
        )
        seed = st.number_input(
            say("Seed"),
            min_value=0,
            help=say("The same seed gives the same futures."),
            key="seed",
            persist_state="session",
        )
    return Sampling(runs, seed)


def _start(view: View, analysis: Analysis[Result], sampling: Sampling) -> Job[Result]:
    def work(job: Job[Result]) -> Result:
        def progress(done: int, total: int) -> None:
            job.report(say("{done} of {items}", done=done, items=counts.items(total)), done / total)

        result = analysis.compute(
            view.plan, runs=sampling.runs, seed=sampling.seed, progress=progress, cancel=job.cancel
        )
        if not result.cut_short:
            statistics.add_to_download(view)
            view.sheets[analysis.title] = partial(analysis.sheets, result)
        return result

    view.sheets.pop(analysis.title, None)
    return view.start(analysis.title, work, sampling)


def _say_cut_short(analysis: Analysis[Result], result: Result) -> None:
    done = len({each.item.code for each in result.items})
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        callout(
            say(
                "Stopped after {done} of {items}.",
                done=done,
                items=counts.items(len(result.plan.items)),
            ),
            Severity.WARNING,
            say("The figures cover only those, and are not in the download."),
        )
        st.button(say("Do all items"), on_click=ask_for, args=(analysis.title,))
