"""Each budget as spent, committed, planned and left, and what next year's will need."""

from collections.abc import Iterator
from dataclasses import dataclass
from math import fsum

from planner.domain import Limit, Plan, Resource
from planner.reports import wording
from planner.reports.needs import limit_name
from planner.reports.notice import Notice, Severity, Topic
from planner.tables.schema import BUDGET_UNTIL
from planner.words import capital, say


@dataclass(frozen=True, slots=True)
class Account:
    limit: Limit
    amount: float
    spent: float
    committed: float
    planned: float

    @property
    def left(self) -> float:
        return self.amount - self.spent - self.committed - self.planned


def accounts(plan: Plan) -> list[Account]:
    return [
        Account(limit, limit.whole, limit.charged.spent, limit.charged.committed, use.used)
        for use in plan.limit_use
        if (limit := use.limit).resource is Resource.BUDGET
    ]


def budget_used(plan: Plan) -> float:
    """Of the overall budget: what has gone from it, and what is planned in its periods."""
    problem = plan.problem
    if problem.budget is None or not problem.budgeted_periods:
        return fsum(plan.spend_by_period)
    planned = fsum(plan.spend_by_period[period - 1] for period in problem.budgeted_periods)
    return problem.budget_charged.total + planned


def budget_notices(plan: Plan) -> Iterator[Notice]:
    problem = plan.problem
    for each in accounts(plan):
        if (over := each.limit.charged.total - each.amount) > each.limit.tolerance:
            what = say(
                "{limit} is overspent by {excess}",
                limit=limit_name(each.limit),
                excess=wording.money(over, problem),
            )
            yield Notice(
                Severity.SERIOUS,
                Topic.LIMITS,
                capital(what),
                say("that much more is spent or committed already"),
                say("The plan adds nothing to that. Raise it, or cancel an order."),
            )
    later = range(problem.budgeted_periods.stop, problem.periods + 1)
    if problem.budget is not None and problem.budgeted_periods and later:
        needed = fsum(plan.spend_by_period[period - 1] for period in later)
        yield Notice(
            Severity.NOTE,
            Topic.LIMITS,
            say(
                "The next budget will need {amount} for {periods}",
                amount=wording.money(needed, problem),
                periods=wording.periods(problem, later),
            ),
            say("this one ends with {period}", period=wording.period(problem, later[0] - 1)),
            say("Change {setting} in Settings if it lasts longer.", setting=say(BUDGET_UNTIL)),
        )
