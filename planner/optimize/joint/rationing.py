"""Sharing out money and space where an order has a fee or a minimum.

An order is placed only for floors that the priorities reach. So a minimum is made up with goods of
a lower class only where the higher class's own order could not be placed without them.
"""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from planner.domain import DEFAULT_RATIONING_ORDER, Floor
from planner.optimize.joint.fixed import fixed_at, with_fewer_orders
from planner.optimize.joint.schedule import Begin
from planner.optimize.joint.search import (
    STIFFER,
    by_schedules,
    by_scip,
    scheduled,
    stiffness_for,
    tempered,
)
from planner.optimize.joint.task import Joint, JointTask
from planner.optimize.master.generation import relax
from planner.optimize.model.arrays import ISSUED, STORED, Bools, Floats, Ints
from planner.optimize.model.params import Part
from planner.optimize.model.requirements import (
    COST,
    NOTHING,
    SPEND,
    Objective,
    Requirements,
    SoftFloors,
)
from planner.optimize.model.rows import BUDGET_ROW
from planner.optimize.stages.rationing.blame import for_want_of_money
from planner.optimize.stages.rationing.levels import Rationed, ration

_PROBES = 8
_NEAR_ENOUGH = 0.005  # of the floors that a schedule is made for
_FAR = 0.02  # of a level's floors


class Level(NamedTuple):
    items: Ints
    kind: int


def ration_jointly(joint: Joint, task: JointTask) -> Rationed:
    """Locks must be free to stand, so that the committed columns fit."""
    ladder, (params, clock, statistics) = _Ladder(joint, task), task.relaxed.run
    best, is_proven = task.relaxed.everyone, False
    if params.joint.is_exact:
        choice, is_proven = _by_scip(ladder)
        best = min(best, choice, key=ladder.rank)
    if not is_proven:
        with clock.sparing(0.6):
            start = ration(joint.parts, ladder.full, task.relaxed.allowed).choice
        fitting = filter(task.asking(ladder.nothing, COST).fits, _by_schedules(ladder, start))
        best = scheduled_best = min([best, *fitting], key=ladder.rank)
        if Part.LEVEL_SEARCH not in params.off:
            with statistics.timing(Part.LEVEL_SEARCH) as tally:
                best = _level_by_level(ladder, start, best)
            tally.successes += best is not scheduled_best
    return Rationed(best, _lacks_money(ladder, best))


class _Ladder:
    """`floors` are those that money and space can meet, and `levels` are in order of priority."""

    def __init__(self, joint: Joint, task: JointTask) -> None:
        self.joint, self.task, self.pool = joint, task, joint.parts.pool
        problem, self.full = joint.parts.instance.problem, task.relaxed.required
        self.floors = np.minimum(self.full.floors, self.pool.figures[joint.alone.choice, :STORED])
        self.nothing = self.keeping(np.zeros_like(self.floors))
        classes = np.array([item.ved for item in problem.items])
        self.levels = [
            Level(np.flatnonzero(classes == each.ved), list(Floor).index(each.floor))
            for each in dict.fromkeys([*problem.rationing_order, *DEFAULT_RATIONING_ORDER])
        ]

    def keeping(self, floors: Floats) -> Requirements:
        return replace(Requirements.of(floors), most_stored=self.full.most_stored)

    def met(self, choice: Ints) -> Floats:
        return np.minimum(self.full.floors, self.pool.figures[choice, :STORED])

    def weights(self, level: Level, first: int = 0) -> Floats:
        """Shortfall ÷ floor, earlier periods first."""
        urgency = (np.arange(self.floors.shape[2]) - first + 1.0).clip(1) ** -3
        return np.asarray(urgency / self.full.floors[level].clip(1))

    def rank(self, choice: Ints) -> list[float]:
        """The better choice has the lower rank."""
        met, rank = self.met(choice), []
        for level in self.levels:
            below = (self.floors[level] - met[level]).clip(0)
            is_whole = met[level].sum(axis=1) >= self.floors[level].sum(axis=1)
            cut = np.flatnonzero(below[~is_whole].any(axis=0))
            through = int(cut[0]) if len(cut) else below.shape[1]
            rank += [
                -through,
                round(float((below * self.weights(level, through))[~is_whole].sum()), 6),
            ]
        return [*rank, self.task.asking(self.nothing, COST).value(choice)]


