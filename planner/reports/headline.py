"""The state of a plan in a sentence or two."""

from collections.abc import Iterator
from math import ceil

from planner.domain import Floor, Item, Plan, Shortfall, Ved
from planner.reports import wording
from planner.reports.advice_notices import later_shortfalls, unprotected
from planner.reports.date_notices import gap_notices, gaps, periods_over, start_notices
from planner.reports.limit_notices import overrun_statement, rationing_statement
from planner.reports.notice import Severity
from planner.reports.shortages import shortage_notices


def headline(plan: Plan) -> str:
    """The state of the plan in plain words: which limit is in the way, and who goes short."""
    parts = [n.statement for n in start_notices(plan.problem) if n.severity is Severity.CRITICAL]
    if plan.rationed:
        parts.append(rationing_statement(plan))
    if plan.overruns:
        others = len(plan.overruns) - 1
        more = f", with {wording.count(others, 'more overrun')}" if others else ""
        parts.append(f"{overrun_statement(plan.problem, plan.overruns[0])}{more}.")
    return " ".join([*parts, _supply(plan), *_reservations(plan)])


def tone(plan: Plan) -> Severity:
    """How worrying the headline is. A note means that all is well."""
    short = [*_items(plan, _missed(plan, Floor.SERVICE)), *(gap.plan.item for gap in gaps(plan))]
    if any(item.ved is Ved.VITAL for item in short):
        return Severity.CRITICAL
    if short or periods_over(plan.problem):
        return Severity.SERIOUS
    is_doubtful = plan.rationed or plan.overruns or unprotected(plan.problem)
    return Severity.WARNING if plan.shortfalls or is_doubtful else Severity.NOTE


def proof(plan: Plan) -> str:
    """How close to the cheapest plan this one is proven to be."""
    if plan.gap is None:
        basis = "Rationed by priority" if plan.rationed else "Within all the rules"
        return f"{basis}; not proven to be the cheapest."
    if plan.gap == 0:
        return "Proven to be the cheapest plan."
    return f"Proven to be within {gap_in_percent(plan.gap)} of the least possible cost."


def gap_in_percent(gap: float) -> str:
    """Rounded up, as it is a guarantee."""
    return f"{max(1, ceil(round(gap * 10_000, 6))) / 100:g}%"


def _reservations(plan: Plan) -> Iterator[str]:
    if early := list(gap_notices(plan)):
        yield (
            early[0].statement
            if len(early) == 1
            else f"{len(early):,} items run out before the delivery that the plan counts on."
        )
    if items := unprotected(plan.problem):
        yield (
            f"Vital {wording.item_name(items[0])} has no safety stock."
            if len(items) == 1
            else f"{len(items):,} Vital items have no safety stock."
        )
    if plan.rationed and not plan.shortfalls:
        later = wording.count(len({each.item for each in later_shortfalls(plan)}), "item")
        yield f"Too little can be ordered for the periods after it, for {later}."


def _supply(plan: Plan) -> str:
    if not plan.shortfalls and (plan.rationed or unprotected(plan.problem) or gaps(plan)):
        return "The plan covers the expected demand, period by period."
    if not plan.shortfalls:
        return "Every item meets its service level and safety stock throughout."
    service = _missed(plan, Floor.SERVICE)
    worst = service or _missed(plan, Floor.SAFETY_STOCK)
    items = _items(plan, worst)
    if not plan.rationed and len(items) == 1 and len({each.cause for each in worst}) == 1:
        others = {each.item for each in plan.shortfalls} - {items[0].code}
        own = [each for each in shortage_notices(plan) if each.item == items[0].code]
        statement = min(own, key=lambda notice: notice.severity).statement
        if not others:
            return statement
        verb = "falls" if len(others) == 1 else "fall"
        return f"{statement} {wording.count(len(others), 'other item')} {verb} below safety stock."
    if not service and gaps(plan):
        return f"{wording.capital(_who(plan, worst, 'fall', 'below safety stock'))}."
    if not service:
        return (
            f"All items are supplied throughout; {_who(plan, worst, 'fall', 'below safety stock')}."
        )
    short = _who(plan, worst, "run", "short")
    safe = {item.ved for item in plan.problem.items} - {item.ved for item in items}
    safe -= {gap.plan.item.ved for gap in gaps(plan)}
    if not safe:
        return f"{wording.capital(short)}."
    return (
        f"{wording.listing([v for v in Ved if v in safe])} items are supplied throughout; {short}."
    )


def _who(plan: Plan, shortfalls: list[Shortfall], verb: str, state: str) -> str:
    problem, items = plan.problem, _items(plan, shortfalls)
    periods = [each.period for each in shortfalls]
    if len(items) == 1:
        return f"{wording.item_name(items[0])} {verb}s {state} {wording.when(problem, periods)}"
    vital = sum(item.ved is Ved.VITAL for item in items)
    who = f"{len(items):,} items"
    if vital:
        who = f"{vital:,} Vital items" if vital == len(items) else f"{who} ({vital:,} Vital)"
    first = "" if len(set(periods)) == 1 else ", starting"
    return f"{who} {verb} {state}{first} in {wording.period(problem, min(periods))}"


def _missed(plan: Plan, floor: Floor) -> list[Shortfall]:
    return [shortfall for shortfall in plan.shortfalls if shortfall.kind is floor]


def _items(plan: Plan, shortfalls: list[Shortfall]) -> list[Item]:
    codes = {shortfall.item for shortfall in shortfalls}
    return [item for item in plan.problem.items if item.code in codes]
