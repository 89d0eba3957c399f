"""The programme's inner loops, in NumPy. `compiled.py` has each as a loop with the same result."""

import numpy as np

from planner.optimize.model.arrays import Floats


def copy_into(target: Floats, source: Floats) -> None:
    target[:] = source


def add_ramp(target: Floats, start: float, slope: float) -> None:
    target += start + slope * np.arange(len(target))


def lower_to(target: Floats, source: Floats, extra: float) -> None:
    np.minimum(target, source + extra, out=target)


def moved_up(target: Floats, source: Floats, shift: int, cost: float) -> None:
    """The lesser of each value and, for `cost` more, the one `shift` places above it."""
    np.minimum(source[:-shift], source[shift:] + cost, out=target[:-shift])
    target[-shift:] = source[-shift:]


def running_minimum(target: Floats) -> None:
    np.minimum.accumulate(target, out=target)


def cheapest_step(values: Floats, start: int, step: int, count: int, grid: int, cost: float) -> int:
    """How many steps from `start` give the least value, if each costs `cost`. Ties take fewest."""
    steps = np.arange(count)
    levels = np.minimum((start + step * steps) // grid, len(values) - 1)
    return int(np.argmin(values[levels] + cost * steps))
