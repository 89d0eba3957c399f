"""Running a simulation for the Risk page: its settings, progress, Cancel and Excel sheets."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import pandas as pd
import streamlit as st

from planner.reports import wording
from planner.reports.notice import Severity
from planner.reports.sheet import Sheet
from planner.reports.uncertainty import frames
from planner.ui.jobs import Job
from planner.ui.text import callout, note
from planner.ui.uncertainty import statistics
from planner.ui.view import View
from planner.ui.waiting import wait_for
from planner.uncertainty.risk import Risk
from planner.uncertainty.safety_stock import SafetyStocks
from planner.uncertainty.sampling import DEFAULT_RUNS, MOST_RUNS, Sampling

Result = TypeVar("Result", Risk, SafetyStocks)

# Items x periods x runs. Up to this, the wait is a few seconds and needs no asking.
_MOST_DRAWS_UNASKED = 3_000_000
_ASKED = "asked_analysis"


@dataclass(frozen=True)
class Analysis(Generic[Result]):
    """`compute` takes a plan, then runs, seed, progress and cancel by name."""

    title: str
    invitation: str
    button: str
    compute: Callable[..., Result]
    sheets: Callable[[Result], list[Sheet]]
    show: Callable[[View, Result], None]


def show_one_of(view: View, *analyses: Analysis[Any]) -> None:
    by_title = {each.title: each for each in analyses}
    with st.container(horizontal=True, horizontal_alignment="distribute"):
        title = st.segmented_control(
            "Show",
            list(by_title),
            default=analyses[0].title,
            required=True,
            label_visibility="collapsed",
            key="analysis",
            persist_state="session",
        )
        sampling = _sampling()
    chosen = by_title[title]
    small = len(view.problem.items) * view.problem.periods * sampling.runs <= _MOST_DRAWS_UNASKED
    job = view.started(chosen.title, sampling)
    if st.session_state.pop(_ASKED, None) == chosen.title or (small and job is None):
        job = _start(view, chosen, sampling)
    if job is None:
        note(chosen.invitation)
        st.button(chosen.button, type="primary", on_click=ask_for, args=(chosen.title,))
        return
    _show_result(view, chosen, wait_for(job))
    # So that the download has every result, whichever one is looked at.
    for other in analyses if small else ():
        if view.started(other.title, sampling) is None:
            _start(view, other, sampling)


def ask_for(title: str) -> None:
    """For a callback: run that analysis on the plan that the page shows next."""
    st.session_state[_ASKED] = title


def percent_columns(frame: pd.DataFrame) -> dict[str, Any]:
    percent = st.column_config.NumberColumn(format="percent")
    return dict.fromkeys(frames.share_columns(frame), percent)


def _sampling() -> Sampling:
    with st.popover("Runs", icon=":material/tune:", type="tertiary"):
        runs = st.number_input(
            "Number of runs",
            min_value=100,
            max_value=MOST_RUNS,
            value=DEFAULT_RUNS,
            step=1000,
            help="Each run is one possible future. More give narrower intervals, and take longer.",
            key="runs",
            persist_state="session",
        )
        seed = st.number_input(
            "Seed",
            min_value=0,
            help="The same seed gives the same futures.",
            key="seed",
            persist_state="session",
        )
    return Sampling(runs, seed)


def _start(view: View, analysis: Analysis[Result], sampling: Sampling) -> Job[Result]:
    def work(job: Job[Result]) -> Result:
        def progress(done: int, total: int) -> None:
            job.report(f"{done:,} of {wording.count(total, 'item')}", done / total)

        result = analysis.compute(
            view.plan, runs=sampling.runs, seed=sampling.seed, progress=progress, cancel=job.cancel
        )
        if not result.cut_short:
            statistics.add_to_download(view)
            view.sheets[analysis.title] = analysis.sheets(result)
        return result

    view.sheets.pop(analysis.title, None)
    return view.start(analysis.title, work, sampling)


def _show_result(view: View, analysis: Analysis[Result], result: Result) -> None:
    if result.cut_short:
        done = len({each.item.code for each in result.items})
        total = wording.count(len(view.problem.items), "item")
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            callout(
                f"Stopped after {done:,} of {total}.",
                Severity.WARNING,
                "The figures cover only those, and are not in the download.",
            )
            st.button("Do all items", on_click=ask_for, args=(analysis.title,))
    if result.items:
        analysis.show(view, result)
