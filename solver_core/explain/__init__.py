"""Plans, conflicts and comparisons in a planner's terms."""
