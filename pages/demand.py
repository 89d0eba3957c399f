from planner.ui.frame import plan_page
from planner.ui.uncertainty import item_demand, statistics

with plan_page("Demand") as view:
    item_demand.show(view)
    statistics.show(view)
