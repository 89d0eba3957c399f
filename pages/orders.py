"""The order lines, and changing, locking or forbidding one."""

from planner.ui import orders
from planner.ui.frame import plan_page

with plan_page("Orders") as view:
    orders.show(view)
