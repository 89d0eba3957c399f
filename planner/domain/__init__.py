"""Frozen values for the problem and the plan, the FEFO ledger, and the audit."""

from planner.domain.audit import AuditError, audit
from planner.domain.item import Item, Lock, Lot, Offer, OpenOrder, Ved, whole_demand
from planner.domain.ledger import (
    Batch,
    Costs,
    ItemPlan,
    LedgerRow,
    OrderLine,
    Source,
    committed_plan,
    known_batches,
    replay,
)
from planner.domain.limits import Limit, LimitUse, Resource
from planner.domain.plan import Cause, Needed, Plan, Shortfall
from planner.domain.problem import (
    DEFAULT_RATIONING_ORDER,
    Calendar,
    Floor,
    PeriodBudget,
    Priority,
    Problem,
    Zone,
)

__all__ = [
    "DEFAULT_RATIONING_ORDER",
    "AuditError",
    "Batch",
    "Calendar",
    "Cause",
    "Costs",
    "Floor",
    "Item",
    "ItemPlan",
    "LedgerRow",
    "Limit",
    "LimitUse",
    "Lock",
    "Lot",
    "Needed",
    "Offer",
    "OpenOrder",
    "OrderLine",
    "PeriodBudget",
    "Plan",
    "Priority",
    "Problem",
    "Resource",
    "Shortfall",
    "Source",
    "Ved",
    "Zone",
    "audit",
    "committed_plan",
    "known_batches",
    "replay",
    "whole_demand",
]
