"""Schedules under limited resources. Only `engine` and `model` load OR-Tools."""
