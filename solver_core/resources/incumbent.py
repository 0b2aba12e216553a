"""The best plan and bound so far, which several searches share."""

import math
from threading import Lock, get_ident
from time import monotonic

from solver_core.model.solution import Goal, Solution, cheapest


class Incumbent:
    """Any thread may improve it. Only the one that made it talks to the goal's listeners."""

    def __init__(self, goal: Goal, bound: float) -> None:
        self.solution, self.bound = cheapest(goal.start), bound
        self._goal, self._owner, self._lock = goal, get_ident(), Lock()
        self.since = monotonic()

    @property
    def total(self) -> float:
        """Infinite while there is no plan."""
        return math.inf if self.solution is None else self.solution.total

    def is_settled(self) -> bool:
        """Whether the plan is proved, or it is proved that there is none."""
        return self._goal.is_met(self.total, self.bound)

    def consider(self, solution: Solution | None) -> None:
        """Keep a plan if it is cheaper."""
        with self._lock:
            self.solution = cheapest(self.solution, solution)
        self.publish()

    def raise_bound(self, bound: float) -> None:
        """Keep a bound if it is higher."""
        with self._lock:
            self.bound = max(self.bound, bound)
        self.publish()

    def publish(self) -> None:
        """Tell the listeners how things stand."""
        if get_ident() == self._owner and self.bound < math.inf:
            self._goal.report(self.total, self.bound)
            if (solution := self.solution) is not None:
                self._goal.offer(lambda: solution.decisions)
