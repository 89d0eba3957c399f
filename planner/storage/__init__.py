"""Saved plans in SQLite, each with the steps that can be undone."""

from planner.state import KEPT_STEPS, Draft, Scenario, State, Step
from planner.storage.store import (
    FOLDER_VARIABLE,
    FORMAT,
    ConflictError,
    Listing,
    SavedPlan,
    StorageError,
    Store,
    database_path,
    new_link,
)

__all__ = [
    "FOLDER_VARIABLE",
    "FORMAT",
    "KEPT_STEPS",
    "ConflictError",
    "Draft",
    "Listing",
    "SavedPlan",
    "Scenario",
    "State",
    "Step",
    "StorageError",
    "Store",
    "database_path",
    "new_link",
]
