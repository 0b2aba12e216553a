"""From a request's body to a submission. These may run in a helper process."""

import hashlib

import orjson

from api_schemas.validation.reading import parse_json
from services.jobs.database import pack
from services.jobs.store import Submission
from services.kinds import kind_named


def check(kind_name: str, body: bytes, max_time_limit: float, keyed: bool) -> Submission:
    """Raises `InvalidInputError`. Only a submission that is `keyed` needs a fingerprint."""
    kind = kind_named(kind_name)
    accepted = kind.accept(body, max_time_limit)
    canonical = (_canonical(body) if kind.body else body) if keyed else None
    fingerprint = "" if canonical is None else hashlib.sha256(canonical).hexdigest()
    return Submission(
        kind.name, accepted.name, pack(body), fingerprint, accepted.points, accepted.chunk_size
    )


def _canonical(body: bytes) -> bytes:
    """The same for a retry whose serialiser spaced or ordered things differently."""
    try:
        return orjson.dumps(parse_json(body), option=orjson.OPT_SORT_KEYS)
    except orjson.JSONEncodeError:
        return body
