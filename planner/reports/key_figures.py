"""The few numbers that sum up a plan, and how they changed."""

from collections.abc import Callable
from dataclasses import dataclass
from math import fsum
from statistics import fmean

from planner.domain import Floor, Plan, Problem, Ved
from planner.reports import wording
from planner.reports.budgets import budget_used
from planner.reports.headline import gap_in_percent, proof
from planner.reports.item_notices import expiry_loss
from planner.words import capital, counts, joined, listing, phrase, plural, say

SERVICE_HELP = phrase("The share of demand that is served, averaged over the items of the class.")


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
        spend=budget_used(plan),
        service={ved: fmean(shares) for ved, shares in served.items() if shares},
        peak_storage=max(plan.storage_by_period()),
        expired_units=sum(row.expired for each in plan.items for row in each.ledger),
        expiry_loss=fsum(map(expiry_loss, plan.items)),
        items_short=_items_missing(plan, Floor.SERVICE),
        items_below_safety_stock=_items_missing(plan, Floor.SAFETY_STOCK),
    )


def takes_space(problem: Problem) -> bool:
    return problem.warehouse is not None or any(item.volume for item in problem.items)


def tiles(plan: Plan, before: Plan | None = None) -> list[Tile]:
    """Cost, budget, storage, expiry and proof, then the service of each class."""
    problem, now = plan.problem, key_figures(plan)
    then = now if before is None else key_figures(before)

    def money(value: float) -> str:
        return wording.money(round(value) if value >= 10_000 else value, problem)

    def volume(value: float) -> str:
        return wording.volume(round(value) if value >= 10_000 else value, problem)

    storage = Tile(
        say("Peak storage"),
        volume(now.peak_storage),
        _share(now.peak_storage, problem.warehouse, volume),
        say("The most space in use in any period, just after its deliveries."),
        _signed(now.peak_storage - then.peak_storage, volume),
    )
    return [
        Tile(
            say("Total cost"),
            money(now.total_cost),
            counts.order_lines(len(plan.orders)),
            say(
                "Purchases, order costs, inventory cost, and the stock-out cost of unserved demand."
            ),
            _signed(now.total_cost - then.total_cost, money),
        ),
        Tile(
            say("Budget used"),
            money(now.spend),
            _share(now.spend, problem.budget if problem.budgeted_periods else None, money),
            say("What counts against the budget: purchases, order costs and inventory cost.")
            if problem.budget_includes_holding
            else say("What counts against the budget: purchases and order costs."),
            _signed(now.spend - then.spend, money),
        ),
        *[storage] * takes_space(problem),
        Tile(
            say("Expiry loss"),
            money(now.expiry_loss),
            counts.units(now.expired_units),
            say("The value of the stock that expires during the plan."),
            _signed(now.expiry_loss - then.expiry_loss, money),
        ),
        _proof_tile(plan),
        *(_service_tile(plan, ved, now, then) for ved in now.service),
    ]


def change(before: Plan, after: Plan) -> str:
    """What a change of the input did to the plan, in a sentence."""
    difference = after.total_cost - before.total_cost
    if abs(difference) < 0.005:
        parts = [say("the total cost is the same")]
    else:
        amount = wording.money(abs(difference), after.problem)
        parts = [
            say("the total cost is up {amount}", amount=amount)
            if difference > 0
            else say("the total cost is down {amount}", amount=amount)
        ]
    then, now = (_items_missing(plan, Floor.SERVICE) for plan in (before, after))
    if now != then:
        parts.append(
            plural(
                "{count} item is short ({before} before)",
                "{count} items are short ({before} before)",
                now,
                before=then,
            )
        )
    then, now = (_items_missing(plan, Floor.SAFETY_STOCK) for plan in (before, after))
    if now != then:
        parts.append(
            plural(
                "{count} item is below safety stock ({before} before)",
                "{count} items are below safety stock ({before} before)",
                now,
                before=then,
            )
        )
    return joined("", [capital(listing(parts)), "."])


def _items_missing(plan: Plan, floor: Floor) -> int:
    return len({shortfall.item for shortfall in plan.shortfalls if shortfall.kind is floor})


def _proof_tile(plan: Plan) -> Tile:
    if plan.gap is None:
        value, detail = (
            say("Rationed") if plan.rationed else say("Not proven"),
            say("no proof on cost"),
        )
    elif plan.gap == 0:
        value, detail = say("Proven"), say("no plan costs less")
    else:
        value, detail = (
            say("Within {gap}", gap=gap_in_percent(plan.gap)),
            say("of the least possible cost"),
        )
    return Tile(say("Cheapest plan"), value, detail, proof(plan))


def _service_tile(plan: Plan, ved: Ved, now: KeyFigures, then: KeyFigures) -> Tile:
    codes = {item.code for item in plan.problem.items if item.ved is ved}
    short = codes & {each.item for each in plan.shortfalls if each.kind is Floor.SERVICE}
    points = 100 * (now.service[ved] - then.service.get(ved, now.service[ved]))
    return Tile(
        say("{ved} service", ved=say(ved)),
        wording.percent(now.service[ved]),
        plural(
            "{short} of {count} item short",
            "{short} of {count} items short",
            len(codes),
            short=len(short),
        ),
        say(SERVICE_HELP),
        _signed(points, lambda value: say("{value} points", value=wording.number(value))),
        rise_is_good=True,
    )


def _signed(difference: float, write: Callable[[float], str]) -> str:
    if abs(difference) < 0.005:
        return ""
    return f"{'+' if difference > 0 else '-'}{write(abs(difference))}"


def _share(used: float, allowed: float | None, write: Callable[[float], str]) -> str:
    if allowed is None:
        return say("no limit set")
    if not allowed:
        return say("of {allowed}", allowed=write(0))
    return say(
        "{share} of {allowed}", share=wording.percent(used / allowed), allowed=write(allowed)
    )
