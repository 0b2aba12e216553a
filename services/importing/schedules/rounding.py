"""From exact workdays to whole periods, with an account of what that does to the finish."""

import math
from fractions import Fraction

from services.importing.findings import ImportFindings
from services.importing.origins import Origin, quote
from services.importing.schedules.network import ActivityNetwork, Measure, finish_of
from services.importing.schedules.working_time import WorkingTime
from services.importing.timescale import Timescale


class Rounding:
    """Turns exact workdays into whole periods, and warns of what that changes."""

    def __init__(self, time: WorkingTime, timescale: Timescale, findings: ImportFindings) -> None:
        self._time, self._timescale, self._findings = time, timescale, findings
        self.per_workday = timescale.periods_in("workday")

    def round_up(self, workdays: Fraction, what: str, origin: Origin) -> int:
        """Whole periods. If that rounds, a warning names `what`, a plural such as "lags"."""
        periods = self.periods(workdays)
        if periods != workdays * self.per_workday:
            detail = f"{what} are rounded up to whole {self._timescale.time_unit}s."
            self._findings.warn("schedule_rounded", detail, origin)
        return periods

    def tell_finish(self, network: ActivityNetwork, *, has_crews: bool) -> None:
        """Say which calendar was used, and whether the finish differs from the file's."""
        time, unit, origin = self._time, self._timescale.time_unit, Origin(self._time.file)
        conversion = f", at {self._timescale.equation('workday')}" * (self.per_workday != 1)
        since = f" from {time.start:%Y-%m-%d}" * time.has_dates
        self._findings.warn(
            "schedule_calendar",
            f"time is counted in {unit}s{since}{conversion}, by the calendar "
            f"{quote(time.calendar.name)}: {_number(Fraction(time.minutes_per_day, 60))} hours a "
            f"day, {_number(time.days_per_week)} days a week, less its holidays.",
            origin,
        )
        exact, ours = finish_of(network), finish_of(network, self.periods)
        if exact is None or ours is None:
            return
        exact *= self.per_workday
        theirs = time.position(time.finish) * self.per_workday if time.finish else exact
        # Waiting for a crew explains a later finish, which only a solve can confirm.
        if theirs < exact or (theirs > exact and not has_crews):
            detail = (
                f"its dates run to {_number(theirs)} {unit}s, but its durations, links and "
                f"earliest starts give {_number(exact)}. What is converted or left out may "
                "explain that; or the schedule was not recalculated before it was saved."
            )
            self._findings.warn("finish_differs", detail, origin)
        if ours != exact:
            detail = (
                f"rounding moves the finish from {_number(exact)} to {ours} {unit}s, "
                f"by {_number(ours - exact)}."
            )
            self._findings.warn("finish_rounded", detail, origin)

    def periods(self, workdays: Fraction) -> int:
        """Whole periods, without a warning."""
        return math.ceil(workdays * self.per_workday)


def needs_hours(network: ActivityNetwork, capacities: dict[int, float], time: WorkingTime) -> bool:
    """Whether whole workdays lengthen the project by a tenth, or by both a day and 2%."""
    per_workday = Fraction(time.minutes_per_day, 60)

    def length(measure: Measure) -> float:
        work = dict.fromkeys(capacities, 0.0)
        for node in network.values():
            for crew in node.uses.keys() & work:
                work[crew] += float(measure(node.duration)) * node.uses[crew] / capacities[crew]
        return max([float(finish_of(network, measure) or 0), *work.values()])

    in_hours = length(lambda workdays: math.ceil(workdays * per_workday) / per_workday)
    return length(math.ceil) - in_hours > min(in_hours / 10, max(1, in_hours / 50))


def _number(value: Fraction) -> str:
    return f"{float(value):.3f}".rstrip("0").rstrip(".")
