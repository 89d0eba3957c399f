"""Stopping early, reuse, and the questions that take several plans."""

from dataclasses import replace
from operator import is_
from threading import Event

import pytest
from ortools.linear_solver import pywraplp

from benchmarks.instances import instances
from benchmarks.stores import tidy_items, tidy_store, untidy_store
from planner.domain import AuditError, Maximum, Needed, Resource, audit
from planner.domain.split import with_budget
from planner.loading import load, load_tables, problem_of
from planner.optimize import (
    Part,
    SolveCache,
    SolveParams,
    Statistics,
    Worth,
    least_limits,
    marginal_worth,
    solve,
    sweep,
)
from planner.optimize.model.item_arrays import plan_of
from planner.optimize.model.units import Units
from planner.optimize.pricing.dp import engine
from planner.samples import HOSPITAL
from planner.tables import Adjustments
from tests.builders import item, offer, problem


@pytest.fixture(scope="module", params=[tidy_store, untidy_store])
def store(request):
    return request.param(30)


def test_with_no_time_there_is_still_an_audited_plan(store):
    plan = solve(store, time_limit=0)
    assert (plan.cut_short, audit(plan), bool(plan.orders)) == (True, [], True)


def test_with_no_time_a_store_that_fits_is_not_rationed():
    plan = solve(tidy_store(200), time_limit=0)
    assert (plan.status, plan.cut_short) == ("met", True)
    assert 0 < plan.gap < 0.5


def test_with_no_time_a_long_plan_is_made_in_haste_and_misses_no_floor():
    store = tidy_items(250, 104, weekly=True)
    plan = solve(store, time_limit=0)
    assert (plan.status, plan.cut_short, audit(plan)) == ("met", True, [])
    assert 0.01 < plan.gap < 0.1


@pytest.mark.parametrize("reports", [1, 3, 6])
def test_cancel_gives_the_best_plan_so_far(store, reports):
    cancel, heard = Event(), []

    def listen(progress):
        heard.append(progress)
        if len(heard) == reports:
            cancel.set()

    plan = solve(store, gap=0, cancel=cancel, progress=listen)
    assert (plan.cut_short, audit(plan)) == (True, [])
    assert plan.rationed or plan.bound <= solve(store).total_cost


def test_a_cache_never_changes_the_plan(store):
    cache = SolveCache()
    solve(replace(store, budget=store.budget * 0.7), cache=cache)
    solve(store, cache=cache, time_limit=0)
    assert solve(store, cache=cache) == solve(store)


def test_what_it_would_take_is_reused_only_while_it_holds():
    store, cache = tidy_store(12), SolveCache()
    short = replace(store, budget=store.budget / 2)
    first = store.items[0]
    edited = (replace(first, demand=tuple(3 * units for units in first.demand)), *store.items[1:])
    changes = (
        short,
        replace(short, budget=0),
        replace(short, warehouse=store.warehouse * 0.7),
        replace(short, items=edited, warehouse=None),
        replace(short, warehouse=None),
    )
    plans = [solve(changed, cache=cache) for changed in changes]
    assert plans == [solve(changed) for changed in changes]
    assert plans[0].needed.budget == plans[1].needed.budget
    assert plans[3].needed.budget > plans[4].needed.budget


def test_an_edit_of_one_item_solves_only_that_item_again(monkeypatch):
    store, cache, solved = replace(tidy_store(30), budget=None, warehouse=None), SolveCache(), []
    before = solve(store, cache=cache)
    run = engine.run
    monkeypatch.setattr(
        engine, "run", lambda *asked, **how: solved.extend(asked[1].items) or run(*asked, **how)
    )
    edited = replace(store.items[0], safety_stock=1)
    after = solve(replace(store, items=(edited, *store.items[1:])), cache=cache)
    assert set(solved) == {0}
    assert list(map(is_, before.items, after.items)) == [False] + [True] * 29


def test_a_full_cache_keeps_the_answers_that_every_solve_needs(monkeypatch):
    store, cache, asked = tidy_store(30), SolveCache(most_periods=30 * 12 * 40), []
    money = Units.of(store).money
    unlimited = replace(store, budget=None, warehouse=None)
    for number in range(8):
        solve(unlimited, cache=cache)
        for entry in cache.entries(store.items, money):
            entry.answers.update(dict.fromkeys(bytes([number, other]) for other in range(10)))
        monkeypatch.setattr(engine, "run", lambda *batch, **_: asked.append(batch))
    assert asked == []
    assert all(len(entry.answers) <= 40 for entry in cache.entries(store.items, money))


def test_a_search_goes_on_when_the_linear_solver_breaks_down(monkeypatch):
    store = tidy_store(60)
    sound, real = solve(store), pywraplp.Solver.Solve

    def only_once(solver, *parameters):
        if not parameters and getattr(solver, "was_used", False):
            return solver.ABNORMAL
        solver.was_used = True
        return real(solver, *parameters)

    monkeypatch.setattr(pywraplp.Solver, "Solve", only_once)
    plan = solve(store)
    assert (plan.rationed, plan.gap <= 0.001) == (False, True)
    assert plan.total_cost == pytest.approx(sound.total_cost, rel=0.001)


