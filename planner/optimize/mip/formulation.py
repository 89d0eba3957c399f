"""One item's variables and rules, a function to each rule. docs/model.md uses the same names."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from math import inf
from typing import NamedTuple

import numpy as np
from ortools.linear_solver.pywraplp import LinearExpr, Solver, Variable

from planner.domain import Item, replay
from planner.domain.ledger import idle_stock, known_portions
from planner.optimize.model.arrays import CLOSING, ISSUED, PAID, STORED, Column, Floats
from planner.optimize.model.item_arrays import column_of, fewest_packs, most_packs, plan_of
from planner.optimize.model.units import scaled


class Line(NamedTuple):
    """An order that could be placed. `placed` is None where nothing hangs on whether it is."""

    offer: int
    period: int
    most: int
    packs: Variable
    placed: Variable | None


class Arrival(NamedTuple):
    """Stock on hand arrives in period -1."""

    period: int
    last_usable: float
    units: LinearExpr | int
    most: int


class ItemModel:
    """`figures` holds a variable for each of a `Column`'s figures, with money in 10^`money`.

    `amounts` has, by supplier, the value that a line may be raised to for its purchase order.
    """

    def __init__(
        self, solver: Solver, item: Item, money: int, amounts: Mapping[str, float] | None = None
    ) -> None:
        self.solver, self.item, self.money = solver, item, money
        self.periods = range(len(item.demand))
        self.lines, self.portions = list(self._lines(amounts or {})), known_portions(item)
        self.idle = idle_stock(self.portions, len(item.demand))
        self.usable: list[LinearExpr] = []
        self.arrivals = list(self._arrivals())
        self.figures = [[solver.IntVar(0, demand, "") for demand in item.demand]] + [
            [solver.NumVar(0, inf, "") for _ in self.periods] for _ in (CLOSING, STORED, PAID)
        ]
        for rule in (minimum_order, one_line, locks, payment, stock_balance, totals):
            rule(self)

    def _lines(self, amounts: Mapping[str, float]) -> Iterator[Line]:
        """Packs and supplier capacity: an order is 0 ≤ packs ≤ capacity ÷ pack size, whole."""
        item = self.item
        locked = {(lock.source, lock.period - 1): lock.quantity for lock in item.locks}
        sources = [offer.source for offer in item.offers]
        for index, offer in enumerate(item.offers):
            plain = fewest_packs(offer) == sources.count(offer.source) == 1
            by_arrival = most_packs(item, offer, amounts.get(offer.supplier, 0.0))
            for period, most in enumerate(by_arrival[offer.lead_time :]):
                if (quantity := locked.get((offer.source, period))) is not None:
                    most = quantity // offer.pack_size if offer.allows(quantity, period + 1) else 0
                if most:
                    placed = None if plain and not offer.order_cost else self.solver.BoolVar("")
                    yield Line(index, period, most, self.solver.IntVar(0, most, ""), placed)

    def _arrivals(self) -> Iterator[Arrival]:
        for _, quantity, arrives, last_usable, is_idle in self.portions:
            if not is_idle:
                yield Arrival(arrives - 1, last_usable - 1, quantity, quantity)
        for line in self.lines:
            offer = self.item.offers[line.offer]
            period = line.period + offer.lead_time
            last = period + (self.item.life_under(offer) or inf) - 1
            yield Arrival(period, last, offer.pack_size * line.packs, offer.pack_size * line.most)

    def below(self, kind: int, floors: Floats) -> list[Variable]:
        """Service and safety stock: figure + units below ≥ floor, in every period."""
        below = [self.solver.NumVar(0, floor, "") for floor in floors.tolist()]
        for figure, missing, floor in zip(self.figures[kind], below, floors.tolist(), strict=True):
            if floor:
                self.solver.Add(figure + missing >= floor)
        return below

    def keep(self, floors: Floats, allowances: Floats, most_stored: Floats) -> None:
        """Miss each kind of floor by no more than its allowance, summed over the periods.

        `most_stored` includes the maximum stock. Issuing comes last: kept floors spare its choices.
        """
        for kind in (ISSUED, CLOSING):
            if allowances[kind]:
                missed = self.solver.Sum(self.below(kind, floors[kind]))
                self.solver.Add(missed <= float(allowances[kind]))
            else:
                for figure, floor in zip(self.figures[kind], floors[kind].tolist(), strict=True):
                    figure.SetLb(floor)
        for stored, most in zip(self.figures[STORED], most_stored.tolist(), strict=True):
            stored.SetUb(most)
        issuing(self)

    def priced(self, rates: Floats) -> LinearExpr:
        """The figures at these rates, the first of which is on the units short."""
        short = [
            d - issued for d, issued in zip(self.item.demand, self.figures[ISSUED], strict=True)
        ]
        return self.solver.Sum(
            rate * figure
            for row, figures in zip(rates.tolist(), [short, *self.figures[CLOSING:]], strict=True)
            for rate, figure in zip(row, figures, strict=True)
            if rate
        )

    def hint(self, column: Column) -> dict[Variable, float]:
        values = dict(zip(self.figures[ISSUED], column.figures[ISSUED].tolist(), strict=True))
        for line in self.lines:
            values[line.packs] = float(column.packs[line.offer, line.period])
            if line.placed is not None:
                values[line.placed] = min(1.0, values[line.packs])
        return values

    def column(self) -> Column:
        """The solution's decisions, with figures from the ledger and not from the solver."""
        packs = np.zeros((len(self.item.offers), len(self.periods)), np.int64)
        for line in self.lines:
            if line.placed is None or line.placed.solution_value() > 0.5:
                packs[line.offer, line.period] = round(line.packs.solution_value())
        issued = np.array([variable.solution_value() for variable in self.figures[ISSUED]])
        return column_of(plan_of(self.item, packs, issued), self.money)


