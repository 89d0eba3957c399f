"""The last plan's lines, item by item, wherever they do as well as those just found."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from planner.domain import (
    Item,
    ItemPlan,
    Lock,
    OrderLine,
    Plan,
    Problem,
    Shortfall,
    audit,
    planned_part,
    replay,
)

# Each trial adds up the whole plan.
_MOST_TRIALS = 40

Kept = dict[int, ItemPlan]


def steadied(found: Plan, gap: float, solve_freely: Callable[[Problem], Plan]) -> Plan:
    """It misses the same floors, and costs no more than the `gap` allows, or than `found` does."""
    if not found.problem.last_orders or found.cut_short:
        return found
    whole = found.whole_run or found
    within_gap = 0.0 if whole.bound is None else whole.bound + gap * found.total_cost
    most = max(whole.total_cost, within_gap) + 0.005
    candidates = _candidates(whole, solve_freely)
    by_cost = sorted(
        candidates, key=lambda at: candidates[at].costs.total - whole.items[at].costs.total
    )
    steady, groups = whole, [by_cost] if by_cost else []
    for _ in range(_MOST_TRIALS):
        if not groups:
            break
        group = groups.pop(0)
        trial = _with(steady, {at: candidates[at] for at in group})
        if trial.total_cost <= most and _is_within_limits(trial, whole):
            steady = trial
        elif len(group) > 1:
            groups += [group[: len(group) // 2], group[len(group) // 2 :]]
    if steady is whole:
        return found
    steady = replace(
        steady, bound=None if whole.bound is None else min(whole.bound, steady.total_cost)
    )
    return found if audit(steady) else planned_part(found.problem, steady)


def _candidates(whole: Plan, solve_freely: Callable[[Problem], Plan]) -> Kept:
    """The old lines as they are, or with new ones after them for the periods that are new."""
    last: dict[str, list[Lock]] = defaultdict(list)
    for code, line in whole.problem.last_orders:
        last[code].append(line)
    short: dict[str, list[Shortfall]] = defaultdict(list)
    for each in whole.shortfalls:
        short[each.item].append(each)
    alone = Problem((), whole.problem.calendar)

    def does_as_well(plan: ItemPlan, found: ItemPlan) -> bool:
        missed = tuple(short[plan.item.code])
        if _first_worse(plan, found) is not None:
            return False
        return not audit(Plan(replace(alone, items=(plan.item,)), (plan,), missed))

    kept: Kept = {}
    to_extend: dict[int, Item] = {}
    for at, found in enumerate(whole.items):
        item, lines = found.item, _lines(found.item, last[found.item.code])
        if lines is None or set(lines) == set(found.orders):
            continue
        old = _replayed(found, lines)
        if does_as_well(old, found):
            kept[at] = old
        elif lines and not whole.rationed and (_first_worse(old, found) or 0) > _last_arrival(old):
            to_extend[at] = replace(item, locks=tuple(_held(item, lines)))
    if to_extend:
        extended = solve_freely(replace(alone, items=tuple(to_extend.values()))).items
        for at, longer in zip(to_extend, extended, strict=True):
            found = whole.items[at]
            plan = _replayed(
                replace(longer, item=found.item), _as_locked(found.item, longer.orders)
            )
            kept |= {at: plan} if plan.orders != found.orders and does_as_well(plan, found) else {}
    return kept


def _lines(item: Item, last: Sequence[Lock]) -> list[OrderLine] | None:
    """None where one of them can no longer be placed."""
    lines = []
    for line in last:
        if not (offers := item.offers_for(line)):
            return None
        offer = min(offers, key=lambda each: each.price * line.quantity + each.order_cost)
        lines.append(OrderLine(item.code, offer, line.period, line.quantity))
    return _as_locked(item, lines)


def _as_locked(item: Item, lines: Sequence[OrderLine]) -> list[OrderLine]:
    locked = {(lock.source, lock.period) for lock in item.locks}
    return [replace(line, locked=(line.offer.source, line.period) in locked) for line in lines]


def _replayed(like: ItemPlan, lines: Sequence[OrderLine]) -> ItemPlan:
    item = like.item
    return replay(
        item, lines, [row.issued for row in like.ledger] if item.holds_back else item.demand
    )


def _first_worse(old: ItemPlan, found: ItemPlan) -> int | None:
    """The first period in which the old lines are further below a floor."""
    item = old.item
    rows = zip(old.ledger, found.ledger, item.service_floors, item.safety_floors, strict=True)
    return next(
        (
            own.period
            for own, other, service, safety in rows
            if own.issued < min(service, other.issued) or own.closing < min(safety, other.closing)
        ),
        None,
    )


def _last_arrival(plan: ItemPlan) -> int:
    return max(line.arrives for line in plan.orders)


def _held(item: Item, lines: Sequence[OrderLine]) -> Iterator[Lock]:
    """Locks that leave the item free only after its last line."""
    until = max(line.period for line in lines)
    units = {(line.offer.source, line.period): line.quantity for line in lines}
    for source in dict.fromkeys(offer.source for offer in item.offers):
        for period in range(1, until + 1):
            yield Lock(source[0], period, units.get((source, period), 0), source[1])
    yield from (lock for lock in item.locks if lock.period > until)


def _with(plan: Plan, kept: Kept) -> Plan:
    return replace(plan, items=tuple(kept.get(at, each) for at, each in enumerate(plan.items)))


def _is_within_limits(trial: Plan, found: Plan) -> bool:
    uses = zip(trial.limit_use, found.limit_use, strict=True)
    if any(use.exceeded and use.used > before.used for use, before in uses):
        return False
    if not trial.problem.suppliers:
        return True
    return all(not o.is_below_minimum or o in found.purchase_orders for o in trial.purchase_orders)
