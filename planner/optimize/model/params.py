"""How much work each search gets. It is decided here, once, from the problem's size.

Work is counted in rounds and nodes, never in seconds, so the same input gives the same plan.
"""

from dataclasses import dataclass, replace
from enum import IntEnum, StrEnum
from typing import NamedTuple, Self

from planner.domain import Problem, whole_run
from planner.optimize.model.clock import Clock
from planner.optimize.model.statistics import Statistics


class Size(IntEnum):
    """How much of the work SCIP can take on."""

    TINY = 0  # all of it, rationing too
    SMALL = 1  # proving the optimum, and the least limits
    MEDIUM = 2  # a try where the decomposition falls short
    LARGE = 3

    @classmethod
    def of(cls, problem: Problem) -> "Size":
        offers, periods = (
            [offer for item in problem.items for offer in item.offers],
            problem.periods,
        )
        lines = periods * max(len(offers), len(problem.items))
        # A line with an order cost or a minimum is a yes-or-no choice, which is what is hard.
        choices = periods * sum(bool(o.order_cost or o.minimum > o.pack_size) for o in offers)
        choices += periods * sum(supplier.ties_items for supplier in problem.suppliers)
        if lines <= 60 and periods <= 8:
            return cls.TINY
        if lines <= 400 and choices <= (80 if periods <= 8 else 24):
            return cls.SMALL
        return cls.MEDIUM if lines <= 600 else cls.LARGE


class Part(StrEnum):
    """What can be switched off, to see what it earns."""

    ITEM_MIP = "item MIP"
    SWAPS = "swaps"
    DIVE = "dive"
    BLENDS = "blends"
    BOUND = "Lagrangian bound"
    BRANCHING = "branching"
    COMPACT_MIP = "compact MIP"
    TOP_UP = "top-up"
    SCHEDULE = "order schedule"
    FIXED_SCHEDULE = "fixed schedule"
    ORDER_BOUND = "purchase order bound"
    LEVEL_SEARCH = "search by priority"


class MipLimit(NamedTuple):
    """When SCIP may stop."""

    gap: float = 0.0
    nodes: int | None = None


@dataclass(frozen=True, slots=True)
class Effort:
    """For one kind of search: column generation to about `gap`, and then these `steps`.

    They end once the choice is proven within the gap of `mip`, which limits the compact MIP.
    `item_mip` limits SCIP on one item, and `mip_items` is how many of them it may be asked about.
    """

    steps: tuple[Part, ...]
    gap: float = 0.0
    mip: MipLimit = MipLimit(nodes=600)  # noqa: RUF009
    item_mip: MipLimit = MipLimit(1e-3, 50)  # noqa: RUF009
    mip_items: int = 0
    dives: int = 1
    branches: int = 0
    slight: float = 0.0  # A value this near the relaxation's is worth no slow step.


@dataclass(frozen=True, slots=True)
class JointEffort:
    """For fees and minimum values. With `is_exact`, SCIP takes the whole problem first."""

    is_exact: bool
    levels: int  # of stock, on which schedules are compared
    sweeps: int = 4  # over all suppliers
    rounds: int = 5  # of a schedule and its duals, where limits bind
    steps: int = 40  # towards the best multipliers for the bound


@dataclass(frozen=True, slots=True)
class SolveParams:
    cost: Effort  # the cheapest plan, with its bound
    fit: Effort  # whether some floors can be kept at all
    quick_fit: Effort  # the same, where a wrong "no" loses little
    sharing: Effort  # the least shortfall in a priority that is cut
    rationed_cost: Effort
    least: Effort  # the least budget or warehouse
    least_set: Effort  # amounts for several budgets, which are one set of many that work
    spare: float  # added to such amounts, so that another search finds a fit too
    shares_periods_jointly: bool  # where period budgets are short
    shares_briefly: bool
    proves_no_fit: bool  # by the compact MIP, where inexact pricing says that there is none
    joint: JointEffort
    search_levels: int = 8192  # An item with more stock levels is searched on a coarser grid.
    fine_cells: int = 25_000_000  # For a bound it has every level, if its table is no larger.
    off: frozenset[Part] = frozenset()

    @classmethod
    def of(cls, problem: Problem, size: Size | None = None) -> Self:
        """With a `size`, the problem is treated as one of that size."""
        problem = whole_run(problem)
        size, items = Size.of(problem) if size is None else size, max(1, len(problem.items))
        is_tiny, is_small, is_large = size is Size.TINY, size <= Size.SMALL, size is Size.LARGE

        def ladder(*more: Part, exact: bool) -> tuple[Part, ...]:
            return (Part.SWAPS, Part.DIVE, *more, *[Part.COMPACT_MIP] * exact)

        gap, branches = 0.0 if is_small else 0.001, min(300, 15_000 // items)
        cost = Effort(
            ladder(Part.BOUND, Part.SWAPS, Part.BRANCHING, exact=not is_large),
            gap=max(gap, _FINEST_GAP),
            mip=MipLimit(gap, 10_000 if is_tiny else 5000 if is_small else 500),
            item_mip=MipLimit(gap / 4, 600 if is_small else 200),
            mip_items=200 * 12**2 // problem.periods**2 + 1,
            branches=branches,
        )
        fit = Effort(
            (Part.DIVE, *[Part.COMPACT_MIP] * (not is_large)),
            mip=MipLimit(nodes=600 if is_small else 100),
            mip_items=80,
            dives=min(8, 1 + 1000 // items),
        )
        sharing = Effort(
            ladder(*[Part.BRANCHING] * (not is_large), exact=is_tiny),
            gap=0.02,
            slight=0.1,  # of one item's floor in one period
            branches=branches // 8,
        )
        is_set_exact = is_tiny or (is_small and not problem.period_budgets)
        return cls(
            cost,
            fit,
            quick_fit=replace(fit, mip_items=0) if is_large else fit,
            sharing=sharing,
            rationed_cost=Effort(ladder(exact=is_tiny), gap=0.002),
            least=Effort(ladder(Part.BRANCHING, exact=is_small), gap=0.001, branches=branches // 8),
            least_set=Effort(ladder(exact=is_set_exact), gap=0.001),
            spare=0.0 if is_set_exact else 0.002,
            shares_periods_jointly=not is_tiny,
            shares_briefly=is_large,
            proves_no_fit=is_tiny,
            joint=JointEffort(is_small, levels=1536 if items <= 1000 else 512),
        )

    def without(self, *parts: Part) -> Self:
        return replace(self, off=self.off | set(parts))

    def aiming_at(self, gap: float | None) -> Self:
        """A gap that is asked for is pursued to the time limit; the default one only so far."""
        if gap is None:
            return self
        steps = (step for step in self.cost.steps if step is not Part.COMPACT_MIP)
        cost = replace(
            self.cost,
            steps=(*steps, Part.COMPACT_MIP),
            gap=max(gap, _FINEST_GAP),
            mip=MipLimit(gap),
            item_mip=MipLimit(gap / 4, 200 if gap else 600),
            mip_items=10**9,
        )
        return replace(self, cost=cost)


_FINEST_GAP = 1e-4  # Column generation goes no finer; beyond that it is SCIP's work.


class Run(NamedTuple):
    """What one call of `solve` gives to all its searches."""

    params: SolveParams
    clock: Clock
    statistics: Statistics
