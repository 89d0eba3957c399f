"""The sites that share a problem's pooled stock and demand."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

from planner.domain.item import Lot


@dataclass(frozen=True, slots=True)
class Site:
    """`months` is the stock that it should close period 1 with. A store only supplies others.

    `missing_since` names the last period that it reported in, where others have reported since.
    """

    code: str
    name: str = ""
    region: str = ""
    months: float | None = None
    is_store: bool = False
    missing_since: str = ""


@dataclass(frozen=True, slots=True)
class Decision:
    """A transfer that the planner has confirmed, or a way between two sites that is struck out.

    A `giver` of None is a delivery, or stock that is at no site.
    """

    item: str
    giver: str | None
    taker: str
    is_confirmed: bool
    quantity: int = 0
    lot: str = ""
    expires: int | None = None
    expiry_date: date | None = None


@dataclass(frozen=True, slots=True)
class Spread:
    """One item over the sites.

    `given` has the sites whose demand is stated, by period, and the others divide the rest of the
    pooled demand by their `shares`. The sites whose balance is `old` give nothing.
    """

    item: str
    shares: tuple[tuple[str, float], ...] = ()
    given: tuple[tuple[str, tuple[float, ...]], ...] = ()
    lots: tuple[Lot, ...] = ()
    old: tuple[str, ...] = ()

    @property
    def with_old_stock(self) -> list[str]:
        stocked = {lot.site for lot in self.lots} if self.old else set()
        return [site for site in self.old if site in stocked]


@dataclass(frozen=True)
class District:
    """`reporting_rate` is the share of the expected reports that came in for the last period."""

    sites: tuple[Site, ...]
    spreads: tuple[Spread, ...] = ()
    decisions: tuple[Decision, ...] = ()
    smallest_transfer: float = 0.0
    reporting_rate: float | None = None

    @cached_property
    def by_code(self) -> dict[str, Site]:
        return {site.code: site for site in self.sites}

    @cached_property
    def by_item(self) -> dict[str, Spread]:
        return {spread.item: spread for spread in self.spreads}

    @cached_property
    def store(self) -> str | None:
        """The site that deliveries go to."""
        return next((site.code for site in self.sites if site.is_store), None)

    def __repr__(self) -> str:
        return f"<District: {len(self.sites)} sites>"
