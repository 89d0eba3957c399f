"""The plan as `solve --json` prints it. Scripts rely on these fields: add, never rename."""

from dataclasses import asdict

from planner.domain import LimitUse, Needed, Plan
from planner.reports.attention import warnings
from planner.reports.budgets import accounts
from planner.reports.reasons import each_reason

FORMAT = 1


def plan_json(plan: Plan) -> dict[str, object]:
    return {
        "format": FORMAT,
        "status": plan.status,
        "total_cost": _tidy(plan.total_cost),
        "bound": None if plan.bound is None else _tidy(min(plan.bound, plan.total_cost)),
        "costs": {name: _tidy(cost) for name, cost in asdict(plan.costs).items()},
        "periods": list(plan.problem.calendar.labels),
        "orders": [
            {
                "item": line.item,
                "supplier": line.supplier,
                "period": line.period,
                "arrives": line.arrives,
                "packs": line.packs,
                "quantity": line.quantity,
                "price": float(line.offer.price),
                "reason": str(reason.sentence),
            }
            for line, reason in zip(plan.orders, each_reason(plan), strict=True)
        ],
        "budgets": [
            {
                "name": each.limit.name,
                "first_period": each.limit.first_period,
                "last_period": each.limit.last_period,
                "amount": float(each.amount),
                "spent": each.limit.charged.total,
                "planned": _tidy(each.planned),
            }
            for each in accounts(plan)
        ],
        "purchase_orders": [
            {
                "supplier": order.supplier,
                "period": order.period,
                "value": _tidy(order.value),
                "fee": float(order.fee),
            }
            for order in plan.purchase_orders
        ],
        "stock": [
            {"item": each.item.code, **row._asdict(), "safety_stock": floor}
            for each in plan.items
            for row, floor in zip(each.ledger, each.item.safety_floors, strict=True)
        ],
        "shortfalls": [
            {
                "item": each.item,
                "period": each.period,
                "kind": each.kind.value,
                "quantity": each.quantity,
                "cause": each.cause.value,
            }
            for each in plan.shortfalls
        ],
        "transfers": _transfers(plan),
        "overruns": [_limit(use, "used") for use in plan.overruns],
        "needed": _needed(plan.needed),
        "cut_short": plan.cut_short,
        "warnings": warnings(plan),
    }


def _transfers(plan: Plan) -> list[dict[str, object]]:
    if plan.problem.district is None:
        return []
    from planner.reports.sites.documents import transfers_json

    return transfers_json(plan)


def _needed(needed: Needed) -> dict[str, object]:
    fields: dict[str, object] = {
        "budget": None if needed.budget is None else _tidy(needed.budget),
        "warehouse": None if needed.warehouse is None else _tidy(needed.warehouse),
    }
    if needed.together:
        fields["together"] = True
    if needed.obstacles:
        fields["obstacles"] = [_limit(use, "needed") for use in needed.obstacles]
    return fields


def _limit(use: LimitUse, amount_name: str) -> dict[str, object]:
    limit = use.limit
    return {
        "limit": limit.resource.value,
        "name": limit.name,
        "first_period": limit.first_period,
        "last_period": limit.last_period,
        "allowed": float(limit.allowed),
        amount_name: _tidy(use.used),
        **({"fund": limit.fund} if limit.fund else {}),
    }


def _tidy(value: float) -> float:
    """Without the noise of binary fractions: 11.55, not 11.549999999999999."""
    return float(f"{value:.14g}")
