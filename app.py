"""The Supply Planner dashboard: `streamlit run app.py`."""

from planner.ui.navigation import route

route()
