"""All items together: price the limits they share, then pick one plan an item."""