def _by_scip(ladder: _Ladder) -> tuple[Ints, bool]:
    """The choice, and whether SCIP settled each question of what fits."""
    task, params, full = ladder.task, ladder.task.relaxed.run.params, ladder.full
    kept, choice, is_proven = ladder.nothing, task.relaxed.everyone, True
    periods = np.arange(ladder.floors.shape[2])

    def keep(required: Requirements) -> bool:
        nonlocal kept, choice, is_proven
        asked = task.asking(required, NOTHING)
        found, bound = (choice, 0.0) if asked.fits(choice) else by_scip(asked, None, params.fit.mip)
        if found is not None:
            kept, choice = required, found
        is_proven &= found is not None or bound == np.inf
        return found is not None

    def improve(objective: Objective) -> Ints:
        found = by_scip(task.asking(kept, objective), choice, params.sharing.mip)[0]
        return choice if found is None else found

    for level in ladder.levels:
        before = kept
        if keep(before.with_floors(*level, full.floors[level], full.allowances[level])):
            continue
        possible, impossible = 0, len(periods)
        while impossible - possible > 1:
            count = (possible + impossible) // 2
            if keep(before.with_floors(*level, ladder.floors[level] * (periods < count))):
                possible = count
            else:
                impossible = count
        soft = SoftFloors(ladder.floors, np.zeros_like(ladder.floors))
        soft.weights[level] = ladder.weights(level, possible) * (periods >= possible)
        choice = improve(Objective(soft=soft))
        kept = before.with_floors(*level, ladder.met(choice)[level])
    return improve(COST), is_proven


def _by_schedules(ladder: _Ladder, start: Ints) -> Iterator[Ints]:
    """Schedules are made for what can be met without the terms, and then for as much as fits.

    On each, the money and space are shared out as usual.
    """
    task, (params, clock, _) = ladder.task, ladder.task.relaxed.run
    floors = ladder.met(start)
    tight = task.asking(ladder.keeping(floors), SPEND)
    duals = tempered(tight, start, relax(tight.relaxed, start, params.least.gap).duals)
    # Money that is short is saved by giving up floors, and not by a dearer schedule.
    stiffness = stiffness_for(tight, start) * (np.arange(len(duals)) != BUDGET_ROW)

    def schedule_for(kept: Floats, start: Ints, begin: Begin) -> tuple[Ints, Bools]:
        """The choice, and the limits that it exceeds."""
        asked = task.asking(ladder.keeping(kept), _spending_on_next(ladder, kept))
        with clock.sparing(0.7):
            choice = scheduled(asked, start, duals, stiffness, begin)
        is_exceeded = task.use(choice) > task.relaxed.ceiling
        stiffness[is_exceeded] *= STIFFER
        return choice, is_exceeded

    whole, is_exceeded = schedule_for(floors, start, Begin.AFRESH)
    yield from _shared_out(ladder, whole)
    if not is_exceeded.any():
        return
    steps = _in_order(ladder, floors * _drawing_on(ladder, is_exceeded)[:, None, None])
    best, fitting, too_many = None, 0, len(steps)
    for _ in range(_PROBES):
        if too_many - fitting <= max(1, _NEAR_ENOUGH * len(steps)) or clock.should_stop():
            break
        count, kept = (fitting + too_many) // 2, floors.copy()
        kept.flat[steps[count:]] = 0
        choice, is_exceeded = schedule_for(
            kept, whole if best is None else best, Begin.ON_ITS_SCHEDULE
        )
        if is_exceeded.any():
            too_many = count
        else:
            best, fitting = choice, count
    if best is None:
        floors.flat[steps] = 0
        best = schedule_for(floors, whole, Begin.ON_ITS_SCHEDULE)[0]
        yield from _shared_out(ladder, task.relaxed.everyone)
    yield from _shared_out(ladder, best)


def _level_by_level(ladder: _Ladder, start: Ints, best: Ints) -> Ints:
    """Full searches for each level that has less than at the `start`, which ignores the terms.

    A probe of the bisection can take a slight overrun for "no fit". And where one early period is
    in the way, it leaves no order open for the later ones: a second search gives that period up.
    """
    kept, possible, is_whole = np.zeros_like(ladder.floors), ladder.met(start), True
    for level in ladder.levels:
        floors, met = ladder.floors[level], ladder.met(best)[level]
        is_whole &= possible[level].sum() >= floors.sum()
        behind = ((possible[level] - met) / floors.clip(1)).sum()
        if (is_whole and met.sum() < floors.sum()) or behind > _FAR * np.count_nonzero(floors):
            kept[level], before = possible[level], best
            best, is_fit = _aiming_at(ladder, kept, start, best, level is ladder.levels[0])
            if not is_fit:
                met = ladder.met(best)[level]
                is_cut = (met < possible[level]).any(axis=0)
                is_later = np.arange(len(is_cut)) > is_cut.argmax()
                kept[level] = np.where(is_later, possible[level], met)
                best = _aiming_at(ladder, kept, start, best, is_first=False)[0]
            if best is before:
                break
        kept[level] = ladder.met(best)[level]
        is_whole &= kept[level].sum() >= floors.sum()
    return best


