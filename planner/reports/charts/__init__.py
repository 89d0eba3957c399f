"""Plotly figures. They set no background or text colour, so they suit light and dark pages."""

from planner.reports.charts.limits import budget_use, purchase_schedule, storage_use
from planner.reports.charts.stock import cover_map, trajectories, trajectory
from planner.reports.charts.what_if import cost_curve, service_curve

__all__ = [
    "budget_use",
    "cost_curve",
    "cover_map",
    "purchase_schedule",
    "service_curve",
    "storage_use",
    "trajectories",
    "trajectory",
]
