"""Puts questions about items to a solver, unless their answers are known already."""

from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

import numpy as np

from planner.optimize.ahead import stock_worth_holding
from planner.optimize.arrays import (
    MOST_STORED,
    STORED,
    TERM_ROWS,
    Answer,
    Bools,
    Floats,
    Ints,
    cut_into_bytes,
)
from planner.optimize.clock import Clock
from planner.optimize.goal import Goal
from planner.optimize.item import engine
from planner.optimize.item.batch import Batch
from planner.optimize.pool import Pool


class Priced(NamedTuple):
    """A plan for each item asked for, and the most by which another could beat it."""

    plans: Ints
    doubt: Floats


class Asker:
    """`latest` has each item's answer to the last question that the programme had about it."""

    def __init__(self, pool: Pool, clock: Clock) -> None:
        self._pool, self._catalogue, self._clock = pool, pool.catalogue, clock
        everyone = self._catalogue.everyone
        self.latest = Priced(everyone.copy(), np.zeros(len(everyone)))
        self._terms = np.zeros((len(everyone), TERM_ROWS, self._catalogue.problem.periods))
        self._grids, self._is_capped = np.zeros_like(everyone), np.zeros(len(everyone), np.bool_)

    def ask_programme(self, batch: Batch, goal: Goal, is_capped: Bools) -> None:
        """An item that `is_capped` buys no further ahead than pays, unless the goal needs it."""
        items, terms, grids = batch
        # From one round to the next, most items are asked the same again.
        is_new = (grids != self._grids[items]) | (is_capped != self._is_capped[items])
        is_new |= (terms != self._terms[items]).any(axis=(1, 2))
        batch, is_capped = batch.only(is_new), is_capped[is_new]
        items, terms, grids = batch
        self._terms[items], self._grids[items], self._is_capped[items] = terms, grids, is_capped
        if is_capped.any():
            batch = self._answer_capped(batch, goal, is_capped)
        if len(batch.items):
            self._answer(batch)

    def remembered(
        self, items: Ints, keys: Sequence[Hashable], solve: Callable[[list[int]], list[Answer]]
    ) -> Priced:
        """`solve` is given the places of the questions that the cache cannot answer."""
        memories = [self._catalogue.entries[item].answers for item in items.tolist()]
        # Taken out and put back, so that the answers that every solve needs are never the oldest.
        answers = [memory.pop(key, None) for memory, key in zip(memories, keys, strict=True)]
        for memory, key, answer in zip(memories, keys, answers, strict=True):
            if answer is not None:
                memory[key] = answer
        places = [at for at, answer in enumerate(answers) if answer is None]
        for at, answer in zip(places, solve(places) if places else (), strict=True):
            answers[at] = answer
            if not self._clock.cut_short:
                memories[at][keys[at]] = answer
        found = [answer for answer in answers if answer is not None]
        plans = self._pool.add(items, [answer.column for answer in found])
        return Priced(plans, np.array([answer.doubt for answer in found]))

    def _answer_capped(self, batch: Batch, goal: Goal, is_capped: Bools) -> Batch:
        """Gives back the questions in which the cap may have cost a floor."""
        items, terms, _ = batch
        capped = terms.copy()
        most = stock_worth_holding(self._catalogue.shelves, items[is_capped], terms[is_capped])
        capped[is_capped, MOST_STORED] = np.minimum(terms[is_capped, MOST_STORED], most)
        self._answer(batch._replace(terms=capped))
        plans = self.latest.plans[items]
        since = np.logical_or.accumulate(capped[:, MOST_STORED] < terms[:, MOST_STORED], axis=1)
        is_short = (self._pool.figures[plans, :STORED] < goal.floors[items]).any(axis=1)
        return batch.only((since & is_short).any(axis=1) & ~self._pool.admitted(goal, plans))

    def _answer(self, batch: Batch) -> None:
        def solve(places: list[int]) -> list[Answer]:
            return engine.run(self._catalogue.shelves, batch.only(np.array(places)), self._clock)

        items, latest = batch.items, self.latest
        keys = list(map(key_of, cut_into_bytes(batch.terms), batch.grids.tolist()))
        latest.plans[items], latest.doubt[items] = self.remembered(items, keys, solve)


def key_of(numbers: bytes, method: Hashable) -> Hashable:
    """64 bits tell one item's questions apart, and take far less room than their numbers."""
    return hash(numbers), method
