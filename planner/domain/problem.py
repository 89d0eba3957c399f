"""What is to be planned: the items, the periods and the limits that they share."""

from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum
from functools import cached_property

from planner.domain.advice import DEFAULT_ADVICE, Advice
from planner.domain.district import District
from planner.domain.item import Item, Lock, Ved
from planner.domain.supplier import Supplier
from planner.words import english, say


class Floor(StrEnum):
    SERVICE = "service"
    SAFETY_STOCK = "safety_stock"


@dataclass(frozen=True, slots=True)
class Priority:
    """One level of the rationing order."""

    ved: Ved
    floor: Floor

    def __str__(self) -> str:
        return str(english(self.label))

    @property
    def label(self) -> str:
        if self.floor is Floor.SERVICE:
            return say("{ved} service", ved=say(self.ved))
        return say("{ved} safety stock", ved=say(self.ved))


DEFAULT_RATIONING_ORDER = (
    Priority(Ved.VITAL, Floor.SERVICE),
    Priority(Ved.ESSENTIAL, Floor.SERVICE),
    Priority(Ved.VITAL, Floor.SAFETY_STOCK),
    Priority(Ved.DESIRABLE, Floor.SERVICE),
    Priority(Ved.ESSENTIAL, Floor.SAFETY_STOCK),
    Priority(Ved.DESIRABLE, Floor.SAFETY_STOCK),
)
# Where safety stock is automatic, it is what keeps the Vital service.
VITAL_FIRST_RATIONING_ORDER = tuple(
    sorted(DEFAULT_RATIONING_ORDER, key=lambda priority: priority.ved is not Ved.VITAL)
)


def periods_per_month(days_per_period: float) -> float:
    """A period of 30 days is a month."""
    return (30 if days_per_period % 30 == 0 else 365 / 12) / days_per_period


@dataclass(frozen=True, slots=True)
class Calendar:
    """The planning periods. `starts` has each one's first day, where the demand has dates."""

    labels: tuple[str, ...]
    starts: tuple[date, ...] = ()
    days_per_period: float = 30.0

    @classmethod
    def numbered(cls, periods: int, days_per_period: float = 30.0) -> "Calendar":
        return cls(tuple(str(period) for period in range(1, periods + 1)), (), days_per_period)

    @property
    def periods_per_month(self) -> float:
        return periods_per_month(self.days_per_period)

    @property
    def periods_a_year(self) -> int:
        return max(1, round(365.25 / self.days_per_period))

    def label(self, period: int) -> str:
        return self.labels[period - 1]


@dataclass(frozen=True, slots=True)
class Charged:
    """What a budget has gone on already. `committed` is for goods that are still to come."""

    spent: float = 0.0
    committed: float = 0.0

    @property
    def total(self) -> float:
        return round(self.spent + self.committed, 2)

    def left_of(self, amount: float) -> float:
        return max(0.0, round(amount - self.total, 2)) if self.total else amount


UNCHARGED = Charged()


@dataclass(frozen=True, slots=True)
class PeriodBudget:
    """Spend from period `first` through `last` is at most `amount`, with what is `charged`.

    It is the spend on the items that name its `fund`; with none, on all others and delivery fees.
    """

    first: int
    last: int
    amount: float
    charged: Charged = UNCHARGED
    fund: str = ""


@dataclass(frozen=True, slots=True)
class Zone:
    name: str
    capacity: float


@dataclass(frozen=True)
class Problem:
    """A budget or warehouse of None is no limit.

    `full_fill_rate` is the fill rate that stands for 100% service under random demand, and
    `warnings` are what the reader had to say about the input. `look_ahead` has the periods that
    the model runs on for, and the last `unbudgeted_periods` are not paid from the budget. `today`
    changes warnings, never quantities. With a `budget_split`, the last period budgets are even
    shares of what is left of the budget, for the ranges that end in those periods. The budget pays
    from period `first_budgeted` on, and `budget_charged` has gone from it already.
    `last_orders` are an earlier plan's lines by item, which are kept where they do as well.
    Of several `sites`, it is for one `site` alone, or else for the `district` of them all.
    """

    items: tuple[Item, ...]
    calendar: Calendar
    budget: float | None = None
    warehouse: float | None = None
    period_budgets: tuple[PeriodBudget, ...] = ()
    zones: tuple[Zone, ...] = ()
    budget_includes_holding: bool = True
    rationing_order: tuple[Priority, ...] = DEFAULT_RATIONING_ORDER
    currency: str = ""
    volume_unit: str = ""
    full_fill_rate: float = 0.995
    warnings: tuple[str, ...] = ()
    advice: Advice = DEFAULT_ADVICE
    look_ahead: Calendar | None = None
    unbudgeted_periods: int = 0
    today: date | None = None
    budget_split: tuple[int, ...] = field(default=(), compare=False)
    district: District | None = field(default=None, hash=False)
    sites: tuple[str, ...] = ()
    site: str = ""
    budget_charged: Charged = UNCHARGED
    first_budgeted: int = 1
    last_orders: tuple[tuple[str, Lock], ...] = ()
    suppliers: tuple[Supplier, ...] = ()

    def supplier(self, name: str) -> Supplier:
        """One that is not listed has no fee and no minimum."""
        return next((each for each in self.suppliers if each.name == name), None) or Supplier(name)

    @property
    def funds(self) -> tuple[str, ...]:
        """Those that items name."""
        return tuple(dict.fromkeys(item.fund for item in self.items if item.fund))

    @property
    def budgeted_periods(self) -> range:
        return range(self.first_budgeted, self.periods - self.unbudgeted_periods + 1)

    @property
    def run_calendar(self) -> Calendar:
        """The planned periods, and then those of the look-ahead."""
        planned, later = self.calendar, self.look_ahead
        if later is None:
            return planned
        labels, starts = planned.labels + later.labels, planned.starts + later.starts
        return Calendar(labels, starts, planned.days_per_period)

    @cached_property
    def real_items(self) -> dict[str, Item]:
        """By code, with the members of each group of equivalent items in its place."""
        listed = ([member.item for member in item.members] or [item] for item in self.items)
        return {item.code: item for own in listed for item in own}

    @property
    def periods(self) -> int:
        return len(self.calendar.labels)

    def __repr__(self) -> str:
        return f"<Problem: {len(self.items)} items, {self.periods} periods>"
