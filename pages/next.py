"""Starting the next period."""

from planner.ui.cycle import next_period
from planner.ui.frame import plan_page
from planner.words import phrase

with plan_page(phrase("Next month")) as view:
    next_period.show(view)
