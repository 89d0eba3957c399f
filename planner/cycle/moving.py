"""Starting the next period: the steps in their order."""

from math import fsum

from planner.cycle import last_plan
from planner.cycle.checklist import checklist_of
from planner.cycle.counting import Counted, by_count, by_estimate, is_fresh, said_of_missing_goods
from planner.cycle.deliveries import Ticks, refuse_more_than_ordered, with_ticks
from planner.cycle.estimating import estimates_of
from planner.cycle.past import Past, past_of, said_of_history, take_file, take_stored, with_past
from planner.cycle.shifting import shifted, with_later_demand, without_the_past
from planner.cycle.sites import Places
from planner.cycle.summary import Change, Moved
from planner.cycle.updates import NO_UPDATES, Updates
from planner.domain import OrderLine, Plan, Problem
from planner.domain.today import today
from planner.tables import InputError, Tables, check, set_setting
from planner.tables.building.case import Case
from planner.tables.building.problem import build
from planner.tables.building.rows import Findings, Rows
from planner.tables.cycle_questions import Topic, topic_of
from planner.tables.faults import refusal
from planner.tables.schema import (
    ANSWERS,
    BUDGETS,
    COUNTED_ON,
    DECISIONS,
    DEMAND,
    HISTORY,
    INPUT,
    LOCKS,
    OPEN_ORDERS,
    ORDER_BOOK,
    PAST_STOCK,
    PAST_TABLES,
    RECEIPTS,
    SETTINGS,
    SITE,
    STOCK,
    STOCK_IS,
)
from planner.tables.tables import Content
from planner.tables.text import as_text
from planner.tables.vocabulary import match_setting
from planner.words import money, plural, say, short_listing

_OF_THE_CLOSED_PERIODS = (STOCK, RECEIPTS, *PAST_TABLES)


def move_on(
    tables: Tables,
    plan: Plan,
    updates: Updates = NO_UPDATES,
    ticks: Ticks | None = None,
    periods: int = 1,
) -> Moved:
    """`plan` is that of `tables`, and `ticks` go before what the files say.

    Raises InputError with all the faults and questions, and then nothing is changed.
    """
    tables = tables.with_content(*filter(None, [updates.answers]))
    # Time passes at all sites, whichever is planned.
    chosen = tables.setting(SITE)
    tables = set_setting(tables, SITE, None) if chosen else tables
    case, findings = Case(tables), Findings()
    problem = build(tables, members_apart=True).sound_problem()
    places = Places.of(case, problem)
    _refuse_too_many(periods, problem)
    refuse_more_than_ordered(ticks or {})
    files = dict(updates.contents)
    checklist = checklist_of(tables, case, periods, files, ticks or {}, findings)
    past = past_of(case, periods, files.get(HISTORY))
    demand = {i.code: (i.expected_demand or i.demand)[:periods] for i in problem.items}
    if past:
        for name in filter(files.__contains__, PAST_TABLES):
            take_file(past, files[name], case, demand, findings)
        take_stored(past, case)
    estimates, of_transfers = estimates_of(
        places, problem, plan, checklist.ticks, past.uses() if past else {}, periods
    )
    is_counted = STOCK in files and is_fresh(updates.count_date, case, findings)
    if is_counted:
        counted = by_count(files[STOCK], estimates, places, problem, periods, findings)
    else:
        counted = by_estimate(estimates, places)
    doubts = said_of_missing_goods(checklist.ticks, counted, past.uses() if past else {})
    of_history = _learn_from_count(past, counted, demand)
    from_reading = [fault for content in files.values() for fault in content.remarks]
    if errors := [fault for fault in (*findings.faults(), *from_reading) if fault.is_error]:
        raise InputError(errors)

    moved = with_ticks(without_the_past(tables, case, periods), case, checklist.ticks, periods)
    moved = _with_stock(moved, counted, updates, is_counted=is_counted)
    moved = moved.with_content(
        Content.of(RECEIPTS, {}), Content.of(DECISIONS, {}), *filter(None, [files.get(OPEN_ORDERS)])
    )
    moved = with_later_demand(
        with_past(moved, past, case) if past else moved, case, problem, periods
    )
    moved = last_plan.after_moving(shifted(moved, case, periods), plan, periods)
    moved = set_setting(moved, SITE, chosen) if chosen else moved
    moved = _without_spent_answers(_with_other_files(moved, files))
    if any(fault.is_error for fault in check(moved)):
        raise InputError(fault for fault in check(moved) if fault.is_error)

    dropped = tuple(line for line in plan.orders if line.period <= periods)
    changes = (
        *_said_of_an_early_move(case, plan.problem, periods),
        *counted.changes,
        *checklist.changes,
        *doubts,
        *of_transfers,
        *_said_of_dropped(dropped, problem),
        *of_history,
        *_said_of_the_calendar(tables, moved, plan, periods),
        *_said_of_other_files(files),
        *_said_of_numbers(files, case, periods),
    )
    return Moved(moved, periods, changes, checklist.ticks, dropped, counted.uncounted)


def _refuse_too_many(periods: int, problem: Problem) -> None:
    if not 1 <= periods <= problem.periods:
        what = say("The plan can move on by 1 to {most} periods at once.", most=problem.periods)
        raise refusal("", what, say("Move on in several steps."))


def _learn_from_count(
    past: Past | None, counted: Counted, demand: dict[str, tuple[float, ...]]
) -> list[Change]:
    if past is None:
        text = say("History stays as it is, since its periods are not as long as the plan's.")
        return [Change(HISTORY, text, is_caution=True)]
    keys = {key for key, uses in past.uses().items() if uses.count(None) < len(uses)}
    given, worked_out = {code for code, _ in keys}, set()
    for (code, site), units in counted.gone.items():
        if keys.isdisjoint(((code, site), (code, ""))) and (site or code not in given):
            past.spread((code, site), units, demand[code])
            worked_out.add(code)
    for key, units in counted.closing.items():
        past.figures[PAST_STOCK].setdefault(key, {}).setdefault(past.closed[-1], float(units))
    return said_of_history(past, len(given & demand.keys()), len(worked_out - given), len(demand))


