"""What follows from the space alone, before any item is solved."""

import numpy as np

from planner.optimize.arrays import STORED, Bools, Floats, Ints
from planner.optimize.catalogue import Catalogue
from planner.optimize.goal import Goal


def overflowing(catalogue: Catalogue, goal: Goal, allowed: Floats) -> Bools:
    """The stores and periods that could not hold the floors even if orders were single units."""
    return _left_by(catalogue, _least_figures(catalogue, goal), allowed) < 0


def most_beside_others(catalogue: Catalogue, goal: Goal, allowed: Floats) -> Floats:
    """By item and period: the most in store that leaves room for the other items' floors."""
    least = _least_figures(catalogue, goal)
    free = _left_by(catalogue, least, allowed)
    return caps_above(catalogue, catalogue.everyone, least[:, STORED], free)


def caps_above(catalogue: Catalogue, items: Ints, stored: Floats, free: Floats) -> Floats:
    """What each item would have in store if it alone took what is `free` of the limits."""
    caps = stored + units_that_fit(catalogue, items, free).clip(0)
    # A cap that is out of reach would only keep earlier answers from being reused.
    reach = catalogue.committed[items, STORED] + catalogue.shelves.most_extra[items, None]
    return np.where(caps < reach, caps, np.inf)


def units_that_fit(catalogue: Catalogue, items: Ints, free: Floats) -> Floats:
    """By item and period."""
    volumes, space = catalogue.volume_in[items, :, None], catalogue.space_rows(free)
    units = np.where(volumes > 0, np.floor(space / volumes.clip(1e-99)), np.inf)
    return np.asarray(units.min(axis=1))


def _left_by(catalogue: Catalogue, figures: Floats, allowed: Floats) -> Floats:
    """Of each limit, with a hair more for rounding."""
    used = catalogue.use(catalogue.everyone, figures).sum(axis=0)
    return np.asarray(allowed * (1 + 1e-9) + 1e-9 - used)


def _least_figures(catalogue: Catalogue, goal: Goal) -> Floats:
    """Only what is stored is filled in."""
    figures = np.zeros_like(catalogue.committed)
    floors = np.maximum(goal.floors - goal.allowances[:, :, None], 0).sum(axis=1)
    # A lock that may arrive at one of several times is not certain to be in store.
    certain = catalogue.committed[:, STORED] * catalogue.shelves.relaxes[:, None]
    figures[:, STORED] = np.maximum(floors, certain)
    return figures
