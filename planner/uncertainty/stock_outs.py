"""History is not demand: what was used, corrected for the times when there was nothing to use."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from planner.domain import Calendar, Collapse, Fall, Item
from planner.uncertainty.arrays import Bools, Floats, known_span, median_of_known

LEAST_SHARE_IN_STOCK = 1 / 3
LONGEST_STOCK_OUT_MONTHS = 6
_USUAL_PERIODS, _FEWEST_USUAL = 12, 3
_COLLAPSED, _RUNNING_OUT = 1 / 3, 2 / 3  # of the usual use
_STEADY = 0.6  # of its median, which three in four periods of a steady use reach
_BEYOND_CHANCE = 3  # deviations of random arrivals


@dataclass(frozen=True, slots=True)
class Corrected:
    """One row an item. `counts` has the number of periods that stock-outs had cut."""

    demand: Floats
    counts: list[int]
    collapses: list[Collapse | None]


def table_of(rows: Sequence[Sequence[float | None]], periods: int) -> Floats:
    """The rows end together, as histories do."""
    table = np.full((len(rows), periods), np.nan)
    for row, figures in zip(table, rows, strict=True):
        row[periods - len(figures) :] = np.array(figures, np.float64)
    return table


def demand_of(items: Sequence[Item], calendar: Calendar, corrects: bool) -> Corrected:
    return _corrected(items, calendar) if corrects else _as_it_stands(items)


def _as_it_stands(items: Sequence[Item]) -> Corrected:
    use = table_of([item.history for item in items], max(len(item.history) for item in items))
    return Corrected(use, [0] * len(items), [None] * len(items))


def _corrected(items: Sequence[Item], calendar: Calendar) -> Corrected:
    use = _as_it_stands(items).demand
    in_stock = table_of([item.record.in_stock for item in items], use.shape[1])
    closing = table_of([item.record.closing for item in items], use.shape[1])
    was_out = (in_stock < 1) & ~np.isnan(use)
    demand = over_whole_periods(use, in_stock)
    demand, was_cut = _above_lower_bounds(demand, (closing == 0) & ~was_out)
    was_cut |= was_out
    had_stock = (closing > 0) | ((in_stock == 1) & np.isnan(closing))

    collapses: list[Collapse | None] = [None] * len(items)
    last_known = np.take_along_axis(use, known_span(use)[1], 1)[:, 0]
    for at in np.flatnonzero(last_known < _COLLAPSED * np.fmax.reduce(use, axis=1)).tolist():
        if (start := _start_of_collapse(use[at], calendar.periods_a_year)) is None:
            continue
        periods, fall = use.shape[1] - start, items[at].record.fall
        is_explained = was_cut[at, start:].sum() >= np.isfinite(use[at, start:]).sum() / 2
        is_brief = periods <= round(LONGEST_STOCK_OUT_MONTHS * calendar.periods_per_month)
        was_empty = not (_has_stock(items[at]) or had_stock[at, start:].any())
        if fall is None and (is_explained or (is_brief and was_empty)):
            fall = Fall.STOCK_OUT
        elif fall is None and periods > 1:
            fall = Fall.REAL
        usual = float(median_of_known(_last_known(use[at, :start])))
        collapses[at] = Collapse(fall, periods, usual, float(np.nanmean(use[at, start:])))
        if fall is Fall.REAL:
            demand[at], was_cut[at] = np.where(use[at] < _COLLAPSED * usual, use[at], np.nan), False
            demand[at, :start] = np.nan
        elif fall is Fall.STOCK_OUT:
            unexplained = ~was_cut[at] & (np.arange(use.shape[1]) >= start) & np.isfinite(use[at])
            demand[at, unexplained], was_cut[at, unexplained] = np.nan, True
    return Corrected(demand, was_cut.sum(axis=1).tolist(), collapses)


def over_whole_periods(use: Floats, in_stock: Floats) -> Floats:
    """Use scaled up by the share of its period with stock; unknown where that is too small."""
    is_too_short = in_stock < LEAST_SHARE_IN_STOCK - 1e-9
    return np.asarray(use / np.where(is_too_short, np.nan, np.nan_to_num(in_stock, nan=1.0)))


def _above_lower_bounds(use: Floats, ended_empty: Bools) -> tuple[Floats, Bools]:
    """A low use that emptied the shelf gives way to the mean of the earlier ones that reach it."""
    is_whole = ~ended_empty & ~np.isnan(use)
    order = np.argsort(~is_whole, axis=1, kind="stable")
    whole = np.take_along_axis(np.where(is_whole, use, np.nan), order, 1)
    items, periods = np.nonzero(ended_empty & ~np.isnan(use))
    firsts = (np.cumsum(is_whole, axis=1)[items, periods] - _USUAL_PERIODS).clip(0)
    others = whole[items[:, None], firsts[:, None] + np.arange(min(_USUAL_PERIODS, use.shape[1]))]
    bounds = use[items, periods]
    is_cut = bounds < median_of_known(others)
    reaching = np.where(others >= bounds[:, None], others, np.nan)[is_cut]
    demand, was_cut = use.copy(), np.zeros_like(ended_empty)
    demand[items[is_cut], periods[is_cut]] = np.nanmean(reaching, axis=1)
    was_cut[items[is_cut], periods[is_cut]] = True
    return demand, was_cut


def _start_of_collapse(use: Floats, season: int) -> int | None:
    """The first of the last periods, if their use is far below a steady one before them."""
    in_use = np.sort(use[use > 0])
    high = in_use[3 * len(in_use) // 4]
    start = int(np.flatnonzero(use >= _COLLAPSED * high)[-1]) + 1
    before, after = _last_known(use[:start]), use[start:][~np.isnan(use[start:])]
    if len(before) < _FEWEST_USUAL or not len(after):
        return None
    ordered = np.sort(before)
    usual = ordered[len(ordered) // 2]
    expected = usual * len(after)
    is_steady = ordered[len(ordered) // 4] >= _STEADY * usual
    is_far_below = after.max() < _COLLAPSED * usual
    if not (is_steady and is_far_below and expected - after.sum() > _BEYOND_CHANCE * expected**0.5):
        return None
    if 1 < season <= start and (use[start - season : -season] < _COLLAPSED * usual).all():
        return None
    # The shelf seldom empties on the last day of a period.
    return start - bool(use[start - 1] < _RUNNING_OUT * usual)


def _last_known(use: Floats) -> Floats:
    return np.asarray(use[~np.isnan(use)][-_USUAL_PERIODS:])


def _has_stock(item: Item) -> bool:
    return any(lot.quantity and (lot.expires is None or lot.expires >= 1) for lot in item.lots)
