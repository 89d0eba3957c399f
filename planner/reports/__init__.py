"""A plan in plain words, key figures, DataFrames, charts, JSON and Excel.

Import the module that you need: `charts` loads Plotly, and `excel` loads openpyxl.
"""
