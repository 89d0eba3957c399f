"""The programme compiled by Numba. Importing this compiles it, or loads it from Numba's cache."""

from collections.abc import Callable
from hashlib import sha256
from inspect import getmembers, isfunction
from pathlib import Path

import numpy as np
from numba import njit
from numba.extending import overload, register_jitable

from planner.domain import Item
from planner.optimize.model.arrays import Floats, Ints
from planner.optimize.model.instance import StackedItems, stacked
from planner.optimize.model.item_arrays import arrays_of
from planner.optimize.model.terms import Terms
from planner.optimize.pricing.dp import batch, just_enough, levels, programme, steps, values, walk
from planner.optimize.pricing.dp.batch import Batch, Results

# Only `best_plan` allocates. Counting references in what it calls would take much of the time.
_UNCOUNTED = {"_nrt": False}
_MODEL_FILES = ("arrays", "item_arrays", "instance", "terms")


def _copy_into(target: Floats, source: Floats) -> None:
    for index in range(len(target)):
        target[index] = source[index]


def _add_ramp(target: Floats, start: float, slope: float) -> None:
    for index in range(len(target)):
        target[index] += start + slope * np.int32(index)


def _lower_to(target: Floats, source: Floats, extra: float) -> None:
    for index in range(len(target)):
        # Written with `if`, this compiles to a masked store, which some processors do slowly.
        target[index] = min(target[index], source[index] + extra)


def _moved_up(target: Floats, source: Floats, shift: int, cost: float) -> None:
    # With a signed sum as an index, Numba allows for negative ones and does not vectorise.
    moving, above = np.uint64(len(target) - shift), np.uint64(shift)
    for index in range(moving):
        old, new = source[index], source[index + above] + cost
        target[index] = new if new < old else old
    for index in range(moving, moving + above):
        target[index] = source[index]


def _running_minimum(target: Floats) -> None:
    least = np.inf
    for index in range(len(target)):
        least = min(least, target[index])
        target[index] = least


def _cheapest_step(
    values: Floats, start: int, step: int, count: int, grid: int, cost: float
) -> int:
    least, cheapest = np.inf, 0
    for taken in range(count):
        level = start + step * taken
        value = values[min(level if grid == 1 else level // grid, len(values) - 1)] + cost * taken
        if value < least:
            least, cheapest = value, taken
    return cheapest


def _compile_as(function: Callable[..., object], loop: Callable[..., object]) -> None:
    overload(function, _UNCOUNTED, strict=False)(lambda *_: loop)


def _compile() -> batch.Programme:
    _compile_as(steps.copy_into, _copy_into)
    _compile_as(steps.add_ramp, _add_ramp)
    _compile_as(steps.lower_to, _lower_to)
    _compile_as(steps.moved_up, _moved_up)
    _compile_as(steps.running_minimum, _running_minimum)
    _compile_as(steps.cheapest_step, _cheapest_step)
    for module in (levels, values, just_enough, walk, programme):
        for _, function in getmembers(module, isfunction):
            if function is programme.best_plan:
                register_jitable(function)
            elif function.__module__ == module.__name__:
                register_jitable(**_UNCOUNTED)(function)
    register_jitable(batch.item_at)
    register_jitable(batch.best_plans)

    # Numba's cache notices edits to this file only, and to what the function closes over.
    folder = Path(__file__).parent
    model = [folder.parents[1] / "model" / f"{name}.py" for name in _MODEL_FILES]
    sources = [*sorted(folder.glob("*.py")), *model]
    version = sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()

    def best_plans(
        arrays: StackedItems, asked: Batch, places: Ints, table: Floats, results: Results
    ) -> None:
        _ = version
        batch.best_plans(arrays, asked, places, table, results)

    try:
        compiled = njit(nogil=True, cache=True)(best_plans)
    except RuntimeError:  # There is nowhere to keep the cache.
        compiled = njit(nogil=True)(best_plans)
    arrays, nobody = stacked([arrays_of(Item("", (1,)), 0)]), np.empty(0, np.int64)
    by_row, by_period = np.empty((0, 1, 1)), np.empty((0, 1))
    asked = Batch(nobody, Terms(by_row, by_row, by_row, by_period, by_period), nobody)
    compiled(arrays, asked, nobody, np.empty(0), batch.room_for(arrays, asked))
    return compiled  # type: ignore[no-any-return]


best_plans = _compile()
