"""What starting a period changes, for the planner to read before it is confirmed."""

from dataclasses import dataclass

from planner.cycle.deliveries import Delivery, Tick
from planner.domain import OrderLine
from planner.tables import Tables


@dataclass(frozen=True, slots=True)
class Change:
    """What happens to one table. A `caution` rests on something that the planner did not state."""

    table: str
    text: str
    is_caution: bool = False


@dataclass(frozen=True)
class Moved:
    """`dropped` were planned for the closed periods and never sent, and `uncounted` are the items
    that the count lacks.
    """

    tables: Tables
    periods: int
    changes: tuple[Change, ...]
    ticks: dict[Delivery, Tick]
    dropped: tuple[OrderLine, ...]
    uncounted: tuple[str, ...]
