"""The study's equations 1–19 as printed, against the product.

The two coincide where nothing would expire: equation 7 lets stock kept past the end escape expiry.
"""

from itertools import product
from math import inf
from random import Random

import pytest
from ortools.linear_solver import pywraplp

from planner.domain import PeriodBudget
from planner.optimize import solve
from tests.builders import item, offer, problem

T, CPP = 4, 2


def study_cost(case):
    solver = pywraplp.Solver.CreateSolver("SCIP")
    add, total = solver.Add, solver.Sum
    cost, spend, volume = [], {t: [] for t in range(1, T + 1)}, {t: [] for t in range(1, T + 1)}
    for i in case.items:
        J, pairs = (
            range(len(i.offers)),
            [(t, s) for t in range(T + 1) for s in range(max(t, 1), T + 2)],
        )
        D = dict(enumerate([*i.demand, 1000], start=1))  # D[T+1] only bounds what is kept
        FO = {(j, t, s): solver.NumVar(0, inf, "") for j in J for t, s in pairs}  # 17
        n = {(j, t): solver.IntVar(0, 1000, "") for j in J for t in range(1, T + 1)}  # 18
        z = {pair: solver.BoolVar("") for pair in pairs}  # 19
        IW = [solver.NumVar(0, inf, "") for _ in range(T + 1)]
        USS = {s: solver.NumVar(0, inf, "") for s in range(1, T + 1)}  # 16
        add(IW[0] == sum(lot.quantity for lot in i.lots))  # 3
        add(total(FO[j, 0, s] for j in J for s in range(1, T + 2)) == IW[0])  # 4
        for t in range(1, T + 1):
            bought = [total(FO[j, t, s] for s in range(t, T + 2)) for j in J]
            used = total(FO[j, r, t] for j in J for r in range(t + 1))
            kept = total(FO[j, t, s] for j in J for s in range(t + 1, T + 2))
            add(IW[t] == IW[t - 1] + kept - total(FO[j, r, t] for j in J for r in range(t)))  # 2
            add(IW[t] >= i.safety_stock)  # 5
            for j in J:
                add(bought[j] == n[j, t] * i.offers[j].pack_size)  # 6
                add(bought[j] <= i.offers[j].capacity)  # 14
            add(used <= D[t])  # 8
            add(used >= i.service_level * D[t])  # 9
            add(USS[t] == D[t] - used)  # 13
            spend[t].append(
                i.holding_cost * IW[t] + total(i.offers[j].price * bought[j] for j in J)
            )
            volume[t].append(i.volume * (total(bought) + IW[t - 1]))
            cost += [spend[t][-1], i.stockout_cost * USS[t]]
        for t, s in pairs:
            if t + i.useful_life <= s <= T:
                add(total(FO[j, t, s] for j in J) == 0)  # 7
            add(total(FO[j, t, s] for j in J) <= D[s] * z[t, s])  # 11
        for (t, s), (u, w) in product(pairs, pairs):
            if t < u <= w < s:
                add(z[t, s] + z[u, w] <= 1)  # 10
    for m, budget in enumerate(case.period_budgets, start=1):
        periods = range(CPP * (m - 1) + 1, CPP * m + 1)
        add(total(amount for t in periods for amount in spend[t]) <= budget.amount)  # 12
    for amounts in volume.values():
        add(total(amounts) <= case.warehouse)  # 15
    solver.Minimize(total(cost))  # 1
    exactly = pywraplp.MPSolverParameters()
    exactly.SetDoubleParam(exactly.RELATIVE_MIP_GAP, 0)
    status = solver.Solve(exactly)
    assert status in (solver.OPTIMAL, solver.INFEASIBLE)
    return solver.Objective().Value() if status == solver.OPTIMAL else None


@pytest.mark.parametrize("seed", range(6))
def test_the_study_and_the_product_agree(seed):
    random = Random(seed)
    items = [
        item(
            [10 * random.randint(2, 4) for _ in range(T)],
            offer(random.randint(4, 6), "Dear", capacity=60),
            offer(3, "Cheap", pack_size=random.choice([4, 7]), capacity=random.choice([14, 35])),
            code=code,
            stock=8,
            safety_stock=random.randint(0, 8),
            service_level=random.choice([1, 0.8]),
            useful_life=random.choice([3, 9]),
            holding_cost=random.choice([0.25, 1]),
            stockout_cost=random.choice([2, 20]),
            volume=random.randint(1, 3),
        )
        for code in "AB"
    ]
    free = solve(problem(*items))
    first, second = sum(free.spend_by_period[:CPP]), sum(free.spend_by_period[CPP:])
    case = problem(
        *items,
        period_budgets=(PeriodBudget(1, CPP, 2 * first), PeriodBudget(CPP + 1, T, second - 9)),
        warehouse=max(free.storage_by_period()) + 4,
    )
    plan = solve(case)
    assert plan.rationed or plan.total_cost > free.total_cost
    assert study_cost(case) == (None if plan.rationed else pytest.approx(plan.total_cost))
