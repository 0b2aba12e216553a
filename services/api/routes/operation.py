"""Routes for probes and monitoring. They tell nothing of any one job, and need no key."""

from fastapi import APIRouter, Response
from fastapi.responses import PlainTextResponse

from services.api.answers import Health
from services.api.context import TheService
from services.api.errors import problem_answers

router = APIRouter(tags=["Operation"], responses=problem_answers(403))


@router.head("/healthz", include_in_schema=False)
@router.get("/healthz", response_description="The API is alive.")
async def get_health() -> Health:
    """Whether this process answers. It does not depend on Redis."""
    return Health(status="ok")


@router.head("/readyz", include_in_schema=False)
@router.get(
    "/readyz", response_description="A job can be accepted.", responses=problem_answers(503)
)
def get_readiness(service: TheService) -> Health:
    """Whether Redis takes writes and the queue has room."""
    service.jobs.check_ready()
    return Health(status="ok")


@router.get("/metrics", response_class=PlainTextResponse, response_description="The metrics.")
async def get_metrics(service: TheService) -> Response:
    """The whole service's metrics, in Prometheus's text format."""
    return Response(await service.metrics.exposition(), media_type="text/plain; version=0.0.4")
