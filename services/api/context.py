"""What the routes share, and how a request names its owner."""

import hashlib
import hmac
from collections.abc import Mapping
from typing import Annotated, Any

from fastapi import Depends, Path, Request

from services.api.allowance import Allowance
from services.api.exports import Exports
from services.api.helpers import Helpers
from services.api.metrics import Metrics
from services.api.weights import MIB
from services.jobs.database import Database
from services.jobs.endings import Endings
from services.jobs.store import JobStore
from services.logs import add_to_log_context
from services.problems import ProblemError
from services.settings import Settings

# No key can have this name, so turning keys on exposes none of the earlier jobs.
_NOBODY = ""
# What large submissions may take, as they are received and as they are checked.
_BODIES_BYTES = 192 * MIB
_CHECKING_BYTES = 1050 * MIB


class Service:
    """Everything that outlasts a request."""

    def __init__(self, settings: Settings, examples: Mapping[str, Any]) -> None:
        self.settings = settings
        self.examples = examples
        self.database = Database(settings.required_redis_url())
        self.jobs = JobStore(self.database, settings)
        self.endings = Endings(settings.required_redis_url())
        self.metrics = Metrics(self.database)
        self.bodies = Allowance(_BODIES_BYTES)
        self.helpers = Helpers(_CHECKING_BYTES)
        self.exports = Exports(settings, self.jobs)
        self._owners = [(_digest(key), name) for key, name in settings.owners_by_key().items()]

    def owner_of(self, keys: list[str]) -> str:
        if not self._owners:
            return _NOBODY
        # Digests are of one length and all are compared, so the time taken tells nothing.
        owners = [
            name
            for offered in map(_digest, keys)
            for known, name in self._owners
            if hmac.compare_digest(offered, known)
        ]
        if not owners:
            detail = "Send a key as `Authorization: Bearer <key>` or as `X-API-Key: <key>`."
            raise ProblemError(
                "unauthorized", f"The key is not known. {detail}" if keys else detail
            )
        add_to_log_context(owner=owners[0])
        return owners[0]


def _digest(key: str) -> bytes:
    return hashlib.sha256(key.strip().encode()).digest()


# Dependencies are async so that FastAPI calls them in place, not through a thread.
async def _service(request: Request) -> Service:
    service: Service = request.app.state.service
    return service


async def authenticate(request: Request) -> str:
    scheme, _, token = request.headers.get("authorization", "").partition(" ")
    keys = [token if scheme.lower() == "bearer" else "", request.headers.get("x-api-key", "")]
    return (await _service(request)).owner_of([key for key in keys if key])


async def _job_id(
    job_id: Annotated[str, Path(alias="id", description="The job's `id`.")],
) -> str:
    if not (job_id.isascii() and job_id.isalnum()):
        raise ProblemError("not-found", "There is no such job: an id is letters and digits.")
    add_to_log_context(job_id=job_id)
    return job_id


TheService = Annotated[Service, Depends(_service)]
Owner = Annotated[str, Depends(authenticate)]
JobId = Annotated[str, Depends(_job_id)]
