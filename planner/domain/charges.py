"""The optimiser sees only what is left of a budget, and the planner sees all of it."""

from dataclasses import replace

from planner.domain.limits import LimitUse, limits_of
from planner.domain.plan import Needed
from planner.domain.problem import UNCHARGED, Problem


def less_charges(problem: Problem) -> Problem:
    """The same object where nothing is charged. A budget whose periods are over limits nothing."""
    charges = (problem.budget_charged, *(each.charged for each in problem.period_budgets))
    is_over = not problem.budgeted_periods
    if not is_over and all(charged == UNCHARGED for charged in charges):
        return problem
    if is_over:
        problem = replace(problem, budget=None, first_budgeted=1, unbudgeted_periods=0)
    budget = problem.budget
    return replace(
        problem,
        budget=None if budget is None else problem.budget_charged.left_of(budget),
        budget_charged=UNCHARGED,
        period_budgets=tuple(
            replace(each, amount=each.charged.left_of(each.amount), charged=UNCHARGED)
            for each in problem.period_budgets
        ),
    )


def with_charges(needed: Needed, problem: Problem) -> Needed:
    """The amounts to enter in `problem`, from those that work in its `less_charges`."""
    if less_charges(problem) is problem:
        return needed
    stated = dict(zip(limits_of(less_charges(problem)), limits_of(problem), strict=True))

    def gross(use: LimitUse) -> LimitUse:
        limit = stated.get(use.limit, use.limit)
        if not limit.charged.total:
            return use
        whole = replace(limit, allowed=limit.whole, charged=UNCHARGED, amount=None)
        return LimitUse(whole, round(use.used + limit.charged.total, 2))

    charged = problem.budget_charged.total
    budget = None if needed.budget is None else round(needed.budget + charged, 2)
    return replace(needed, budget=budget, obstacles=tuple(map(gross, needed.obstacles)))
