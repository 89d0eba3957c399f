from dataclasses import replace
from itertools import product

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

from benchmarks.instances import instances
from planner.domain import DEFAULT_RATIONING_ORDER, Floor, Resource, Ved, audit, committed_plan
from planner.domain.limits import limit_use
from planner.optimize import Part, Size, SolveParams, least_limits, solve, sweep
from tests.builders import item, offer, units_below
from tests.builders import problem as problem_of_items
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
        for one in plan.problem.items:
            missed = [units_below(each, priority.floor, one.code) for each in (plan, unlimited)]
            if one.ved is priority.ved and missed[0] > missed[1]:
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
        # A maximum stock that had to give way to a floor may have allowed a cheaper plan.
        assume(after.problem.items == before.problem.items)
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


def as_a_large_store(problem, *off):
    """With coarse grids even for a few units, and without the compact MIP."""
    params = SolveParams.of(problem, Size.LARGE).without(*off)
    return replace(params, search_levels=16)


@given(problems(), st.lists(st.sampled_from(Part), max_size=2), st.sampled_from([0, 10**6]))
def test_the_path_of_a_large_store_gives_a_valid_plan_and_a_true_bound(problem, off, fine_cells):
    plan = solve(problem, params=replace(as_a_large_store(problem, *off), fine_cells=fine_cells))
    assert audit(plan) == []
    exact = solve(problem)
    assume(not plan.overruns and plan.problem == exact.problem)
    assert plan.rationed >= exact.rationed
    if not plan.rationed:
        assert plan.bound - 1e-6 <= exact.total_cost <= plan.total_cost + 1e-6


def test_a_large_store_is_not_rationed_for_a_plan_that_only_scip_finds():
    # The programme takes an item's shortest life for all of its offers.
    offers = offer(useful_life=1), offer(supplier="Bolt", order_cost=3)
    case = problem_of_items(item([0], *offers, safety_stock=1, volume=1), warehouse=1)
    params = SolveParams.of(case, Size.LARGE)
    assert [line.supplier for line in solve(case, params=params).orders] == ["Bolt"]
    assert solve(case, params=params.without(Part.ITEM_MIP)).rationed


def in_other_units(problem, money, volume):
    def times(amount, factor):
        return None if amount is None else amount * factor

    items = (
        replace(
            item,
            offers=tuple(
                replace(o, price=o.price * money, order_cost=o.order_cost * money)
                for o in item.offers
            ),
            holding_cost=item.holding_cost * money,
            stockout_cost=item.stockout_cost * money,
            volume=item.volume * volume,
        )
        for item in problem.items
    )
    return replace(
        problem,
        items=tuple(items),
        budget=times(problem.budget, money),
        warehouse=times(problem.warehouse, volume),
        period_budgets=tuple(replace(b, amount=b.amount * money) for b in problem.period_budgets),
        zones=tuple(replace(z, capacity=z.capacity * volume) for z in problem.zones),
    )


@pytest.mark.parametrize("name", ["tidy-04", "untidy-06", "rationed-04", "full-05"])
def test_the_currency_and_the_unit_of_volume_change_no_order(name):
    ((_, store),) = instances((name,))
    plans = [solve(each, time_limit=None) for each in (store, in_other_units(store, 1000, 0.001))]
    orders = [[(o.item, o.supplier, o.period, o.quantity) for o in plan.orders] for plan in plans]
    assert orders[0] == orders[1]
    assert plans[1].total_cost == pytest.approx(1000 * plans[0].total_cost, rel=1e-12)


def vital_units_short(plan):
    vital = [item.code for item in plan.problem.items if item.ved is Ved.VITAL]
    return sum(units_below(plan, Floor.SERVICE, code) for code in vital)


@given(unlimited_problems())
def test_along_the_what_if_curve_more_money_never_leaves_more_vital_units_short(problem):
    vital = replace(problem, items=tuple(replace(i, ved=Ved.VITAL) for i in problem.items))
    plans = list(sweep(vital, Resource.BUDGET, points=5))
    short = list(map(vital_units_short, plans))
    assert short == sorted(short, reverse=True)
    assert not any(map(audit, plans))


def test_the_curve_keeps_many_swabs_where_more_money_would_buy_two_antivenoms_instead():
    swabs = item([100], offer(1), ved=Ved.VITAL)
    antivenoms = (item([1], offer(90), code=code, ved=Ved.VITAL) for code in "BC")
    store = problem_of_items(swabs, *antivenoms)
    assert vital_units_short(solve(replace(store, budget=140))) > 102 - 70
    short = [vital_units_short(plan) for plan in sweep(store, Resource.BUDGET, points=5)]
    assert short[:3] == [102, 32, 32]
    assert short[-1] == 0
