"""Real costs as CP-SAT's whole numbers, always rounded down so that its bound stays true."""

import math
from dataclasses import dataclass, field

import numpy as np
from ortools.sat.python.cp_model import CpModel, Domain, IntVar, LinearExpr

from solver_core.model.arrays import Floats

FINEST = 1e-14
"""The least unit, as a share of the cost to beat, whose sums stay within 64 bits."""


@dataclass
class Objective:
    """A constant, slopes and tables, gathered before the unit is chosen."""

    constant: float = 0
    unit: float = 1
    rounding: float = 0
    """The most that rounding takes off any solution's cost."""
    _units: LinearExpr = field(init=False)
    _slopes: list[tuple[IntVar, int, float]] = field(default_factory=list)
    _tables: list[tuple[LinearExpr, Floats]] = field(default_factory=list)

    def add_slope(self, periods: IntVar, most: int, slope: float) -> None:
        """`periods` is between 0 and `most`."""
        if slope > 0 and most > 0:
            self._slopes.append((periods, most, slope))

    def add_table(self, place: LinearExpr, costs: Floats) -> None:
        """Charge `costs[place]`."""
        self.constant += costs.min()
        if costs.max() > costs.min():
            self._tables.append((place, costs - costs.min()))

    def install(self, model: CpModel, to_beat: float, precision: float) -> None:
        """Choose a unit that loses at most `precision` of the cost to beat, and minimise."""
        dearest = sum(most * slope for _, most, slope in self._slopes)
        dearest += sum(costs.max() for _, costs in self._tables)
        scale = min(to_beat, self.constant + dearest) or 1.0
        steps = sum(most for _, most, _ in self._slopes) + len(self._tables)
        slopes = {slope for _, _, slope in self._slopes}
        if len(slopes) <= 1 and not self._tables:
            self.unit = max(slopes, default=1.0)
        else:
            self.unit = scale * max(precision / steps, FINEST)
            self.rounding = self.unit * steps
        # A single cost above the one to beat is as good as any other above it.
        cap = 2 * max(scale, self.unit)
        terms: list[LinearExpr] = []
        for periods, most, slope in self._slopes:
            if most * slope > cap:
                periods.with_domain(Domain(0, math.floor(cap / slope)))
            terms.append(periods * math.floor(min(slope, cap) / self.unit))
        for place, costs in self._tables:
            values = np.floor(np.minimum(costs, cap) / self.unit).astype(int).tolist()
            cost = model.new_int_var(0, max(values), "")
            model.add_element(place, values, cost)
            terms.append(cost)
        self._units = LinearExpr.sum(terms)
        model.minimize(self._units)

    def confine(self, model: CpModel, bound: float, cutoff: float) -> float:
        """Admit only costs from `bound` to below `cutoff`. Returns the bound if none is left."""
        if not self.rounding:  # on a long sum, this would only slow the search down
            model.add(self._units >= math.floor((bound - self.constant) / self.unit))
        if cutoff == math.inf:
            return cutoff
        units = math.ceil((cutoff - self.constant) / self.unit)
        model.add(self._units < units)
        return self.cost(units)

    def cost(self, units: float) -> float:
        """The least that a plan of so many units really costs."""
        return self.constant + self.unit * units