def minimum_order(model: ItemModel) -> None:
    """An order is nothing, or at least the minimum: fewest × placed ≤ packs ≤ most × placed."""
    for line in model.lines:
        if line.placed is not None:
            model.solver.Add(
                line.packs >= fewest_packs(model.item.offers[line.offer]) * line.placed
            )
            model.solver.Add(line.packs <= line.most * line.placed)


def one_line(model: ItemModel) -> None:
    """One offer for each supplier and period: Σ placed ≤ 1."""
    for lines in _by_source_and_period(model).values():
        if len(lines) > 1:
            model.solver.Add(model.solver.Sum(line.placed for line in lines) <= 1)


def locks(model: ItemModel) -> None:
    """A locked order is placed exactly: Σ pack size × packs = quantity."""
    lines = _by_source_and_period(model)
    for lock in model.item.locks:
        if lock.quantity:
            units = (
                model.item.offers[line.offer].pack_size * line.packs
                for line in lines[lock.source, lock.period - 1]
            )
            model.solver.Add(model.solver.Sum(units) == lock.quantity)


def payment(model: ItemModel) -> None:
    """An order is paid when placed: paid = Σ price × units + order cost × placed."""
    amounts: list[list[LinearExpr]] = [[] for _ in model.periods]
    for line in model.lines:
        offer = model.item.offers[line.offer]
        amounts[line.period].append(scaled(offer.price, model.money) * offer.pack_size * line.packs)
        if line.placed is not None:
            amounts[line.period].append(scaled(offer.order_cost, model.money) * line.placed)
    for paid, parts in zip(model.figures[PAID], amounts, strict=True):
        model.solver.Add(paid == model.solver.Sum(parts))


def stock_balance(model: ItemModel) -> None:
    """stored = opening + received; closing = stored − issued, less what FEFO leaves to expire."""
    solver, (issued, closing, stored, _) = model.solver, model.figures
    opening = sum(each.most for each in model.arrivals if each.period < 0) + model.idle[0]
    for t in model.periods:
        arriving = [each for each in model.arrivals if each.period == t]
        idle = sum(
            part.quantity for part in model.portions if part.is_idle and part.arrives == t + 1
        )
        solver.Add(stored[t] == opening + idle + solver.Sum(each.units for each in arriving))
        already_expired = sum(each.most for each in arriving if each.last_usable < t)
        model.usable.append(stored[t] - already_expired - idle - model.idle[t])
        fefo(model, t, model.usable[t] - issued[t])
        opening = closing[t]


def issuing(model: ItemModel) -> None:
    """A period issues at least the smaller of its usable stock and its least issue m.

    issued ≥ m × (1 − emptied), and usable − issued ≤ most × (1 − emptied).
    """
    solver, item = model.solver, model.item
    from_stock = replay(item, (), item.demand).ledger
    for t, (issued, least) in enumerate(zip(model.figures[ISSUED], item.least_issues, strict=True)):
        certain = max(issued.lb(), min(least, from_stock[t].issued))
        issued.SetLb(certain)
        if certain < least:
            emptied = solver.BoolVar("")
            most = sum(each.most for each in model.arrivals if each.period <= t <= each.last_usable)
            solver.Add(issued >= least - (least - certain) * emptied)
            solver.Add(model.usable[t] - issued <= most * (1 - emptied))


def fefo(model: ItemModel, t: int, after_issue: LinearExpr) -> None:
    """closing = min(stock after issue, closing[s] + later arrivals that outlast t, for any s < t).

    This unrolls good[t][e] = min(good[t-1][e] + arrivals usable in e, stock after issue). A term
    for s counts only if shorter-dated stock arrives next, and longer-dated stock is there by then.
    """
    solver = model.solver
    closing = [
        each - idle for each, idle in zip(model.figures[CLOSING], model.idle[1:], strict=True)
    ]
    arrived = [each for each in model.arrivals if each.period <= min(t, each.last_usable)]
    expiring = [each.period for each in arrived if each.last_usable == t]
    if not expiring:
        solver.Add(closing[t] == after_issue)
        return
    lasting = [each for each in arrived if each.last_usable > t]
    terms = [after_issue, solver.Sum(each.units for each in lasting)]
    for s in sorted({each.period - 1 for each in arrived if each.last_usable <= t}):
        if 0 <= s < max(expiring) and any(each.period <= s for each in lasting):
            terms.append(closing[s] + solver.Sum(each.units for each in lasting if each.period > s))
    most = sum(each.most for each in arrived if each.last_usable >= t or len(terms) > 2)
    least = [solver.BoolVar("") for _ in terms]
    solver.Add(solver.Sum(least) == 1)
    for term, is_least in zip(terms, least, strict=True):
        solver.Add(closing[t] <= term)
        solver.Add(closing[t] >= term - most * (1 - is_least))


def totals(model: ItemModel) -> None:
    """No rule, but whole totals to branch on, since periods can stand in for one another."""
    packs = defaultdict(list)
    for line in model.lines:
        packs[line.offer].append(line.packs)
    for parts in (model.figures[ISSUED], model.figures[CLOSING], *packs.values()):
        total = model.solver.IntVar(0, sum(part.ub() for part in parts), "")
        model.solver.Add(total == model.solver.Sum(parts))


def _by_source_and_period(model: ItemModel) -> dict[tuple[object, int], list[Line]]:
    lines: dict[tuple[object, int], list[Line]] = defaultdict(list)
    for line in model.lines:
        lines[model.item.offers[line.offer].source, line.period].append(line)
    return lines
