"""Whatever state Numba or its cache is in, a solve keeps its time limit and gives its plan."""

import json
import os
import subprocess
import sys
import tempfile
from concurrent.futures import Future
from importlib import import_module, invalidate_caches
from pathlib import Path
from threading import Event, Lock

import pytest

from planner.optimize.model.clock import Clock
from planner.optimize.pricing.dp import compiling, numba_cache
from planner.samples import HOSPITAL

LOOP = """
from numba import njit
def _double(number):
    return 2 * number
try:
    double = njit("int64(int64)", cache=True)(_double)
except RuntimeError:
    double = njit("int64(int64)")(_double)
"""
HOURS_IN_NUMPY = 1e4


@pytest.fixture
def start(tmp_path, monkeypatch):
    """Starts as a new process would, with a tiny loop in place of the solver's."""
    pytest.importorskip("numba")
    (tmp_path / "tiny_loop.py").write_text(LOOP)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(numba_cache, "_folders", lambda: [tmp_path / "first", tmp_path / "second"])
    monkeypatch.setattr(compiling, "_import_loops", lambda: import_module("tiny_loop").double)

    def start():
        sys.modules.pop("tiny_loop", None)
        invalidate_caches()
        for name, new in {"_compiled": Future, "_started": Lock, "_cache_missed": Event}.items():
            monkeypatch.setattr(compiling, name, new())

    start()
    yield start
    sys.modules.pop("tiny_loop", None)


def make_stale(folder):
    (folder / "tiny_loop.py").write_text(f"{LOOP}# A later release.\n")


def cut_short(pattern):
    def damage(folder):
        (file,) = folder.glob(f"first/*/{pattern}")
        file.write_bytes(file.read_bytes()[:40])

    return damage


@pytest.mark.parametrize("damage", [make_stale, cut_short("*.nbi"), cut_short("*.nbc")])
def test_a_useless_cache_is_not_waited_for_and_is_replaced(start, tmp_path, monkeypatch, damage):
    compiling.compile_now()
    damage(tmp_path)
    start()
    solve_went_on = Event()
    monkeypatch.setattr(compiling, "_fill_cache", lambda: solve_went_on.wait(20))
    compiling.wait_if_quicker(HOURS_IN_NUMPY, Clock(time_limit=0))
    loops_when_it_went_on = compiling.compiled()
    solve_went_on.set()
    assert compiling._compiled.result(60)(21) == 42
    assert loops_when_it_went_on is None

    start()
    compiling.wait_if_quicker(HOURS_IN_NUMPY, Clock(time_limit=0))
    assert compiling.compiled().stats.cache_hits


@pytest.mark.parametrize("unwritable", [["first"], ["first", "second"]])
def test_tempfile_never_meets_an_unwritable_folder(start, tmp_path, monkeypatch, unwritable):
    """On Windows it would try two billion names there."""
    for name in unwritable:
        (tmp_path / name).touch()  # A file in its place stops even the administrator.
    tried, make = set(), tempfile.TemporaryFile

    def noted(dir):
        tried.add(Path(dir).relative_to(tmp_path).parts[0])
        return make(dir=dir)

    monkeypatch.setattr(tempfile, "TemporaryFile", noted)
    assert compiling.compile_now()(21) == 42
    assert tried == {"second"} - set(unwritable)


def test_another_process_compiles_from_the_same_source(tmp_path, monkeypatch):
    (folder := tmp_path / "planner" / "optimize" / "pricing" / "dp").mkdir(parents=True)
    (tmp_path / "planner" / "__init__.py").touch()
    (folder / "compiling.py").write_text(
        f"def compile_now(): open({str(tmp_path / 'compiled')!r}, 'w').close()"
    )
    monkeypatch.syspath_prepend(tmp_path)
    compiling._fill_cache()
    assert (tmp_path / "compiled").exists()


def test_it_plans_without_numba_as_on_an_intel_mac():
    program = (
        "import runpy, sys; sys.modules['numba'] = None\n"
        "from planner.optimize.model import clock\n"
        "from planner.optimize.pricing.dp import compiling\n"
        f"compiling.wait_if_quicker({HOURS_IN_NUMPY}, clock.Clock())\n"
        "runpy.run_module('planner', run_name='__main__')"
    )
    done = subprocess.run(
        [sys.executable, "-c", program, "solve", HOSPITAL.path, "--json"],
        env=os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])},
        capture_output=True,
        check=True,
    )
    assert round(json.loads(done.stdout)["total_cost"]) == 26_463_352
