"""A plan that is still valid is kept unless a cheaper one is found."""

from dataclasses import replace

from planner.domain import Calendar, Lock, OrderLine, Plan, audit, replay
from planner.optimize import solve
from tests.builders import item, offer, orders, problem

# With no cost of holding, buying 20 at once costs the same as 10 and 10.
A = item([10, 10], offer(2))
B = item([5, 5], offer(1), code="B")


def plan_buying(*units_of_a):
    lines = [OrderLine("A", A.offers[0], at, n) for at, n in enumerate(units_of_a, 1) if n]
    return Plan(problem(A, B), (replay(A, lines, A.demand), solve(problem(B)).items[0]), bound=50)


def with_lock(case, lock):
    return replace(case, items=(case.items[0], replace(case.items[1], locks=(lock,))))


def test_locking_a_line_as_it_stands_changes_no_line():
    for previous in (plan_buying(13, 7), plan_buying(17, 3)):
        line = previous.items[1].orders[0]
        locked = with_lock(previous.problem, Lock("Acme", line.period, line.quantity))
        plan = solve(locked, previous=previous)
        assert orders(plan) == orders(previous)
        assert (plan.problem, plan.bound) == (locked, 50)
        assert plan.items[1].orders[0].locked


def test_a_rationed_plan_is_kept_and_still_says_what_it_would_take():
    previous = solve(problem(A, replace(B, stockout_cost=9), budget=30))
    line = previous.items[1].orders[0]
    locked = with_lock(previous.problem, Lock("Acme", line.period, line.quantity))
    plan = solve(locked, previous=previous)
    assert (orders(plan), plan.shortfalls) == (orders(previous), previous.shortfalls)
    assert plan.needed.budget == 50


def test_a_plan_with_a_look_ahead_is_kept_whole():
    items = (replace(A, look_ahead=(10,)), replace(B, look_ahead=(5,)))
    previous = solve(problem(*items, look_ahead=Calendar(("3",))))
    line = previous.items[1].orders[0]
    locked = with_lock(previous.problem, Lock("Acme", line.period, line.quantity))
    for case in (locked, replace(locked, budget=900)):
        plan = solve(case, previous=previous)
        assert (orders(plan.whole_run), audit(plan)) == (orders(previous.whole_run), [])


def test_another_change_keeps_the_orders_unless_cheaper_ones_are_found():
    previous = plan_buying(13, 7)
    assert orders(solve(problem(A, B, budget=60), previous=previous)) == orders(previous)
    dear_to_hold = solve(problem(replace(A, holding_cost=1), B), previous=previous)
    assert orders(dear_to_hold)[:2] == [("A", 1, 10), ("A", 2, 10)]


def test_a_plan_that_breaks_the_new_rules_is_not_kept():
    previous = plan_buying(13, 7)
    for case in (
        with_lock(previous.problem, Lock("Acme", 1, 6)),
        problem(replace(A, demand=(15, 10)), B),
        problem(replace(A, demand=(5, 5)), B),
        problem(replace(A, offers=(offer(2, pack_size=10),)), B),
        problem(A, B, budget=20),
    ):
        assert solve(case, previous=previous) == solve(case)
