"""The problem as arrays, and the values that the other layers pass to one another."""
