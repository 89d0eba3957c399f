"""The one ladder from a relaxation to a choice: each step runs only if those before fell short."""

from collections.abc import Callable
from math import inf
from typing import NamedTuple

from planner.optimize.master.bound import lagrangian_bound
from planner.optimize.master.branching import branch
from planner.optimize.master.generation import Relaxation, relax
from planner.optimize.master.task import Task
from planner.optimize.model.arrays import Floats, Ints
from planner.optimize.model.params import Effort, Part
from planner.optimize.model.units import scaled
from planner.optimize.primal.dive import by_diving
from planner.optimize.primal.exact import solve_exactly
from planner.optimize.primal.swaps import by_swaps

_BRANCHING_GAP = 1e-3  # Any nearer, the compact MIP is quicker.


class Incumbent(NamedTuple):
    """The best choice known to fit, if any, and a true lower bound on its value."""

    choice: Ints | None
    bound: float = 0.0


class Found(NamedTuple):
    """`estimate` is the relaxation's, which is a bound only where pricing is exact."""

    choice: Ints
    bound: float
    duals: Floats
    estimate: float


def minimise(
    task: Task,
    start: Ints,
    effort: Effort,
    bound: float = 0.0,
    watch: Callable[[Part, Ints, float], None] | None = None,
) -> Found:
    """From a choice that fits, to one of about the least value. `watch` hears of each step."""
    relaxation = relax(task, start, effort.gap)
    choice, bound = climb(task, relaxation, Incumbent(start, bound), effort, watch)
    assert choice is not None
    value = task.value(choice)
    bound = value if _is_within(task, value, bound, 0.0) else bound
    return Found(choice, bound, relaxation.duals, relaxation.estimate)


def climb(
    task: Task,
    relaxation: Relaxation,
    best: Incumbent,
    effort: Effort,
    watch: Callable[[Part, Ints, float], None] | None = None,
) -> Incumbent:
    params, clock, statistics = task.run
    for place, part in enumerate(effort.steps):
        before = inf if best.choice is None else task.value(best.choice)
        if _is_within(task, before, best.bound, effort.mip.gap if place else 0.0):
            break
        if part in params.off or (part not in _QUICK and clock.should_stop()):
            continue
        if watch is not None and best.choice is not None:
            watch(part, best.choice, best.bound)
        with statistics.timing(part) as tally:
            choice, bound = _STEPS[part](task, relaxation, best, effort)
        is_better = choice is not None and task.fits(choice) and task.value(choice) < before
        tally.successes += bool(is_better or bound > best.bound)
        best = Incumbent(choice if is_better else best.choice, max(best.bound, bound))
    return best


def _is_within(task: Task, value: float, bound: float, gap: float) -> bool:
    noise = 1e-11 * value + min(scaled(0.004, task.pool.instance.units.money), 1e-6 * value)
    return value < inf and value - bound <= max(gap * value, noise)


def _swaps(task: Task, relaxation: Relaxation, best: Incumbent, _: Effort) -> Incumbent:
    return Incumbent(by_swaps(task, relaxation.solution, best.choice))


def _dive(task: Task, relaxation: Relaxation, best: Incumbent, effort: Effort) -> Incumbent:
    return Incumbent(by_diving(task, relaxation.solution, best.choice, effort.gap, effort.dives))


def _bound(task: Task, relaxation: Relaxation, _: Incumbent, effort: Effort) -> Incumbent:
    duals, tolerated = relaxation.duals, effort.mip.gap * relaxation.solution.value / 4
    return Incumbent(None, lagrangian_bound(task, duals, max(tolerated, 1e-6), effort))


def _branching(task: Task, relaxation: Relaxation, best: Incumbent, effort: Effort) -> Incumbent:
    (choice, bound), duals, gap = best, relaxation.duals, max(effort.gap, _BRANCHING_GAP)
    if choice is None or not duals.any():
        return best
    value, least = task.value(choice), bound if Part.BOUND in effort.steps else relaxation.estimate
    if value - least <= max(gap * value, effort.slight):
        return best
    return Incumbent(*branch(task, choice, bound, duals, gap, effort, by_swaps))


def _compact_mip(task: Task, relaxation: Relaxation, best: Incumbent, effort: Effort) -> Incumbent:
    return Incumbent(*solve_exactly(task, best.choice, relaxation.duals, effort.mip))


_STEPS: dict[Part, Callable[[Task, Relaxation, Incumbent, Effort], Incumbent]] = {
    Part.SWAPS: _swaps,
    Part.DIVE: _dive,
    Part.BOUND: _bound,
    Part.BRANCHING: _branching,
    Part.COMPACT_MIP: _compact_mip,
}
_QUICK = (Part.SWAPS, Part.BOUND)  # These run even when time is up.
