"""The Supply Planner dashboard: `streamlit run app.py`."""

import streamlit as st
from starlette.middleware import Middleware

from planner.ui.callbacks import let_callbacks_finish
from planner.ui.server import announced, known_names_only

if __name__ == "__main__":  # Streamlit runs this file to draw each page,
    from planner.ui.navigation import route

    route()
else:  # and imports it once, to start the server.
    let_callbacks_finish()
    app = st.App(__file__, middleware=[Middleware(known_names_only)], lifespan=announced)
