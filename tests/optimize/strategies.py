"""Random problems that use every rule."""

from dataclasses import replace

from hypothesis import strategies as st

from planner.domain import (
    Buffer,
    Calendar,
    Item,
    Lock,
    Lot,
    Maximum,
    Offer,
    OpenOrder,
    PeriodBudget,
    Problem,
    Ved,
    Zone,
)
from planner.optimize import solve


def maybe(strategy):
    return st.none() | strategy


@st.composite
def advice(draw, item, most, plain):
    """Safety stock by period and, unless `plain`, a maximum and expiry within a period."""
    by_period = st.tuples(*[st.integers(0, max(2, most // 2))] * len(item.demand))
    share = st.sampled_from([1.0] if plain else [1.0, 1.0, 0.5, 0.25])
    facts = {
        "lots": tuple(replace(lot, last_share=draw(share)) for lot in item.lots),
        "open_orders": tuple(replace(each, last_share=draw(share)) for each in item.open_orders),
    }
    if draw(st.booleans()):
        facts |= {"safety_stock": 0, "buffer": Buffer(floors=draw(by_period))}
    if not plain and draw(st.sampled_from([False, False, True])):
        facts["maximum"] = Maximum(1, tuple(2 * units for units in draw(by_period)))
    return facts


@st.composite
def items(draw, periods, most=12, offers=3, code="A", plain=False):
    units, period = st.integers(0, most), st.integers(1, periods)
    offer = st.builds(
        Offer,
        supplier=st.sampled_from("XY"),
        price=st.sampled_from([2.5, 1.0, 4.0, 0.0]),
        pack_size=st.integers(1, max(2, most // 2)),
        capacity=maybe(st.integers(0, 2 * most)),
        minimum=st.just(0) | units,
        lead_time=st.sampled_from([0, 0, 1, 2]),
        order_cost=st.sampled_from([0.0, 3.0, 20.0]),
        useful_life=st.sampled_from([None, None, None, 1, 2, periods]),
        valid_to=st.none() | st.none() | period,
        capacity_left=st.just(()) if plain else st.just(()) | st.tuples(st.tuples(period, units)),
        member=st.just("") if plain else st.sampled_from(["", "", "", "B"]),
    )
    expires = maybe(st.integers(0, periods + 1))
    item = Item(
        code,
        demand=tuple(draw(units) for _ in range(periods)),
        offers=tuple(
            draw(st.lists(offer, min_size=draw(st.sampled_from([1, 1, 1, 0])), max_size=offers))
        ),
        ved=draw(st.sampled_from(Ved)),
        safety_stock=draw(st.integers(0, max(2, most // 2))),
        service_level=draw(st.sampled_from([1.0, 0.9, 0.5, 0.0])),
        useful_life=draw(maybe(period)),
        holding_cost=draw(st.sampled_from([0.25, 0.0, 2.0])),
        stockout_cost=draw(st.sampled_from([6.0, 0.0, 2.0, 30.0])),
        volume=draw(st.sampled_from([1.0, 0.0, 2.5])),
        zone=draw(st.sampled_from(["", "Fridge"])),
        lots=tuple(draw(st.lists(st.builds(Lot, st.integers(1, 2 * most), expires), max_size=2))),
        open_orders=tuple(
            draw(st.lists(st.builds(OpenOrder, st.integers(1, most), period, expires), max_size=2))
        ),
    )
    item = replace(item, holds_back=draw(st.booleans()), **draw(advice(item, most, plain)))
    lock = draw(maybe(st.builds(Lock, st.sampled_from("XY"), period, st.just(0) | units)))
    if lock and (item.offers_for(lock) or not lock.quantity):
        return replace(item, locks=(lock,))
    return item


@st.composite
def unlimited_problems(draw, count=3, periods=4, **sizes):
    periods = draw(st.integers(1, periods))
    listed = [
        draw(items(periods, code=code, **sizes)) for code in "ABCDE"[: draw(st.integers(1, count))]
    ]
    return Problem(
        tuple(listed), Calendar.numbered(periods), budget_includes_holding=draw(st.booleans())
    )


@st.composite
def problems(draw, shares=(0.95, 0.8, 0.5, 1.0, 0.0), **sizes):
    """Limits are shares of what the plan uses without them, so that they bind."""
    problem = draw(unlimited_problems(**sizes))
    free, share = solve(problem, gap=0.05), maybe(st.sampled_from(shares))

    def limit(used):
        drawn = draw(share)
        return None if drawn is None else round(used * drawn, 2)

    first = draw(st.integers(1, problem.periods))
    last = draw(st.integers(first, problem.periods))
    period_budget = limit(sum(free.spend_by_period[first - 1 : last]))
    fridge = limit(max(free.storage_by_period("Fridge")))
    return replace(
        problem,
        budget=limit(sum(free.spend_by_period)),
        warehouse=limit(max(free.storage_by_period())),
        period_budgets=() if period_budget is None else (PeriodBudget(first, last, period_budget),),
        zones=() if fridge is None else (Zone("Fridge", fridge),),
    )
