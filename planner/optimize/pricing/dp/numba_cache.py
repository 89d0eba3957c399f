"""Where Numba keeps what it has compiled, and what to do when that is stale or damaged."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from threading import Lock, get_ident
from typing import TypeVar
from uuid import uuid4

_Loops = TypeVar("_Loops")
_one_at_a_time = Lock()


def exists() -> bool:
    """Only a hint: what is there may be stale or damaged."""
    return any(any(folder.glob("*/*.nbi")) for folder in _folders())


def writable_folder() -> Path | None:
    """The first that can be written holds the cache. With none, there is no cache."""
    return next(filter(_is_writable, _folders()), None)


def load(import_loops: Callable[[], _Loops]) -> _Loops | None:
    """None if they would have to be compiled."""
    from numba.core import event

    this_thread = get_ident()

    class Refusal(event.Listener):  # type: ignore[misc]
        def on_start(self, _: object) -> None:
            if get_ident() == this_thread:
                raise LookupError("Not in the cache.")

        def on_end(self, _: object) -> None:
            pass

    refusing = event.install_listener("numba:compile", Refusal())
    with _kept_in(writable_folder()), refusing, suppress(Exception):
        return import_loops()
    return None


def load_or_compile(import_loops: Callable[[], _Loops]) -> _Loops:
    if folder := writable_folder():
        with _kept_in(folder):
            # Numba fails on a file that is cut short, and would on every later run too.
            with suppress(Exception):
                return import_loops()
            with suppress(OSError):  # The disk may be full.
                for file in folder.glob("*/*.nb[ic]"):
                    file.unlink(missing_ok=True)
                return import_loops()
    with _kept_in(None):
        return import_loops()


def _folders() -> list[Path]:
    from platformdirs import user_cache_path

    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return [Path(chosen) / "supply-planner"]
    users_own = user_cache_path("supply-planner", appauthor=False)
    return [Path(__file__).parent / "__pycache__" / "numba", users_own / "numba"]


def _is_writable(folder: Path) -> bool:
    """Numba tests this with `tempfile`, which on Windows tries two billion names if refused."""
    probe = folder / uuid4().hex
    try:
        folder.mkdir(parents=True, exist_ok=True)
        probe.touch()
        probe.unlink()
    except OSError:
        return False
    return True


@contextmanager
def _kept_in(folder: Path | None) -> Iterator[None]:
    """Numba tries no other folder. Its settings are put back, for programs that use it too."""
    from numba import config

    with _one_at_a_time:
        usual = config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES
        config.CACHE_DIR = str(folder or "")
        config.CACHE_LOCATOR_CLASSES = "UserProvidedCacheLocator"
        try:
            yield
        finally:
            config.CACHE_DIR, config.CACHE_LOCATOR_CLASSES = usual
