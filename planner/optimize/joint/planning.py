"""From a problem with fees or minimum values to an audited plan: the stages, in order."""

from dataclasses import replace

from planner.domain import Cause, Floor, Needed, Plan, Problem, Shortfall, planned_part, whole_run
from planner.optimize.joint.bound import joint_bound
from planner.optimize.joint.needed import JointNeeds
from planner.optimize.joint.obstacles import past_minimums
from planner.optimize.joint.rationing import ration_jointly
from planner.optimize.joint.search import Found, by_scip, is_within, search, within_limits
from planner.optimize.joint.task import Joint, JointTask
from planner.optimize.master.bound import lagrangian_bound
from planner.optimize.model.arrays import Bools, Ints
from planner.optimize.model.params import Part, Run
from planner.optimize.model.requirements import COST
from planner.optimize.pricing.cache import SolveCache
from planner.optimize.stages.checked import audited_plan
from planner.optimize.stages.serving_more import serving_more
from planner.words import say

_SCIP_PRECISION = 1e-7


def plan_jointly(problem: Problem, cache: SolveCache, run: Run, find_needed: bool) -> Plan:
    clock, joint = run.clock, Joint.of(problem, cache, run)
    clock.begin(say("Gathering lines into deliveries"))
    task, found = _searched(joint)
    if found.choice is None and (past := past_minimums(joint)) is not joint:
        task, found = _searched(joint := past)
    needs = JointNeeds(joint)
    if found.choice is None and joint.orders.below_minimum(joint.orders.locked).any():
        task, found = _searched(joint := joint.letting_locks_stand())
    if found.choice is not None:
        return _cheapest(joint, task, found)

    clock.begin(say("Sharing out what there is"))
    choice, lacks_money = ration_jointly(joint, task)
    rationed = _checked(joint, task, choice, lacks_money=lacks_money)
    # Where a fit is not ruled out, the search for what it would take may yet find one.
    clock.begin(say("Finding what it would take"), rationed if found.is_plain else None)
    needed = needs.find() if find_needed or not found.is_plain else Needed()
    for other in (choice, *(joint.parts.pool.add(task.relaxed.everyone, x) for x in needs.proofs)):
        if task.fits(other):
            cheaper, duals = within_limits(task, other)
            return _cheapest(joint, task, Found(task.better(other, cheaper), 0.0, duals))
    whole = replace(rationed.whole_run or rationed, needed=needed, cut_short=clock.was_cut)
    return planned_part(joint.problem, whole)


def _searched(joint: Joint) -> tuple[JointTask, Found]:
    task = joint.task(joint.parts.rows.stated, COST)
    return task, search(task, joint.alone.choice, joint.parts.run.params.cost)


def _cheapest(joint: Joint, task: JointTask, found: Found) -> Plan:
    """Each step of the proof runs only if those before it fell short."""
    (params, clock, statistics), choice, duals = joint.parts.run, found.choice, found.duals
    assert choice is not None
    effort, value, bound = params.cost, task.value(choice), max(found.bound, joint.alone.bound)

    def is_open() -> bool:
        unit = 10.0**joint.parts.instance.units.money
        clock.found(value * unit, min(bound, value) * unit)
        return not is_within(value, bound, effort.mip.gap) and not clock.should_stop()

    if is_open():
        with statistics.timing(Part.ORDER_BOUND) as tally:
            proven = joint_bound(task, duals, value * (1 - effort.mip.gap / 2))
            tally.successes += proven > bound
        bound = max(bound, proven)
    if is_open() and duals.any():
        bound = max(bound, lagrangian_bound(task.relaxed, duals, effort.gap * value, effort))
    if is_open() and Part.COMPACT_MIP in effort.steps and not params.joint.is_exact:
        so_far = _checked(joint, task, choice, bound) if clock.is_watched else None
        clock.begin(say("Lowering the cost"), so_far=so_far)
        better, proven = by_scip(task, choice, effort.mip)
        choice, bound = choice if better is None else better, max(bound, proven)
    clock.begin(say("Checking the plan"))
    value = task.value(choice)
    is_proven = is_within(value, bound, 0.0) and is_within(bound, value, _SCIP_PRECISION)
    return _checked(joint, task, choice, value if is_proven else bound)


def _checked(
    joint: Joint,
    task: JointTask,
    choice: Ints,
    bound: float | None = None,
    lacks_money: Bools | None = None,
) -> Plan:
    """A plan of the problem as it was given, in which no order is closed."""
    allowed = task.relaxed.allowed - task.fee_use(task.ordered(choice))
    fuller = serving_more(replace(task.relaxed, allowed=allowed), choice)
    if (task.packs(fuller) == task.packs(choice)).all():
        choice = fuller
    plan = audited_plan(joint.parts, joint.alone, choice, bound, lacks_money)
    run = whole_run(joint.problem)
    plan = replace(
        plan,
        problem=run,
        items=tuple(
            replace(own, item=item) for own, item in zip(plan.items, run.items, strict=True)
        ),
        shortfalls=_blaming_minimums(joint, plan.shortfalls),
        cut_short=joint.parts.run.clock.was_cut,
    )
    return planned_part(joint.problem, plan)


def _blaming_minimums(joint: Joint, shortfalls: tuple[Shortfall, ...]) -> tuple[Shortfall, ...]:
    if (is_blocked := joint.is_blocked) is None:
        return shortfalls
    places = {item.code: place for place, item in enumerate(joint.problem.items)}
    return tuple(
        replace(each, cause=Cause.SUPPLIER_MINIMUM)
        if is_blocked[places[each.item], list(Floor).index(each.kind), each.period - 1]
        else each
        for each in shortfalls
    )
