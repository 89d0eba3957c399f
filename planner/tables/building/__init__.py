"""From tables to a problem, finding every fault on the way."""
