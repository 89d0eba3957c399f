"""Runs the programme for many items: in NumPy while that is quick, else compiled on every core."""

import os
from concurrent.futures import ThreadPoolExecutor
from time import perf_counter

import numpy as np

from planner.optimize.model.clock import Clock
from planner.optimize.model.instance import StackedItems
from planner.optimize.pricing.dp.batch import Batch, Results, best_plans, room_for, table_sizes
from planner.optimize.pricing.dp.compiling import compiled, wait_if_quicker, warm_up

THREADS = min(os.cpu_count() or 1, 4)
_WORTH_STARTING = 1.5  # seconds spent in NumPy so far
_SHARE = 1_000_000  # values that a thread works out before it looks at the clock

_helpers = ThreadPoolExecutor(THREADS, "programme")
_numpy_seconds = 0.0


def run(arrays: StackedItems, batch: Batch, clock: Clock, *, may_stop: bool = False) -> Results:
    """A question that was left because time ran out has NaN as its gap."""
    global _numpy_seconds
    sizes, results = table_sizes(arrays, batch), room_for(arrays, batch)
    if _numpy_seconds > _WORTH_STARTING:
        warm_up()
    wait_if_quicker(1.5e-4 * batch.terms.most_stored.size + 1e-8 * sizes.sum(), clock)
    largest_first = np.argsort(-sizes)
    ends = np.flatnonzero(np.diff(sizes[largest_first].cumsum() // _SHARE)) + 1
    # The threads draw from one iterator, so that they end together.
    shares = iter(np.split(largest_first, ends))

    def work() -> None:
        table = np.empty(sizes.max(initial=0))
        for places in shares:
            if may_stop and clock.should_stop():
                return
            # In NumPy one batch can take longer than the compiling does.
            solve = compiled() or best_plans
            solve(arrays, batch, places, table, results)

    if compiled() is None:
        start = perf_counter()
        work()
        _numpy_seconds += perf_counter() - start
        return results
    others = [_helpers.submit(work) for _ in ends[: THREADS - 1]]
    work()
    for other in others:
        # One that is still waiting behind another solve's work has nothing left to do.
        if not other.cancel():
            other.result()
    return results
