"""The Back-test page."""

import streamlit as st

from planner.backtesting import (
    DEFAULT_PERIODS,
    FEWEST_PERIODS_BEFORE,
    Backtest,
    backtest,
    most_periods,
)
from planner.reports import backtest as report
from planner.reports.charts.backtest import stockouts_by_period
from planner.reports.notice import Severity
from planner.tables import limits
from planner.ui.display import chart, table
from planner.ui.jobs import Job
from planner.ui.text import bullets, callout, note
from planner.ui.view import View
from planner.ui.waiting import wait_for

_NAME = "Back-test"


def show(view: View) -> None:
    st.subheader("How would this have done last year?", anchor=False)
    most = min(view.kept("most replayed", lambda: most_periods(view.problem)), limits.PERIODS)
    if not most:
        callout(
            f"A back-test needs at least {FEWEST_PERIODS_BEFORE + 1} periods of History.",
            Severity.WARNING,
            f"To replay {DEFAULT_PERIODS}, add {DEFAULT_PERIODS + FEWEST_PERIODS_BEFORE} periods "
            "of past use on the Data page.",
        )
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        year = min(view.problem.calendar.periods_a_year, most)
        periods = st.number_input("Periods to replay", 1, most, year, width=160)
        st.button("Replay the history", type="primary", on_click=_start, args=(view, periods))
        note("Your history is planned again period by period, beside a min/max rule.")
    if job := view.started(_NAME, periods):
        _show(wait_for(job))


def _start(view: View, periods: int) -> None:
    def work(job: Job[Backtest]) -> Backtest:
        def progress(done: int, total: int) -> None:
            job.report(f"Replayed {done} of {total} periods", done / total)

        result = backtest(view.problem, periods, progress=progress, cancel=job.cancel)
        if not result.cut_short:
            view.sheets[_NAME] = report.backtest_sheets(result)
        return result

    view.start(_NAME, work, periods)


def _show(result: Backtest) -> None:
    if result.cut_short:
        callout("The replay was stopped, and covers only its first periods.", Severity.WARNING)
    plan, rival = result.plan.stockout_share, result.min_max.stockout_share
    is_better = plan is not None and rival is not None and plan <= rival
    callout(report.headline(result), Severity.NOTE if is_better else Severity.WARNING)
    if plan is None:
        return
    picture, figures = st.columns([11, 9], gap="medium", vertical_alignment="center")
    with picture:
        chart(stockouts_by_period(result), "Items out of stock in each period")
    with figures:
        table(report.comparison(result), "The plan beside min/max")
    if len(out := report.ran_out(result)):
        st.subheader("The items that ran out", anchor=False)
        table(out, "The items that ran out")
    bullets(report.method(result))
