"""The model of each kind of job's result, for the service and its client alike."""

from api_schemas.estimates import Estimates
from api_schemas.jobs.imports import ImportResult
from api_schemas.jobs.job import JobKind
from api_schemas.plan.plan import Plan
from api_schemas.plan.simulation import Simulation
from api_schemas.sweeps.sweep import SweepResult

JobResult = Plan | SweepResult | Simulation | ImportResult | Estimates

RESULT_MODELS: dict[JobKind, type[JobResult]] = {
    "solve": Plan,
    "sweep": SweepResult,
    "simulation": Simulation,
    "import": ImportResult,
    "estimate": Estimates,
}
