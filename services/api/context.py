"""What the routes share, and how a request names its owner."""

from collections.abc import Mapping
from typing import Annotated, Any

from anyio import CapacityLimiter
from fastapi import Depends, Path, Request

from services.api.allowance import Allowance
from services.api.exports import Exports
from services.api.helpers import Helpers
from services.api.keyring import Keyring
from services.api.metrics import Metrics
from services.api.weights import MIB
from services.jobs.database import Database
from services.jobs.endings import Endings
from services.jobs.store import EVERYONE, JobStore
from services.logs import add_to_log_context
from services.problems import ProblemError
from services.settings import Settings

# What large submissions may take, as they are received and as they are checked.
_BODIES_BYTES = 192 * MIB
_CHECKING_BYTES = 1050 * MIB


class Service:
    """Everything that outlasts a request."""

    def __init__(self, settings: Settings, examples: Mapping[str, Any]) -> None:
        self.settings = settings
        self.examples = examples
        self.database = Database(settings.required_redis_url())
        self.keys = Keyring(settings)
        self.jobs = JobStore(self.database, settings, self.keys.has_several_owners)
        self.endings = Endings(settings.required_redis_url())
        self.metrics = Metrics(self.database)
        self.bodies = Allowance(_BODIES_BYTES)
        self.helpers = Helpers(_CHECKING_BYTES)
        # Redis answers nobody while it stores a large input, so they go one at a time.
        self.large_writes = CapacityLimiter(1)
        self.exports = Exports(settings, self.jobs)


# Dependencies are async so that FastAPI calls them in place, not through a thread.
async def _service(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


async def authenticate(request: Request) -> str:
    """The owner that the request's key names."""
    scheme, _, token = request.headers.get("authorization", "").partition(" ")
    keys = [token if scheme.lower() == "bearer" else "", request.headers.get("x-api-key", "")]
    return (await _service(request)).keys.owner_of([key for key in keys if key])


async def _overseen(request: Request) -> str:
    owner = await authenticate(request)
    return EVERYONE if owner in (await _service(request)).settings.admins else owner


async def _job_id(
    job_id: Annotated[str, Path(alias="id", description="The job's `id`.")],
) -> str:
    if not (job_id.isascii() and job_id.isalnum()):
        raise ProblemError("not-found", "There is no such job: an id is letters and digits.")
    add_to_log_context(job_id=job_id)
    return job_id


TheService = Annotated[Service, Depends(_service)]
Owner = Annotated[str, Depends(authenticate)]
# Whose jobs the caller may list, look at and cancel: an administrator, everyone's.
Overseen = Annotated[str, Depends(_overseen)]
JobId = Annotated[str, Depends(_job_id)]
