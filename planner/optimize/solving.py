"""From a problem to an audited plan."""

from collections.abc import Callable
from dataclasses import replace
from threading import Event

import numpy as np

from planner.domain import AuditError, Needed, Plan, Problem, audit, planned_part, whole_run
from planner.optimize.arrays import Bools, Ints
from planner.optimize.cache import SolveCache
from planner.optimize.catalogue import Catalogue, Size
from planner.optimize.clock import Clock, Progress
from planner.optimize.exact.scip import Effort
from planner.optimize.goal import COST
from planner.optimize.keeping import under_more_locks, unless_beaten
from planner.optimize.maximum import is_better_supplied, with_maximums_lifted
from planner.optimize.needed import Needs
from planner.optimize.overruns import within
from planner.optimize.pricing import Pricer
from planner.optimize.rationing.levels import ration
from planner.optimize.serving_more import serving_more
from planner.optimize.shortfalls import shortfalls_of
from planner.optimize.together.branching import Proven
from planner.optimize.together.fit import first_fit
from planner.optimize.together.proof import best_with_bound
from planner.optimize.together.task import Task
from planner.optimize.unavoidable import Alone, solve_items_alone

DEFAULT_TIME_LIMIT = 60.0
_DEFAULT_GAP = 0.001
_LAST_NODES = {Size.TINY: 10_000, Size.SMALL: 5000, Size.MEDIUM: 500, Size.LARGE: 0}


def solve(
    problem: Problem,
    *,
    gap: float | None = None,
    time_limit: float | None = DEFAULT_TIME_LIMIT,
    cache: SolveCache | None = None,
    progress: Callable[[Progress], object] | None = None,
    cancel: Event | None = None,
    previous: Plan | None = None,
    find_needed: bool = True,
) -> Plan:
    """The plan of lowest cost, rationed by priority where money or space is short.

    `gap` is how far from the optimum it may be, as a fraction: by default 0 for a small problem,
    else 0.001. After `time_limit` seconds, or once `cancel` is set, the best plan so far comes
    back, marked `cut_short`. A `previous` plan that is still valid is kept, unless a cheaper one is
    found. Without `find_needed`, a rationed plan does not say what it would take, and comes sooner.
    """
    if gap is not None and not 0 <= gap <= 1:
        raise ValueError(f"gap is {gap}. Give a fraction from 0 to 1, such as 0.001 for 0.1%.")
    if time_limit is not None and not time_limit >= 0:
        raise ValueError(f"time_limit is {time_limit}. Give 0 or more seconds, or None.")
    cache, clock = cache or SolveCache(), Clock(time_limit, cancel, progress)
    if previous is None or not problem.items:
        return make_plan(problem, cache, clock, gap, find_needed=find_needed)
    if gap is None and (kept := under_more_locks(previous, problem)):
        if not kept.rationed:
            return kept
        clock.begin("Finding what it would take", kept)
        whole = kept.whole_run or kept
        pricer = Pricer(Catalogue(whole.problem, cache), clock)
        needed = Needs(pricer, solve_items_alone(pricer)).find()
        return planned_part(kept.problem, replace(whole, needed=needed, cut_short=clock.cut_short))
    return unless_beaten(previous, make_plan(problem, cache, clock, gap))


def make_plan(
    problem: Problem,
    cache: SolveCache,
    clock: Clock,
    gap: float | None = None,
    *,
    find_needed: bool = True,
) -> Plan:
    if not problem.items:
        return Plan(problem, (), bound=0.0)
    plan = _plan(problem, cache, clock, gap, find_needed)
    if (lifted := with_maximums_lifted(plan)) and not clock.should_stop():
        other = _plan(lifted, cache, clock, gap, find_needed)
        return other if is_better_supplied(other, plan) else plan
    return plan


def _plan(
    problem: Problem, cache: SolveCache, clock: Clock, gap: float | None, find_needed: bool
) -> Plan:
    clock.begin("Planning each item")
    pricer = Pricer(Catalogue(whole_run(problem), cache), clock)
    catalogue, pool = pricer.catalogue, pricer.pool
    alone = solve_items_alone(pricer)
    goal, allowed = within(pricer, alone.goal, catalogue.stated)
    task = Task(pricer, goal, allowed, COST)

    clock.begin("Fitting the budget and the storage")
    start: Ints | None = alone.choice
    if not task.fits(alone.choice):
        fit = first_fit(pricer, goal, allowed)
        start = fit.choice
    if start is None:
        choice, lacks_money = ration(pricer, goal, allowed)
        clock.begin("Checking the plan")
        rationed = _audited(pricer, alone, serving_more(task, choice), None, lacks_money)
        early = planned_part(problem, rationed) if fit.is_plain else None
        clock.begin("Finding what it would take", early)
        needs = Needs(pricer, alone)
        # Where a fit is not ruled out, the search for what it would take may yet find one.
        needed = needs.find() if find_needed or not fit.is_plain else Needed()
        others = [choice, *(pool.add(catalogue.everyone, proof) for proof in needs.proofs)]
        start = next((other for other in others if task.fits(other)), None)
        if start is None:
            rationed = replace(rationed, needed=needed, cut_short=clock.cut_short)
            return planned_part(problem, rationed)

    def report(best: Proven) -> None:
        # Even with no listener: this can add to the pool, and listening must not change the plan.
        so_far = _audited(pricer, alone, best.choice, best.bound, None)
        clock.begin("Lowering the cost", so_far=planned_part(problem, so_far))

    clock.begin("Lowering the cost")
    clock.found(task.value(start), None)
    choice, bound = best_with_bound(task, start, _effort(catalogue.size, gap), report)
    clock.begin("Checking the plan")
    return planned_part(problem, _audited(pricer, alone, serving_more(task, choice), bound, None))


def _effort(size: Size, gap: float | None) -> Effort:
    """A gap that was asked for is pursued to the time limit; the default one only so far."""
    if gap is not None:
        return Effort(gap)
    return Effort(0.0 if size <= Size.SMALL else _DEFAULT_GAP, _LAST_NODES[size])


def _audited(
    pricer: Pricer,
    alone: Alone,
    choice: Ints,
    bound: float | None,
    lacks_money: Bools | None,
) -> Plan:
    problem, clock, pool = pricer.catalogue.problem, pricer.clock, pricer.pool
    chosen = zip(pricer.catalogue.entries, problem.items, choice.tolist(), strict=True)
    plan = Plan(
        problem,
        items=tuple(entry.item_plan(item, pool.columns[at]) for entry, item, at in chosen),
        shortfalls=tuple(shortfalls_of(pricer, alone, choice, lacks_money)),
        rationed=lacks_money is not None,
        cut_short=clock.cut_short,
    )
    if bound is not None:
        # The ledger adds up in another order, which can differ in the last binary digit.
        is_same = np.isclose(bound, plan.total_cost, rtol=1e-11, atol=1e-9)
        plan = replace(plan, bound=plan.total_cost if is_same else bound)
    if breaches := audit(plan):
        raise AuditError("The plan failed its audit: " + "; ".join(breaches[:5]))
    return plan
