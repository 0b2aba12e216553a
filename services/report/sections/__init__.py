"""Chooses what the report of a plan or a simulation draws."""
