"""From a problem to an audited plan: the stages, in order."""

from collections.abc import Callable
from dataclasses import replace
from threading import Event

from planner.domain import Needed, Plan, Problem, planned_part
from planner.optimize.joint.needed import JointNeeds
from planner.optimize.joint.obstacles import past_minimums
from planner.optimize.joint.planning import plan_jointly
from planner.optimize.joint.task import Joint, ties_items
from planner.optimize.master.task import Task
from planner.optimize.model.arrays import Ints
from planner.optimize.model.clock import Clock, Progress
from planner.optimize.model.params import Part, Run, SolveParams
from planner.optimize.model.requirements import COST
from planner.optimize.model.statistics import Statistics
from planner.optimize.pricing.cache import SolveCache
from planner.optimize.primal.feasibility import Fit, find_fit
from planner.optimize.primal.search import minimise
from planner.optimize.stages.checked import audited_plan
from planner.optimize.stages.decomposition import Decomposition
from planner.optimize.stages.keeping import under_more_locks, unless_beaten
from planner.optimize.stages.maximum import better_supplied, each_item_alone, with_maximums_lifted
from planner.optimize.stages.needed import Needs
from planner.optimize.stages.overruns import within
from planner.optimize.stages.rationing.levels import ration
from planner.optimize.stages.serving_more import serving_more
from planner.optimize.stages.steady import steadied
from planner.optimize.stages.unavoidable import Alone
from planner.words import say

DEFAULT_TIME_LIMIT = 60.0
_SLOW_STEPS = (Part.BRANCHING, Part.COMPACT_MIP)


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
    params: SolveParams | None = None,
    statistics: Statistics | None = None,
) -> Plan:
    """The plan of lowest cost, rationed by priority where money or space is short.

    `gap` is how far from the optimum it may be, as a fraction: by default 0 for a small problem,
    else 0.001. After `time_limit` seconds, or once `cancel` is set, the best plan so far comes
    back, marked `cut_short`. A `previous` plan that is still valid is kept, unless a cheaper one is
    found. Without `find_needed`, a rationed plan does not say what it would take, and comes sooner.
    `params` replace those for the problem's size, and `statistics` are filled in.
    """
    if gap is not None and not 0 <= gap <= 1:
        raise ValueError(f"gap is {gap}. Give a fraction from 0 to 1, such as 0.001 for 0.1%.")
    if time_limit is not None and not time_limit >= 0:
        raise ValueError(f"time_limit is {time_limit}. Give 0 or more seconds, or None.")
    if not problem.items:
        return Plan(problem, (), bound=0.0)
    cache, clock = cache or SolveCache(), Clock(time_limit, cancel, progress)
    run = Run((params or SolveParams.of(problem)).aiming_at(gap), clock, statistics or Statistics())
    if previous is not None and gap is None and (kept := under_more_locks(previous, problem)):
        return _with_needed(kept, problem, cache, run) if kept.rationed else kept
    plan = _plan(problem, cache, run, find_needed)
    if (lifted := with_maximums_lifted(plan)) and not clock.should_stop():
        plan = better_supplied(plan, _plan(lifted, cache, run, find_needed=False))
    quiet = Run(run.params, clock.without_listener(), run.statistics)
    plan = steadied(plan, run.params.cost.mip.gap, lambda free: _plan(free, cache, quiet, False))
    return plan if previous is None else unless_beaten(previous, plan)


def _plan(problem: Problem, cache: SolveCache, run: Run, find_needed: bool) -> Plan:
    clock = run.clock
    clock.begin(say("Planning each item"))
    if ties_items(problem):
        return plan_jointly(problem, cache, run, find_needed)
    problem, parts, alone = each_item_alone(problem, cache, run)
    task = parts.task(*within(parts, alone.required, parts.rows.stated), COST)

    clock.begin(say("Fitting the budget and the storage"))
    is_ample = task.fits(alone.choice)
    fit = Fit(alone.choice, parts.no_duals) if is_ample else find_fit(task, run.params.fit)
    if fit.choice is not None:
        return _cheapest(problem, parts, alone, task, fit.choice)

    choice, lacks_money = ration(parts, task.required, task.allowed)
    clock.begin(say("Checking the plan"))
    rationed = audited_plan(parts, alone, serving_more(task, choice), lacks_money=lacks_money)
    early = planned_part(problem, rationed) if fit.is_plain else None
    clock.begin(say("Finding what it would take"), early)
    # Where a fit is not ruled out, the search for what it would take may yet find one.
    needs = Needs(parts, alone)
    needed = needs.find() if find_needed or not fit.is_plain else Needed()
    for other in (choice, *(parts.pool.add(task.everyone, proof) for proof in needs.proofs)):
        if task.fits(other):
            return _cheapest(problem, parts, alone, task, other)
    return planned_part(problem, replace(rationed, needed=needed, cut_short=clock.cut_short))


def _cheapest(
    problem: Problem, parts: Decomposition, alone: Alone, task: Task, start: Ints
) -> Plan:
    clock, is_shown = parts.run.clock, False

    def watch(step: Part, choice: Ints, bound: float) -> None:
        nonlocal is_shown
        task.report(choice, bound)
        if step in _SLOW_STEPS and clock.is_watched and not is_shown:
            so_far, is_shown = audited_plan(parts, alone, choice, bound), True
            clock.begin(say("Lowering the cost"), so_far=planned_part(problem, so_far))

    clock.begin(say("Lowering the cost"))
    task.report(start, alone.bound)
    found = minimise(task, start, parts.run.params.cost, alone.bound, watch)
    task.report(found.choice, found.bound)
    clock.begin(say("Checking the plan"))
    choice = serving_more(task, found.choice)
    return planned_part(problem, audited_plan(parts, alone, choice, found.bound))


def _with_needed(kept: Plan, problem: Problem, cache: SolveCache, run: Run) -> Plan:
    run.clock.begin(say("Finding what it would take"), kept)
    whole, needed = kept.whole_run or kept, needs_of(problem, cache, run)
    return planned_part(kept.problem, replace(whole, needed=needed, cut_short=run.clock.cut_short))


def needs_of(problem: Problem, cache: SolveCache, run: Run) -> Needed:
    """The least limits that work, for the whole run."""
    if ties_items(problem):
        return JointNeeds(past_minimums(Joint.of(problem, cache, run))).find()
    return Needs(*each_item_alone(problem, cache, run)[1:]).find()
