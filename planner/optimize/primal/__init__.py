"""From a fractional master solution to one column an item."""
