"""One item's past and expected demand, as the Demand page shows them."""

from dataclasses import dataclass

import numpy as np

from planner.domain import Calendar, Item
from planner.uncertainty.arrays import Floats
from planner.uncertainty.demand import Deviation, deviation_of, likely_demand, mean_demand
from planner.uncertainty.forecast import Forecasts, forecast_history, season_length
from planner.uncertainty.stock_outs import demand_of

BAND_SHARE = 0.9


@dataclass(frozen=True, eq=False)
class Outlook:
    """`demand` is what is planned for. An item with no history has no `forecasts`."""

    item: Item
    demand: Floats
    deviation: Deviation
    forecasts: Forecasts | None

    @property
    def forecast(self) -> Floats:
        """With two decimals, as it enters the Demand table; zeros where there is none."""
        if self.forecasts is None:
            return np.zeros_like(self.demand)
        return self.forecasts.mean.ravel().round(2)

    @property
    def follows_forecast(self) -> bool:
        if self.item.is_forecast:
            return True
        return self.forecasts is not None and np.allclose(self.forecast, self.demand, rtol=1e-12)

    @property
    def band(self) -> Floats:
        """The low and the high end of each period's likely demand, as the simulation draws it."""
        chances = np.array([1 - BAND_SHARE, 1 + BAND_SHARE]) / 2
        return likely_demand(self.item, self.deviation.value, chances)


def outlook_of(item: Item, calendar: Calendar) -> Outlook:
    forecasts = None
    if item.has_history:
        corrects = not (item.outlook and item.outlook.as_it_stands)
        history = demand_of([item], calendar, corrects).demand
        season = season_length(calendar.days_per_period)
        forecasts = forecast_history(history, len(item.demand), season, tempered=corrects)
    return Outlook(item, mean_demand(item), deviation_of(item, calendar), forecasts)
