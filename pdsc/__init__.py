"""Plan safety stock and project schedules together."""
