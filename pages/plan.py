"""The state of the plan, what to order now, and what needs attention."""

from planner.ui import overview
from planner.ui.frame import plan_page

with plan_page("Plan", first=overview.key_figures) as view:
    overview.show(view)
