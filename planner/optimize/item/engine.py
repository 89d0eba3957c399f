"""Runs the programme for many items: in NumPy while that is quick, else compiled on every core.

Both give the same plans, so which one ran never shows in the result.
"""

import os
from collections.abc import Iterable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from importlib import import_module
from itertools import pairwise
from pathlib import Path
from threading import Lock, Thread
from time import perf_counter

import numpy as np

from planner.optimize.arrays import Answer, Column, Ints
from planner.optimize.clock import Clock
from planner.optimize.item.batch import Batch, Programme, Shelves, best_plans, room_for, table_sizes

THREADS = min(os.cpu_count() or 1, 4)
# Seconds that NumPy would need for one batch, of which a solve has several.
_WORTH_COMPILING, _WORTH_LOADING = 1.0, 0.1
_WORTH_STARTING = 1.5  # seconds spent in NumPy so far
_WORTH_THREADS = 3_000_000  # values in one batch
_SHARES = 8 * THREADS

_compiled: Future[Programme] = Future()
_started = Lock()
_numpy_seconds = 0.0


def warm_up(*, compiling: bool = True) -> None:
    """In the background, load what was compiled before, or else start `compiling`."""
    if (compiling or _was_compiled()) and _started.acquire(blocking=False):
        Thread(target=_compile, name="compile", daemon=True).start()


def _was_compiled() -> bool:
    return any(Path(__file__).with_name("__pycache__").glob("compiled.*.nbi"))


def _compile() -> None:
    try:
        _compiled.set_result(import_module("planner.optimize.item.compiled").best_plans)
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


def run(shelves: Shelves, batch: Batch, clock: Clock) -> list[Answer]:
    global _numpy_seconds
    sizes, results = table_sizes(shelves, batch), room_for(shelves, batch)
    if not _compiled.done():
        _await_compiled(1.5e-4 * batch.terms[:, 0].size + 1e-8 * sizes.sum(), clock)
    largest_first = np.argsort(-sizes)

    def work(solve: Programme, shares: Iterable[Ints]) -> None:
        table = np.empty(sizes.max())
        for places in shares:
            solve(shelves, batch, places, table, results)

    if not _compiled.done() or _compiled.exception():
        start = perf_counter()
        work(best_plans, [largest_first])
        _numpy_seconds += perf_counter() - start
    elif sizes.sum() < _WORTH_THREADS:
        work(_compiled.result(), [largest_first])
    else:
        # The threads draw from one iterator, so that they end together.
        shares = iter(np.array_split(largest_first, _SHARES))
        with ThreadPoolExecutor(THREADS) as threads:
            others = [threads.submit(work, _compiled.result(), shares) for _ in range(THREADS - 1)]
            work(_compiled.result(), shares)
        for other in others:
            other.result()
    rows = results.first_row.tolist()
    return [
        Answer(Column(figures.copy(), results.packs[first:end].copy()), doubt)
        for figures, (first, end), doubt in zip(
            results.figures, pairwise(rows), results.doubt.tolist(), strict=True
        )
    ]
