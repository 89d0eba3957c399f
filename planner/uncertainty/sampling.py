"""The size and the seed of a simulation."""

from dataclasses import dataclass

from planner.words import say

DEFAULT_RUNS = 1000
MOST_RUNS = 100_000


@dataclass(frozen=True, slots=True)
class Sampling:
    """How many futures to draw, and from which seed."""

    runs: int = DEFAULT_RUNS
    seed: int = 0

    def __post_init__(self) -> None:
        if not 1 <= self.runs <= MOST_RUNS:
            raise ValueError(
                say("The number of runs must be from 1 to {most_runs}.", most_runs=MOST_RUNS)
            )
        if self.seed < 0:
            raise ValueError(say("The seed must be 0 or more."))
