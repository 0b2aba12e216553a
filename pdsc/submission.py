"""The body and headers of a request that makes a job."""

import gzip
import json
import uuid
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Any

from pydantic import BaseModel

from api_schemas.plan.decisions import ActivityDecision, MaterialDecision, PlannedStart
from api_schemas.plan.plan import Plan

_COMPRESS_FROM = 64 * 1024
_DECISIONS: dict[str, Any] = {
    "materials": {"__all__": set(MaterialDecision.model_fields)},
    "activities": {"__all__": set(ActivityDecision.model_fields)},
    "schedules": {
        "__all__": {"project_type": True, "activities": {"__all__": set(PlannedStart.model_fields)}}
    },
}


def json_bytes(document: Mapping[str, Any] | BaseModel) -> bytes:
    """The document as JSON in UTF-8."""
    # The standard encoder keeps NaN for the service to refuse; orjson would send null, which
    # reads as the field's default.
    text = json.dumps(document, default=_plain, separators=(",", ":"), ensure_ascii=False)
    return text.encode(errors="backslashreplace")


def json_parts(document: Mapping[str, Any] | BaseModel) -> dict[str, Any]:
    """The body and headers that carry it, compressed if it is large."""
    body = json_bytes(document)
    headers = {"Content-Type": "application/json"}
    if len(body) >= _COMPRESS_FROM:
        body = gzip.compress(body, compresslevel=1, mtime=0)
        headers["Content-Encoding"] = "gzip"
    return {"content": body, "headers": headers}


def simulation_parts(instance: object, plan: object) -> dict[str, Any]:
    """Of a `Plan` only the decisions are sent: the whole may be past the size limit."""
    if isinstance(plan, Plan):
        plan = plan.model_dump(include=_DECISIONS)
    return json_parts({"instance": instance, "plan": plan})


def idempotency_header(key: str | None) -> dict[str, str]:
    """Always a key, so that a repeated request finds the job that the first one made."""
    if key is None:
        key = str(uuid.uuid4())
    if not (key.strip() and key.isascii() and key.isprintable()):
        raise ValueError("An idempotency key is printable ASCII text, such as nightly-2027-01-31.")
    return {"Idempotency-Key": key.strip()}


def _plain(value: object) -> object:
    """Values as database drivers and data frames give them."""
    if isinstance(value, BaseModel):
        return value.model_dump(exclude_defaults=True)
    if isinstance(value, Mapping):
        return dict(value)
    if isinstance(value, range):
        return list(value)
    if isinstance(value, Decimal):
        return float(value)
    if isinstance(value, date):
        return value.isoformat()
    if hasattr(value, "tolist"):
        return value.tolist()
    raise TypeError(f"A {type(value).__name__} cannot be sent as JSON.")
