"""Showing that a job is running, and coming back when it is done."""

from typing import Any, TypeVar

import streamlit as st

from planner.ui.jobs import Job
from planner.ui.text import literal

T = TypeVar("T")

UNNOTICED_SECONDS = 0.5


def wait_for(job: Job[T], *, can_cancel: bool = True) -> T:
    """Progress and Cancel until the job is done. Any click interrupts the wait, not the job."""
    slot = st.container()
    if not job.wait(max(0.0, UNNOTICED_SECONDS - job.seconds)):
        panel = slot.empty()
        row = panel.container(border=True, horizontal=True, vertical_alignment="center")
        bar = row.empty()
        if can_cancel:
            tip = "Stop, and show the best that was found so far."
            row.button("Cancel", key=f"cancel_{id(job)}", on_click=job.cancel.set, help=tip)
        while not job.done:
            text = "Stopping" if job.cancel.is_set() else job.text
            # With no known end, the bar slows as it fills.
            share = job.seconds / (job.seconds + 8) if job.fraction is None else job.fraction
            bar.progress(min(share, 1.0), literal(f"{text} · {job.seconds:.0f} s"))
            job.wait(0.2)
        panel.empty()
    return job.result()


def rerun_when_done(job: Job[Any]) -> None:
    """For a result that the page can do without for now."""

    @st.fragment(run_every=0.4)
    def watch() -> None:
        if job.done:
            st.rerun()

    watch()
