"""Checks a plan against every rule, in exact quantities. It shares no code with the solver."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import starmap, zip_longest
from operator import attrgetter, eq

from planner.domain.item import Item, Ved
from planner.domain.ledger import ItemPlan, committed_plan, replay
from planner.domain.limits import Resource, limit_use
from planner.domain.look_ahead import is_whole_run, planned_part, whole_run
from planner.domain.maximum import most_in_store
from planner.domain.plan import Plan
from planner.domain.problem import Floor


class AuditError(RuntimeError):
    """A plan breaks a rule, so it is withheld. This is a fault of the product, not of the input."""


def audit(plan: Plan) -> list[str]:
    """Each rule that the plan breaks, in words. A sound plan gives an empty list."""
    if tuple(item_plan.item for item_plan in plan.items) != plan.problem.items:
        return ["items: the plan is not for this problem's items"]
    if not is_whole_run(plan.problem):
        return _with_look_ahead(plan)
    breaches = [
        f"item {item_plan.item.code}, {breach}"
        for item_plan in plan.items
        for check in (_order_lines, _locks, _ledger, _maximum_stock)
        for breach in check(item_plan)
    ]
    # Limits and floors are read from the ledgers, so they mean nothing until those are sound.
    checks = (_minimum_values, _shared_limits, _floors, _bound)
    return breaches or [breach for check in checks for breach in check(plan)]


def _with_look_ahead(plan: Plan) -> list[str]:
    whole = plan.whole_run
    if whole is None or whole.problem != whole_run(plan.problem):
        return ["look-ahead: the plan is not part of this problem's whole run"]
    part = planned_part(plan.problem, whole)
    if (part.items, part.shortfalls, part.bound) != (plan.items, plan.shortfalls, plan.bound):
        return ["look-ahead: the plan differs from the first periods of its whole run"]
    return audit(whole)


def _order_lines(plan: ItemPlan) -> Iterator[str]:
    for line in plan.orders:
        offer, place = line.offer, f"period {line.period}"
        if line.item != plan.item.code or offer not in plan.item.offers:
            yield f"{place}: offer: the item has no such offer"
        if line.quantity <= 0 or line.quantity % offer.pack_size:
            yield f"{place}: packs: {line.quantity} is not whole packs of {offer.pack_size}"
        if offer.capacity is not None and line.quantity > offer.capacity:
            yield f"{place}: supplier capacity: {line.quantity} is above {offer.capacity}"
        if any(at == line.period and line.quantity > left for at, left in offer.capacity_left):
            yield f"{place}: supplier capacity: {line.quantity} is above what is left of it"
        if not offer.is_valid_in(line.period):
            yield f"{place}: validity: the offer does not hold in this period"
        if not offer.calendar.takes_orders(line.period):
            yield f"{place}: calendar: {line.supplier} takes no orders in this period"
        if line.quantity < offer.minimum:
            yield f"{place}: minimum order: {line.quantity} is below {offer.minimum}"
        if line.period < 1 or line.period + offer.lead_time > len(plan.item.demand):
            yield f"{place}: horizon: the order is placed or arrives outside the plan"
    lines = Counter((line.offer.source, line.period) for line in plan.orders)
    for ((supplier, _), period), count in lines.items():
        if count > 1:
            yield f"period {period}: one line: {count} lines with {supplier}"


def _locks(plan: ItemPlan) -> Iterator[str]:
    ordered = {(line.offer.source, line.period): line.quantity for line in plan.orders}
    for lock in plan.item.locks:
        quantity = ordered.get((lock.source, lock.period), 0)
        if quantity != lock.quantity:
            yield f"period {lock.period}: lock: {quantity} ordered in place of {lock.quantity}"


def _ledger(plan: ItemPlan) -> Iterator[str]:
    if len(plan.ledger) != len(plan.item.demand):
        yield "ledger: it does not cover every period"
        return
    for row, demand in zip(plan.ledger, plan.item.demand, strict=True):
        if not 0 <= row.issued <= demand:
            yield f"period {row.period}: issue: {row.issued} issued for a demand of {demand}"
    replayed = replay(plan.item, plan.orders, [row.issued for row in plan.ledger])
    if (replayed.ledger, replayed.batches) != (plan.ledger, plan.batches):
        yield "ledger: it does not follow from the orders and issues under FEFO"
        return
    yield from _issuing(plan)


def _issuing(plan: ItemPlan) -> Iterator[str]:
    """Asking the shelf for the least issue, where less was issued, must bring nothing more."""
    item, issues = plan.item, [row.issued for row in plan.ledger]
    least = _service_floors(item) if item.holds_back else item.demand
    rows = zip(plan.ledger, least, strict=True)
    if not any(row.issued < units and (row.closing or row.expired) for row, units in rows):
        return
    asked = list(map(max, issues, least))
    for row, issued in zip(replay(item, plan.orders, asked).ledger, issues, strict=True):
        if row.issued > issued:
            yield f"period {row.period}: issuing: {issued} issued with {row.issued} on the shelf"
            return


def _maximum_stock(plan: ItemPlan) -> Iterator[str]:
    if plan.item.maximum is None:
        return
    for row, most in zip(plan.ledger, most_in_store(plan.item), strict=False):
        if (stored := row.opening + row.received) > most:
            yield f"period {row.period}: maximum stock: {stored} in store is above {most}"


def _minimum_values(plan: Plan) -> Iterator[str]:
    """Only locks may stand below a supplier's minimum, and then with nothing added to them."""
    if not any(supplier.minimum_value for supplier in plan.problem.suppliers):
        return
    items = plan.problem.items
    locked = {(item.code, lock.source, lock.period) for item in items for lock in item.locks}
    for order in plan.purchase_orders:
        if order.value < order.terms.minimum_value - 0.005 and any(
            (line.item, line.offer.source, line.period) not in locked for line in order.lines
        ):
            yield (
                f"supplier {order.supplier}, period {order.period}: minimum order value: "
                f"{order.value:.2f} is below {order.terms.minimum_value:.2f}"
            )


