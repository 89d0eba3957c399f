"""How demand and safety stock are worked out where the planner states none, and what came of it."""

from dataclasses import dataclass
from enum import StrEnum
from math import sqrt
from statistics import NormalDist

ERROR_SCORES = tuple(step / 10 for step in range(-30, 31))


class BufferSource(StrEnum):
    """`UNSIZED` is automatic with neither a history nor a deviation to size it from."""

    UNITS = "units"
    MONTHS = "months"
    HISTORY = "history"
    DEVIATION = "deviation"
    UNSIZED = "unsized"
    NONE = "none"

    @property
    def is_automatic(self) -> bool:
        return self in (BufferSource.HISTORY, BufferSource.DEVIATION)


class BufferCap(StrEnum):
    MOST_MONTHS = "most_months"
    SHELF_LIFE = "shelf_life"


@dataclass(frozen=True, slots=True)
class Buffer:
    """A safety stock by period, look-ahead included. `cap` is what holds an automatic one down.

    A group's adds up its members': `units`, `months`, and a `share` of the automatic one.
    """

    source: BufferSource = BufferSource.UNITS
    months: float = 0.0
    floors: tuple[int, ...] = ()
    cap: BufferCap | None = None
    units: int = 0
    share: float = 1.0


@dataclass(frozen=True, slots=True)
class Maximum:
    """The most closing stock, in months and by period. It is `lifted` where a floor needs that."""

    months: float
    units: tuple[int, ...] = ()
    lifted: bool = False


class Fall(StrEnum):
    """Why use has collapsed."""

    STOCK_OUT = "stock-out"
    REAL = "real"


@dataclass(frozen=True, slots=True)
class StockRecord:
    """Beside each period of a history: the share of it with stock, and the closing stock.

    None is unknown. `fall` is the planner's own answer on a collapse at the history's end.
    """

    in_stock: tuple[float | None, ...] = ()
    closing: tuple[float | None, ...] = ()
    fall: Fall | None = None


@dataclass(frozen=True, slots=True)
class Collapse:
    """The last `periods` of a history, with a use far below the `usual` one.

    `taken_as` is None for one low period with stock on the shelf: it is too early to tell.
    """

    taken_as: Fall | None
    periods: int
    usual: float
    recent: float


@dataclass(frozen=True, slots=True)
class PooledErrors:
    """All items' forecast errors, each in its own item's spreads, at the normal `ERROR_SCORES`.

    `single` are those of one period, and `summed` those of the sum over `periods`.
    """

    periods: int
    single: tuple[float, ...]
    summed: tuple[float, ...]

    def exceeded_with(self, chance: float) -> float:
        """The error of the sum that is exceeded with this chance."""
        score = min(max(-NormalDist().inv_cdf(chance), ERROR_SCORES[0]), ERROR_SCORES[-1])
        place = (score - ERROR_SCORES[0]) / (ERROR_SCORES[1] - ERROR_SCORES[0])
        below = min(int(place), len(ERROR_SCORES) - 2)
        low, high = self.summed[below : below + 2]
        return low + (place - below) * (high - low)


@dataclass(frozen=True, slots=True)
class Outlook:
    """What an item's history says about its demand.

    `corrected` counts the periods that stock-outs had cut. `spread` is the typical error of
    forecasting one period at a demand of `level`, and `deviation` that error's standard deviation.
    """

    forecast: tuple[float, ...]
    method: str
    level: float
    spread: float
    deviation: float
    errors: PooledErrors
    corrected: int = 0
    collapse: Collapse | None = None
    as_it_stands: bool = False

    def spread_at(self, demand: float) -> float:
        """Errors grow with the demand, though less than in proportion."""
        return self.spread * sqrt(demand / self.level) if self.level else 0.0


@dataclass(frozen=True, slots=True)
class Advice:
    """The settings. `targets` are the chances of running out in a period, in the order of `Ved`."""

    targets: tuple[float, ...] = (0.02, 0.05, 0.1)
    most_months: float = 5.0
    corrects_history: bool = True
    continues: bool = False
    by_day: bool = True
    overdue_days: float | None = 90.0
    forecast_scale: float = 1.0
    buffer_scale: float = 1.0


IN_UNITS, NO_RECORD, DEFAULT_ADVICE = Buffer(), StockRecord(), Advice()
