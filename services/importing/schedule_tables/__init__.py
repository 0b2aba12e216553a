"""Schedules that were saved as tables, which mean what the schedule means."""
