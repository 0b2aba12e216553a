"""Searches that find good plans under resources, and prove nothing."""