def _with_stock(tables: Tables, counted: Counted, updates: Updates, *, is_counted: bool) -> Tables:
    tables = _without_initial_inventory(tables).with_content(counted.stock)
    if not is_counted or tables.setting(STOCK_IS) is not None:
        tables = set_setting(tables, STOCK_IS, None if is_counted else "estimated")
    if is_counted and updates.count_date and updates.count_date.is_certain:
        tables = set_setting(tables, COUNTED_ON, updates.count_date.day.isoformat())
    return tables


def _without_initial_inventory(tables: Tables) -> Tables:
    blank = (None,) * tables.row_count(INPUT)
    cleared = dict.fromkeys(("Initial inventory", "Expires"), blank)
    return tables.with_content(tables.contents[INPUT].with_columns(cleared))


def _other_files(files: dict[str, Content]) -> list[Content]:
    return [c for name, c in files.items() if name not in (*_OF_THE_CLOSED_PERIODS, OPEN_ORDERS)]


def _with_other_files(tables: Tables, files: dict[str, Content]) -> Tables:
    """Such as a new price list or demand. They are written for the period that starts."""
    for content in _other_files(files):
        if content.name != SETTINGS:
            tables = tables.with_content(content)
            continue
        for label, value in zip(*content.columns.values(), strict=True):
            if (name := match_setting(as_text(label))) and value is not None:
                tables = set_setting(tables, name, value)
    return _without_initial_inventory(tables)


def _without_spent_answers(tables: Tables) -> Tables:
    """An answer about one period's figures must not settle a doubt about the next one's."""
    answers = tables.contents[ANSWERS]
    topics = (topic_of(as_text(code)) for code in answers.columns["Question"])
    lasting = [row for row, topic in enumerate(topics) if topic in (None, Topic.SAME_ORDER)]
    return tables.with_content(answers.keeping(lasting))


def _said_of_an_early_move(case: Case, problem: Problem, periods: int) -> list[Change]:
    """A month may be closed in its last days. Earlier, it may be a step that was taken twice."""
    timeline, now = case.horizon.timeline, problem.today or today()
    if not timeline.start or 2 * (now - timeline.first_day(periods)).days >= timeline.length(
        periods
    ):
        return []
    text = say(
        "It is {today}, and the period that closes runs until {last}. Check that the plan has not "
        "been moved on already.",
        today=now,
        last=timeline.last_day(periods),
    )
    return [Change(DEMAND, text, is_caution=True)]


def _said_of_numbers(files: dict[str, Content], case: Case, periods: int) -> list[Change]:
    """A period's number in a new list could as well be meant for the plan that starts."""
    text = say(
        "The period numbers in your file are read as those before the move: its period {number} "
        "becomes period 1.",
        number=str(periods + 1),
    )
    changes = []
    for name, column in ((STOCK, "Expires"), (OPEN_ORDERS, "Arrives")):
        rows = Rows(files[name], case.settings.conventions, Findings()) if name in files else ()
        if any(isinstance(row.value(column), int) for row in rows):
            changes = [Change(name, text, is_caution=True)]
    return changes


def _said_of_other_files(files: dict[str, Content]) -> list[Change]:
    return [
        Change(content.name, say("{table} is taken from your file.", table=say(content.name)))
        for content in (*_other_files(files), *filter(None, [files.get(OPEN_ORDERS)]))
    ]


def _said_of_dropped(dropped: tuple[OrderLine, ...], problem: Problem) -> list[Change]:
    if not dropped:
        return []
    text = plural(
        "{count} order line for {value} was planned and never sent, and is dropped: {names}.",
        "{count} order lines for {value} were planned and never sent, and are dropped: {names}.",
        len(dropped),
        value=money(fsum(line.value for line in dropped), problem.currency),
        names=short_listing(list(dict.fromkeys(line.item for line in dropped)), 12),
    )
    return [Change(ORDER_BOOK, text, is_caution=True)]


def _said_of_the_calendar(before: Tables, after: Tables, plan: Plan, periods: int) -> list[Change]:
    problem = plan.problem
    text = plural(
        "Demand loses the closed period and gains one at its end, and forecasts are made again.",
        "Demand loses the {count} closed periods and gains as many at its end, and forecasts are "
        "made again.",
        periods,
    )
    changes = [Change(DEMAND, text)]
    if not problem.calendar.starts:
        text = say("Every period's number falls by {count}.", count=periods)
        changes.append(Change(DEMAND, text))
    if gone := before.row_count(LOCKS) - after.row_count(LOCKS):
        text = plural("{count} past lock is removed.", "{count} past locks are removed.", gone)
        changes.append(Change(LOCKS, text))
    if gone := before.row_count(BUDGETS) - after.row_count(BUDGETS):
        text = plural("{count} past budget is removed.", "{count} past budgets are removed.", gone)
        changes.append(Change(BUDGETS, text))
    holding = fsum(p.item.holding_cost * r.closing for p in plan.items for r in p.ledger[:periods])
    has_budget = problem.budget is not None or problem.period_budgets
    if has_budget and problem.budget_includes_holding and holding >= 0.005:
        text = say(
            "The inventory cost of {value} that was planned is not booked as spent. If it was paid "
            "from the budget, add it to the setting Budget spent.",
            value=money(holding, problem.currency),
        )
        changes.append(Change(BUDGETS, text, is_caution=True))
    return changes
