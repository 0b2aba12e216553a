"""What one timed solve gave, ours or a peer's."""

import math
from dataclasses import dataclass, field


@dataclass
class Outcome:
    seconds: float = math.nan
    total: float = math.inf
    bound: float = 0
    proved: bool = False
    plans: list[tuple[float, float]] = field(default_factory=list)  # seconds and total of each

    @property
    def gap(self) -> float:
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
