"""Plan safety stock and project schedules together.

The names in `__all__` are the whole public interface.
"""

from api_schemas.estimates import Estimates
from api_schemas.faults import InvalidInputError
from api_schemas.instance import (
    Activity,
    Calendar,
    DelayTier,
    ExternalDemand,
    Input,
    Instance,
    Link,
    Material,
    Mode,
    Need,
    Options,
    ProjectType,
    Resource,
    ResourceUse,
    Source,
)
from api_schemas.jobs.job import Job
from api_schemas.plan.plan import Plan
from api_schemas.plan.simulation import Simulation
from api_schemas.sweeps.sweep import Axis, Range, Scenario, ScenarioChange, Sweep, SweepResult
from pdsc.client import Client
from pdsc.errors import ServiceError
from pdsc.files import import_files
from pdsc.history import estimate
from pdsc.local import simulate, solve, with_dates

__all__ = [
    "Activity",
    "Axis",
    "Calendar",
    "Client",
    "DelayTier",
    "Estimates",
    "ExternalDemand",
    "Input",
    "Instance",
    "InvalidInputError",
    "Job",
    "Link",
    "Material",
    "Mode",
    "Need",
    "Options",
    "Plan",
    "ProjectType",
    "Range",
    "Resource",
    "ResourceUse",
    "Scenario",
    "ScenarioChange",
    "ServiceError",
    "Simulation",
    "Source",
    "Sweep",
    "SweepResult",
    "estimate",
    "import_files",
    "simulate",
    "solve",
    "with_dates",
]
