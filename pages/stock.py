"""How long each item's stock lasts, and what expires."""

from planner.ui import stock
from planner.ui.frame import plan_page
from planner.words import phrase

with plan_page(phrase("Stock")) as view:
    stock.show(view)
