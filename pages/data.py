"""Uploading and editing the tables."""

from planner.ui.data import page
from planner.ui.frame import data_page

with data_page("Data") as workspace:
    page.show(workspace)