def test_a_master_on_which_the_linear_solver_cycles_does_not_use_up_the_time():
    ((_, store),) = instances(("small-04",))
    assert not solve(store).cut_short


def test_the_least_warehouse_is_found_where_a_period_with_no_price_is_in_the_way():
    ((_, store),) = instances(("full-04",))
    # The master's own value is 4,354,650.4. Rounding it by swaps alone needs 5% more.
    assert least_limits(store).warehouse == pytest.approx(4_354_651, rel=0.005)


def test_the_least_split_budget_is_found_where_swaps_cannot_round_the_master():
    ((_, store),) = instances(("tidy-01",))
    by_period = replace(store, budget=None, budget_split=tuple(range(1, store.periods + 1)))
    # Swaps alone need 926,820.
    least = least_limits(by_period).budget
    assert least <= 815_000
    assert not solve(with_budget(by_period, least)).rationed


def test_statistics_count_what_ran_and_nothing_that_is_switched_off():
    ((_, store),) = instances(("rationed-01",))
    usual, without = Statistics(), Statistics()
    solve(store, statistics=usual)
    solve(store, statistics=without, params=SolveParams.of(store).without(Part.TOP_UP))
    assert usual.parts[Part.TOP_UP].calls >= usual.parts[Part.TOP_UP].successes > 0
    assert without.parts[Part.TOP_UP].calls == 0


def test_a_plan_that_fails_its_audit_is_withheld(monkeypatch):
    monkeypatch.setattr(
        "planner.optimize.pricing.cache.plan_of",
        lambda each, packs, issued: plan_of(each, packs * 2, issued),
    )
    with pytest.raises(AuditError, match="supplier capacity"):
        solve(problem(item([10], offer(capacity=10))))


@pytest.mark.parametrize("options", [{"gap": -1}, {"gap": float("nan")}, {"time_limit": -1}])
def test_bad_options_are_refused(options):
    with pytest.raises(ValueError, match="Give"):
        solve(problem(item([1], offer())), **options)


def test_a_sweep_runs_from_nothing_to_enough():
    plans = list(sweep(problem(item([10, 10], offer(2)), budget=7), Resource.BUDGET, points=3))
    assert [(plan.problem.budget, plan.total_cost, plan.status) for plan in plans] == [
        (0, 0, "short"),
        (20, 20, "short"),
        (40, 40, "met"),
    ]


def test_what_more_money_or_space_is_worth():
    plan = solve(
        problem(item([500], offer(), stockout_cost=3, volume=1), budget=200, warehouse=900)
    )
    assert marginal_worth(plan, Resource.BUDGET) == Worth(2, 4, 2)
    assert marginal_worth(plan, Resource.STORAGE) == Worth(9, 0, 0)


def early_plans(case):
    reports = []
    plan = solve(case, progress=reports.append)
    return plan, [report.plan for report in reports if report.plan is not None]


def test_a_plan_that_is_plainly_rationed_is_reported_before_what_it_would_take():
    store = tidy_store(30)
    plan, early = early_plans(replace(store, budget=store.budget / 2))
    assert plan.needed.budget > store.budget / 2
    assert early
    assert all(each == replace(plan, needed=Needed()) for each in early)


@pytest.mark.parametrize("share", [1, 0.999])
def test_no_early_plan_is_reported_where_the_last_search_might_find_a_fit(share):
    store = replace(tidy_store(30), warehouse=None)
    least = solve(replace(store, budget=0)).needed.budget
    plan, early = early_plans(replace(store, budget=least * share))
    assert (plan.rationed, early) == (share < 1, [])


def test_the_best_plan_so_far_is_reported_before_a_slow_proof():
    case, cancel, seen = (
        problem_of(load_tables(HOSPITAL.path), Adjustments(budget_every=1)),
        Event(),
        [],
    )

    def watch(progress):
        if progress.so_far is not None:
            seen.append(progress)
            cancel.set()

    plan = solve(case, progress=watch, cancel=cancel)
    early = seen[0].so_far
    assert (seen[0].plan, audit(early), early.shortfalls, early.cut_short) == (None, [], (), False)
    assert 0 < early.gap < 0.001
    assert early.bound <= plan.bound <= plan.total_cost <= early.total_cost


def test_no_plan_so_far_is_reported_where_the_search_needs_no_further_proof():
    reports = []
    assert solve(load(HOSPITAL.path), progress=reports.append).gap == 0
    assert reports
    assert not any(report.so_far for report in reports)


def test_what_it_would_take_allows_for_a_maximum_stock_that_has_to_give_way():
    # What expires in period 2 is replaced there, which this maximum does not foresee.
    serum = item([10, 0, 10], offer(1), useful_life=2, safety_stock=5, maximum=Maximum(1, (0,) * 3))
    needed = solve(problem(serum, budget=0)).needed.budget
    assert needed == least_limits(problem(serum)).budget
    assert solve(problem(serum, budget=needed)).shortfalls == ()
    assert solve(problem(serum, budget=needed - 1)).rationed
