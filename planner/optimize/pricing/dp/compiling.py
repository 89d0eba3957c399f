"""Brings in the compiled loops, in the background. Until they are there, NumPy does their work.

Both give the same plans, so which one ran never shows in the result.
"""

import atexit
import subprocess
import sys
from concurrent.futures import Future, wait
from contextlib import suppress
from importlib import import_module
from threading import Event, Lock, Thread

from planner.optimize.model.clock import Clock
from planner.optimize.pricing.dp import numba_cache
from planner.optimize.pricing.dp.batch import Programme

# Seconds that NumPy would need for one batch, of which a solve has several.
_WORTH_COMPILING, _WORTH_LOADING = 1.0, 0.1


_compiled: Future[Programme] = Future()
_started = Lock()
_cache_missed = Event()


def compile_now() -> Programme:
    """Or load what was compiled before."""
    return numba_cache.load_or_compile(_import_loops)


def warm_up(*, compiling: bool = True) -> None:
    """In the background, load what was compiled before, or else start `compiling`."""
    if (compiling or numba_cache.exists()) and _started.acquire(blocking=False):
        Thread(target=_compile, name="compile", daemon=True).start()


def compiled() -> Programme | None:
    return _compiled.result() if _compiled.done() and not _compiled.exception() else None


def wait_if_quicker(numpy_seconds: float, clock: Clock) -> None:
    """Wait for the compiled loops, unless NumPy would do this work sooner."""
    if _compiled.done() or numpy_seconds <= _WORTH_LOADING:
        return
    worth_compiling, may_load = numpy_seconds > _WORTH_COMPILING, numba_cache.exists()
    if not (worth_compiling or may_load):
        return
    warm_up()
    while not wait([_compiled], 0.1).done:
        clock.tick()
        # Loading is quicker than this work in NumPy, so it is waited for even when time is up.
        is_loading = may_load and not _cache_missed.is_set()
        if not is_loading and (not worth_compiling or clock.should_stop()):
            return


def _import_loops() -> Programme:
    loops: Programme = import_module("planner.optimize.pricing.dp.compiled").best_plans
    return loops


def _compile() -> None:
    try:
        if (loops := numba_cache.load(_import_loops)) is None:
            _cache_missed.set()
            if numba_cache.writable_folder():
                _fill_cache()
            loops = compile_now()
        _compiled.set_result(loops)
    except Exception as error:  # Numba may be missing, or not run here; NumPy then does the work.
        _compiled.set_exception(error)


def _fill_cache() -> None:
    """In another process: in this one, compiling would halve the speed of NumPy's work."""
    if not sys.executable or getattr(sys, "frozen", False):
        return
    program = f"import sys; sys.path = sys.argv[1:]; import {__name__} as c; c.compile_now()"
    command, quiet = [sys.executable, "-c", program, *sys.path], subprocess.DEVNULL
    with suppress(OSError):
        child = subprocess.Popen(command, stdin=quiet, stdout=quiet, stderr=quiet)
        atexit.register(child.kill)
        child.wait()
