"""Runs the programme for many items: in NumPy while that is quick, else compiled on every core.

Both give the same plans, so which one ran never shows in the result.
"""

import os
from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from importlib import import_module
from pathlib import Path
from threading import Lock, Thread
from time import perf_counter
from typing import NamedTuple

import numpy as np

from planner.optimize.arrays import Answer, Column, Floats
from planner.optimize.clock import Clock
from planner.optimize.item.programme import Programme, best_plan, table_size
from planner.optimize.item.shelf import Shelf

THREADS = min(os.cpu_count() or 1, 4)
# Seconds that NumPy would need for one batch, of which a solve has several.
_WORTH_COMPILING, _WORTH_LOADING = 1.0, 0.1
_WORTH_STARTING = 1.5  # seconds spent in NumPy so far
_WORTH_THREADS = 3_000_000  # values in one batch

_compiled: Future[Programme] = Future()
_started = Lock()
_numpy_seconds = 0.0


class Job(NamedTuple):
    shelf: Shelf
    terms: Floats
    grid: int


def warm_up(*, compiling: bool = True) -> None:
    """In the background, load what was compiled before, or else start `compiling`."""
    if (compiling or _was_compiled()) and _started.acquire(blocking=False):
        Thread(target=_compile, name="compile", daemon=True).start()


def _was_compiled() -> bool:
    return any(Path(__file__).with_name("__pycache__").glob("compiled.*.nbi"))


def _compile() -> None:
    try:
        _compiled.set_result(import_module("planner.optimize.item.compiled").best_plan)
    except Exception as error:  # Numba may not run on this computer; NumPy then does the work.
        _compiled.set_exception(error)


def _await_compiled(seconds: float, clock: Clock) -> None:
    was_compiled = _was_compiled()
    is_worth_waiting = seconds > (_WORTH_LOADING if was_compiled else _WORTH_COMPILING)
    if is_worth_waiting or _numpy_seconds > _WORTH_STARTING:
        warm_up()
    while is_worth_waiting and not wait([_compiled], 0.1).done:
        clock.tick()
        if not was_compiled and clock.should_stop():
            return


def run(jobs: Sequence[Job], clock: Clock) -> list[Answer]:
    global _numpy_seconds
    sizes = [table_size(job.shelf, job.grid) for job in jobs]
    seconds = 1.5e-4 * sum(len(job.shelf.demand) for job in jobs) + 1e-8 * sum(sizes)
    if not _compiled.done():
        _await_compiled(seconds, clock)
    # The threads draw from one iterator, the largest first, so that they end together.
    waiting = iter(sorted(range(len(jobs)), key=sizes.__getitem__, reverse=True))
    answers: dict[int, Answer] = {}

    def work(solve: Programme) -> None:
        table = np.empty(max(sizes))
        for at in waiting:
            figures, packs, doubt = solve(*jobs[at], table)
            answers[at] = Answer(Column(figures, packs), float(doubt))

    if not _compiled.done() or _compiled.exception():
        start = perf_counter()
        work(best_plan)
        _numpy_seconds += perf_counter() - start
    elif sum(sizes) < _WORTH_THREADS:
        work(_compiled.result())
    else:
        with ThreadPoolExecutor(THREADS) as threads:
            list(threads.map(work, [_compiled.result()] * THREADS))
    return [answers[at] for at in range(len(jobs))]
