"""Equivalent items: finding their groups, and planning each group as one item."""
