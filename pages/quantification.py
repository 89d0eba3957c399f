"""The request for money: the need, its cost, and the gap."""

from planner.ui import quantification
from planner.ui.frame import plan_page
from planner.words import phrase

with plan_page(phrase("Quantification")) as view:
    quantification.show(view)
