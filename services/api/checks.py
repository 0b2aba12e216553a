"""From a request's body to a submission. These may run in a helper process."""

import hashlib

import orjson

from api_schemas.validation.description import Validation, describe
from api_schemas.validation.reading import parse_json
from services.jobs.database import pack
from services.jobs.inputs import Files, bundle, check_time_limit, instance_within, sweep_within
from services.jobs.store import Submission


def validate(body: bytes, max_time_limit: float) -> Validation:
    checked = instance_within(parse_json(body), max_time_limit)
    check_time_limit(checked.instance.options.time_limit, max_time_limit, "/options/time_limit")
    return describe(checked)


def check_solve(body: bytes, max_time_limit: float, keyed: bool) -> Submission:
    name = validate(body, max_time_limit).name
    return Submission("solve", name, pack(body), _fingerprint(body) if keyed else "")


def check_sweep(body: bytes, max_time_limit: float, keyed: bool) -> Submission:
    sweep = sweep_within(parse_json(body), max_time_limit)
    longest = max(sweep.time_limits(), default=0)
    pointer = "/instance/options/time_limit"
    if longest != sweep.base.instance.options.time_limit:
        varied = (n for n, axis in enumerate(sweep.axes) if axis.path.endswith("time_limit"))
        pointer = next((f"/axes/{n}" for n in varied), "/scenarios")
    check_time_limit(longest, max_time_limit, pointer)
    fingerprint = _fingerprint(body) if keyed else ""
    return Submission("sweep", sweep.name, pack(body), fingerprint, sweep.size)


def check_import(files: Files) -> Submission:
    bundled, names = bundle(files), ", ".join(name for name, _ in files)
    return Submission("import", names, pack(bundled), hashlib.sha256(bundled).hexdigest())


def _fingerprint(body: bytes) -> str:
    """The same for a retry whose serialiser spaced or ordered things differently."""
    try:
        canonical = orjson.dumps(parse_json(body), option=orjson.OPT_SORT_KEYS)
    except orjson.JSONEncodeError:
        canonical = body
    return hashlib.sha256(canonical).hexdigest()
