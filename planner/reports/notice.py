"""One thing that a planner should know about a plan."""

from dataclasses import dataclass
from enum import IntEnum, StrEnum


class Severity(IntEnum):
    """The most serious sorts first."""

    CRITICAL = 1
    SERIOUS = 2
    WARNING = 3
    NOTE = 4

    @property
    def label(self) -> str:
        return self.name.capitalize()


class Topic(StrEnum):
    """Within one severity, notices come in this order."""

    DATES = "Dates"
    LIMITS = "Limits"
    SHORTAGE = "Shortage"
    BEFORE_DELIVERY = "Before the delivery"
    SEARCH = "Search"
    NO_BUFFER = "No safety stock"
    FALL_IN_USE = "Fall in use"
    SAFETY_STOCK = "Safety stock"
    EXPIRED = "Already expired"
    EXPIRY = "Expiry"
    EXCESS = "Excess"
    LARGE_ORDER = "Large order"
    INPUT = "Input"
    UNSERVED = "Unserved demand"
    END_OF_PLAN = "End of the plan"


@dataclass(frozen=True, slots=True)
class Notice:
    """`what` is a clause with a capital and no full stop, `cause` one with neither.

    `remedy` is whole sentences, and `item` the code of the item concerned, if it is just one.
    """

    severity: Severity
    topic: Topic
    what: str
    cause: str = ""
    remedy: str = ""
    item: str = ""

    @property
    def statement(self) -> str:
        return f"{self.what}: {self.cause}." if self.cause else f"{self.what}."

    @property
    def text(self) -> str:
        return f"{self.statement} {self.remedy}".rstrip()
