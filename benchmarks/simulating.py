"""Plans and simulations as the benchmark's rows and the tests ask for them."""

import time

import pdsc
import solver_core
from api_schemas.plan.simulation import Simulation
from api_schemas.validation.plans import read_simulation_request
from benchmarks.generators import Document
from benchmarks.outcome import Estimate

DECISIONS = {"materials", "activities", "schedules"}


def decisions_of(plan: pdsc.Plan) -> Document:
    """The parts of a plan that a simulation reads."""
    return plan.model_dump(mode="json", include=DECISIONS)


def formula_plan(document: Document, method: str = "joint") -> Document:
    """The decisions that the cost formulas find best."""
    options = {"method": method, "baseline": False, "simulate": False}
    return decisions_of(pdsc.solve(document | {"options": options}))


def simulated(
    document: Document, plan: Document, projects: int | None, *, seed: int = 0, threads: int = 1
) -> Simulation:
    """A simulation of about so many projects, or of the default length."""
    options = {"simulated_projects": projects, "seed": seed, "time_limit": 600}
    request = read_simulation_request({"instance": document | {"options": options}, "plan": plan})
    return solver_core.simulate(request, threads=threads)


def timed_simulation(
    document: Document, plan: Document, projects: int | None, threads: int
) -> Estimate:
    """The whole call, from two dicts to a `Simulation`."""
    started = time.perf_counter()
    run = simulated(document, plan, projects, threads=threads)
    return Estimate(time.perf_counter() - started, run.projects, run.cost.total, run.cost.error)


def serial_plan(chain: Document, base_stocks: list[int]) -> Document:
    """Every stage serves at once from its base stock."""
    stages = zip(chain["materials"], base_stocks, strict=True)
    return {
        "materials": [{"id": row["id"], "service_time": 0, "base_stock": s} for row, s in stages],
        "activities": [{"id": row["id"], "duration": 0} for row in chain["activities"]],
    }
