"""Routes that give the examples. They are public, and need no key."""

from typing import Annotated

import orjson
from fastapi import APIRouter, Path, Response

from services.api.answers import Example, ExampleList
from services.api.context import TheService
from services.api.errors import problem_answers
from services.api.openapi import schema_of
from services.api.waiting import JSON
from services.problems import ProblemError

router = APIRouter(prefix="/v1/examples", tags=["Examples"], responses=problem_answers(403))


@router.get("", response_description="The examples.")
async def list_examples(service: TheService) -> ExampleList:
    """The instances that ship with the service."""
    return ExampleList(
        examples=[
            Example(name=name, title=instance.get("name", name), url=f"/v1/examples/{name}")
            for name, instance in service.examples.items()
        ]
    )


@router.get(
    "/{name}",
    response_description="The instance.",
    responses={200: {"content": {JSON: schema_of("Instance")}}, **problem_answers(404, 422)},
)
async def get_example(
    service: TheService, name: Annotated[str, Path(description="An example's `name`.")]
) -> Response:
    """An instance that can be posted to `/v1/solves` unchanged."""
    if name not in service.examples:
        raise ProblemError("not-found", f"The examples are: {', '.join(service.examples)}.")
    return Response(orjson.dumps(service.examples[name]), media_type=JSON)
