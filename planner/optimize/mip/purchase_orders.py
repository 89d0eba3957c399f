"""The rules that tie the lines of one supplier and period. docs/model.md uses the same names."""

from collections import defaultdict
from collections.abc import Sequence
from math import inf
from typing import NamedTuple

from ortools.linear_solver.pywraplp import LinearExpr, Solver, Variable

from planner.optimize.mip.formulation import ItemModel, Line
from planner.optimize.model.order_terms import OrderTerms


class Order(NamedTuple):
    """`lines` are those that are not locked, of each item and source."""

    placed: Variable
    value: LinearExpr
    lines: list[list[Line]]


def purchase_orders(
    solver: Solver, models: Sequence[ItemModel], terms: OrderTerms
) -> list[LinearExpr]:
    """Adds the rules for all of a problem's items, and gives each period's fees."""
    fees: list[list[LinearExpr]] = [[] for _ in range(terms.shape[1])]
    for (supplier, period), order in _orders(solver, models, terms).items():
        is_locked = bool(terms.locked.lines[supplier, period])
        if is_locked and not terms.may_stand[supplier, period]:
            order.placed.SetLb(1)
        lines_need_an_order(solver, order)
        minimum_order_value(solver, order, float(terms.minimum[supplier, 0]))
        fee, free_from = float(terms.fee[supplier, 0]), float(terms.free_from[supplier, 0])
        fees[period].append(delivery_fee(solver, order, fee, free_from, is_locked=is_locked))
    return [solver.Sum(each) for each in fees]


def lines_need_an_order(solver: Solver, order: Order) -> None:
    """A line is part of a purchase order: line placed ≤ order placed."""
    for lines in order.lines:
        if lines[0].placed is None:
            solver.Add(lines[0].packs <= lines[0].most * order.placed)
        else:
            solver.Add(solver.Sum(line.placed for line in lines) <= order.placed)


def minimum_order_value(solver: Solver, order: Order, minimum: float) -> None:
    """A purchase order is nothing, or at least the minimum: value ≥ minimum × placed."""
    if minimum:
        solver.Add(order.value >= minimum * order.placed)


def delivery_fee(
    solver: Solver, order: Order, fee: float, free_from: float, *, is_locked: bool
) -> LinearExpr:
    """fee × (placed − free), where free ≤ placed and value ≥ free from × free."""
    placed = 1 if is_locked else order.placed
    if free_from == inf:
        return fee * placed
    free = solver.BoolVar("")
    solver.Add(free <= placed)
    solver.Add(order.value >= free_from * free)
    return fee * (placed - free)


def _orders(
    solver: Solver, models: Sequence[ItemModel], terms: OrderTerms
) -> dict[tuple[int, int], Order]:
    values: dict[tuple[int, int], list[LinearExpr]] = defaultdict(list)
    lines: dict[tuple[int, int], dict[object, list[Line]]] = defaultdict(lambda: defaultdict(list))
    first = 0
    for model in models:
        locked = {(lock.source, lock.period - 1) for lock in model.item.locks}
        for line in model.lines:
            supplier, source = (
                terms.of_offer[first + line.offer],
                model.item.offers[line.offer].source,
            )
            if supplier < len(terms.suppliers):
                key = int(supplier), line.period
                values[key].append(float(terms.pack_price[first + line.offer]) * line.packs)
                if (source, line.period) not in locked:
                    lines[key][first, source].append(line)
        first += len(model.item.offers)
    return {
        key: Order(solver.BoolVar(""), solver.Sum(parts), list(lines[key].values()))
        for key, parts in values.items()
    }
