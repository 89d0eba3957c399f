"""How long each item's stock lasts, and what expires."""

from planner.ui import stock
from planner.ui.frame import plan_page

with plan_page("Stock") as view:
    stock.show(view)
