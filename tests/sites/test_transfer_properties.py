"""Seeded districts, replayed by the checker and compared with linear programmes."""

from dataclasses import replace
from math import floor
from random import Random

import pytest
from ortools.linear_solver import pywraplp

from planner.transfers import Holder, Parcel, Position, Reason, Transfer, move_batch
from planner.transfers.checker import breaches, least_shortage

SEEDS = range(250)


def drawn(seed, *, dated=True, part_periods=True, old=True, packs=True):
    draw = Random(seed)
    periods, scale = draw.randint(1, 5), draw.choice((3, 30, 30, 10**9))
    holders = [
        Holder(
            f"S{n}",
            tuple(draw.randint(0, scale) for _ in range(periods)),
            buffer=draw.randint(0, 2 * scale),
            region=draw.choice("NS"),
            is_old=old and draw.random() < 0.15,
        )
        for n in range(draw.randint(2, 7))
    ]
    nothing, has_demand = (0,) * periods, any(any(holder.demand) for holder in holders)
    holders += draw.choice(
        (
            [],
            [Holder("Store", nothing, is_store=True)],
            [Holder(None, nothing, is_store=True, passes_on=has_demand)],
        )
    )
    pack, most = draw.choice((1, 5, 12)) if packs else 1, scale * draw.choice((1, 2, 6))
    lots = [("", None, 1.0)] + [
        (f"L{n}", draw.randint(1, periods + 1), draw.choice((1.0, 0.3, 0.5)) if part_periods else 1)
        for n in range(3 * dated)
    ]
    parcels = [
        Parcel(at, draw.randint(1, most), *lot, pack=pack)
        for at in range(len(holders))
        for lot in lots
        if draw.random() < (0.3 if dated else 0.7)
    ]
    return Position("A", tuple(holders), tuple(parcels))


def moved(position):
    (result,) = move_batch([position])
    return result


def most_used(position, periods, keeps=None):
    """Of the demand of the first periods, with each unit free to go to any site that it may.

    `keeps` has the units of its own that each holder must keep.
    """
    solver = pywraplp.Solver.CreateSolver("GLOP")
    sent = {}
    for at, parcel in enumerate(position.parcels):
        is_old = position.holders[parcel.holder].is_old
        for to in range(len(position.holders)):
            if to == parcel.holder or not (is_old or (parcel.holder, to) in position.struck):
                sent[at, to] = solver.NumVar(0, parcel.quantity, "")
        solver.Add(sum(units for key, units in sent.items() if key[0] == at) <= parcel.quantity)
    for to, least in enumerate(keeps or ()):
        own = [v for (at, site), v in sent.items() if position.parcels[at].holder == to != site]
        solver.Add(
            solver.Sum(own) <= sum(p.quantity for p in position.parcels if p.holder == to) - least
        )
    dates = [min((p.expires or 99, p.last_share), (periods, 1.0)) for p in position.parcels]
    for to, holder in enumerate(position.holders):
        for last, share in set(dates):
            demand = sum(holder.demand[: last - 1]) + floor(share * holder.demand[last - 1] + 1e-9)
            own = [v for (at, site), v in sent.items() if site == to and dates[at] <= (last, share)]
            solver.Add(solver.Sum(own) <= demand)
    solver.Maximize(solver.Sum(sent.values()))
    assert solver.Solve() == solver.OPTIMAL
    return round(solver.Objective().Value())


def shortage(outcomes):
    return sum(outcome.short for outcome in outcomes)


def test_no_unit_is_made_or_lost_and_the_shortage_is_the_least():
    shortages = 0
    for seed in SEEDS:
        position = drawn(seed)
        result = moved(position)
        stock = sum(parcel.quantity for parcel in position.parcels)
        assert sum(outcome.stock for outcome in result.after) == stock, seed
        assert min(outcome.stock for outcome in result.after) >= 0, seed
        least = sum(holder.demand[0] for holder in position.holders) - most_used(position, 1)
        assert shortage(result.after) == least == least_shortage(position), seed
        shortages += least > 0
    assert shortages > 20


