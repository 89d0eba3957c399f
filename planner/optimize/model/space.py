"""What follows from the space alone, before any item is solved."""

import numpy as np

from planner.optimize.model.arrays import STORED, Bools, Floats, Ints
from planner.optimize.model.columns import ColumnPool
from planner.optimize.model.requirements import Requirements


def overflowing(pool: ColumnPool, required: Requirements, allowed: Floats) -> Bools:
    """The stores and periods that could not hold the floors even if orders were single units."""
    instance, figures = pool.instance, np.zeros_like(pool.instance.committed)
    floors = np.maximum(required.floors - required.allowances[:, :, None], 0).sum(axis=1)
    # A lock that may arrive at one of several times is not certain to be in store.
    certain = instance.committed[:, STORED] * instance.arrays.relaxes[:, None]
    figures[:, STORED] = np.maximum(floors, certain)
    used = pool.rows.use(instance.everyone, figures).sum(axis=0)
    return np.asarray(used > allowed * (1 + 1e-9) + 1e-9 + pool.rows.tolerance(allowed))


def caps_above(pool: ColumnPool, items: Ints, stored: Floats, free: Floats) -> Floats:
    """What each item would have in store if it alone took what is `free` of the rows."""
    caps, instance = stored + units_that_fit(pool, items, free).clip(0), pool.instance
    # A cap that is out of reach would only keep earlier answers from being reused.
    reach = instance.committed[items, STORED] + instance.arrays.most_extra[items, None]
    return np.where(caps < reach, caps, np.inf)


def units_that_fit(pool: ColumnPool, items: Ints, free: Floats) -> Floats:
    """By item and period."""
    volumes, space = pool.rows.volume_in[items, :, None], pool.rows.by_store(free)
    units = np.where(volumes > 0, np.floor(space / volumes.clip(1e-99)), np.inf)
    return np.asarray(units.min(axis=1))
