"""Microsoft Project and Primavera schedules: from dated tasks to activities."""
