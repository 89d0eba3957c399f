"""Today's date. It changes warnings, never quantities."""

import os
from datetime import date

TODAY_VARIABLE = "SUPPLY_PLANNER_TODAY"


def today() -> date:
    """The variable stands in for the clock in tests and demonstrations."""
    stated = os.environ.get(TODAY_VARIABLE)
    return date.fromisoformat(stated) if stated else date.today()
