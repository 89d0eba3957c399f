"""Questions about the budget and the warehouse that take more than one plan to answer."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import fsum, inf
from threading import Event

import numpy as np

from planner.domain import Needed, Plan, Problem, Resource
from planner.domain.charges import with_charges
from planner.domain.split import budget_covering, shares_of, with_budget
from planner.optimize.model.clock import Clock
from planner.optimize.model.params import Run, SolveParams
from planner.optimize.model.statistics import Statistics
from planner.optimize.pricing.cache import SolveCache
from planner.optimize.solving import DEFAULT_TIME_LIMIT, needs_of, solve
from planner.optimize.stages.keeping import unless_vital_loses

_BEYOND_LEAST = 1.5


@dataclass(frozen=True, slots=True)
class Worth:
    """What `step` more money or space would change."""

    step: float
    cost_saved: float
    shortfall_units_avoided: int


def least_limits(
    problem: Problem, *, cache: SolveCache | None = None, cancel: Event | None = None
) -> Needed:
    """The least budget and warehouse that work, whether or not the problem has that much."""
    if not problem.items:
        return Needed(0.0, 0.0)
    if problem.budget is None and problem.budget_split:
        problem = with_budget(problem, inf)
    run = Run(SolveParams.of(problem), Clock(DEFAULT_TIME_LIMIT, cancel), Statistics())
    return with_charges(needs_of(problem, cache or SolveCache(), run), problem)


def sweep(
    problem: Problem,
    resource: Resource,
    *,
    points: int = 9,
    cache: SolveCache | None = None,
    cancel: Event | None = None,
) -> Iterator[Plan]:
    """Plans for amounts from nothing up to what the plan would use if that limit were lifted.

    Each is the plan that `solve` gives for that amount, unless the one before it is valid too and
    leaves fewer Vital units short. A split budget's shares follow the amount.
    """
    cache = cache or SolveCache()
    lifted = _plan_with(problem, resource, None, cache, cancel)
    is_budget = resource is Resource.BUDGET
    enough = sum(lifted.spend_by_period) if is_budget else max(lifted.storage_by_period())
    if is_budget and problem.budget_split:
        enough = _enough_when_split(lifted, cache, cancel)
    plan = None
    charged = problem.budget_charged.total if is_budget else 0.0
    amounts = np.ceil((charged + np.linspace(0, enough, points)) * 100) / 100
    for amount in np.unique(amounts).tolist():
        found = _plan_with(problem, resource, amount, cache, cancel)
        plan = found if plan is None else unless_vital_loses(plan, found)
        if cancel is not None and cancel.is_set():
            return
        yield plan


def marginal_worth(
    plan: Plan, resource: Resource, *, cache: SolveCache | None = None, step: float | None = None
) -> Worth:
    """Plans again with `step` more, or about 1%. A single unit would seldom buy a whole pack."""
    problem = plan.problem
    amount = problem.budget if resource is Resource.BUDGET else problem.warehouse
    if amount is None:
        return Worth(0.0, 0.0, 0)
    step = step or float(f"{amount / 100:.1g}") or 1.0
    more = _plan_with(problem, resource, amount + step, cache or SolveCache(), None)
    saved = plan.total_cost - more.total_cost
    avoided = sum(s.quantity for s in plan.shortfalls) - sum(s.quantity for s in more.shortfalls)
    # A plan that needs no rationing fits the larger limit too, so more can never cost.
    return Worth(step, saved if plan.rationed else max(0.0, saved), avoided)


def _enough_when_split(lifted: Plan, cache: SolveCache, cancel: Event | None) -> float:
    """With no limit, a plan may buy a year's stock at once, and the curve would be nearly flat."""
    ends, spend = lifted.problem.budget_split, lifted.spend_by_period
    ranges = [fsum(spend[each.first - 1 : each.last]) for each in shares_of(inf, ends)]
    least = least_limits(lifted.problem, cache=cache, cancel=cancel).budget
    return min(budget_covering(ranges, ends), _BEYOND_LEAST * least if least else inf)


def _plan_with(
    problem: Problem,
    resource: Resource,
    amount: float | None,
    cache: SolveCache,
    cancel: Event | None,
) -> Plan:
    is_budget = resource is Resource.BUDGET
    changed = with_budget(problem, amount) if is_budget else replace(problem, warehouse=amount)
    return solve(changed, cache=cache, cancel=cancel, find_needed=False)
