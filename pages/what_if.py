"""What more or less money or space would do, and scenarios side by side."""

from planner.ui import what_if
from planner.ui.frame import plan_page
from planner.words import phrase

with plan_page(phrase("What if")) as view:
    what_if.show(view)
