"""Pricing by the dynamic programme, and what is done where time runs out."""

import numpy as np

from planner.optimize.model.arrays import STORED, Answer, Bools
from planner.optimize.model.clock import Clock
from planner.optimize.model.columns import columns_of
from planner.optimize.model.instance import Instance
from planner.optimize.pricing.dp import engine
from planner.optimize.pricing.dp.batch import Batch, table_sizes

_BRIEF = 200_000_000  # values: under a second's work, which is done even when time is up
_HASTY_PERIODS, _HASTY_LEVELS = 4, 64


def answers_to(instance: Instance, batch: Batch, clock: Clock) -> list[Answer]:
    """Items that the time limit cuts off are planned in haste, unless that costs a floor."""
    is_long = table_sizes(instance.arrays, batch).sum() > _BRIEF
    answers = _run(instance, batch, clock, may_stop=is_long)
    late = np.flatnonzero(np.isnan([answer.gap for answer in answers]))
    if not len(late):
        return answers
    hasty = _run(instance, _hasty(instance, batch.only(late)), clock)
    for place, answer in zip(late.tolist(), hasty, strict=True):
        answers[place] = Answer(answer.column, np.inf)
    short = late[_misses_a_floor(instance, batch.only(late), hasty)]
    if len(short):
        again = _run(instance, batch.only(short), clock)
        for place, answer in zip(short.tolist(), again, strict=True):
            answers[place] = answer
    return answers


def _run(instance: Instance, batch: Batch, clock: Clock, *, may_stop: bool = False) -> list[Answer]:
    figures, first_row, packs, gaps = engine.run(instance.arrays, batch, clock, may_stop=may_stop)
    return list(map(Answer, columns_of(figures, packs, first_row), gaps.tolist()))


def _misses_a_floor(instance: Instance, batch: Batch, answers: list[Answer]) -> Bools:
    """A firm one, that an order could reach."""
    figures = np.array([answer.column.figures for answer in answers])
    missed = (figures[:, :STORED] < batch.terms.floors) & (batch.terms.penalties < 0)
    missed &= np.logical_or.accumulate(instance.can_arrive[batch.items], axis=1)[:, None]
    return np.asarray(missed.any(axis=(1, 2)))


def _hasty(instance: Instance, batch: Batch) -> Batch:
    """A few periods' stock at most, on a coarse grid."""
    arrays, items, terms = instance.arrays, batch.items, batch.terms
    extra = arrays.margin[items] + _HASTY_PERIODS * arrays.uncovered[items].max(axis=1)
    most = np.minimum(terms.most_stored, instance.committed[items, STORED] + extra[:, None])
    return Batch(items, terms._replace(most_stored=most), extra // _HASTY_LEVELS + 1)
