"""From exact workdays to whole periods, with an account of what that does to the finish."""

import math
from fractions import Fraction

from services.importing.findings import ImportFindings
from services.importing.origins import Origin, quote
from services.importing.schedules.network import ActivityNetwork, finish_of
from services.importing.schedules.working_time import WorkingTime
from services.importing.timescale import Timescale


class Rounding:
    """Turns exact workdays into whole periods, and warns of what that changes."""

    def __init__(self, time: WorkingTime, timescale: Timescale, findings: ImportFindings) -> None:
        self._time, self._timescale, self._findings = time, timescale, findings
        self.per_workday = timescale.periods_in("workday")

    def round_up(self, workdays: Fraction, what: str, origin: Origin) -> int:
        """Whole periods. If that rounds, a warning names `what`, a plural such as "lags"."""
        periods = self._periods(workdays)
        if periods != workdays * self.per_workday:
            detail = f"{what} are rounded up to whole {self._timescale.time_unit}s."
            self._findings.warn("schedule_rounded", detail, origin)
        return periods

    def tell_finish(self, network: ActivityNetwork) -> None:
        """Say which calendar was used, and whether the finish differs from the file's."""
        time, unit, origin = self._time, self._timescale.time_unit, Origin(self._time.file)
        conversion = f", at {self._timescale.equation('workday')}" * (self.per_workday != 1)
        self._findings.warn(
            "schedule_calendar",
            f"time is counted in {unit}s from {time.start:%Y-%m-%d}{conversion}, by the calendar "
            f"{quote(time.calendar_name)}: {_number(Fraction(time.minutes_per_day, 60))} hours a "
            f"day, {_number(time.days_per_week)} days a week, less its holidays.",
            origin,
        )
        exact, ours = finish_of(network), finish_of(network, self._periods)
        if exact is None or ours is None:
            return
        exact *= self.per_workday
        theirs = time.position(time.finish) * self.per_workday if time.finish else exact
        if theirs != exact:
            detail = (
                f"its dates run to {_number(theirs)} {unit}s, but its durations, links and "
                f"earliest starts give {_number(exact)}. What is left out may explain that; "
                "or the schedule was not recalculated before it was saved."
            )
            self._findings.warn("finish_differs", detail, origin)
        if ours != exact:
            detail = (
                f"rounding moves the finish from {_number(exact)} to {ours} {unit}s, "
                f"by {_number(ours - exact)}."
            )
            self._findings.warn("finish_rounded", detail, origin)

    def _periods(self, workdays: Fraction) -> int:
        return math.ceil(workdays * self.per_workday)


def _number(value: Fraction) -> str:
    return f"{float(value):.3f}".rstrip("0").rstrip(".")
