"""Slow work in threads, so that it outlives the run of the page that started it."""

from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, wait
from enum import IntEnum
from threading import Event, Lock, Thread
from time import monotonic
from typing import Any, Generic, TypeVar

from planner import words
from planner.words import say, speaking

T = TypeVar("T")


class Ready(IntEnum):
    """How far a result has come."""

    TENTATIVE = 0  # It may yet change.
    INCOMPLETE = 1  # It will only be added to.
    FINAL = 2


class Job(Generic[T]):
    """`key` stands for what was asked. The work is to end soon after `cancel` is set.

    It may `offer` an early result, for a page to show until it is done.
    """

    def __init__(self, work: Callable[["Job[T]"], T], key: object = None) -> None:
        self.key = key
        self.cancel = Event()
        self.text = say("Working")
        self.fraction: float | None = None
        self._started = monotonic()
        self._language = words.current()
        self._results: list[Future[T]] = [Future() for _ in Ready]
        self._outcome = self._results[Ready.FINAL]
        # Unlike a pool's threads, a daemon does not keep a stopped server waiting.
        Thread(target=self._run, args=(work,), daemon=True).start()

    @property
    def done(self) -> bool:
        return self._outcome.done()

    @property
    def seconds(self) -> float:
        return monotonic() - self._started

    def report(self, text: str, fraction: float | None = None) -> None:
        self.text, self.fraction = text, fraction

    def offer(self, early: T, ready: Ready) -> None:
        self._results[ready].set_result(early)

    def wait(self, seconds: float, enough: Ready = Ready.FINAL) -> bool:
        """Whether it has a result within that time that is ready enough."""
        return bool(wait(self._results[enough:], seconds, FIRST_COMPLETED).done)

    def latest(self) -> T:
        """The early result until there is the final one."""
        return next(
            (each for each in reversed(self._results) if each.done()), self._outcome
        ).result()

    def result(self) -> T:
        """Waits, and raises what the work raised."""
        return self._outcome.result()

    def _run(self, work: Callable[["Job[T]"], T]) -> None:
        try:
            with speaking(self._language):
                self._outcome.set_result(work(self))
        except Exception as error:
            self._outcome.set_exception(error)


class Jobs:
    """One job for each name: starting it with another key cancels the earlier one."""

    def __init__(self) -> None:
        self._jobs: dict[str, Job[Any]] = {}
        self._lock = Lock()

    def started(self, name: str, key: object = None) -> Job[Any] | None:
        job = self._jobs.get(name)
        return job if job is not None and job.key == key else None

    def start(self, name: str, work: Callable[[Job[T]], T], key: object = None) -> Job[T]:
        """The job that is there already, unless it was cancelled."""
        with self._lock:
            job = self.started(name, key)
            if job is None or job.cancel.is_set():
                if name in self._jobs:
                    self._jobs[name].cancel.set()
                job = self._jobs[name] = Job(work, key)
            return job

    def drop_running(self) -> None:
        with self._lock:
            for name in [name for name, job in self._jobs.items() if not job.done]:
                self._jobs.pop(name).cancel.set()
