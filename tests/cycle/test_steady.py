from dataclasses import replace
from random import Random

import pytest

from planner.cycle import move_on, send_orders
from planner.domain import Lock
from planner.loading import problem_of
from planner.optimize import solve
from tests.builders import item, offer, orders, problem
from tests.cycle.stores import TODAY, lines, planned, store


def test_a_tie_keeps_the_last_lines_and_a_dearer_plan_does_not():
    def plan(last, price=1.0):
        case = problem(item([5, 5], offer(), offer(price, "Bolt"), stockout_cost=9, holding_cost=1))
        kept = tuple(("A", Lock(supplier, t, 5)) for t, supplier in enumerate(last, 1))
        return [line.supplier for line in solve(replace(case, last_orders=kept)).orders]

    for last in (["Acme", "Bolt"], ["Bolt", "Acme"]):
        assert plan(last) == last
    assert plan(["Bolt", "Bolt"], price=1.01) == ["Acme", "Acme"]


def test_the_gap_that_is_asked_for_is_how_much_dearer_they_may_be():
    case = problem(item([5], offer(), offer(1.05, "Bolt"), stockout_cost=9))
    case = replace(case, last_orders=(("A", Lock("Bolt", 1, 5)),))
    assert [solve(case, gap=gap).orders[0].supplier for gap in (0.01, 0.1)] == ["Acme", "Bolt"]


@pytest.mark.parametrize(
    ("last", "limits"), [(Lock("Acme", 1, 4), {}), (Lock("Acme", 1, 10), {"warehouse": 6})]
)
def test_lines_that_miss_a_floor_or_pass_a_limit_are_not_kept(last, limits):
    case = problem(item([5, 5], offer(capacity=10), volume=1, stockout_cost=9), **limits)
    plan = solve(replace(case, last_orders=(("A", last),)))
    assert (plan.status, plan.overruns) == ("met", ())
    assert ("A", 1, last.quantity) not in orders(plan)


def tight_store():
    random, codes = Random(5), [f"I{n}" for n in range(45)]
    months = ",".join(f"2027-{month:02}" for month in range(1, 11))
    use = (",".join([c, *(str(random.randint(40, 90)) for _ in range(10))]) for c in codes)
    terms = (f"{c},S{n % 3},{random.randint(2, 9)},10,{n % 2},12" for n, c in enumerate(codes))
    return store(
        input_data="Item,VED,Safety stock,Initial inventory,Volume|"
        + "|".join(f"{c},Vital,20,130,1" for c in codes),
        offers="Item,Supplier,Price,Pack size,Lead time,Order cost|" + "|".join(terms),
        demand=f"Item,{months}|" + "|".join(use),
        settings="Setting,Value|Warehouse capacity,6000",
    )


def test_sending_to_one_supplier_reshuffles_nothing_in_a_large_store():
    tables = tight_store()
    before = planned(tables)
    after = planned(send_orders(tables, before, TODAY, ["S1"]).tables)
    assert lines(after) == [line for line in lines(before) if line[1:3] != ("S1", 1)]


def test_after_a_month_fewer_lines_differ_than_in_a_fresh_plan():
    tables = tight_store()
    tables = send_orders(tables, planned(tables), TODAY).tables
    before = planned(tables)
    case = problem_of(move_on(tables, before).tables)
    steady, fresh = solve(case), solve(replace(case, last_orders=()))
    earlier = {
        (code, supplier, period - 1, units) for code, supplier, period, units in lines(before)
    }
    assert len(earlier - set(lines(steady))) < len(earlier - set(lines(fresh)))
    assert steady.whole_run.gap <= max(0.001, fresh.whole_run.gap) + 1e-6
