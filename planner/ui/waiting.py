"""Showing that a job is running, and coming back when it is done."""

from typing import Any, TypeVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from planner.ui.jobs import Job, Ready
from planner.ui.text import literal
from planner.words import say, shown

T = TypeVar("T")

_UNNOTICED_SECONDS = 0.5
_POLL_SECONDS = 0.3
_SPARES_A_REDRAW = 0.05  # The final result often follows an early one at once.
_REDRAW_SECONDS = 1.0  # Each new bar takes processor time from the job.


def is_slow(job: Job[Any]) -> bool:
    """Waits for as long as goes unnoticed."""
    return not job.wait(max(0.0, _UNNOTICED_SECONDS - job.seconds))


def wait_for(job: Job[T], *, can_cancel: bool = True, enough: Ready = Ready.FINAL) -> T:
    """Progress and Cancel until the job has a result that is ready enough.

    Any click interrupts the wait, not the job.
    """
    slot = st.container()
    if is_slow(job) and not job.wait(0, enough):
        panel = slot.empty()
        bar = _panel(panel, job, can_cancel)
        while not job.wait(0, enough):
            _progress(bar, job)
            job.wait(_REDRAW_SECONDS, enough)
        job.wait(_SPARES_A_REDRAW)
        panel.empty()
    return job.latest()


def progress_until_done(job: Job[Any]) -> None:
    """Progress and Cancel on a page that stays in use meanwhile."""

    @st.fragment(run_every=_POLL_SECONDS)
    def watch() -> None:
        if job.done:
            st.rerun()
        _progress(_panel(st.empty(), job, can_cancel=True), job)

    watch()


def rerun_when_done(job: Job[Any]) -> None:
    """For a result that the page can do without for now."""

    @st.fragment(run_every=_POLL_SECONDS)
    def watch() -> None:
        if job.done:
            st.rerun()

    watch()


def cancel_button(job: Job[Any], place: str = "progress") -> None:
    tip = say("Stop, and show the best that was found so far.")
    st.button(say("Cancel"), key=f"cancel_{place}_{id(job)}", on_click=job.cancel.set, help=tip)


def _panel(place: DeltaGenerator, job: Job[Any], can_cancel: bool) -> DeltaGenerator:
    row = place.container(horizontal=True, vertical_alignment="center", wrap=False)
    bar = row.empty()
    if can_cancel:
        with row:
            cancel_button(job)
    return bar


def _progress(bar: DeltaGenerator, job: Job[Any]) -> None:
    text = say("Stopping") if job.cancel.is_set() else shown(job.text)
    # With no known end, the bar slows as it fills.
    share = job.seconds / (job.seconds + 8) if job.fraction is None else job.fraction
    bar.progress(min(share, 1.0), literal(f"{text} · {job.seconds:.0f} s"))
