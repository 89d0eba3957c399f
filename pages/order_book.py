"""Sending orders and receiving goods."""

from planner.ui.cycle import order_book
from planner.ui.frame import plan_page
from planner.words import phrase

with plan_page(phrase("Order book")) as view:
    order_book.show(view)
