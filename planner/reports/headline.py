"""The state of a plan in a sentence or two."""

from collections.abc import Iterator
from math import ceil

from planner import words
from planner.domain import Floor, Item, Plan, Shortfall, Ved
from planner.reports import wording
from planner.reports.advice_notices import later_shortfalls, unprotected
from planner.reports.date_notices import gap_notices, gaps, periods_over, start_notices
from planner.reports.limit_notices import overrun_statement, rationing_statement
from planner.reports.notice import Severity
from planner.reports.shortages import shortage_notices
from planner.words import capital, counts, joined, plural, say, sentences


def headline(plan: Plan) -> str:
    """The state of the plan in plain words: which limit is in the way, and who goes short."""
    parts = [n.statement for n in start_notices(plan.problem) if n.severity is Severity.CRITICAL]
    if plan.rationed:
        parts.append(rationing_statement(plan))
    if plan.overruns:
        first = overrun_statement(plan.problem, plan.overruns[0])
        if others := len(plan.overruns) - 1:
            parts.append(
                plural(
                    "{overrun}, with {count} more overrun.",
                    "{overrun}, with {count} more overruns.",
                    others,
                    overrun=first,
                )
            )
        else:
            parts.append(joined("", [first, "."]))
    return sentences(*parts, _supply(plan), *_reservations(plan))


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
    if plan.gap is None and plan.rationed:
        return say("Rationed by priority; not proven to be the cheapest.")
    if plan.gap is None:
        return say("Within all the rules; not proven to be the cheapest.")
    if plan.gap == 0:
        return say("Proven to be the cheapest plan.")
    return say(
        "Proven to be within {gap} of the least possible cost.", gap=gap_in_percent(plan.gap)
    )


def gap_in_percent(gap: float) -> str:
    """Rounded up, as it is a guarantee."""
    return words.percent(max(1, ceil(round(gap * 10_000, 6))) / 10_000, 2)


def _reservations(plan: Plan) -> Iterator[str]:
    if early := list(gap_notices(plan)):
        yield (
            early[0].statement
            if len(early) == 1
            else say(
                "{count} items run out before the delivery that the plan counts on.",
                count=len(early),
            )
        )
    if items := unprotected(plan.problem):
        yield (
            say("Vital {item} has no safety stock.", item=wording.item_name(items[0]))
            if len(items) == 1
            else say("{count} Vital items have no safety stock.", count=len(items))
        )
    if plan.rationed and not plan.shortfalls:
        later = counts.items(len({each.item for each in later_shortfalls(plan)}))
        yield say("Too little can be ordered for the periods after it, for {later}.", later=later)


def _supply(plan: Plan) -> str:
    if not plan.shortfalls and (plan.rationed or unprotected(plan.problem) or gaps(plan)):
        return say("The plan covers the expected demand, period by period.")
    if not plan.shortfalls:
        return say("Every item meets its service level and safety stock throughout.")
    service = _missed(plan, Floor.SERVICE)
    worst = service or _missed(plan, Floor.SAFETY_STOCK)
    items = _items(plan, worst)
    if not plan.rationed and len(items) == 1 and len({each.cause for each in worst}) == 1:
        others = {each.item for each in plan.shortfalls} - {items[0].code}
        own = [each for each in shortage_notices(plan) if each.item == items[0].code]
        statement = min(own, key=lambda notice: notice.severity).statement
        if not others:
            return statement
        rest = plural(
            "{count} other item falls below safety stock.",
            "{count} other items fall below safety stock.",
            len(others),
        )
        return sentences(statement, rest)
    who = _who(plan, worst)
    if not service and not gaps(plan):
        return say("All items are supplied throughout; {shortage}.", shortage=who)
    safe = {item.ved for item in plan.problem.items} - {item.ved for item in items}
    safe -= {gap.plan.item.ved for gap in gaps(plan)}
    if not service or not safe:
        return joined("", [capital(who), "."])
    classes = [say(ved) for ved in Ved if ved in safe]
    return say(
        "{classes} items are supplied throughout; {shortage}.", classes=classes, shortage=who
    )


def _who(plan: Plan, shortfalls: list[Shortfall]) -> str:
    """A clause, for shortfalls of one kind."""
    problem, items = plan.problem, _items(plan, shortfalls)
    periods = [each.period for each in shortfalls]
    is_service = shortfalls[0].kind is Floor.SERVICE
    if len(items) == 1:
        item, when = wording.item_name(items[0]), wording.when(problem, periods)
        if is_service:
            return say("{item} runs short {when}", item=item, when=when)
        return say("{item} falls below safety stock {when}", item=item, when=when)
    vital = sum(item.ved is Ved.VITAL for item in items)
    who = counts.items(len(items))
    if vital == len(items):
        who = say("{count} Vital items", count=vital)
    elif vital:
        who = say("{count} items ({vital} Vital)", count=len(items), vital=vital)
    first = wording.period(problem, min(periods))
    if len(set(periods)) == 1:
        if is_service:
            return say("{items} run short in {period}", items=who, period=first)
        return say("{items} fall below safety stock in {period}", items=who, period=first)
    if is_service:
        return say("{items} run short, starting in {period}", items=who, period=first)
    return say("{items} fall below safety stock, starting in {period}", items=who, period=first)


def _missed(plan: Plan, floor: Floor) -> list[Shortfall]:
    return [shortfall for shortfall in plan.shortfalls if shortfall.kind is floor]


def _items(plan: Plan, shortfalls: list[Shortfall]) -> list[Item]:
    codes = {shortfall.item for shortfall in shortfalls}
    return [item for item in plan.problem.items if item.code in codes]
