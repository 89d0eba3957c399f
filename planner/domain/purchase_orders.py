"""All that is ordered from one supplier in one period, and the fee for it."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from math import fsum

from planner.domain.ledger import ItemPlan, OrderLine
from planner.domain.problem import Problem
from planner.domain.supplier import Supplier, reaches


@dataclass(frozen=True, slots=True)
class PurchaseOrder:
    """`value` is the price of its goods, in the plan's currency."""

    terms: Supplier
    period: int
    lines: tuple[OrderLine, ...]
    value: float

    @property
    def supplier(self) -> str:
        return self.terms.name

    @property
    def fee(self) -> float:
        return self.terms.fee_for(self.value)

    @property
    def quoted_in(self) -> tuple[str, float]:
        """The supplier's currency and its rate; "" and 1 unless all its lines are in that one."""
        currencies = {(line.offer.currency, line.offer.rate) for line in self.lines}
        return currencies.pop() if len(currencies) == 1 else ("", 1.0)

    @property
    def is_below_minimum(self) -> bool:
        """Only one that consists of locked lines can be."""
        return not reaches(self.value, self.terms.minimum_value)


def purchase_orders(problem: Problem, plans: Iterable[ItemPlan]) -> tuple[PurchaseOrder, ...]:
    """By period, and then by supplier."""
    grouped: dict[tuple[int, str], list[OrderLine]] = defaultdict(list)
    for plan in plans:
        for line in plan.orders:
            grouped[line.period, line.supplier].append(line.real)
    return tuple(
        PurchaseOrder(problem.supplier(name), period, tuple(lines), fsum(x.value for x in lines))
        for (period, name), lines in sorted(grouped.items())
    )


def fees_by_period(problem: Problem, plans: Iterable[ItemPlan]) -> tuple[float, ...]:
    fees: list[list[float]] = [[] for _ in range(problem.periods)]
    if any(supplier.delivery_fee for supplier in problem.suppliers):
        for order in purchase_orders(problem, plans):
            fees[order.period - 1].append(order.fee)
    return tuple(map(fsum, fees))