def _shared_limits(plan: Plan) -> Iterator[str]:
    """A limit may be exceeded only as far as commitments do, plus Vital stock where overfull."""
    if not any(use.exceeded for use in plan.limit_use):
        return
    committed = [committed_plan(item) for item in plan.problem.items]
    vital_as_committed = [
        fixed if fixed.item.ved is Ved.VITAL else planned
        for fixed, planned in zip(committed, plan.items, strict=True)
    ]
    for use, unavoidable, without_vital in zip(
        plan.limit_use,
        limit_use(plan.problem, committed),
        limit_use(plan.problem, vital_as_committed),
        strict=True,
    ):
        limit = use.limit
        counted = without_vital if limit.resource is Resource.STORAGE else use
        if use.exceeded and (
            unavoidable.used <= limit.allowed or counted.used > unavoidable.used + limit.tolerance
        ):
            yield (
                f"{limit.resource}: {limit.name} from period {limit.first_period} "
                f"uses {use.used:.2f} of {limit.allowed:.2f}"
            )


def _floors(plan: Plan) -> Iterator[str]:
    """Every missed floor is reported as a shortfall, and nothing else is."""
    facts = attrgetter("item", "period", "kind", "quantity")
    # The solver lists them in the same order, which spares a large store two vast sets.
    if all(starmap(eq, zip_longest(_missed_floors(plan), map(facts, plan.shortfalls)))):
        return
    missed, reported = set(_missed_floors(plan)), set(map(facts, plan.shortfalls))
    for code, period, kind, quantity in sorted(missed ^ reported):
        fault = "not reported" if (code, period, kind, quantity) in missed else "not in the ledger"
        yield f"item {code}, period {period}: {kind}: a shortfall of {quantity} is {fault}"


def _missed_floors(plan: Plan) -> Iterator[tuple[str, int, Floor, int]]:
    of_service, of_safety = Floor.SERVICE, Floor.SAFETY_STOCK
    for item_plan in plan.items:
        item = item_plan.item
        floors = zip(item_plan.ledger, _service_floors(item), item.safety_floors, strict=True)
        for row, service, safety in floors:
            if row.issued < service:
                yield item.code, row.period, of_service, service - row.issued
            if row.closing < safety:
                yield item.code, row.period, of_safety, safety - row.closing


def _bound(plan: Plan) -> Iterator[str]:
    if plan.bound is not None and plan.bound > plan.total_cost + 0.005:
        yield f"bound: {plan.bound:.2f} is above the plan's own cost"


def _service_floors(item: Item) -> tuple[int, ...]:
    numerator, denominator = _exact_ratio(item.service_level)
    return tuple(-(-numerator * demand // denominator) for demand in item.demand)


@cache
def _exact_ratio(service_level: float) -> tuple[int, int]:
    return Fraction(f"{service_level:.15g}").as_integer_ratio()
