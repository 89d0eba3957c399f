"""How planning every period would have done on the store's own history."""

from planner.ui import backtest
from planner.ui.frame import plan_page

with plan_page("Back-test") as view:
    backtest.show(view)
