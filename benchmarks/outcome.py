"""What one timed solve or simulation gave, ours or a peer's."""

import math
from dataclasses import dataclass, field


@dataclass
class Outcome:
    """A solve's time, best total and bound."""

    seconds: float = math.nan
    total: float = math.inf
    bound: float = 0
    proved: bool = False
    # The seconds and the total of each plan on the way.
    plans: list[tuple[float, float]] = field(default_factory=list, repr=False)

    @property
    def gap(self) -> float:
        """The share of the total that is not proved."""
        if math.isinf(self.total):
            return 1
        return max(0, 1 - self.bound / self.total) if self.total else 0

    def seconds_to(self, total: float) -> float:
        """When it first had a plan that cheap."""
        plans = [*self.plans, (self.seconds, self.total)]
        return min((seconds for seconds, cost in plans if cost <= total), default=math.inf)

    def agrees_with(self, other: "Outcome") -> bool:
        """Neither has a plan that is cheaper than the other's bound."""
        return max(self.bound, other.bound) <= min(self.total, other.total) * (1 + 2e-6)


@dataclass
class Estimate:
    """A simulation's time and length, and its mean cost with the standard error."""

    seconds: float
    projects: float
    total: float
    error: float

    @property
    def speed(self) -> float:
        """Projects a second."""
        return self.projects / self.seconds

    def agrees_with(self, other: "Estimate") -> bool:
        """The two costs are within five standard errors."""
        return abs(self.total - other.total) <= 5 * math.hypot(self.error, other.error)
