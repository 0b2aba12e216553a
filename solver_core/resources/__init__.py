"""Schedules under limited resources. `usage` and `sequencing` do not load OR-Tools."""
