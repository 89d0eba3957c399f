"""The Back-test page."""

from functools import partial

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
from planner.words import phrase, say

_NAME = phrase("Back-test")


def show(view: View) -> None:
    st.subheader(say("How would this have done last year?"), anchor=False)
    most = min(view.kept("most replayed", lambda: most_periods(view.problem)), limits.PERIODS)
    if not most:
        callout(
            say(
                "A back-test needs at least {count} periods of History.",
                count=FEWEST_PERIODS_BEFORE + 1,
            ),
            Severity.WARNING,
            say(
                "To replay {periods}, add {needed} periods of past use on the Data page.",
                periods=DEFAULT_PERIODS,
                needed=DEFAULT_PERIODS + FEWEST_PERIODS_BEFORE,
            ),
        )
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        year = min(view.problem.calendar.periods_a_year, most)
        periods = st.number_input(say("Periods to replay"), 1, most, year, width=160)
        st.button(say("Replay the history"), type="primary", on_click=_start, args=(view, periods))
        note(say("Your history is planned again period by period, beside a min/max rule."))
    if job := view.started(_NAME, periods):
        _show(wait_for(job))


def _start(view: View, periods: int) -> None:
    def work(job: Job[Backtest]) -> Backtest:
        def progress(done: int, total: int) -> None:
            job.report(
                say("Replayed {done} of {total} periods", done=done, total=total), done / total
            )

        result = backtest(view.problem, periods, progress=progress, cancel=job.cancel)
        if not result.cut_short:
            view.sheets[_NAME] = partial(report.backtest_sheets, result)
        return result

    view.start(_NAME, work, periods)


def _show(result: Backtest) -> None:
    if result.cut_short:
        callout(say("The replay was stopped, and covers only its first periods."), Severity.WARNING)
    plan, rival = result.plan.stockout_share, result.min_max.stockout_share
    is_better = plan is not None and rival is not None and plan <= rival
    callout(report.headline(result), Severity.NOTE if is_better else Severity.WARNING)
    if plan is None:
        return
    picture, figures = st.columns([11, 9], gap="medium", vertical_alignment="center")
    with picture:
        chart(stockouts_by_period(result), say("Items out of stock in each period"))
    with figures:
        table(report.comparison(result), say("The plan beside min/max"))
    if len(out := report.ran_out(result)):
        st.subheader(say("The items that ran out"), anchor=False)
        table(out, say("The items that ran out"))
    bullets(report.method(result))
