"""The OpenAPI document. Bodies bypass FastAPI's parsing, so their schemas are added here."""

from collections.abc import Mapping
from typing import Any

from fastapi import FastAPI
from fastapi.openapi.utils import get_openapi
from pydantic.alias_generators import to_camel

from api_schemas.limits import MAX_BODY_BYTES
from api_schemas.plain_schema import remove_unions
from services.kinds import KINDS

Json = dict[str, Any]

DESCRIPTION = f"""\
Plans safety stock, activity speed-ups and finish dates together, with proof.

1. `POST /v1/solves` an instance; `GET /v1/examples` has some. The answer is a job.
2. Send `Prefer: wait=60` with it, or with `GET /v1/jobs/{{id}}`, to get the plan inside the job as
   soon as there is one. Or give a `callback_url`.
3. Send an `Idempotency-Key`, and retry 429, 503 and dropped connections freely.

Times are whole periods of the instance's `time_unit`, and costs are per period. A body may be
gzipped and may hold {MAX_BODY_BYTES // 2**20} MiB. Every error is an RFC 9457 problem with a
stable `type`. Answers gain fields over time: ignore those that you do not know.
"""

_BINARY = {"type": "string", "format": "binary"}
FILES_BODY: Json = {
    "required": True,
    "content": {
        "multipart/form-data": {
            "schema": {
                "type": "object",
                "required": ["files"],
                "properties": {
                    "files": {
                        "type": "array",
                        "minItems": 1,
                        "items": _BINARY,
                        "description": "Workbooks, CSV files, schedules or JSON, read together.",
                    }
                },
            }
        }
    },
}
_SCHEMES = {
    "bearer": {"type": "http", "scheme": "bearer", "description": "A key of PDSC_API_KEYS."},
    "apiKey": {"type": "apiKey", "in": "header", "name": "X-API-Key", "description": "Likewise."},
}
_EXAMPLE_AXES = [
    {"path": "project_types/*/due", "range": {"start": 10, "stop": 30, "step": 5}},
    {"path": "materials/*/holding_cost", "op": "scale", "values": [0.5, 1, 2]},
]
_EXAMPLE_SIMULATION = {
    "instance": {
        "project_types": [{"id": "house", "rate": 0.2, "due": 10}],
        "materials": [{"id": "heat pump", "lead_time": 15, "holding_cost": 4}],
        "activities": [{"id": "install", "duration": 5, "materials": [{"material": "heat pump"}]}],
    },
    "plan": {
        "materials": [{"id": "heat pump", "service_time": 5, "base_stock": 4}],
        "activities": [{"id": "install", "duration": 5}],
    },
}


def schema_of(name: str) -> Json:
    """A reference to the component."""
    return {"schema": {"$ref": f"#/components/schemas/{name}"}}


def json_body(name: str) -> Json:
    """A request body that is the component."""
    return {"required": True, "content": {"application/json": schema_of(name)}}


def any_object() -> Json:
    """Content that is JSON of no one model."""
    return {"application/json": {"schema": {"type": "object", "additionalProperties": True}}}


def binary(*media_types: str) -> Json:
    """Content that is a file of one of these types."""
    return {media_type.partition(";")[0]: {"schema": _BINARY} for media_type in media_types}


def download_content(*media_types: str) -> Json:
    """Generators go by the first media type that they know, and read this one as a file."""
    return binary("application/octet-stream", *media_types)


def describe_api(app: FastAPI, examples: Mapping[str, Any], needs_key: bool) -> Json:
    """The whole document."""
    document = get_openapi(
        title=app.title,
        version=app.version,
        description=DESCRIPTION,
        routes=app.routes,
        separate_input_output_schemas=False,
    )
    components = document["components"]
    schemas = components["schemas"]
    for body in (kind.body for kind in KINDS.values() if kind.body):
        schema = body.model_json_schema(ref_template="#/components/schemas/{model}")
        schemas |= schema.pop("$defs") | {body.__name__: schema}
    components["schemas"] = dict(sorted(schemas.items()))
    components["securitySchemes"] = _SCHEMES
    security: list[Json] = [{scheme: []} for scheme in _SCHEMES] + ([] if needs_key else [{}])
    for operations in document["paths"].values():
        for operation in operations.values():
            operation["operationId"] = to_camel(operation["operationId"])
            operation["summary"] = operation["summary"].capitalize()
            operation["responses"] = dict(sorted(operation["responses"].items()))
            operation["security"] = security if "401" in operation["responses"] else []
    document["webhooks"] = {"jobEnded": {"post": _webhook()}}
    remove_unions(document)
    _add_examples(document["paths"], examples)
    return document


def _add_examples(paths: Json, examples: Mapping[str, Any]) -> None:
    instances = {name: {"value": instance} for name, instance in examples.items()}
    sweeps = {
        name: {"value": {"instance": instance, "axes": _EXAMPLE_AXES}}
        for name, instance in list(examples.items())[:1]
    }
    bodies = {"solves": instances, "validations": instances, "sweeps": sweeps}
    bodies["simulations"] = {"one-item": {"value": _EXAMPLE_SIMULATION}}
    for path, values in bodies.items():
        content = paths[f"/v1/{path}"]["post"]["requestBody"]["content"]
        content["application/json"]["examples"] = values


def _webhook() -> Json:
    headers = {
        "webhook-id": "The same for every call about one job.",
        "webhook-timestamp": "When this call was signed, in seconds since 1970.",
        "webhook-signature": "As in Standard Webhooks: `v1,` and an HMAC-SHA256 in base64.",
    }
    event = {
        "type": "object",
        "required": ["type", "timestamp", "data"],
        "properties": {
            "type": {"type": "string", "enum": ["job.succeeded", "job.failed", "job.cancelled"]},
            "timestamp": {"type": "string", "format": "date-time", "description": "When it ended."},
            "data": schema_of("Job")["schema"],
        },
    }
    return {
        "operationId": "jobEnded",
        "summary": "Sent to a job's callback_url when it ends",
        "parameters": [
            {"name": name, "in": "header", "required": True, "description": meaning}
            | {"schema": {"type": "string"}}
            for name, meaning in headers.items()
        ],
        "requestBody": {"required": True, "content": {"application/json": {"schema": event}}},
        "responses": {"2XX": {"description": "Received. Anything else is retried."}},
    }
