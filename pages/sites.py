"""What to move between the sites, and the stock that each has."""

from planner.ui.frame import plan_page
from planner.ui.sites import page
from planner.words import phrase

with plan_page(phrase("Sites")) as view:
    page.show(view)
