"""The time limit, Cancel, and reports of progress."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from copy import copy
from dataclasses import dataclass, replace
from math import inf
from threading import Event
from time import monotonic

from planner.domain import Plan
from planner.words import say

_LEAST_GRACE = 5.0  # seconds
_FINISHING_TO_SETTING_UP = 2.5  # measured where most floors are missed, which takes longest


@dataclass(frozen=True, slots=True)
class Progress:
    """What the search is doing, and the cost and proven gap of its best plan, once known.

    `plan` is a rationed plan that is audited and ready, but for its `needed`.
    `so_far` is an audited plan with its bound, while a slow search for a cheaper one goes on.
    """

    stage: str
    seconds: float = 0.0
    cost: float | None = None
    gap: float | None = None
    plan: Plan | None = None
    so_far: Plan | None = None


class Clock:
    def __init__(
        self,
        time_limit: float | None = None,
        cancel: Event | None = None,
        listener: Callable[[Progress], object] | None = None,
    ) -> None:
        self._start = monotonic()
        self._limit = inf if time_limit is None else time_limit
        self._cancel = cancel
        self._listener = listener
        self._latest = Progress(say("Starting"))
        self._reserve = 0.0
        self.cut_short = False
        self._was_hurried = False

    @property
    def is_watched(self) -> bool:
        return self._listener is not None

    @contextmanager
    def setting_up(self) -> Iterator[None]:
        """From how long this takes, searches know what to leave for rationing and the audit."""
        start = monotonic()
        yield
        self._reserve = max(self._reserve, _FINISHING_TO_SETTING_UP * (monotonic() - start))

    @property
    def was_cut(self) -> bool:
        return self.cut_short or self._was_hurried

    @contextmanager
    def sparing(self, share: float) -> Iterator[None]:
        """A search that later ones depend on leaves them this share of the time that is left."""
        limit, was_cut = self._limit, self.cut_short
        if limit < inf:
            self._limit -= share * self.seconds_left()
        try:
            yield
        finally:
            self._was_hurried |= self.cut_short
            self._limit, self.cut_short = limit, was_cut

    def seconds_left(self) -> float:
        return max(0.0, self._start + self._limit - self._reserve - monotonic())

    def grace_left(self) -> float:
        """For steps that go on when time is up, since the plan would be useless without them."""
        end = self._start + max(self._limit - self._reserve / 2, _LEAST_GRACE)
        return max(0.0, end - monotonic())

    def should_stop(self) -> bool:
        """Ask only when there is work left to do: a yes marks the search as cut short."""
        cancelled = self._cancel is not None and self._cancel.is_set()
        self.cut_short = self.cut_short or cancelled or not self.seconds_left()
        return self.cut_short

    def stop(self) -> None:
        self.cut_short = True

    def without_listener(self) -> "Clock":
        """For other threads: the listener is only ever called from the one that solves."""
        quiet = copy(self)
        quiet._listener = None
        return quiet

    def begin(self, stage: str, plan: Plan | None = None, so_far: Plan | None = None) -> None:
        self._latest = replace(self._latest, stage=stage, plan=plan, so_far=so_far)
        self.tick()

    def found(self, cost: float, bound: float) -> None:
        gap = max(0.0, 1 - bound / cost) if cost else 0.0
        self._latest = replace(self._latest, cost=cost, gap=gap)
        self.tick()

    def tick(self) -> None:
        if self._listener is not None:
            self._listener(replace(self._latest, seconds=monotonic() - self._start))
