"""Pricing by the dynamic programme, with the shortcuts that are tried before the full table."""

import numpy as np

from planner.optimize.model.arrays import (
    FLOORS,
    MOST_STORED,
    PENALTIES,
    STORED,
    Answer,
    Bools,
)
from planner.optimize.model.clock import Clock
from planner.optimize.model.columns import columns_of
from planner.optimize.model.instance import Instance
from planner.optimize.pricing.dp import engine
from planner.optimize.pricing.dp.batch import Batch, table_sizes
from planner.optimize.pricing.stock_caps import stock_worth_holding

_BRIEF = 200_000_000  # values: under a second's work, which is done even when time is up
_HASTY_PERIODS, _HASTY_LEVELS = 4, 64


def answers_to(instance: Instance, batch: Batch, is_capped: Bools, clock: Clock) -> list[Answer]:
    """An item that `is_capped` buys no further ahead than pays.

    Those that the time limit cuts off are planned in haste. Neither shortcut may cost a floor.
    """
    answers: dict[int, Answer] = {}

    def run(places: Bools, asked: Batch, *, may_stop: bool = False) -> tuple[Bools, Bools]:
        """Which places are left unanswered, and which miss a firm floor that an order reaches."""
        is_left, is_short = np.zeros((2, len(places)), np.bool_)
        if places.any():
            figures, first_row, packs, gaps = engine.run(
                instance.arrays, asked, clock, may_stop=may_stop
            )
            found = map(Answer, columns_of(figures, packs, first_row), gaps.tolist())
            answers.update(zip(np.flatnonzero(places).tolist(), found, strict=True))
            missed = figures[:, :STORED] < asked.terms[:, FLOORS:PENALTIES]
            missed &= asked.terms[:, PENALTIES:MOST_STORED] < 0
            missed &= np.logical_or.accumulate(instance.can_arrive[asked.items], axis=1)[:, None]
            is_left[places], is_short[places] = np.isnan(gaps), missed.any(axis=(1, 2))
        return is_left, is_short & ~is_left

    is_long = table_sizes(instance.arrays, batch).sum() > _BRIEF
    first = _capped(instance, batch, is_capped) if is_capped.any() else batch
    is_late, is_short = run(np.ones_like(is_capped), first, may_stop=is_long)
    is_short &= is_capped
    if is_late.any():
        is_short |= run(is_late, _hasty(instance, batch.only(is_late)))[1]
        for place in np.flatnonzero(is_late).tolist():
            answers[place] = Answer(answers[place].column, np.inf)
    run(is_short, batch.only(is_short))
    return list(answers.values())


def _capped(instance: Instance, batch: Batch, is_capped: Bools) -> Batch:
    terms = batch.terms.copy()
    most = stock_worth_holding(instance.arrays, batch.items[is_capped], terms[is_capped])
    terms[is_capped, MOST_STORED] = np.minimum(terms[is_capped, MOST_STORED], most)
    return batch._replace(terms=terms)


def _hasty(instance: Instance, batch: Batch) -> Batch:
    """A few periods' stock at most, on a coarse grid."""
    arrays, items, terms = instance.arrays, batch.items, batch.terms.copy()
    extra = arrays.margin[items] + _HASTY_PERIODS * arrays.uncovered[items].max(axis=1)
    most = instance.committed[items, STORED] + extra[:, None]
    terms[:, MOST_STORED] = np.minimum(terms[:, MOST_STORED], most)
    return Batch(items, terms, extra // _HASTY_LEVELS + 1)
