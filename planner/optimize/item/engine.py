"""Runs the programme for many items: in NumPy while that is quick, else compiled on every core."""

import os
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from time import perf_counter

import numpy as np

from planner.optimize.arrays import Answer, Ints
from planner.optimize.clock import Clock
from planner.optimize.compiling import compiled, wait_if_quicker, warm_up
from planner.optimize.item.batch import (
    Batch,
    Programme,
    Shelves,
    best_plans,
    columns_of,
    room_for,
    table_sizes,
)

THREADS = min(os.cpu_count() or 1, 4)
_WORTH_STARTING = 1.5  # seconds spent in NumPy so far
_WORTH_THREADS = 1_500_000  # values in one batch
_SHARES = 8 * THREADS

_helpers = ThreadPoolExecutor(THREADS, "programme")
_numpy_seconds = 0.0


def run(shelves: Shelves, batch: Batch, clock: Clock) -> list[Answer]:
    global _numpy_seconds
    sizes, results = table_sizes(shelves, batch), room_for(shelves, batch)
    if _numpy_seconds > _WORTH_STARTING:
        warm_up()
    wait_if_quicker(1.5e-4 * batch.terms[:, 0].size + 1e-8 * sizes.sum(), clock)
    largest_first = np.argsort(-sizes)

    def work(solve: Programme, shares: Iterable[Ints]) -> None:
        table = np.empty(sizes.max())
        for places in shares:
            solve(shelves, batch, places, table, results)

    if (loops := compiled()) is None:
        start = perf_counter()
        work(best_plans, [largest_first])
        _numpy_seconds += perf_counter() - start
    elif sizes.sum() < _WORTH_THREADS:
        work(loops.best_plans, [largest_first])
    else:
        # The threads draw from one iterator, so that they end together.
        shares = iter(np.array_split(largest_first, _SHARES))
        others = [_helpers.submit(work, loops.best_plans, shares) for _ in range(THREADS - 1)]
        work(loops.best_plans, shares)
        for other in others:
            # One that is still waiting behind another solve's work has nothing left to do.
            if not other.cancel():
                other.result()
    columns = columns_of(results.figures, results.packs, results.first_row)
    return list(map(Answer, columns, results.doubt.tolist()))
