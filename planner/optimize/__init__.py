"""Makes the plan. docs/architecture.md describes the method."""

from planner.optimize.model.clock import Progress
from planner.optimize.model.params import Part, Size, SolveParams
from planner.optimize.model.statistics import Statistics
from planner.optimize.pricing.cache import SolveCache
from planner.optimize.pricing.dp.compiling import compile_now, warm_up
from planner.optimize.solving import solve
from planner.optimize.what_if import Worth, least_limits, marginal_worth, sweep

__all__ = [
    "Part",
    "Progress",
    "Size",
    "SolveCache",
    "SolveParams",
    "Statistics",
    "Worth",
    "compile_now",
    "least_limits",
    "marginal_worth",
    "solve",
    "sweep",
    "warm_up",
]
