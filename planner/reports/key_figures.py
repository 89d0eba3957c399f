"""The few numbers that sum up a plan, and how they changed."""

from collections.abc import Callable
from dataclasses import dataclass
from math import fsum
from statistics import fmean

from planner.domain import Floor, Plan, Ved
from planner.reports import wording
from planner.reports.headline import gap_in_percent, proof
from planner.reports.item_notices import expiry_loss

SERVICE_HELP = "The share of demand that is served, averaged over the items of the class."


@dataclass(frozen=True, slots=True)
class KeyFigures:
    """`service` has the classes with any demand. Each item counts alike, whatever its units."""

    total_cost: float
    spend: float
    service: dict[Ved, float]
    peak_storage: float
    expired_units: int
    expiry_loss: float
    items_short: int
    items_below_safety_stock: int


@dataclass(frozen=True, slots=True)
class Tile:
    """A key figure in words. `change` starts with + or -, and is empty where there is none."""

    label: str
    value: str
    detail: str
    help: str
    change: str = ""
    rise_is_good: bool = False


def key_figures(plan: Plan) -> KeyFigures:
    served: dict[Ved, list[float]] = {ved: [] for ved in Ved}
    for each in plan.items:
        if demand := sum(each.item.demand):
            served[each.item.ved].append(sum(row.issued for row in each.ledger) / demand)
    return KeyFigures(
        total_cost=plan.total_cost,
        spend=fsum(plan.spend_by_period),
        service={ved: fmean(shares) for ved, shares in served.items() if shares},
        peak_storage=max(plan.storage_by_period()),
        expired_units=sum(row.expired for each in plan.items for row in each.ledger),
        expiry_loss=fsum(map(expiry_loss, plan.items)),
        items_short=_items_missing(plan, Floor.SERVICE),
        items_below_safety_stock=_items_missing(plan, Floor.SAFETY_STOCK),
    )


def tiles(plan: Plan, before: Plan | None = None) -> list[Tile]:
    """Cost, budget, storage, expiry and proof, then the service of each class."""
    problem, now = plan.problem, key_figures(plan)
    then = now if before is None else key_figures(before)

    def money(value: float) -> str:
        return wording.money(round(value) if value >= 10_000 else value, problem)

    def volume(value: float) -> str:
        return wording.volume(round(value) if value >= 10_000 else value, problem)

    holding = ", order costs and inventory cost" if problem.budget_includes_holding else ""
    return [
        Tile(
            "Total cost",
            money(now.total_cost),
            wording.count(len(plan.orders), "order line"),
            "Purchases, order costs, inventory cost, and the stock-out cost of unserved demand.",
            _signed(now.total_cost - then.total_cost, money),
        ),
        Tile(
            "Budget used",
            money(now.spend),
            _share(now.spend, problem.budget, money),
            f"What counts against the budget: purchases{holding or ' and order costs'}.",
            _signed(now.spend - then.spend, money),
        ),
        Tile(
            "Peak storage",
            volume(now.peak_storage),
            _share(now.peak_storage, problem.warehouse, volume),
            "The most space in use in any period, just after its deliveries.",
            _signed(now.peak_storage - then.peak_storage, volume),
        ),
        Tile(
            "Expiry loss",
            money(now.expiry_loss),
            wording.count(now.expired_units, "unit"),
            "The value of the stock that expires during the plan.",
            _signed(now.expiry_loss - then.expiry_loss, money),
        ),
        _proof_tile(plan),
        *(_service_tile(plan, ved, now, then) for ved in now.service),
    ]


def change(before: Plan, after: Plan) -> str:
    """What a change of the input did to the plan, in a sentence."""
    difference = after.total_cost - before.total_cost
    if abs(difference) < 0.005:
        parts = ["the total cost is the same"]
    else:
        direction = "up" if difference > 0 else "down"
        parts = [f"the total cost is {direction} {wording.money(abs(difference), after.problem)}"]
    for floor, state in ((Floor.SERVICE, "short"), (Floor.SAFETY_STOCK, "below safety stock")):
        then, now = _items_missing(before, floor), _items_missing(after, floor)
        if now != then:
            verb = "is" if now == 1 else "are"
            parts.append(f"{wording.count(now, 'item')} {verb} {state} ({then:,} before)")
    return f"{wording.capital(wording.listing(parts))}."


def _items_missing(plan: Plan, floor: Floor) -> int:
    return len({shortfall.item for shortfall in plan.shortfalls if shortfall.kind is floor})


def _proof_tile(plan: Plan) -> Tile:
    if plan.gap is None:
        value, detail = "Rationed" if plan.rationed else "Not proven", "no proof on cost"
    elif plan.gap == 0:
        value, detail = "Proven", "no plan costs less"
    else:
        value, detail = f"Within {gap_in_percent(plan.gap)}", "of the least possible cost"
    return Tile("Cheapest plan", value, detail, proof(plan))


def _service_tile(plan: Plan, ved: Ved, now: KeyFigures, then: KeyFigures) -> Tile:
    codes = {item.code for item in plan.problem.items if item.ved is ved}
    short = codes & {each.item for each in plan.shortfalls if each.kind is Floor.SERVICE}
    points = 100 * (now.service[ved] - then.service.get(ved, now.service[ved]))
    return Tile(
        f"{ved} service",
        wording.percent(now.service[ved]),
        f"{len(short):,} of {wording.count(len(codes), 'item')} short",
        SERVICE_HELP,
        _signed(points, lambda value: f"{wording.number(value)} points"),
        rise_is_good=True,
    )


def _signed(difference: float, write: Callable[[float], str]) -> str:
    if abs(difference) < 0.005:
        return ""
    return f"{'+' if difference > 0 else '-'}{write(abs(difference))}"


def _share(used: float, allowed: float | None, write: Callable[[float], str]) -> str:
    if allowed is None:
        return "no limit set"
    return f"{wording.percent(used / allowed)} of {write(allowed)}" if allowed else f"of {write(0)}"
