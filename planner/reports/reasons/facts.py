"""What the ledger says of one order line."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from math import ceil

from planner.domain import ItemPlan, Offer, OrderLine, Problem, PurchaseOrder, Shortfall, replay
from planner.domain.supplier import reaches
from planner.reports import wording


@dataclass(frozen=True, slots=True)
class Alternative:
    """The same units, or a little more, from another supplier and by the same period."""

    offer: Offer
    quantity: int
    fee: float = 0.0  # where it would be a delivery of its own

    @property
    def cost(self) -> float:
        return self.quantity * self.offer.price + self.offer.order_cost + self.fee


class Phrases:
    """A large plan names the same few ranges of periods thousands of times."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self._periods: dict[range, str] = {}

    def periods(self, periods: range) -> str:
        if periods not in self._periods:
            self._periods[periods] = wording.periods(self.problem, periods)
        return self._periods[periods]

    def period(self, period: int) -> str:
        return self.periods(range(period, period + 1))

    def money(self, value: float) -> str:
        return wording.money(value, self.problem)


class Facts:
    """One line among its item's others, over the whole run."""

    def __init__(
        self,
        line: OrderLine,
        plan: ItemPlan,
        short: Sequence[Shortfall],
        phrases: Phrases,
        orders: Mapping[tuple[str, int], PurchaseOrder],
    ) -> None:
        self.orders, self.order = orders, orders[line.supplier, line.period]
        self.line, self.plan, self.item, self.phrases = line, plan, plan.item, phrases
        self.later = [each for each in plan.orders if each.arrives > line.arrives]
        end = min((each.arrives for each in self.later), default=len(plan.ledger) + 1)
        self.covers = range(line.arrives, end)
        self.short = [each for each in short if each.period in self.covers]
        self._has_expiry = any(row.expired for row in plan.ledger[line.arrives - 1 :])

    @property
    def spare(self) -> int:
        return self.line.quantity - self.needed

    @property
    def periods(self) -> str:
        return self.phrases.periods(self.covers)

    @cached_property
    def needed(self) -> int:
        floors, rows = self.item.safety_floors, self.plan.ledger
        kept = [min(floors[t - 1], rows[t - 1].closing) for t in self.covers]
        above = min(rows[t - 1].closing - floor for t, floor in zip(self.covers, kept, strict=True))
        enough = max(0, self.line.quantity - above)
        if not self._has_expiry:
            return enough
        # Units that expire are spare too, and only the ledger can say how many those are.
        too_few, enough = -1, self.line.quantity
        while enough - too_few > 1:
            trial = (too_few + enough) // 2
            too_few, enough = (too_few, trial) if self._does(trial, kept) else (trial, enough)
        return enough

    def _does(self, quantity: int, kept: Sequence[int]) -> bool:
        line, issues = self.line, [row.issued for row in self.plan.ledger]
        smaller = OrderLine(line.item, line.offer, line.period, quantity)
        lines = [smaller if each is line else each for each in self.plan.orders]
        rows = replay(self.item, lines, issues).ledger
        return all(
            rows[t - 1].issued == issues[t - 1] and rows[t - 1].closing >= floor
            for t, floor in zip(self.covers, kept, strict=True)
        )

    def lasts_through(self) -> int:
        """The period before it arrives, where even that one's demand is not all met."""
        item, arrives, rows = self.item, self.line.arrives, self.plan.ledger
        if self._has_expiry:
            earlier = [each for each in self.plan.orders if each.arrives <= arrives]
            issues = [*(row.issued for row in rows[: arrives - 1]), *item.demand[arrives - 1 :]]
            unmet = [row.short for row in replay(item, earlier, issues).ledger[arrives - 1 :]]
        else:
            change = [-units for units in item.demand[arrives - 1 :]]
            change[0] += rows[arrives - 1].opening + rows[arrives - 1].received
            for order in (each for each in item.open_orders if each.arrives > arrives):
                change[order.arrives - arrives] += order.quantity
            unmet = [stock < 0 for stock in accumulate(change)]
        return next((t for t, is_short in enumerate(unmet, arrives - 1) if is_short), len(rows))

    def alternative(self) -> Alternative | None:
        line = self.line
        taken = {(each.supplier, each.period) for each in self.plan.orders}
        taken |= {(lock.supplier, lock.period) for lock in self.item.locks}

        def possible() -> Iterator[Alternative]:
            for offer in self.item.offers:
                period = line.arrives - offer.lead_time
                packs = ceil(max(line.quantity, offer.minimum) / offer.pack_size)
                is_free = offer.supplier != line.supplier and (offer.supplier, period) not in taken
                if is_free and period >= 1 and offer.allows(packs * offer.pack_size, period):
                    yield from self._as_an_order(offer, packs * offer.pack_size, period)

        return min(possible(), key=lambda each: each.cost, default=None)

    def _as_an_order(self, offer: Offer, quantity: int, period: int) -> Iterator[Alternative]:
        """Nothing, where it would be alone in an order that is too small."""
        terms, value = self.phrases.problem.supplier(offer.supplier), quantity * offer.price
        if (offer.supplier, period) in self.orders:
            yield Alternative(offer, quantity)
        elif reaches(value, terms.minimum_value):
            yield Alternative(offer, quantity, terms.fee_for(value))
