"""The answer: every item's orders and ledger, what falls short and why."""

from dataclasses import dataclass, replace
from enum import StrEnum
from functools import cached_property
from math import fsum

from planner.domain import limits
from planner.domain.ledger import Costs, ItemPlan, OrderLine
from planner.domain.limits import LimitUse, Resource
from planner.domain.problem import Floor, Problem
from planner.domain.purchase_orders import PurchaseOrder, fees_by_period, purchase_orders


class Cause(StrEnum):
    """Why a floor is missed. Where several apply, the first is given."""

    LEAD_TIME = "lead_time"
    SUPPLIER_CAPACITY = "supplier_capacity"
    SHELF_LIFE = "shelf_life"
    LOCK = "lock"
    NO_OFFER = "no_offer"
    CALENDAR = "calendar"
    SUPPLIER_MINIMUM = "supplier_minimum"
    BUDGET = "budget"
    STORAGE = "storage"

    @property
    def unavoidable(self) -> bool:
        return self not in (Cause.BUDGET, Cause.STORAGE)


@dataclass(frozen=True, slots=True)
class Shortfall:
    """`quantity` units below a floor."""

    item: str
    period: int
    kind: Floor
    quantity: int
    cause: Cause


@dataclass(frozen=True, slots=True)
class Needed:
    """What it would take to leave only unavoidable shortfalls.

    Each figure works with the other limits as they are, and is None where no amount would. With
    `together`, the figures work only as a set. `obstacles` are period budgets and zones that must
    grow too, each with an amount that works as its `used`.
    """

    budget: float | None = None
    warehouse: float | None = None
    together: bool = False
    obstacles: tuple[LimitUse, ...] = ()


@dataclass(frozen=True)
class Plan:
    """`items` follows the order of `problem.items`.

    `bound` is proven: no plan within the rules costs less. It is None in a `rationed` plan, one
    where money or space causes a shortfall; only such a plan has `needed` filled in.
    `cut_short` says that the time limit or a cancel ended the search. With a look-ahead,
    `whole_run` is the longer plan that this one is the first part of. The gap is then that run's,
    and `rationed` may be for a shortfall in the look-ahead alone.
    """

    problem: Problem
    items: tuple[ItemPlan, ...]
    shortfalls: tuple[Shortfall, ...] = ()
    bound: float | None = None
    needed: Needed = Needed()
    rationed: bool = False
    cut_short: bool = False
    whole_run: "Plan | None" = None

    @property
    def status(self) -> str:
        return "short" if self.shortfalls else "met"

    @cached_property
    def orders(self) -> tuple[OrderLine, ...]:
        """Of real items, in their own units. An `ItemPlan` has a group's in the group's."""
        return tuple(line.real for plan in self.items for line in plan.orders)

    @cached_property
    def purchase_orders(self) -> tuple[PurchaseOrder, ...]:
        return purchase_orders(self.problem, self.items)

    @cached_property
    def fees_by_period(self) -> tuple[float, ...]:
        return fees_by_period(self.problem, self.items)

    @cached_property
    def costs(self) -> Costs:
        each = [plan.costs for plan in self.items]
        return Costs(
            purchase=fsum(costs.purchase for costs in each),
            ordering=fsum((*(costs.ordering for costs in each), *self.fees_by_period)),
            holding=fsum(costs.holding for costs in each),
            stockout=fsum(costs.stockout for costs in each),
        )

    @property
    def total_cost(self) -> float:
        return self.costs.total

    @property
    def gap(self) -> float | None:
        """The most that a better plan could save, as a fraction of this one's cost."""
        if self.bound is None:
            return None
        saving = self.total_cost - self.bound
        return saving / max(self.total_cost, saving) if saving > 0.005 else 0.0

    @cached_property
    def spend_by_period(self) -> tuple[float, ...]:
        return limits.spend_by_period(self.problem, self.items)

    def spend_from(self, fund: str | None) -> tuple[float, ...]:
        """By period: a fund's, with "" the general money's, and with None all."""
        if fund is None:
            return self.spend_by_period
        return limits.spend_by_period(self.problem, self.items, fund)

    def storage_by_period(self, zone: str = "") -> tuple[float, ...]:
        return limits.storage_by_period(self.problem, self.items, zone)

    @cached_property
    def limit_use(self) -> tuple[LimitUse, ...]:
        return limits.limit_use(self.problem, self.items)

    @cached_property
    def overruns(self) -> tuple[LimitUse, ...]:
        """Exceeded limits. A store's consecutive overfull periods are one, at their peak."""
        runs: list[LimitUse] = []
        for use in self.limit_use:
            if not use.exceeded:
                continue
            if runs and _continues(runs[-1], use):
                longer = replace(runs[-1].limit, last_period=use.limit.last_period)
                runs[-1] = LimitUse(longer, max(runs[-1].used, use.used))
            else:
                runs.append(use)
        return tuple(runs)

    def __repr__(self) -> str:
        return (
            f"<Plan: {self.status}, cost {self.total_cost:,.2f}, {len(self.orders)} order lines, "
            f"{len(self.shortfalls)} shortfalls>"
        )


def _continues(run: LimitUse, use: LimitUse) -> bool:
    return (
        run.limit.resource is use.limit.resource is Resource.STORAGE
        and run.limit.zone == use.limit.zone
        and run.limit.last_period + 1 == use.limit.first_period
    )
