"""Uploading and editing the tables."""

from planner.ui.data import page
from planner.ui.frame import data_page
from planner.words import phrase

with data_page(phrase("Data")) as workspace:
    page.show(workspace)
