"""What each part of the search cost, and what it earned."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from time import perf_counter


@dataclass(slots=True)
class Tally:
    """`seconds` include those of the parts that this one calls.

    `successes` are the calls that found a fit, a better choice, a better bound or a new column.
    """

    calls: int = 0
    seconds: float = 0.0
    successes: int = 0


@dataclass(frozen=True, slots=True)
class Statistics:
    """Pass one to `solve`, and read `parts` afterwards."""

    parts: dict[str, Tally] = field(default_factory=lambda: defaultdict(Tally))

    @contextmanager
    def timing(self, part: str) -> Iterator[Tally]:
        tally, start = self.parts[part], perf_counter()
        tally.calls += 1
        yield tally
        tally.seconds += perf_counter() - start
