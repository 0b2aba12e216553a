"""A planner's own files in: spreadsheets, schedules and JSON."""
