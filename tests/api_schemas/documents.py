"""A sound instance to spoil, and what reading a document says."""

import pytest

from api_schemas.faults import InvalidInputError
from api_schemas.validation.reading import read_instance

ABSENT = ...  # not object(): its address would make test ids differ between processes


def house(changes=None):
    """A small instance that gives no warning, with the values at some JSON Pointers replaced."""
    document = {
        "project_types": [
            {"id": "small", "rate": 1, "due": 10, "delay_penalty": 4},
            {"id": "large", "rate": 0.5},
        ],
        "materials": [
            {"id": "steel", "lead_time": 5, "holding_cost": 1},
            {"id": "beam", "lead_time": 2, "holding_cost": 3, "inputs": [{"material": "steel"}]},
        ],
        "activities": [
            {"id": "frame", "duration": 4, "materials": [{"material": "beam"}]},
            {
                "id": "roof",
                "duration": 3,
                "predecessors": [{"activity": "frame"}],
                "resources": [{"resource": "crane"}],
            },
        ],
        "resources": [{"id": "crane", "capacity": 1}],
        "options": {},
    }
    for pointer, value in (changes or {}).items():
        *steps, last = (int(step) if step.isdigit() else step for step in pointer.split("/")[1:])
        parent = document
        for step in steps:
            parent = parent[step]
        if value is ABSENT:
            del parent[last]
        else:
            parent[last] = value
    return document


def faults_of(document, read=read_instance):
    with pytest.raises(InvalidInputError) as refusal:
        read(document)
    return [(fault.pointer, fault.detail) for fault in refusal.value.errors]


def only_fault(document, read=read_instance):
    (fault,) = faults_of(document, read)
    return fault


def warnings_of(document):
    return [(notice.code, notice.pointers) for notice in read_instance(document).warnings]