def test_too_little_is_shared_equally_to_within_a_unit():
    for seed in SEEDS:
        position = drawn(seed, part_periods=False, old=False)
        demand = sum(holder.demand[0] for holder in position.holders)
        after = moved(position).after
        for holder, outcome in zip(position.holders, after, strict=True):
            assert abs(outcome.short - holder.demand[0] * shortage(after) / (demand or 1)) < 1, seed


def test_the_least_expires():
    saved = 0
    for seed in SEEDS:
        position = drawn(seed, part_periods=False, old=False)
        result, periods = moved(position), len(position.holders[0].demand)
        if shortage(result.after):
            continue
        dated = tuple(p for p in position.parcels if p.expires and p.expires <= periods)
        keeps = [
            min(holder.demand[0], before.stock)
            - sum(p.quantity for p in position.parcels if p.holder == at and p not in dated)
            for at, (holder, before) in enumerate(zip(position.holders, result.before, strict=True))
        ]
        least = sum(p.quantity for p in dated) - most_used(
            replace(position, parcels=dated), periods, keeps
        )
        assert sum(outcome.expiring for outcome in result.after) == least, seed
        saved += least < sum(outcome.expiring for outcome in result.before)
    assert saved > 20


def test_top_ups_are_even_and_only_from_above_the_givers_own():
    for seed in SEEDS:
        position = drawn(seed, dated=False, old=False, packs=False)
        result = moved(position)
        rows = [
            (holder.buffer, before.stock - holder.demand[0], after.stock - holder.demand[0])
            for holder, before, after in zip(
                position.holders, result.before, result.after, strict=True
            )
        ]
        surplus = sum(max(0, before - buffer) for buffer, before, _ in rows)
        if surplus < shortage(result.before):
            continue
        assert all(after >= min(before, buffer) for buffer, before, after in rows), seed
        if low := [(after + 1) / buffer for buffer, _, after in rows if after < buffer]:
            assert all(after <= buffer for buffer, _, after in rows), seed
            raised = [(a - 1) / buffer for buffer, before, a in rows if a > max(before, 0)]
            assert max(raised, default=0) <= min(low) + 1e-9, seed
        if not position.holders[-1].passes_on:
            gained = sum(max(0, min(after, buffer) - before) for buffer, before, after in rows)
            assert sum(move.quantity for move in result.transfers) == gained, seed


def test_struck_ways_confirmed_moves_and_a_smallest_move_are_honoured():
    for seed in SEEDS:
        draw, position = Random(seed), replace(drawn(seed), smallest_move=seed % 3 * 8)
        first = moved(position).transfers
        chosen = [draw.choice("sc--") for _ in first]
        ways = [(position.parcels[move.parcel].holder, move.taker) for move in first]
        struck = frozenset(way for way, how in zip(ways, chosen, strict=True) if how == "s")
        confirmed = tuple(
            move._replace(is_confirmed=True)
            for move, how in zip(first, chosen, strict=True)
            if how == "c"
        )
        position = replace(position, struck=struck, confirmed=confirmed)
        result = moved(position)
        new = [move for move in result.transfers if not move.is_confirmed]
        assert struck.isdisjoint((position.parcels[m.parcel].holder, m.taker) for m in new), seed
        assert len(result.transfers) - len(new) == len(confirmed), seed
        assert shortage(result.after) <= shortage(result.before) or confirmed, seed


TWO = Position(
    "A",
    (Holder("N", (10,)), Holder("S", (10,)), Holder("Old", (0,), is_old=True)),
    (Parcel(0, 25), Parcel(2, 50)),
)


@pytest.mark.parametrize(
    ("transfers", "rule"),
    [
        ([Transfer(0, 1, 26)], "stock"),
        ([Transfer(0, 1, 9)], "shortage"),
        ([Transfer(0, 1, 16)], "own demand"),
        ([Transfer(1, 1, 10)], "old balance"),
        ([Transfer(0, 0, 10)], "way"),
        ([Transfer(0, 1, -1)], "units"),
        ([Transfer(0, 1, 10, Reason.STOCKOUT, is_confirmed=True)], "confirmed"),
    ],
)
def test_the_checker_finds_what_is_wrong(transfers, rule):
    assert not breaches(TWO, [Transfer(0, 1, 10)])
    assert any(f"{rule}:" in breach for breach in breaches(TWO, transfers))
