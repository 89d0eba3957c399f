"""Minimums that stand between an item and its floors although money and space are unlimited.

A maximum stock may hold an order below its minimum, and then gives way. Or the order reaches it
only by an offer that is too slow, and then the shortfall is unavoidable.
"""

from dataclasses import replace

import numpy as np

from planner.optimize.joint.rationing import ration_jointly
from planner.optimize.joint.search import by_scip, scheduled
from planner.optimize.joint.task import Joint, JointTask
from planner.optimize.model.arrays import STORED, Ints
from planner.optimize.model.requirements import COST, NOTHING, Requirements
from planner.optimize.stages.maximum import with_lifted
from planner.optimize.stages.unavoidable import Alone


def past_minimums(joint: Joint) -> Joint:
    """The same object if no minimum is in the way."""
    if not joint.orders.minimum.any():
        return joint
    parts, task = joint.parts, _unlimited(joint)
    if parts.run.params.joint.is_exact:
        asked = task.asking(task.relaxed.required, NOTHING)
        if by_scip(asked, None, parts.run.params.fit.mip)[0] is not None:
            return joint
    with parts.run.clock.sparing(0.9):
        choice = scheduled(task, joint.alone.choice, parts.no_duals)
    if task.is_sound(choice):
        return joint
    if codes := _held_by_maximums(joint, task, choice):
        return past_minimums(Joint.of(with_lifted(joint.problem, codes), parts.cache, parts.run))
    standing = joint.letting_locks_stand()
    choice = ration_jointly(standing, _unlimited(standing)).choice
    met = np.minimum(parts.instance.floors, parts.pool.figures[choice, :STORED])
    is_blocked = (
        parts.pool.figures[joint.alone.choice, :STORED].clip(0, parts.instance.floors) > met
    )
    return replace(standing, alone=Alone(Requirements.of(met), choice, 0.0), is_blocked=is_blocked)


def _unlimited(joint: Joint) -> JointTask:
    return joint.task(np.full_like(joint.parts.no_duals, np.inf), COST)


def _held_by_maximums(joint: Joint, task: JointTask, choice: Ints) -> set[str]:
    """The items that go short; failing those, all that share a supplier's minimum with one."""
    orders, instance = joint.orders, joint.parts.instance
    is_short = ~joint.parts.pool.admitted(task.relaxed.required, choice)
    is_held = np.asarray(orders.below_minimum(task.ordered(choice)).any(axis=1))
    is_held[orders.of_offer[is_short[instance.item_of_offer]]] = True
    is_sold = np.zeros_like(is_short)
    is_sold[instance.item_of_offer[(is_held & (orders.minimum[:, 0] > 0))[orders.of_offer]]] = True
    is_capped = is_sold & np.isfinite(instance.arrays.most_stored).any(axis=1)
    chosen = is_capped & is_short if (is_capped & is_short).any() else is_capped
    return {joint.problem.items[at].code for at in np.flatnonzero(chosen)}
