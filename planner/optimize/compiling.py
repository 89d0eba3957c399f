"""Brings in the compiled loops, in the background. Until they are there, NumPy does their work.

Both give the same plans, so which one ran never shows in the result.
"""

from collections.abc import Callable
from concurrent.futures import Future, wait
from importlib import import_module
from pathlib import Path
from threading import Lock, Thread
from typing import NamedTuple

from planner.optimize.arrays import Floats
from planner.optimize.clock import Clock
from planner.optimize.item.batch import Programme

# Seconds that NumPy would need for one batch, of which a solve has several.
_WORTH_COMPILING, _WORTH_LOADING = 1.0, 0.1


class Compiled(NamedTuple):
    best_plans: Programme
    best_swap: Callable[[Floats, Floats, Floats, Floats, float], int]


_compiled: Future[Compiled] = Future()
_started = Lock()


def compile_now() -> Compiled:
    """Or load what was compiled before."""
    swaps = import_module("planner.optimize.together.compiled")
    return Compiled(import_module("planner.optimize.item.compiled").best_plans, swaps.best_swap)


def warm_up(*, compiling: bool = True) -> None:
    """In the background, load what was compiled before, or else start `compiling`."""
    if (compiling or _was_compiled()) and _started.acquire(blocking=False):
        Thread(target=_compile, name="compile", daemon=True).start()


def compiled() -> Compiled | None:
    return _compiled.result() if _compiled.done() and not _compiled.exception() else None


def wait_if_quicker(numpy_seconds: float, clock: Clock) -> None:
    """Wait for the compiled loops, unless NumPy would do this work sooner."""
    if _compiled.done():
        return
    was_compiled = _was_compiled()
    if numpy_seconds <= (_WORTH_LOADING if was_compiled else _WORTH_COMPILING):
        return
    warm_up()
    while not wait([_compiled], 0.1).done:
        clock.tick()
        if not was_compiled and clock.should_stop():
            return


def _was_compiled() -> bool:
    return any((Path(__file__).parent / "item" / "__pycache__").glob("compiled.*.nbi"))


def _compile() -> None:
    try:
        _compiled.set_result(compile_now())
    except Exception as error:  # Numba may not run on this computer; NumPy then does the work.
        _compiled.set_exception(error)
