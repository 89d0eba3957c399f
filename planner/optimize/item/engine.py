"""Runs the programme for many items: in NumPy while that is quick, else compiled on every core.

Both give the same plans, so which one ran never shows in the result.
"""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from importlib import import_module
from threading import Lock, Thread
from time import perf_counter
from typing import NamedTuple

from planner.optimize.arrays import Answer, Column, Floats, Ints
from planner.optimize.clock import Clock
from planner.optimize.item import programme
from planner.optimize.item.shelf import Shelf

Programme = Callable[[Shelf, Floats, int], tuple[Floats, Ints, float]]

THREADS = min(os.cpu_count() or 1, 4)
_WORTH_WAITING = 3000  # item-periods in one batch
_WORTH_STARTING = 1.5  # seconds spent in NumPy so far
_WORTH_THREADS = 48  # items in one batch

_compiled: Future[Programme] = Future()
_started = Lock()
_numpy_seconds = 0.0


class Job(NamedTuple):
    shelf: Shelf
    terms: Floats
    grid: int


def warm_up() -> None:
    """Start compiling in the background, or loading what was compiled before."""
    if _started.acquire(blocking=False):
        Thread(target=_compile, name="compile", daemon=True).start()


def _compile() -> None:
    try:
        _compiled.set_result(import_module("planner.optimize.item.compiled").best_plan)
    except Exception as error:  # Numba may not run on this computer; NumPy then does the work.
        _compiled.set_exception(error)


def run(jobs: Sequence[Job], clock: Clock) -> list[Answer]:
    global _numpy_seconds
    large = sum(len(job.shelf.demand) for job in jobs) > _WORTH_WAITING
    if large or _numpy_seconds > _WORTH_STARTING:
        warm_up()
    while large and not wait([_compiled], 0.1).done and not clock.should_stop():
        clock.tick()

    if not _compiled.done() or _compiled.exception():
        start = perf_counter()
        answers = _answers(programme.best_plan, jobs)
        _numpy_seconds += perf_counter() - start
        return answers
    if len(jobs) < _WORTH_THREADS:
        return _answers(_compiled.result(), jobs)
    size = -(-len(jobs) // (THREADS * 8))
    shares = [jobs[first : first + size] for first in range(0, len(jobs), size)]
    with ThreadPoolExecutor(THREADS) as threads:
        done = threads.map(lambda share: _answers(_compiled.result(), share), shares)
        return [answer for share in done for answer in share]


def _answers(best_plan: Programme, jobs: Sequence[Job]) -> list[Answer]:
    found = (best_plan(*job) for job in jobs)
    return [Answer(Column(figures, packs), float(doubt)) for figures, packs, doubt in found]
