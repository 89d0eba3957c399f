"""The monthly cycle, as functions from tables to tables: send, receive, and move on a period."""

from planner.cycle.deliveries import Delivery, Receipt, Tick, deliveries_of, receive
from planner.cycle.lead_times import SupplierRecord, correct_lead_times, supplier_records
from planner.cycle.moving import move_on
from planner.cycle.sending import Sent, cancel_order, reopen, send_orders
from planner.cycle.summary import Moved
from planner.cycle.updates import NO_UPDATES, Updates, read_updates

__all__ = [
    "NO_UPDATES",
    "Delivery",
    "Moved",
    "Receipt",
    "Sent",
    "SupplierRecord",
    "Tick",
    "Updates",
    "cancel_order",
    "correct_lead_times",
    "deliveries_of",
    "move_on",
    "read_updates",
    "receive",
    "reopen",
    "send_orders",
    "supplier_records",
]
