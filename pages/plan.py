"""The state of the plan, what to order now, and what needs attention."""

from planner.ui import overview
from planner.ui.frame import plan_page
from planner.ui.jobs import Ready
from planner.words import phrase

with plan_page(phrase("Plan"), first=overview.key_figures, enough=Ready.TENTATIVE) as view:
    overview.show(view)
