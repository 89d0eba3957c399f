"""One thing that a planner should know about a plan."""

from dataclasses import dataclass
from enum import IntEnum, StrEnum

from planner.words import joined, phrase, say, sentences


class Severity(IntEnum):
    """The most serious sorts first."""

    CRITICAL = 1
    SERIOUS = 2
    WARNING = 3
    NOTE = 4

    @property
    def label(self) -> str:
        return say(_LEVELS[self])


_LEVELS = {
    Severity.CRITICAL: phrase("Critical"),
    Severity.SERIOUS: phrase("Serious"),
    Severity.WARNING: phrase("Warning"),
    Severity.NOTE: phrase("Note"),
}


class Topic(StrEnum):
    """Within one severity, notices come in this order."""

    DATES = phrase("Dates")
    LIMITS = phrase("Limits")
    SHORTAGE = phrase("Shortage")
    BEFORE_DELIVERY = phrase("Before the delivery")
    SEARCH = phrase("Search")
    NO_BUFFER = phrase("No safety stock")
    FALL_IN_USE = phrase("Fall in use")
    SAFETY_STOCK = phrase("Safety stock")
    EXPIRED = phrase("Already expired")
    EXPIRY = phrase("Expiry")
    EXCESS = phrase("Excess")
    LARGE_ORDER = phrase("Large order")
    SUPPLIERS = phrase("Suppliers")
    SITES = phrase("Sites")
    INPUT = phrase("Input")
    UNSERVED = phrase("Unserved demand")
    END_OF_PLAN = phrase("End of the plan")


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
        if self.cause:
            return say("{what}: {cause}.", what=self.what, cause=self.cause)
        return joined("", [self.what, "."])

    @property
    def text(self) -> str:
        return sentences(self.statement, self.remedy)
