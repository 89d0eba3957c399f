"""One period's orders, planned from what the store knew then."""

from dataclasses import replace
from math import fsum, isnan
from threading import Event

import numpy as np

from planner.backtesting.store import Store
from planner.domain import Calendar, Lot, OpenOrder, Plan, Problem, StockRecord
from planner.optimize import solve
from planner.uncertainty.advising import advise
from planner.uncertainty.arrays import Floats

# A replay makes many plans, and uses only the first period of each.
_GAP = 0.005


def plan_now(store: Store, cancel: Event | None) -> Plan:
    return solve(advise(_problem_now(store)), gap=_GAP, cancel=cancel, find_needed=False)


def place_orders(store: Store, plan: Plan) -> None:
    lines = [
        (at, line) for at, each in enumerate(plan.items) for line in each.orders if line.period == 1
    ]
    store.order(
        [at for at, _ in lines],
        np.array([line.quantity for _, line in lines], np.float64),
        np.array([line.offer.lead_time for _, line in lines], np.float64),
        fsum(line.value + line.offer.order_cost for _, line in lines),
    )


def _problem_now(store: Store) -> Problem:
    """With a budget it is the plan for the rest of the replay, as for the rest of a year."""
    past, now, problem = store.past, store.now, store.past.problem
    periods, budget = problem.periods, None
    if past.money is not None:
        periods = min(periods, past.periods - now)
        budget = store.money_left * periods / (past.periods - now)
    reach = periods + (len(problem.look_ahead.labels) if problem.look_ahead else 0)
    histories, lasts = _rows(store.seen), store.last_usable - now + 1
    closing = _rows(np.hstack([past.closing, store.closing[:, :now]]))
    in_stock = _rows(np.hstack([past.in_stock, np.full((len(past.items), now), np.nan)]))
    items = []
    for at, item in enumerate(past.items):
        stock = [
            (place - now, int(units), None if np.isinf(lasts[at, place]) else int(lasts[at, place]))
            for place, units in enumerate(store.deliveries[at].tolist())
            if units and place - now <= reach
        ]
        items.append(
            replace(
                item,
                history=histories[at],
                record=StockRecord(in_stock[at], closing[at]),
                lots=tuple(Lot(units, last) for arrives, units, last in stock if arrives < 1),
                open_orders=tuple(
                    OpenOrder(u, arrives, last) for arrives, u, last in stock if arrives >= 1
                ),
            )
        )
    return replace(
        problem,
        items=tuple(items),
        calendar=Calendar.numbered(periods, problem.calendar.days_per_period),
        budget=budget,
        period_budgets=(),
        suppliers=(),
        budget_split=(),
        advice=replace(problem.advice, forecast_scale=1.0),
    )


def _rows(table: Floats) -> list[tuple[float | None, ...]]:
    return [tuple(None if isnan(figure) else figure for figure in row) for row in table.tolist()]
