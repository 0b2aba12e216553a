"""Instance in, plan out. No I/O, no web and no queue."""

from solver_core.clock import OutOfTimeError
from solver_core.planning import solve
from solver_core.simulation.verdicts import simulate
from solver_core.sweeps.points import solve_points
from solver_core.warming import warm_up

__all__ = ["OutOfTimeError", "simulate", "solve", "solve_points", "warm_up"]
