"""The periods in which each of an item's offers holds."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import combinations, pairwise
from math import inf

from planner.domain import Offer
from planner.tables.building.horizon import Horizon
from planner.tables.building.rows import Row
from planner.tables.dates import Span
from planner.tables.schema import VALID_FROM, VALID_TO
from planner.words import say


@dataclass(slots=True)
class _Dated:
    """`first` and `last` count days, or periods where those have no dates."""

    row: Row
    offer: Offer
    first: float
    last: float


def with_validity(offers: Sequence[tuple[Row, Offer]], horizon: Horizon) -> list[Offer]:
    """One that ended before the plan is left out, unless the item then has none."""
    if not any(row.given(VALID_FROM) or row.given(VALID_TO) for row, _ in offers):
        return [offer for _, offer in offers]
    dated = [_dated(row, offer, horizon) for row, offer in offers]
    alike = defaultdict(list)
    for each in dated:
        alike[replace(each.offer, price=0.0, order_cost=0.0)].append(each)
    for prices in alike.values():
        _follow_one_another(prices)
        _report_overlaps(prices, horizon)
    valid = [_in_periods(each, horizon) for each in dated]
    live = [
        offer for offer in valid if offer.valid_to is None or offer.valid_to >= offer.valid_from
    ]
    for each, offer in zip(dated, valid, strict=True):
        if offer not in live and not any(other.supplier == offer.supplier for other in live):
            what = say("An offer holds in no period of the plan and is not used, for {items}.")
            each.row.warn(VALID_TO, what, say("If it still holds, change its dates."))
    return live or [replace(offer, valid_from=1, valid_to=0) for offer in valid]


def _dated(row: Row, offer: Offer, horizon: Horizon) -> _Dated:
    first, last = _moment(row, VALID_FROM, horizon), _moment(row, VALID_TO, horizon)
    if first is not None and last is not None and first > last:
        what = say("The offer for item {item} ends before it begins.", item=row.item)
        row.error(VALID_TO, what, say("Put the earlier date in Valid from."))
    return _Dated(row, offer, -inf if first is None else first, inf if last is None else last)


def _moment(row: Row, column: str, horizon: Horizon) -> int | None:
    when, timeline, is_end = row.value(column), horizon.timeline, column == VALID_TO
    if isinstance(when, Span) and timeline.start is None:
        what = say(
            "Offers have dates, but the periods are only numbered. So the dates are not applied, "
            "for {items}."
        )
        row.warn(column, what, say("Give a Start date in Settings."))
        return None
    if isinstance(when, Span):
        return (when.last if is_end else when.first).toordinal()
    if (period := horizon.period(row, column)) is None or timeline.start is None:
        return period
    period = horizon.within_reach(period)
    return (timeline.last_day(period) if is_end else timeline.first_day(period)).toordinal()


def _follow_one_another(prices: Sequence[_Dated]) -> None:
    """Prices that say only when they begin, or only when they end, each hold until the next."""
    changed = None
    for earlier, later in pairwise(sorted(prices, key=lambda each: (each.first, each.last))):
        if earlier.last == later.last == inf and earlier.first < later.first:
            earlier.last, changed = later.first - 1, earlier
    unbegun = sorted((each for each in prices if each.first == -inf), key=lambda each: each.last)
    for earlier, later in pairwise(unbegun):
        if earlier.last < later.last:
            later.first, changed = earlier.last + 1, later
    if changed:
        what = say("Prices with an open end are taken to follow one another, for {items}.")
        changed.row.warn(VALID_TO, what, say("Fill in Valid from and Valid to, to be sure."))


def _report_overlaps(prices: Sequence[_Dated], horizon: Horizon) -> None:
    start = horizon.timeline.start.toordinal() if horizon.timeline.start else 1
    for one, other in combinations(prices, 2):
        overlap = max(one.first, other.first, start) <= min(one.last, other.last)
        is_dated = any(x.row.given(c) for x in (one, other) for c in (VALID_FROM, VALID_TO))
        if overlap and is_dated and one.offer.price != other.offer.price:
            what = say(
                "{supplier} has two prices for item {item} on the same day: here and in {other}.",
                supplier=one.offer.supplier,
                item=one.row.item,
                other=one.row.seen_from(other.row),
            )
            remedy = say("End one before the other begins.")
            if one.first == other.first == -inf and one.last == other.last == inf:
                remedy = say("Give a Start date in Settings, so that their dates tell them apart.")
            other.row.error(VALID_FROM if other.row.given(VALID_FROM) else "Price", what, remedy)
            return


def _in_periods(dated: _Dated, horizon: Horizon) -> Offer:
    """Those whose first day lies between the dates."""

    def period(moment: float) -> int:
        if horizon.timeline.start is None:
            return int(moment)
        return horizon.timeline.containing(date.fromordinal(max(1, int(moment))))

    return replace(
        dated.offer,
        valid_from=1 if dated.first == -inf else max(1, period(dated.first - 1) + 1),
        valid_to=None if dated.last == inf else period(dated.last),
    )
