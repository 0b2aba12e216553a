"""Plan safety stock and project schedules together.

The names in `__all__` are the whole public interface.
"""

from api_schemas.faults import InvalidInputError
from api_schemas.instance import Instance
from api_schemas.jobs.job import Job
from api_schemas.plan.plan import Plan
from api_schemas.sweeps.sweep import Sweep, SweepResult
from pdsc.client import Client
from pdsc.errors import ServiceError
from pdsc.local import solve

__all__ = [
    "Client",
    "Instance",
    "InvalidInputError",
    "Job",
    "Plan",
    "ServiceError",
    "Sweep",
    "SweepResult",
    "solve",
]
