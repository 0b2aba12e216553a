"""Columns that were not read, and could change the plan."""
