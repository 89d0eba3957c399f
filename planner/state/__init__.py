"""An open plan as one value, and the actions that change it. Nothing here draws or saves."""

from planner.state.history import KEPT_STEPS, History, Step
from planner.state.values import Action, Draft, RefusedError, Scenario, State, Upload

__all__ = [
    "KEPT_STEPS",
    "Action",
    "Draft",
    "History",
    "RefusedError",
    "Scenario",
    "State",
    "Step",
    "Upload",
]