def _aiming_at(
    ladder: _Ladder, kept: Floats, start: Ints, best: Ints, is_first: bool
) -> tuple[Ints, bool]:
    """The better choice, and whether these floors fit. The first level may have SCIP's help."""
    task, (params, clock, _) = ladder.task, ladder.task.relaxed.run
    if clock.should_stop():
        return best, False
    required = ladder.keeping(kept.copy())
    found = by_schedules(task.asking(required, _spending_on_next(ladder, kept)), start)
    fitting = found.choice
    if fitting is None and is_first and Part.COMPACT_MIP in params.fit.steps:
        fitting = by_scip(task.asking(required, NOTHING), None, params.fit.mip)[0]
    if (choice := found.nearest if fitting is None else fitting) is not None:
        others = filter(task.asking(ladder.nothing, COST).fits, _shared_out(ladder, choice))
        best = min([best, *others], key=ladder.rank)
    return best, fitting is not None


def _drawing_on(ladder: _Ladder, is_exceeded: Bools) -> Bools:
    """The items that use any of these rows, themselves or through their suppliers' fees."""
    instance, rows, orders = ladder.pool.instance, ladder.pool.rows, ladder.task.orders
    rates = rows.rates(instance.everyone, is_exceeded.astype(np.float64))
    draws = np.asarray(rates.any(axis=(1, 2)))
    if rows.pays_fees[is_exceeded].any():
        draws[instance.item_of_offer[orders.fee[orders.of_offer, 0] > 0]] = True
    return draws


def _in_order(ladder: _Ladder, floors: Floats) -> Ints:
    """The flat places of these floors: by level, then by period, and then the cheaper first."""
    ranks = np.zeros_like(floors)
    for rank, level in enumerate(ladder.levels):
        ranks[level] = rank
    items, _, periods = places = np.nonzero(floors)
    prices = ladder.pool.instance.price[items] * floors[places]
    return np.flatnonzero(floors)[np.lexsort((prices, periods, ranks[places]))]


def _spending_on_next(ladder: _Ladder, kept: Floats) -> Objective:
    """A floor that is not kept is worth less than its price, so it only decides what is added."""
    weights, periods = np.zeros_like(kept), kept.shape[2]
    for rank, level in enumerate(ladder.levels):
        share = (0.9 - 0.1 * rank) / (1 if level.kind == ISSUED else periods)
        weights[level] = share * ladder.pool.instance.price[level.items, None]
    return Objective(spend=1.0, soft=SoftFloors(ladder.floors, weights * (kept == 0)))


def _shared_out(ladder: _Ladder, choice: Ints) -> Iterator[Ints]:
    yield choice
    packs = ladder.task.packs(choice)
    whole = fixed_at(ladder.task, packs)
    if (fixed := with_fewer_orders(whole, packs)) is not None:
        if fixed is whole:
            fixed.own(choice)
        with fixed.task.run.clock.sparing(0.4):
            shared = ration(fixed.parts, fixed.task.required, fixed.task.allowed)
        yield fixed.in_whole(shared.choice)


def _lacks_money(ladder: _Ladder, choice: Ints) -> Bools:
    """Where there is money for the missing units, in an order of their own, it is space."""
    task, instance, rows = ladder.task, ladder.pool.instance, ladder.pool.rows
    if np.isinf(rows.stated[~rows.is_budget]).all():
        return np.ones(ladder.floors.shape, np.bool_)
    orders, arrays, owners = task.orders, instance.arrays, instance.item_of_offer
    relaxed = replace(
        task.relaxed, allowed=task.relaxed.allowed - task.fee_use(task.ordered(choice))
    )
    money = rows.money_by_period(instance.everyone, relaxed.allowed - ladder.pool.total_use(choice))
    missing = (ladder.floors - ladder.met(choice)).clip(0).sum(axis=(1, 2))
    amounts = orders.pack_price * arrays.fewest + arrays.order_cost[:, 0]
    amounts += (
        missing[owners] * arrays.price[:, 0] + (orders.fee + orders.minimum)[orders.of_offer, 0]
    )
    dearest = np.zeros(len(missing))
    np.maximum.at(dearest, owners, amounts)
    by_kind = [for_want_of_money(relaxed, choice, instance.everyone, kind) for kind in range(2)]
    return np.asarray(np.stack(by_kind, axis=1) & (money.min(axis=1) < dearest)[:, None, None])
