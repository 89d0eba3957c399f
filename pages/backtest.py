"""How planning every period would have done on the store's own history."""

from planner.ui import backtest
from planner.ui.frame import plan_page
from planner.words import phrase

with plan_page(phrase("Back-test")) as view:
    backtest.show(view)
