"""All that needs a planner's attention, most serious first."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from planner.domain import Plan
from planner.reports import wording
from planner.reports.advice_notices import advice_notices
from planner.reports.budgets import budget_notices
from planner.reports.date_notices import gap_notices, start_notices
from planner.reports.headline import proof
from planner.reports.item_notices import item_notices
from planner.reports.limit_notices import inventory_cost_notices, limit_notices
from planner.reports.notice import Notice, Severity, Topic
from planner.reports.shortages import quickest_lead_time, shortage_notices
from planner.reports.sites.notices import site_notices
from planner.reports.suppliers.notices import supplier_notices
from planner.reports.unserved import unserved_notices
from planner.words import counts, phrase, say, sentences, shown

if TYPE_CHECKING:
    import pandas as pd

_COLUMNS = [
    phrase("Level"),
    phrase("Topic"),
    phrase("Item"),
    phrase("What and why"),
    phrase("What to do"),
]
_TOPIC_ORDER = {topic: place for place, topic in enumerate(Topic)}


def attention(plan: Plan) -> list[Notice]:
    return _in_order([*limit_notices(plan), *shortage_notices(plan), *_cautions(plan)])


def warnings(plan: Plan) -> list[str]:
    """What a script cannot read from the shortfalls and overruns themselves."""
    return [notice.text for notice in _in_order(list(_cautions(plan)))]


def digest(notices: Sequence[Notice], per_topic: int = 3) -> list[Notice]:
    """The first few notices of each topic and severity, and one line for the rest of them."""
    totals = Counter((notice.severity, notice.topic) for notice in notices)
    seen: Counter[tuple[Severity, Topic]] = Counter()
    kept = []
    for notice in notices:
        kind = (notice.severity, notice.topic)
        seen[kind] += 1
        if seen[kind] <= per_topic or totals[kind] == per_topic + 1:
            kept.append(notice)
        elif seen[kind] == per_topic + 1:
            what = say(
                "{topic}: {totals} more like this",
                topic=say(notice.topic),
                totals=totals[kind] - per_topic,
            )
            kept.append(Notice(notice.severity, notice.topic, what))
    return kept


def attention_frame(notices: Sequence[Notice]) -> "pd.DataFrame":
    # The command line needs the rest of this module, and should not wait for pandas.
    import pandas as pd

    rows = [
        (each.severity.label, say(each.topic), each.item, each.statement, each.remedy)
        for each in notices
    ]
    return pd.DataFrame(rows, columns=_COLUMNS)


def _in_order(notices: list[Notice]) -> list[Notice]:
    return sorted(notices, key=lambda notice: (notice.severity, _TOPIC_ORDER[notice.topic]))


def _cautions(plan: Plan) -> Iterator[Notice]:
    if plan.cut_short:
        yield _cut_short(plan)
    yield from start_notices(plan.problem)
    yield from budget_notices(plan)
    yield from gap_notices(plan)
    yield from advice_notices(plan)
    yield from inventory_cost_notices(plan)
    yield from item_notices(plan)
    yield from unserved_notices(plan)
    yield from supplier_notices(plan)
    yield from site_notices(plan)
    for warning in plan.problem.warnings:
        yield Notice(Severity.WARNING, Topic.INPUT, shown(warning).removesuffix("."))
    if not plan.problem.advice.continues:
        yield _end_of_plan(plan)


def _cut_short(plan: Plan) -> Notice:
    doubt = say("A longer search may avoid some shortfalls.") if plan.shortfalls else proof(plan)
    return Notice(
        Severity.SERIOUS if plan.shortfalls else Severity.WARNING,
        Topic.SEARCH,
        say("The search was cut short"),
        say("it was stopped or ran out of time, and this is the best plan so far"),
        sentences(doubt, say("Plan again, and let it run for longer.")),
    )


def _end_of_plan(plan: Plan) -> Notice:
    problem = plan.problem
    what = say(
        "Nothing is ordered for demand after {period}",
        period=wording.period(problem, problem.periods),
    )
    slow = sum(any(item.demand) and quickest_lead_time(item) > 0 for item in problem.items)
    remedy = say("Add later periods to Demand in good time.")
    if slow:
        early = say(
            "With their lead times, later demand for {items} has to be ordered before this plan "
            "ends.",
            items=counts.items(slow),
        )
        remedy = sentences(remedy, early)
    return Notice(Severity.NOTE, Topic.END_OF_PLAN, what, say("the plan ends there"), remedy)
