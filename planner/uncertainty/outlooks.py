"""From the items' histories to their forecasts, and to how far off those may be."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from planner.domain import Advice, Calendar, Item, Outlook
from planner.uncertainty.errors import Track, deviation_in_spreads
from planner.uncertainty.stock_outs import demand_of


def outlooks_of(
    items: Sequence[Item], covers: Sequence[int], periods: int, calendar: Calendar, advice: Advice
) -> list[Outlook]:
    """`covers` has, for each item, the number of periods whose errors are summed."""
    past = demand_of(items, calendar, advice.corrects_history)
    season, tempered = calendar.periods_a_year, advice.corrects_history
    track = _track(past.demand.tobytes(), len(items), season, max(covers), tempered)
    pooled = {cover: track.pooled(cover) for cover in set(covers)}
    in_spreads = deviation_in_spreads(track.pooled(1))
    forecasts, methods = track.models.forecast(periods).tolist(), track.models.methods
    levels, spreads = track.level.tolist(), track.spread.tolist()
    return [
        Outlook(
            forecast=tuple(forecasts[at]),
            method=methods[at],
            level=levels[at],
            spread=spreads[at],
            deviation=spreads[at] * in_spreads,
            errors=pooled[cover],
            corrected=past.counts[at],
            collapse=past.collapses[at],
            as_it_stands=not advice.corrects_history,
        )
        for at, cover in enumerate(covers)
    ]


# A slider or an edit seldom changes the history.
@lru_cache(maxsize=2)
def _track(history: bytes, items: int, season: int, periods: int, tempered: bool) -> Track:
    return Track(np.frombuffer(history).reshape(items, -1), season, periods, tempered)
