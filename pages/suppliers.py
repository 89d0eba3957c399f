"""Each supplier's terms, spend and deliveries, and what its failing would do."""

from planner.ui import suppliers
from planner.ui.frame import plan_page
from planner.words import phrase

with plan_page(phrase("Suppliers")) as view:
    suppliers.show(view)
