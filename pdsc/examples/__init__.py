"""Instances that can be solved or posted as they are."""

from importlib.resources import files
from typing import Any

import orjson

NAMES = (
    "paper-case-1",
    "paper-case-2",
    "prefab-house",
    "three-house-types",
    "well-suppliers",
    "house-promise",
)


def load_examples() -> dict[str, dict[str, Any]]:
    """Fresh copies of all the examples, by name."""
    folder = files(__name__)
    return {name: orjson.loads(folder.joinpath(f"{name}.json").read_bytes()) for name in NAMES}
