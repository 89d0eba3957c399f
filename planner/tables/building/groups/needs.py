"""A group's demand, history and safety stock, from those of its members."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import zip_longest
from math import fsum, hypot
from statistics import fmean, median

from planner.domain import Buffer, BufferSource, Item, StockRecord, whole_demand
from planner.domain.item import Member, PartGiven
from planner.tables.numbers import significant
from planner.uncertainty.buffers import automatic_source

_RECENT_PERIODS = 12
# A member's blank is no use if the others make up for it, as after a change of brand.
_LEAST_OF_THE_USUAL = 2 / 3

Figures = tuple[float | None, ...]


def usual_demand(item: Item) -> float:
    """In a period, roughly: it only weighs the members against each other."""
    if not item.is_forecast:
        return fmean(item.expected_demand or item.demand or [0])
    recent = item.history[-_RECENT_PERIODS:]
    return fmean([units or 0 for units in recent] or [0])


def with_needs(group: Item, needing: Sequence[Member]) -> Item:
    """`needing` are the members with a demand or a history. The history is forecast as one."""
    stated = [_stated(member) for member in needing]
    expected = tuple(significant(fsum(units)) for units in zip(*stated, strict=True))
    typed = [member for member in needing if not member.item.is_forecast]
    is_forecast = len(typed) < len(needing)
    deviations = [_scaled([m.item.deviation], m)[0] for m in needing if m.share]
    later = zip_longest(*(_scaled(m.item.later_demand, m) for m in needing))
    group = replace(
        group,
        is_forecast=is_forecast,
        history=_history(needing),
        record=_record(needing),
        deviation=None
        if None in deviations or not deviations
        else hypot(*filter(None, deviations)),
        later_demand=tuple(None if None in units else fsum(filter(None, units)) for units in later),
    )
    if not is_forecast:
        demand = whole_demand(expected or group.demand)
        group = replace(
            group, demand=demand, expected_demand=() if demand == expected else expected
        )
    elif typed or any(member.item.part_given for member in needing):
        group = replace(group, part_given=PartGiven(expected, _forecast_share(needing)))
    return _with_buffer(group)


def _stated(member: Member) -> list[float]:
    item = member.item
    units = item.part_given.demand if item.part_given else item.expected_demand or item.demand
    return [member.counts_as * each for each in units]


def _scaled(figures: Iterable[float | None], member: Member) -> Figures:
    return tuple(None if units is None else units * member.counts_as for units in figures)


def _added(rows: Sequence[Figures]) -> Figures:
    return tuple(
        None if units.count(None) == len(units) else significant(fsum(filter(None, units)))
        for units in zip(*rows, strict=True)
    )


def _history(members: Sequence[Member]) -> Figures:
    rows = [_scaled(member.item.history, member) for member in members if member.item.has_history]
    totals = _added(rows)
    least = _LEAST_OF_THE_USUAL * median([units for units in totals if units is not None] or [0])
    return tuple(
        None if None in parts and (total or 0) < least else total
        for total, parts in zip(totals, zip(*rows, strict=True), strict=True)
    )


def _record(members: Sequence[Member]) -> StockRecord:
    """The group is out of stock only while all its members are."""
    past = [member for member in members if member.item.has_history]
    shares = zip_longest(*(member.item.record.in_stock for member in past))
    closing = [_scaled(member.item.record.closing, member) for member in past]
    return StockRecord(
        in_stock=tuple(None if None in each else max(n or 0.0 for n in each) for each in shares),
        closing=_added(closing) if all(closing) else (),
        fall=next((m.item.record.fall for m in members if m.item.record.fall), None),
    )


def _forecast_share(members: Sequence[Member]) -> float:
    """Of the group's past use, the part that no stated demand takes the place of."""
    parts = []
    for member in members:
        item = member.item
        use = member.counts_as * fsum(filter(None, item.history[-_RECENT_PERIODS:]))
        share = item.part_given.forecast_share if item.part_given else float(item.is_forecast)
        parts.append((use * share, use))
    forecast, everything = map(fsum, zip(*parts, strict=True))
    return forecast / everything if everything else 1.0


def _with_buffer(group: Item) -> Item:
    """Units add up, months go by each member's share, and what is automatic is sized as one."""
    members = group.members
    units = sum(member.counts_as * member.item.safety_stock for member in members)
    months = fsum(member.share * member.item.buffer.months for member in members)
    sources = {member.item.buffer.source for member in members if member.share}
    automatic = fsum(member.share for member in members if member.item.buffer.source.is_automatic)
    if automatic and (source := automatic_source(group)).is_automatic:
        return replace(group, buffer=Buffer(source, months, units=units, share=automatic))
    if months:
        return replace(group, buffer=Buffer(BufferSource.MONTHS, months, units=units))
    is_unsized = bool(automatic) or BufferSource.UNSIZED in sources
    source = BufferSource.UNSIZED if is_unsized and not units else BufferSource.UNITS
    return replace(group, safety_stock=units, buffer=Buffer(source))
