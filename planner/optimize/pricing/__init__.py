"""One item at given prices for the linking rows."""
