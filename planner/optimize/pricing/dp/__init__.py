"""The dynamic programme over one item's stock level, in NumPy or compiled by Numba."""
