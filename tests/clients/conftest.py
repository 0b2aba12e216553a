"""Clients generated from the service's own OpenAPI document, and left as they come."""

import json

import pytest

from pdsc.examples import load_examples
from tests.stack import Stack

KEY = "a-key-for-generated-clients"
# Its plan changes if a client sends an empty list or a zero for a field that is left out here.
DEFAULTS_MATTER = {
    "calendar": {"holidays": ["2027-12-24"]},
    "project_types": [{"id": "hall", "rate": 1, "due": 4, "delay_penalty": 50}],
    "resources": [{"id": "crane", "capacity": 1}],
    "materials": [
        {
            "id": "steel",
            "holding_cost": 20,
            "lead_time_std": 1,
            "order_cost": 30,
            "sources": [{"id": "mill", "lead_time": 6}],
        }
    ],
    "activities": [
        {
            "id": name,
            "modes": [{"duration": 4}, {"duration": 3, "cost": 9}],
            "materials": [{"material": "steel"}],
            "resources": [{"resource": "crane"}],
        }
        for name in ("east", "west")
    ],
}


@pytest.fixture(scope="package")
def stack():
    with Stack(api_keys=f"erp:{KEY}") as stack:
        stack.http.headers["X-API-Key"] = KEY
        yield stack


@pytest.fixture(scope="package")
def document(stack, tmp_path_factory):
    path = tmp_path_factory.mktemp("openapi") / "openapi.json"
    path.write_bytes(stack.http.get("/openapi.json").content)
    return path


@pytest.fixture(scope="package")
def operations(document):
    paths = json.loads(document.read_text())["paths"]
    return {each["operationId"] for methods in paths.values() for each in methods.values()}


@pytest.fixture(scope="package")
def totals(stack):
    """Instances as JSON, with the total that each has when it is posted as it is."""
    instances = [DEFAULTS_MATTER, *load_examples().values()]
    return {json.dumps(each): stack.solve(each)["cost"]["total"] for each in instances}
