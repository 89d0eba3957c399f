"""What more or less money or space would do, and scenarios side by side."""

from planner.ui import what_if
from planner.ui.frame import plan_page

with plan_page("What if") as view:
    what_if.show(view)
