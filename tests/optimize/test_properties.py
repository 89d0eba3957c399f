from dataclasses import replace
from itertools import product

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from planner.domain import DEFAULT_RATIONING_ORDER, Floor, audit, committed_plan
from planner.domain.limits import limit_use
from planner.optimize import least_limits, solve
from tests.builders import units_below
from tests.optimize import brute_force
from tests.optimize.strategies import problems, unlimited_problems

TINY_PAIRS = problems(
    count=2, periods=3, most=2, offers=1, plain=True, shares=(0.95, 0.8, 0.6, 1.0)
)


def has_overrun(problem):
    return any(
        use.exceeded for use in limit_use(problem, [committed_plan(i) for i in problem.items])
    )


def best_combinations(problem):
    each = [
        brute_force.with_fewest_missed(i, problem.budget_includes_holding) for i in problem.items
    ]
    return product(*each)


def protection(plan, unlimited):
    """How many priorities, from the top, have only their unavoidable shortfalls."""
    for count, priority in enumerate(DEFAULT_RATIONING_ORDER):
        for item in plan.problem.items:
            missed = [units_below(each, priority.floor, item.code) for each in (plan, unlimited)]
            if item.ved is priority.ved and missed[0] > missed[1]:
                return count
    return len(DEFAULT_RATIONING_ORDER)


def without_limits(problem):
    return replace(problem, budget=None, warehouse=None, period_budgets=(), zones=())


@given(problems())
def test_every_plan_passes_the_audit_and_says_what_it_would_take(problem):
    plan = solve(problem)
    assert audit(plan) == []
    if not plan.rationed:
        assert plan.gap == 0
        assert all(shortfall.cause.unavoidable for shortfall in plan.shortfalls)
        return
    needed = plan.needed
    if needed.together or needed.obstacles:
        enough = [with_all_that_is_needed(problem, needed)]
    else:
        amounts = {"budget": needed.budget, "warehouse": needed.warehouse}
        enough = [replace(problem, **{k: v}) for k, v in amounts.items() if v is not None]
    assert enough
    assert not any(solve(each, gap=0.05).rationed for each in enough)


def with_all_that_is_needed(problem, needed):
    grown = {use.limit.resource.value: use.used for use in needed.obstacles}
    return replace(
        problem,
        budget=needed.budget or problem.budget,
        warehouse=needed.warehouse or problem.warehouse,
        period_budgets=tuple(
            replace(b, amount=grown.get("budget", b.amount)) for b in problem.period_budgets
        ),
        zones=tuple(replace(z, capacity=grown.get("storage", z.capacity)) for z in problem.zones),
    )


@given(
    unlimited_problems(count=1, periods=3, most=2, offers=1, plain=True)
    | unlimited_problems(count=1, periods=2, most=2, offers=2, plain=True)
)
def test_one_item_matches_brute_force(problem):
    best = min((each for (each,) in best_combinations(problem)), key=lambda each: each.cost)
    plan = solve(problem)
    assert (units_below(plan, Floor.SERVICE), units_below(plan, Floor.SAFETY_STOCK)) == best.missed
    assert plan.total_cost == pytest.approx(best.cost)


@given(TINY_PAIRS)
def test_shared_limits_match_brute_force(problem):
    assume(not has_overrun(problem))
    fitting = [pair for pair in best_combinations(problem) if brute_force.fits(problem, pair)]
    plan = solve(problem)
    assert plan.rationed == (not fitting)
    if fitting:
        assert plan.total_cost == pytest.approx(
            min(sum(each.cost for each in pair) for pair in fitting)
        )


@given(TINY_PAIRS)
def test_the_least_budget_matches_brute_force(problem):
    lifted = replace(problem, budget=None)
    assume(not has_overrun(lifted))
    fitting = [pair for pair in best_combinations(problem) if brute_force.fits(lifted, pair)]
    assume(fitting)
    least = min(sum(sum(each.spend) for each in pair) for pair in fitting)
    assert least_limits(problem).budget == pytest.approx(least)


@given(problems(), st.sampled_from(["budget", "warehouse"]), st.sampled_from([1, 10, 60]))
def test_more_money_or_space_never_cuts_a_priority_or_raises_the_cost(problem, limit, more):
    assume(getattr(problem, limit) is not None)
    # An overfull store makes room for Vital items, which a store that is just full does not.
    assume(limit == "budget" or not has_overrun(replace(problem, budget=None, period_budgets=())))
    before = solve(problem)
    after = solve(replace(problem, **{limit: getattr(problem, limit) + more}))
    unlimited = solve(without_limits(problem))
    assert protection(after, unlimited) >= protection(before, unlimited)
    if not before.rationed:
        assert not after.rationed
        assert after.total_cost <= before.total_cost + 1e-6


@given(problems(shares=(1.0, 0.95)))
def test_the_order_of_rows_does_not_change_the_optimal_cost(problem):
    plan = solve(problem)
    assume(not plan.rationed)
    turned = [
        replace(i, offers=i.offers[::-1], lots=i.lots[::-1], open_orders=i.open_orders[::-1])
        for i in reversed(problem.items)
    ]
    assert solve(replace(problem, items=tuple(turned))).total_cost == pytest.approx(plan.total_cost)
