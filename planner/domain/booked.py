"""A line of the order book: what was sent to a supplier, and what has become of it."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from decimal import ROUND_HALF_UP, Decimal
from enum import StrEnum
from math import fsum

from planner.domain.problem import Charged


class Status(StrEnum):
    SENT = "sent"
    RECEIVED = "received"
    CANCELLED = "cancelled"


@dataclass(frozen=True, slots=True)
class BookedLine:
    """With no `item` it is a delivery fee. `row` is its place in the table, from 0.

    `period` pays for it and it is `due` in another; both are below 1 where they are past. The
    dates are None where periods are only numbered.
    """

    row: int
    number: str
    supplier: str
    item: str
    period: int
    quantity: int
    price: float
    due: int
    received: int = 0
    status: Status = Status.SENT
    ordered_on: date | None = None
    due_on: date | None = None
    first_due: int | None = None
    first_due_on: date | None = None
    received_in: int | None = None
    received_on: date | None = None
    pack_size: int = 1
    order_cost: float = 0.0
    is_reopened: bool = False
    currency: str = ""
    rate: float = 1.0

    @property
    def outstanding(self) -> int:
        return max(0, self.quantity - self.received) if self.status is Status.SENT else 0

    @property
    def is_void(self) -> bool:
        return self.status is Status.CANCELLED and not self.received

    @property
    def spent(self) -> float:
        return 0.0 if self.is_void else to_the_cent(self.received * self.price) + self.order_cost

    @property
    def committed(self) -> float:
        whole = to_the_cent((self.received + self.outstanding) * self.price)
        return whole - to_the_cent(self.received * self.price)


def charged_by(lines: Iterable[BookedLine], first: int, last: int, elsewhere: float) -> Charged:
    own = [line for line in lines if first <= line.period <= last]
    spent = fsum((elsewhere, *(line.spent for line in own)))
    return Charged(round(spent, 2), round(fsum(line.committed for line in own), 2))


def to_the_cent(amount: float) -> float:
    """As an invoice rounds: half a cent goes up, whatever binary fractions make of it."""
    return float(Decimal(f"{amount:.6f}").quantize(Decimal("0.01"), ROUND_HALF_UP))
