"""A budget that is shared evenly among ranges of periods, which follow it when it changes."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from math import ceil, inf

from planner.domain.charges import less_charges
from planner.domain.problem import PeriodBudget, Problem


def range_ends(periods: int, every: int | None) -> tuple[int, ...]:
    """The last period of each range; none where one range would be the whole plan."""
    return (*range(every, periods, every), periods) if every and every < periods else ()


def shares_of(budget: float | None, ends: Sequence[int]) -> tuple[PeriodBudget, ...]:
    """A shorter last range gets a smaller share. The shares add up to the budget, to the cent."""
    if budget is None:
        return ()

    def share(before: int, last: int) -> float:
        until_last, until_before = (round(budget * end / ends[-1], 2) for end in (last, before))
        return inf if budget == inf else round(until_last - until_before, 2)

    return tuple(PeriodBudget(a + 1, b, share(a, b)) for a, b in pairwise([0, *ends]))


def shares_in(problem: Problem) -> tuple[PeriodBudget, ...]:
    """The period budgets that are shares of the budget. They are the last ones."""
    shares = _shares_left(problem, problem.budget)
    last = less_charges(problem).period_budgets[-len(shares) :]
    return shares if last == shares else ()


def with_budget(problem: Problem, budget: float | None) -> Problem:
    """The problem that the budget slider gives at this amount."""
    own = problem.period_budgets[: len(problem.period_budgets) - len(shares_in(problem))]
    return replace(problem, budget=budget, period_budgets=own + _shares_left(problem, budget))


def _shares_left(problem: Problem, budget: float | None) -> tuple[PeriodBudget, ...]:
    left = None if budget is None else problem.budget_charged.left_of(budget)
    return shares_of(left, problem.budget_split)


def budget_covering(spends: Sequence[float], ends: Sequence[int]) -> float:
    """The least budget, to the cent, whose shares are at least each range's spend."""
    ranges = zip(spends, pairwise([0, *ends]), strict=True)
    most = max(spend * ends[-1] / (last - before) for spend, (before, last) in ranges)
    cents = ceil(round(most * 100, 4))
    # Rounding can take a cent from a share, and a cent more for each period gives it back.
    for extra in range(ends[-1]):
        shares = shares_of((cents + extra) / 100, ends)
        if all(share.amount >= spend - 1e-6 for share, spend in zip(shares, spends, strict=True)):
            return (cents + extra) / 100
    return (cents + ends[-1]) / 100
