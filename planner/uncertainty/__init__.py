"""Forecasts, the risk of a plan under random demand, and the optimum safety stock."""
