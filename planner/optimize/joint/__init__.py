"""Joint replenishment: delivery fees and minimum order values tie a supplier's lines together."""
