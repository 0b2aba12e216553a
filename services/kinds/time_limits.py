"""Holds an instance to the longest time limit that the service allows."""

from api_schemas.faults import Fault, InvalidInputError
from api_schemas.instance import Options

_DEFAULT_TIME_LIMIT = Options().time_limit


def with_default_limit(instance: object, cap: float) -> object:
    """Under a cap below the usual time limit, an instance that names none gets the cap."""
    if cap >= _DEFAULT_TIME_LIMIT or not isinstance(instance, dict):
        return instance
    options = {} if instance.get("options") is None else instance["options"]
    if not isinstance(options, dict) or options.get("time_limit") is not None:
        return instance
    return {**instance, "options": {**options, "time_limit": cap}}


def with_default_limit_inside(document: object, cap: float) -> object:
    """Likewise for the `instance` that a document holds."""
    if not isinstance(document, dict) or "instance" not in document:
        return document
    return {**document, "instance": with_default_limit(document["instance"], cap)}


def check_time_limit(seconds: float, cap: float, pointer: str) -> None:
    """Refuse a time limit above the cap."""
    if seconds > cap:
        detail = (
            f"This service allows a `time_limit` of at most {cap:g} seconds, not {seconds:g}. "
            "Ask for less, or have PDSC_MAX_TIME_LIMIT raised."
        )
        raise InvalidInputError([Fault(pointer=pointer, detail=detail)])
