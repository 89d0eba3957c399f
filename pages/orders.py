"""The order lines, and changing, locking or forbidding one."""

from planner.ui import orders
from planner.ui.frame import plan_page
from planner.words import phrase

with plan_page(phrase("Orders")) as view:
    orders.show(view)
