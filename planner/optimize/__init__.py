"""Makes the plan. docs/architecture.md describes the method."""

from planner.optimize.cache import SolveCache
from planner.optimize.clock import Progress
from planner.optimize.compiling import warm_up
from planner.optimize.solving import solve
from planner.optimize.what_if import Worth, least_limits, marginal_worth, sweep

__all__ = [
    "Progress",
    "SolveCache",
    "Worth",
    "least_limits",
    "marginal_worth",
    "solve",
    "sweep",
    "warm_up",
]
