"""Solving in a terminal: progress is shown, and Ctrl-C gives the best plan so far."""

import signal
import threading
import time
from collections.abc import Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager
from typing import TYPE_CHECKING

from planner.cli import console
from planner.domain import Plan, Problem
from planner.reports import wording
from planner.reports.headline import gap_in_percent
from planner.words import number, say

if TYPE_CHECKING:
    from planner.optimize import Progress, Statistics

DEFAULT_TIME_LIMIT = 60.0
_SECONDS_BETWEEN_UPDATES = 0.1


def solve_with_progress(
    problem: Problem,
    *,
    gap: float | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    verbose: bool = False,
) -> Plan:
    from planner.optimize import Statistics, solve

    reports: list[Progress] = []
    cancel, statistics = threading.Event(), Statistics()
    outcome: Future[Plan] = Future()

    def work() -> None:
        try:
            outcome.set_result(
                solve(
                    problem,
                    gap=gap,
                    time_limit=time_limit,
                    progress=reports.append,
                    cancel=cancel,
                    statistics=statistics,
                )
            )
        except BaseException as error:
            outcome.set_exception(error)

    started = time.monotonic()
    with _ctrl_c_sets(cancel), console.Status() as status:
        # Python answers Ctrl-C only in the main thread, and not while that is inside SCIP.
        threading.Thread(target=work, daemon=True).start()
        while not wait([outcome], _SECONDS_BETWEEN_UPDATES).done:
            if cancel.is_set():
                state = say("Stopping with the best plan so far. Ctrl-C again quits without one.")
            else:
                state = _described(problem, reports[-1]) if reports else say("Planning")
            status.show(f"{time.monotonic() - started:.0f} s: {state}")
    if verbose:
        console.tell(_tabulated(statistics))
    return outcome.result()


def _tabulated(statistics: "Statistics") -> str:
    header = (say("Part"), say("Calls"), say("Successes"), say("Seconds"))
    rows = (
        (part, tally.calls, tally.successes, number(tally.seconds, 2))
        for part, tally in statistics.parts.items()
        if tally.calls
    )
    return console.table(header, rows)


@contextmanager
def _ctrl_c_sets(cancel: threading.Event) -> Iterator[None]:
    """Only the first Ctrl-C: a second one interrupts as usual."""

    def stop(*_: object) -> None:
        signal.signal(signal.SIGINT, usual)
        cancel.set()

    usual = signal.signal(signal.SIGINT, stop)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)


def _described(problem: Problem, progress: "Progress") -> str:
    parts = [say(progress.stage)]
    if progress.cost is not None:
        parts.append(say("best cost {amount}", amount=wording.money(progress.cost, problem)))
    if progress.gap:
        parts.append(say("within {gap}", gap=gap_in_percent(progress.gap)))
    return ", ".join(parts)
