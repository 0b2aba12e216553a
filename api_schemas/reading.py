"""From what users send to a checked instance."""

from dataclasses import dataclass

import orjson

from api_schemas.faults import Notice
from api_schemas.instance import Instance


@dataclass(frozen=True, slots=True)
class CheckedInstance:
    """An instance that passed every check. The solver takes nothing else."""

    instance: Instance
    warnings: list[Notice]


def parse_json(body: bytes) -> object:
    return orjson.loads(body)


def read_instance(document: object) -> CheckedInstance:
    return CheckedInstance(Instance.model_validate(document), [])
