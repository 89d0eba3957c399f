"""Forecasts, risk and safety stocks in words, frames, charts, JSON and Excel sheets."""
