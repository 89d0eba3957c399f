"""The planner's questions, each put as searches for one column an item."""
