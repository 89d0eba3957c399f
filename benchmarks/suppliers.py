"""Stores whose suppliers charge for a delivery and refuse a small order.

    python -m benchmarks.suppliers 400 5000 [--limits] [--even]

`--even` also plans with every supplier on a calendar of 1, 2 and 3 periods, each order placed.
"""

import argparse
import resource
from collections import defaultdict
from dataclasses import replace
from random import Random
from time import perf_counter, process_time

from benchmarks.stores import tidy_items
from planner.domain import OrderCalendar, Problem, Supplier
from planner.optimize import solve


def with_terms(problem: Problem, *, fees: float = 0.05, seed: int = 1) -> Problem:
    """A fee is about `fees` of a supplier's monthly sales, and a minimum up to 1.5 months' sales.

    A third of the suppliers deliver free from 2 to 4 months' sales.
    """
    random, monthly = Random(seed), defaultdict[str, float](float)
    for item in problem.items:
        cheapest = min(item.offers, key=lambda offer: offer.price)
        monthly[cheapest.supplier] += cheapest.price * sum(item.demand) / problem.periods
    suppliers = tuple(
        Supplier(
            name,
            delivery_fee=round(sales * fees * random.uniform(0.4, 1.6)),
            free_from=round(sales * random.uniform(2, 4)) if random.random() < 1 / 3 else None,
            minimum_value=round(sales * random.uniform(0.3, 1.5)),
        )
        for name, sales in sorted(monthly.items())
    )
    return replace(problem, suppliers=suppliers)


def with_limits(problem: Problem) -> Problem:
    """The warehouse is 70% of what the plan would fill without one, and the budget 99.9%."""
    free = solve(problem, gap=0.5)
    budget, warehouse = 0.999 * sum(free.spend_by_period), 0.7 * max(free.storage_by_period())
    return replace(problem, budget=round(budget), warehouse=round(warehouse))


def even_cost(problem: Problem, every: int) -> float | None:
    """With minimums left aside, which can only favour it. None if it misses a floor."""
    items = tuple(
        replace(item, offers=tuple(replace(o, calendar=OrderCalendar(every)) for o in item.offers))
        for item in problem.items
    )
    plan = solve(replace(problem, items=items, suppliers=()), find_needed=False)
    fees = (problem.supplier(each.supplier).fee_for(each.value) for each in plan.purchase_orders)
    return None if plan.rationed else plan.total_cost + sum(fees)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("items", type=int, nargs="+")
    parser.add_argument("--fees", type=float, default=0.05)
    parser.add_argument("--limits", action="store_true")
    parser.add_argument("--even", action="store_true")
    options = parser.parse_args()
    print("| Items | Seconds | CPU seconds | Peak MB | Cost | Proven gap | Orders | Best even |")
    for count in options.items:
        problem = with_terms(tidy_items(count), fees=options.fees)
        problem = with_limits(problem) if options.limits else problem
        start, cpu = perf_counter(), process_time()
        plan = solve(problem)
        seconds, cpu = perf_counter() - start, process_time() - cpu
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        even = [even_cost(problem, every) for every in (1, 2, 3)] if options.even else []
        best = min(filter(None, even), default=None)
        gap = "rationed" if plan.gap is None else f"{plan.gap:.2%}"
        print(
            f"| {count:,} | {seconds:.1f} | {cpu:.1f} | {peak:.0f} | {plan.total_cost:,.0f} | "
            f"{gap} | {len(plan.purchase_orders)} | "
            f"{'' if best is None else f'{best / plan.total_cost - 1:+.2%}'} |"
        )


if __name__ == "__main__":
    main()
