"""Estimates of lead times, rates and durations from records of what happened."""
