"""Where the plan had to guess, has no buffer, holds too much, or leaves trouble for later."""

from collections import defaultdict
from collections.abc import Iterator

from planner import words
from planner.domain import BufferSource, Collapse, Fall, Floor, Item, Plan, Problem, Shortfall, Ved
from planner.reports import wording
from planner.reports.notice import Notice, Severity, Topic
from planner.reports.shortages import remedy_for
from planner.words import counts, plural, say


def unprotected(problem: Problem) -> list[Item]:
    """The Vital items in use whose automatic safety stock has nothing to be sized from."""
    return [
        item
        for item in problem.items
        if item.ved is Ved.VITAL
        and item.buffer.source is BufferSource.UNSIZED
        and not item.safety_stock
        and any(item.demand)
    ]


def collapsed(problem: Problem) -> list[Item]:
    """The items whose forecast or safety stock rests on a guess about why their use fell."""
    return [
        item
        for item in problem.items
        if item.outlook
        and item.outlook.collapse
        and item.record.fall is None
        and (item.is_forecast or item.buffer.source is BufferSource.HISTORY)
    ]


def advice_notices(plan: Plan) -> Iterator[Notice]:
    if items := unprotected(plan.problem):
        names = wording.short_listing([wording.item_name(item) for item in items])
        yield Notice(
            Severity.WARNING,
            Topic.NO_BUFFER,
            say(
                "There is no safety stock for Vital {names}, so any demand above the plan goes "
                "unmet",
                names=names,
            ),
            remedy=say(
                "Enter a safety stock, in units or in months, or add History to size one from."
            ),
            item=items[0].code if len(items) == 1 else "",
        )
    for item in collapsed(plan.problem):
        if item.outlook and item.outlook.collapse:
            yield collapse_notice(item, item.outlook.collapse)
    yield from _excess(plan)
    yield from _look_ahead(plan)


def collapse_notice(item: Item, collapse: Collapse) -> Notice:
    fell = plural(
        "The use of {item} fell from about {usual} to {recent} in the last {count} period",
        "The use of {item} fell from about {usual} to {recent} in the last {count} periods",
        collapse.periods,
        item=wording.item_name(item),
        usual=round(collapse.usual),
        recent=round(collapse.recent),
    )
    match collapse.taken_as:
        case Fall.STOCK_OUT:
            remedy = say(
                "It is taken as a stock-out, and the usual use is planned for. If the fall is "
                'real, enter "real" under Fall in use.'
            )
        case Fall.REAL:
            remedy = say(
                "It is taken as a real fall, and only the lower use is planned for. If it was a "
                'stock-out, enter "stock-out" under Fall in use.'
            )
        case None:
            remedy = say(
                "One period is too few to call it a real fall, so the earlier use still counts. "
                'If it is real, enter "real" under Fall in use.'
            )
    return Notice(Severity.WARNING, Topic.FALL_IN_USE, fell, remedy=remedy, item=item.code)


def _excess(plan: Plan) -> Iterator[Notice]:
    """The most valuable first."""
    found = []
    for each in plan.items:
        if not (maximum := each.item.maximum):
            continue
        pairs = zip(each.ledger, maximum.units, strict=False)
        above = {row.period: row.closing - most for row, most in pairs if row.closing > most}
        if above:
            units = max(above.values())
            value = units * each.item.lowest_price
            what = say(
                "The stock of {item} is in excess of its maximum of {months} months {when}, by up "
                "to {units} worth {amount}",
                item=wording.item_name(each.item),
                months=words.exact(maximum.months),
                when=wording.when(plan.problem, above),
                units=counts.units(units),
                amount=wording.money(value, plan.problem),
            )
            remedy = say(
                "Pass the excess to another store, put off deliveries, or buy smaller packs."
            )
            notice = Notice(Severity.WARNING, Topic.EXCESS, what, "", remedy, each.item.code)
            found.append((value, notice))
    for _, notice in sorted(found, key=lambda pair: -pair[0]):
        yield notice


def later_shortfalls(plan: Plan) -> list[Shortfall]:
    """Those of the look-ahead."""
    whole = plan.whole_run.shortfalls if plan.whole_run else ()
    return [each for each in whole if each.period > plan.problem.periods]


def _look_ahead(plan: Plan) -> Iterator[Notice]:
    by_item: dict[str, list[Shortfall]] = defaultdict(list)
    for each in later_shortfalls(plan):
        by_item[each.item].append(each)
    for item in sorted(plan.problem.items, key=lambda item: list(Ved).index(item.ved)):
        if missed := by_item.get(item.code):
            short = [each for each in missed if each.kind is Floor.SERVICE]
            name = wording.item_name(item)
            when = wording.periods(plan.problem, [each.period for each in short or missed])
            yield Notice(
                Severity.WARNING,
                Topic.END_OF_PLAN,
                say("After the last period, {name} runs short in {when}", name=name, when=when)
                if short
                else say(
                    "After the last period, {name} is below its safety stock in {when}",
                    name=name,
                    when=when,
                ),
                remedy=remedy_for((short or missed)[0].cause),
                item=item.code,
            )
