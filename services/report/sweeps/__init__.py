"""Chooses what the report of a sweep draws."""
