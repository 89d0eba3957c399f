"""Protects the priorities one after another. What a level gets is kept from then on."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from planner.domain import DEFAULT_RATIONING_ORDER, Floor, Priority, Ved
from planner.optimize.model.arrays import Bools, Floats, Ints
from planner.optimize.model.columns import Candidates
from planner.optimize.model.params import Effort
from planner.optimize.model.requirements import COST, NOTHING, Objective, Requirements, SoftFloors
from planner.optimize.model.rows import BUDGET_ROW
from planner.optimize.primal.feasibility import find_fit
from planner.optimize.primal.search import minimise
from planner.optimize.stages.decomposition import Decomposition
from planner.optimize.stages.rationing.blame import for_want_of_money
from planner.optimize.stages.rationing.leftovers import share_out
from planner.optimize.stages.rationing.share import Share
from planner.words import say

_VITAL_SERVICE = Priority(Ved.VITAL, Floor.SERVICE)


class Rationed(NamedTuple):
    """`lacks_money` says, by item, kind and period, where money is short rather than space."""

    choice: Ints
    lacks_money: Bools


@dataclass(frozen=True)
class Level:
    """`whole` adds the level to what is kept; `floors` are what its items can meet, by period."""

    priority: Priority
    items: Ints
    kind: int
    whole: Requirements
    floors: Floats


def ration(parts: Decomposition, full: Requirements, allowed: Floats) -> Rationed:
    problem, rows, (params, clock, _) = parts.instance.problem, parts.rows, parts.run
    order = list(dict.fromkeys([*problem.rationing_order, *DEFAULT_RATIONING_ORDER]))
    safety_first = [
        order.index(Priority(item.ved, Floor.SAFETY_STOCK))
        < order.index(Priority(item.ved, Floor.SERVICE))
        for item in problem.items
    ]
    nothing = Requirements.of(np.zeros_like(full.floors))
    nothing = replace(nothing, most_stored=full.most_stored, safety_first=np.array(safety_first))
    no_room = ~rows.is_budget & (allowed <= rows.committed_use)
    share = Share(parts, allowed, nothing, parts.instance.everyone, no_room)
    lacks_money = np.zeros(full.floors.shape, np.bool_)
    for priority in order:
        clock.begin(_stage_for(priority))
        kind = list(Floor).index(priority.floor)
        in_class = np.array([item.ved is priority.ved for item in problem.items])
        items = np.flatnonzero(in_class & full.floors[:, kind].any(axis=1))
        if len(items):
            share = _protect(share, _level(parts, share.kept, priority, items, kind))
            task = parts.task(share.kept, allowed)
            lacks_money[items, kind] = for_want_of_money(task, share.choice, items, kind)
    clock.begin(say("Lowering the cost"))
    cheapest = minimise(share.task(COST), share.choice, params.rationed_cost)
    return Rationed(cheapest.choice, lacks_money)


def _stage_for(priority: Priority) -> str:
    if priority.floor is Floor.SERVICE:
        return say("Sharing out what there is: {ved} service", ved=say(priority.ved))
    return say("Sharing out what there is: {ved} safety stock", ved=say(priority.ved))


def _level(
    parts: Decomposition, kept: Requirements, priority: Priority, items: Ints, kind: int
) -> Level:
    instance, pool = parts.instance, parts.pool
    floors = instance.floors[items, kind]
    is_exact = np.zeros(len(items), np.bool_)
    if not parts.run.clock.should_stop():
        asked, duals = kept.with_floors(items, kind, floors), parts.rows.unit_dual(BUDGET_ROW)
        is_exact = parts.pricer.price(items, asked, NOTHING, duals).gaps == 0
    # The fewest units missed, and of those the latest.
    weights = np.zeros_like(instance.floors)
    weights[items, kind] = 1 + 1e-9 * np.arange(instance.periods)[::-1]
    candidates = Candidates(pool, kept, Objective(soft=SoftFloors(instance.floors, weights)))
    met = np.minimum(floors, pool.figures[candidates.cheapest(parts.no_duals)[items], kind])
    guide = np.where(is_exact[:, None], floors, met)
    whole = kept.with_floors(items, kind, floors, (floors - met).sum(axis=1), guide)
    return Level(priority, items, kind, whole, met)


def _protect(share: Share, level: Level) -> Share:
    """All of the level; else all of it through the latest period possible, and what is left."""
    parts, before, params = share.parts, share.kept, share.parts.run.params
    periods = np.arange(parts.instance.periods)

    def keep(required: Requirements, effort: Effort) -> bool:
        """Whether they fit, and so are now the ones that are kept."""
        nonlocal share
        if parts.pool.admitted(required, share.choice).all():
            share = replace(share, kept=required)
            return True
        if parts.run.clock.should_stop():
            return False
        fit = find_fit(parts.task(required, share.allowed), effort, share.scarce)
        if fit.choice is None:
            share = replace(share, scarce=fit.duals)
        else:
            share = replace(share, kept=required, choice=fit.choice)
        return fit.choice is not None

    def through(count: int) -> Requirements:
        return before.with_floors(level.items, level.kind, level.floors * (periods < count))

    if keep(level.whole, params.fit):
        return share
    effort = params.fit if level.priority == _VITAL_SERVICE else params.quick_fit
    possible, impossible = 0, len(periods)
    while impossible - possible > 1:
        # A level is seldom met for long once a higher one is cut, or space is short: start low.
        count = min((possible + impossible) // 2, max(1, 2 * possible))
        if keep(through(count), effort):
            possible = count
        else:
            impossible = count

    # Where each period has its own budget, the last of one floor can cost dozens of later ones.
    is_joint = share.lacks_period_money and params.shares_periods_jointly
    for soft in [periods >= possible] if is_joint else [periods == possible, periods > possible]:
        share = share_out(share, level.items, level.kind, level.floors * soft)
    return share
