"""Protects the priorities one after another. What a level gets is kept from then on."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from planner.domain import DEFAULT_RATIONING_ORDER, Floor, Priority, Ved
from planner.optimize.arrays import Bools, Floats, Ints
from planner.optimize.catalogue import BUDGET_ROW, Size
from planner.optimize.goal import NOTHING, Goal, Objective, Wishes
from planner.optimize.pool import Menu
from planner.optimize.pricing import Pricer
from planner.optimize.rationing.blame import for_want_of_money
from planner.optimize.rationing.leftovers import lowest_cost, share_out
from planner.optimize.rationing.share import Share
from planner.optimize.together.fit import try_fit
from planner.optimize.together.task import Task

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
    whole: Goal
    floors: Floats


def ration(pricer: Pricer, full: Goal, allowed: Floats) -> Rationed:
    catalogue, problem = pricer.catalogue, pricer.catalogue.problem
    order = list(dict.fromkeys([*problem.rationing_order, *DEFAULT_RATIONING_ORDER]))
    safety_first = [
        order.index(Priority(item.ved, Floor.SAFETY_STOCK))
        < order.index(Priority(item.ved, Floor.SERVICE))
        for item in problem.items
    ]
    nothing = Goal.of(np.zeros_like(full.floors))
    nothing = replace(nothing, most_stored=full.most_stored, safety_first=np.array(safety_first))
    no_room = ~catalogue.is_budget & (allowed <= catalogue.committed_use)
    share = Share(pricer, allowed, nothing, catalogue.everyone, no_room)
    lacks_money = np.zeros(full.floors.shape, np.bool_)
    for priority in order:
        pricer.clock.begin(f"Sharing out what there is: {priority}")
        kind = list(Floor).index(priority.floor)
        in_class = np.array([item.ved is priority.ved for item in problem.items])
        items = np.flatnonzero(in_class & full.floors[:, kind].any(axis=1))
        if len(items):
            share = _protect(share, _level(pricer, share.kept, priority, items, kind))
            task = Task(pricer, share.kept, allowed, NOTHING)
            lacks_money[items, kind] = for_want_of_money(task, share.choice, items, kind)
    pricer.clock.begin("Lowering the cost")
    return Rationed(lowest_cost(share), lacks_money)


def _level(pricer: Pricer, kept: Goal, priority: Priority, items: Ints, kind: int) -> Level:
    catalogue, pool = pricer.catalogue, pricer.pool
    floors = catalogue.floors[items, kind]
    is_exact = np.zeros(len(items), np.bool_)
    if not pricer.clock.should_stop():
        asked = kept.with_floors(items, kind, floors)
        is_exact = pricer.price(items, asked, NOTHING, catalogue.unit_dual(BUDGET_ROW)).doubt == 0
    # The fewest units missed, and of those the latest.
    weights = np.zeros_like(catalogue.floors)
    weights[items, kind] = 1 + 1e-9 * np.arange(catalogue.problem.periods)[::-1]
    menu = Menu(pool, kept, Objective(wishes=Wishes(catalogue.floors, weights)))
    fullest = menu.cheapest(np.zeros_like(catalogue.stated))[items]
    met = np.minimum(floors, pool.figures[fullest, kind])
    guide = np.where(is_exact[:, None], floors, met)
    whole = kept.with_floors(items, kind, floors, (floors - met).sum(axis=1), guide)
    return Level(priority, items, kind, whole, met)


def _protect(share: Share, level: Level) -> Share:
    """All of the level; else all of it through the latest period possible, and what is left."""
    pricer, before = share.pricer, share
    periods = np.arange(pricer.catalogue.problem.periods)

    def keep(goal: Goal, thorough: bool = True) -> bool:
        """Whether the goal fits, and so is now the one that is kept."""
        nonlocal share
        if pricer.pool.admitted(goal, share.choice).all():
            share = replace(share, kept=goal)
            return True
        if pricer.clock.should_stop():
            return False
        # Repacking a full store is slow, and sharing out comes within a few units of it.
        briefly = not thorough and bool(share.full.any())
        fit = try_fit(
            pricer, goal, share.allowed, share.scarce, thorough=thorough, by_swaps_only=briefly
        )
        choice = fit.choice
        if choice is None and fit.is_open and thorough:
            choice = _fit_by_sharing(share, level, goal)
        if choice is None:
            share = replace(share, scarce=fit.duals)
        else:
            share = replace(share, kept=goal, choice=choice)
        return choice is not None

    def through(count: int) -> Goal:
        return before.kept.with_floors(level.items, level.kind, level.floors * (periods < count))

    if keep(level.whole):
        return share
    thorough = pricer.catalogue.size < Size.LARGE or level.priority == _VITAL_SERVICE
    possible, impossible = 0, len(periods)
    while impossible - possible > 1:
        # A level is seldom met for long once a higher one is cut, or space is short: start low.
        count = min((possible + impossible) // 2, max(1, 2 * possible))
        if keep(through(count), thorough):
            possible = count
        else:
            impossible = count

    # Where each period has its own budget, the last of one floor can cost dozens of later ones.
    is_joint = share.lacks_period_money and pricer.catalogue.size > Size.TINY
    for wished in [periods >= possible] if is_joint else [periods == possible, periods > possible]:
        share = share_out(share, level.items, level.kind, level.floors * wished, lean=not thorough)
    return share


def _fit_by_sharing(share: Share, level: Level, goal: Goal) -> Ints | None:
    """The search for the least shortfall starts from a fit, and may end with none missed."""
    items, kind = level.items, level.kind
    is_new = goal.floors[items, kind].any(axis=0) & ~share.kept.floors[items, kind].any(axis=0)
    choice = share_out(share, items, kind, level.floors * is_new).choice
    return choice if share.pricer.pool.admitted(goal, choice).all() else None
