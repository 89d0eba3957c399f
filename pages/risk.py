"""What happens if demand differs from the plan, and the safety stock that is worth holding."""

from planner.ui.frame import plan_page
from planner.ui.uncertainty import analysis, plan_risk, safety_stock
from planner.words import phrase

with plan_page(phrase("Risk")) as view:
    analysis.show_one_of(view, plan_risk.ANALYSIS, safety_stock.ANALYSIS)
