"""A plan, run against random demand, lead times and durations. docs/simulation.md has the rules.

There is no event queue. Orders flow upstream in one pass, deliveries come back in another, and
then the projects are scheduled side by side.
"""
