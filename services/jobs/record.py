"""From the stored hash to the job that its owner sees."""

from datetime import UTC, datetime
from typing import Any

from api_schemas.jobs.job import Job, JobProgress
from api_schemas.jobs.problem import Problem
from services.jobs.database import UnavailableError

# The same number as in lua/shared/records.lua, which writes it.
FORMAT = 2


def fields_of(flat: list[bytes]) -> dict[str, str]:
    """A hash, from the names and values that a script gives in turn."""
    text = [item.decode() for item in flat]
    return dict(zip(text[::2], text[1::2], strict=True))


def job_from(flat: list[bytes]) -> Job:
    """The job of a record in any format up to this version's."""
    record = fields_of(flat)
    if int(record["format"]) > FORMAT:
        detail = "A newer version of pdsc wrote this job. Try again once the upgrade is complete."
        raise UnavailableError("unavailable", detail)
    has_result = "has_result" in record and "finished_at" in record
    return Job.model_validate(
        {
            "id": record["id"],
            "kind": record["kind"],
            "name": record.get("name"),
            "owner": record["owner"] or None,
            "priority": record.get("priority", 0),
            "status": record["status"],
            "outcome": record.get("outcome") or None,
            "queue_position": record.get("queue_position"),
            "waiting_for": record.get("waiting_for"),
            "created_at": _time(record["created_at"]),
            "started_at": _time(record.get("started_at")),
            "finished_at": _time(record.get("finished_at")),
            "expires_at": _time(record["expires_at"]),
            "attempts": record["attempts"],
            "progress": _progress(record),
            "error": _error(record) if "error" in record else None,
            "result_url": f"/v1/jobs/{record['id']}/result" if has_result else None,
            "webhook": _webhook(record) if "callback_url" in record else None,
        }
    )


def _time(milliseconds: str | None) -> datetime | None:
    return None if milliseconds is None else datetime.fromtimestamp(int(milliseconds) / 1000, UTC)


def _error(record: dict[str, str]) -> Problem:
    error = Problem.model_validate_json(record["error"])
    if "checkpoint" in record:
        error.detail += " The best plan that it had found is kept as the job's result."
    return error


def _progress(record: dict[str, str]) -> JobProgress | None:
    if record["kind"] == "sweep":
        return JobProgress(done=int(record["done"]), total=int(record["points"]))
    return JobProgress.model_validate_json(record["progress"]) if "progress" in record else None


def _webhook(record: dict[str, str]) -> dict[str, Any]:
    return {
        "url": record["callback_url"],
        "status": record.get("webhook_status", "pending"),
        "attempts": record.get("webhook_attempts", 0),
        "last_error": record.get("webhook_error") or None,
        "next_attempt_at": _time(record.get("webhook_due")),
    }
