"""What the days show and whole periods hide: a stale start, and a shelf that empties too soon."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, timedelta
from math import ceil, inf

from planner.domain import ItemPlan, Plan, Problem, Ved
from planner.domain.today import today
from planner.reports import wording
from planner.reports.notice import Notice, Severity, Topic
from planner.words import say

_YEARS_AWAY = 2


@dataclass(frozen=True, slots=True)
class Gap:
    """Days of period 1, counted from 0, on which the shelf is empty and the delivery comes."""

    plan: ItemPlan
    empty: int
    delivery: int


def today_of(problem: Problem) -> date:
    return problem.today or today()


def periods_over(problem: Problem) -> int:
    """How many of the plan's periods have ended before today."""
    starts = problem.calendar.starts
    if not starts:
        return 0
    end = starts[-1] + timedelta(days=ceil(problem.calendar.days_per_period))
    return sum(start <= today_of(problem) for start in (*starts[1:], end))


def start_notices(problem: Problem) -> Iterator[Notice]:
    if not problem.calendar.starts:
        return
    start, now = problem.calendar.starts[0], today_of(problem)
    first, today_is = problem.calendar.label(1), wording.day(now)
    if periods_over(problem):
        yield Notice(
            Severity.CRITICAL,
            Topic.DATES,
            say(
                "This plan starts in {first}, which is already over on {today_is}",
                first=first,
                today_is=today_is,
            ),
            remedy=say("Move it on to the current period, with today's stock, before you order."),
        )
    if abs(start - now).days > 365 * _YEARS_AWAY:
        yield Notice(
            Severity.WARNING,
            Topic.DATES,
            say(
                "This plan starts in {first}, years away from today, {today_is}",
                first=first,
                today_is=today_is,
            ),
            remedy=say("If its dates are in another calendar, give them in the Gregorian one."),
        )


def gaps(plan: Plan) -> list[Gap]:
    """The higher class first, and then the longer gap."""
    if not plan.problem.advice.by_day:
        return []
    found = [gap for each in plan.items if (gap := _gap(plan.problem, each))]
    return sorted(found, key=lambda g: (list(Ved).index(g.plan.item.ved), g.empty - g.delivery))


def gap_notices(plan: Plan) -> Iterator[Notice]:
    for gap in gaps(plan):
        item = gap.plan.item
        empty, delivery = (_day(plan.problem, day) for day in (gap.empty, gap.delivery))
        yield Notice(
            Severity.CRITICAL if item.ved is Ved.VITAL else Severity.SERIOUS,
            Topic.BEFORE_DELIVERY,
            say(
                "The stock of {item} runs out on {empty}, before its delivery on {delivery}",
                item=wording.item_name(item),
                empty=empty,
                delivery=delivery,
            ),
            remedy=say("Ask for an earlier delivery, or borrow stock until then."),
            item=item.code,
        )


def _gap(problem: Problem, plan: ItemPlan) -> Gap | None:
    deliveries = _deliveries(problem, plan)
    if not plan.item.demand[0] or not deliveries or not deliveries[-1][0]:
        return None
    item, calendar = plan.item, problem.calendar
    starts = calendar.starts
    days = (starts[1] - starts[0]).days if len(starts) > 1 else calendar.days_per_period
    daily, lasts = (item.expected_demand or item.demand)[0] / days, 0.0
    usable = [lot for lot in item.lots if lot.expires is None or lot.expires >= 1]
    ends = [(lot.last_share * days if lot.expires == 1 else inf, lot.quantity) for lot in usable]
    for end, quantity in sorted(ends):
        lasts = min(end, lasts + quantity / daily)
    for day, quantity in deliveries:
        if int(lasts + 1e-9) < day:
            return Gap(plan, int(lasts + 1e-9), day)
        lasts += quantity / daily
    return None


def _deliveries(problem: Problem, plan: ItemPlan) -> list[tuple[int, int]]:
    """The day and quantity of each one that the plan counts on in period 1."""
    starts = problem.calendar.starts
    due = [
        (max(0, (order.due - starts[0]).days) if order.due and starts else 0, order.quantity)
        for order in plan.item.open_orders
        if order.arrives == 1
    ]
    new = [line for line in plan.orders if line.arrives == 1]
    # An order that is not yet placed cannot be placed before today.
    placed = 0
    if starts and any(line.offer.lead_days for line in new) and not periods_over(problem):
        placed = max(0, (today_of(problem) - starts[0]).days)
    for line in new:
        days = line.offer.lead_days
        due.append((placed + ceil(days) if days else 0, line.quantity))
    return sorted(due)


def _day(problem: Problem, day: int) -> str:
    starts = problem.calendar.starts
    return (
        wording.day(starts[0] + timedelta(days=day))
        if starts
        else say("day {number}", number=day + 1)
    )
