"""From bytes to a JSON document, however the file was saved."""

import json
import math
from collections import Counter
from contextlib import suppress
from typing import Any

import orjson
from pydantic_core import from_json

from api_schemas.faults import Fault, InvalidInputError
from api_schemas.limits import MAX_BODY_BYTES, MAX_JSON_CONTAINERS
from api_schemas.validation.findings import Findings, child, show

LONG_TEXT = 16 * 2**20
TOO_DEEP = "The JSON is nested too deeply. No instance needs more than a few dozen levels."


def parse_json(body: bytes) -> object:
    """Parse UTF-8, UTF-16 or UTF-32 JSON, with or without a byte-order mark.

    Raises InvalidInputError, also for NaN and for a key that an object has twice.
    """
    if len(body) > MAX_BODY_BYTES:
        raise _refusal(f"The document is over the limit of {MAX_BODY_BYTES // 2**20} MiB.")
    if body.count(b"{") + body.count(b"[") > MAX_JSON_CONTAINERS:
        raise _refusal(f"The document has more than {MAX_JSON_CONTAINERS:,} objects and lists.")
    text = _decode(body)
    try:
        document, colons = _load(text)
        # The last of two equal keys is kept, and the lost one takes a colon with it.
        if colons != text.count(":") or "\\u003" in text:
            del document  # or a large one would be in memory twice
            _refuse_lost_values(text)
            document, _ = _load(text)
    except orjson.JSONDecodeError as error:
        _refuse_lost_values(text)
        raise _refusal(_syntax_fault(error, text)) from None
    except orjson.JSONEncodeError:
        raise _refusal(TOO_DEEP) from None
    return document


def _load(text: str) -> tuple[object, int]:
    """The document, and the colons that it has when it is written again."""

    def with_colons(document: object) -> tuple[object, int]:
        return document, orjson.dumps(document).count(b":")

    if len(text) > LONG_TEXT:
        # orjson first builds a tree of its own, which for millions of values takes 400 MiB more.
        with suppress(ValueError, orjson.JSONEncodeError):
            return with_colons(from_json(text, allow_inf_nan=False))
    return with_colons(orjson.loads(text))


def _refusal(detail: str) -> InvalidInputError:
    return InvalidInputError([Fault(pointer="", detail=detail)])


def _decode(body: bytes) -> str:
    encoding = json.detect_encoding(body)
    try:
        # Old tools end a file with Ctrl-Z or NUL, and joining files doubles the byte-order mark.
        text = body.decode(encoding).lstrip("\ufeff").rstrip("\x1a\x00 \t\r\n")
    except UnicodeDecodeError as error:
        line = error.object.count(b"\n", 0, error.start) + 1
        raise _refusal(
            f"Line {line} has the byte 0x{error.object[error.start]:02X}, which is not "
            f"{encoding.removesuffix('-sig').upper()} text. Save the file as UTF-8 JSON."
        ) from None
    if not text:
        raise _refusal("The document is empty. Send a JSON object.")
    return text


def _syntax_fault(error: orjson.JSONDecodeError, text: str) -> str:
    if "depth" in error.msg:
        return TOO_DEEP
    rest = text[error.pos : error.pos + 30].partition("\n")[0]
    if not rest and error.pos >= len(text):
        cure = "It ends too soon: check that all of it was sent and every bracket is closed."
    elif rest.startswith(("/", "#")):
        cure = "JSON has no comments: remove this one."
    elif rest.startswith(tuple("'\u2018\u2019\u201c\u201d")):
        cure = 'JSON takes only straight double quotes (").'
    else:
        cure = f"Mend the text at or just before {show(rest)}."
    return f"Not valid JSON at line {error.lineno}, column {error.colno}: {error.msg}. {cure}"


class _Pairs(list[tuple[str, Any]]):
    """An object as it was written, repeated keys included."""


def _refuse_lost_values(text: str) -> None:
    """Name each repeated key and each NaN or infinity, if the text is otherwise sound."""
    findings = Findings()
    try:
        _find_lost_values(json.loads(text, object_pairs_hook=_unless_sound), "", findings)
    except InvalidInputError:
        raise
    except (ValueError, RecursionError):
        return
    findings.refuse_if_faulty()


def _unless_sound(pairs: list[tuple[str, Any]]) -> _Pairs | None:
    """Only the objects on the way to a fault are kept."""
    is_sound = len(dict(pairs)) == len(pairs) and not any(_is_faulty(item) for _, item in pairs)
    return None if is_sound else _Pairs(pairs)


def _is_faulty(value: object) -> bool:
    if isinstance(value, list):
        return isinstance(value, _Pairs) or any(map(_is_faulty, value))
    return isinstance(value, float) and not math.isfinite(value)


def _find_lost_values(value: object, pointer: str, findings: Findings) -> None:
    if isinstance(value, _Pairs):
        for key, count in Counter(key for key, _ in value).items():
            if count > 1:
                findings.fault(
                    child(pointer, key), f"{show(key)} is given {count} times. Keep one."
                )
    if isinstance(value, list):
        for step, item in value if isinstance(value, _Pairs) else enumerate(value):
            if isinstance(item, list) or _is_faulty(item):
                _find_lost_values(item, child(pointer, step), findings)
    elif _is_faulty(value):
        findings.fault(pointer, "NaN and infinity are not JSON. Give a number or leave it out.")
