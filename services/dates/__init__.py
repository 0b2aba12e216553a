"""Calendar dates for a plan, given the day on which a project is confirmed."""

from services.dates.plans import with_dates
from services.dates.timeline import Timeline

__all__ = ["Timeline", "with_dates"]
