"""Limits that stock on hand, open orders and locks exceed before anything is planned."""

from dataclasses import replace

import numpy as np

from planner.domain import Ved
from planner.optimize.model.arrays import ISSUED, STORED, Bools, Floats, Ints
from planner.optimize.model.requirements import NOTHING, Objective, Requirements
from planner.optimize.model.rows import BUDGET_ROW
from planner.optimize.primal.feasibility import find_fit
from planner.optimize.primal.search import minimise
from planner.optimize.stages.decomposition import Decomposition


def within(
    parts: Decomposition, required: Requirements, stated: Floats
) -> tuple[Requirements, Floats]:
    """What these limits leave to plan with.

    An overrun budget leaves nothing. An overfull store gives way to a cap on each item in it: what
    is committed, or for a Vital item the least that its service needs.
    """
    rows = parts.rows
    allowed = np.maximum(stated, rows.committed_use)
    overfull = ~rows.is_budget & (allowed > stated + rows.tolerance(stated))
    if not overfull.any():
        return required, allowed
    least = _stock_for_vital_service(parts, required, allowed, overfull)
    capped = replace(required, most_stored=np.where(rows.stored_in(overfull), least, np.inf))
    return capped, np.where(overfull, np.inf, allowed)


def _stock_for_vital_service(
    parts: Decomposition, required: Requirements, allowed: Floats, overfull: Bools
) -> Floats:
    """The least in the overfull stores, but not at a price that the other limits cannot bear."""
    rows, params = parts.rows, parts.run.params
    vital = np.flatnonzero([item.ved is Ved.VITAL for item in parts.instance.problem.items])
    service = Requirements.of(np.zeros_like(required.floors)).with_floors(
        vital,
        ISSUED,
        required.floors[vital, ISSUED],
        required.allowances[vital, ISSUED],
        required.guide[vital, ISSUED],
    )
    task = parts.task(service, np.where(overfull, np.inf, allowed))

    def cheapest(duals: Floats) -> Ints:
        parts.pricer.price(vital, service, NOTHING, duals, fine=True)
        return task.candidates.cheapest(duals)

    def stored(choice: Ints) -> Floats:
        return parts.pool.figures[:, STORED][choice]

    smallest = cheapest(task.thrifty(overfull / rows.scale))
    if task.fits(smallest):
        return stored(smallest)
    if (start := find_fit(task, params.fit).choice) is None:
        # Vital service itself is to be rationed: leave room for the cheapest plans too.
        cheap = cheapest(rows.unit_dual(BUDGET_ROW))
        return np.maximum(stored(smallest), stored(cheap))
    growing = parts.task(service, allowed, Objective(stretch=np.where(overfull, rows.scale, 0.0)))
    return stored(minimise(growing, start, params.least).choice)
