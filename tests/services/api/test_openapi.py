import json
import re

import pytest
import schemathesis
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_headers_conformance,
    response_schema_conformance,
    status_code_conformance,
)

from tests.services.work import WAIT, case, due_sweep

CHECKS = [
    not_a_server_error,
    status_code_conformance,
    content_type_conformance,
    response_headers_conformance,
    response_schema_conformance,
]
# Generated clients are built on these names.
OPERATIONS = {
    "createSolve": "POST /v1/solves",
    "createSweep": "POST /v1/sweeps",
    "createSimulation": "POST /v1/simulations",
    "getSimulationResult": "GET /v1/simulations/{id}/result",
    "createImport": "POST /v1/imports",
    "createEstimate": "POST /v1/estimates",
    "getEstimateResult": "GET /v1/estimates/{id}/result",
    "validateInstance": "POST /v1/validations",
    "listJobs": "GET /v1/jobs",
    "getJob": "GET /v1/jobs/{id}",
    "cancelJob": "POST /v1/jobs/{id}/cancel",
    "getJobResult": "GET /v1/jobs/{id}/result",
    "getSolveResult": "GET /v1/solves/{id}/result",
    "getSweepResult": "GET /v1/sweeps/{id}/result",
    "getImportResult": "GET /v1/imports/{id}/result",
    "downloadJobResult": "GET /v1/jobs/{id}/result/{format}",
    "downloadImportFiles": "GET /v1/imports/{id}/files",
    "getJobInput": "GET /v1/jobs/{id}/input",
    "getSweepPoint": "GET /v1/jobs/{id}/points/{index}",
    "deleteJob": "DELETE /v1/jobs/{id}",
    "listExamples": "GET /v1/examples",
    "getExample": "GET /v1/examples/{name}",
    "getHealth": "GET /healthz",
    "getReadiness": "GET /readyz",
    "getMetrics": "GET /metrics",
}


@pytest.fixture(scope="module")
def document(service):
    return service.http.get("/openapi.json").json()


@pytest.fixture(scope="module")
def schema(document):
    return schemathesis.openapi.from_dict(document)


@pytest.fixture(scope="module")
def job_ids(service):
    return [
        service.wait(service.submit(case()))["id"],
        service.wait(service.submit(due_sweep(3), "/v1/sweeps"))["id"],
        service.http.post("/v1/imports", files={"files": ("a", b"?")}, headers=WAIT).json()["id"],
    ]


def test_operation_ids_are_stable(document):
    assert {
        operation["operationId"]: f"{method.upper()} {path}"
        for path, methods in document["paths"].items()
        for method, operation in methods.items()
    } == OPERATIONS


def test_there_is_no_union_and_no_field_without_a_meaning(document):
    text, schemas = json.dumps(document), document["components"]["schemas"]
    model_or_null = r'"anyOf": \[\{"\$ref": "[^"]+"\}, \{"type": "null"\}\]'
    assert not re.search(r'"(anyOf|oneOf|allOf)"', re.sub(model_or_null, "", text))
    assert {model["type"] for model in schemas.values()} == {"object"}
    assert set(re.findall(r'"#/components/schemas/(\w+)"', text)) <= set(schemas)
    assert [
        f"{name}.{field}"
        for name, model in schemas.items()
        for field, about in model.get("properties", {}).items()
        if not about.get("description") and "$ref" not in about
    ] == []


def test_the_docs_page_needs_nothing_from_elsewhere(service):
    assets = re.findall(r'(?:src|href)="([^"]+)"', service.http.get("/docs").text)
    assert len(assets) >= 2
    for asset in assets:
        assert re.match(r"/\w", asset)
        assert service.http.get(asset).status_code == 200


@pytest.mark.parametrize(
    "name", ["createSolve", "createSweep", "createSimulation", "validateInstance"]
)
def test_the_documents_own_examples_get_answers_within_it(service, document, schema, name):
    operation = schema.find_operation_by_id(name)
    body = document["paths"][operation.path]["post"]["requestBody"]["content"]["application/json"]
    for example in body["examples"].values():
        request = operation.Case(body=example["value"], headers=WAIT, media_type="application/json")
        response = request.call_and_validate(service.url, checks=CHECKS, timeout=600)
        assert response.status_code == 200


@pytest.mark.parametrize("examples", [5, pytest.param(100, marks=pytest.mark.slow)])
@pytest.mark.parametrize("name", OPERATIONS)
def test_generated_requests_find_no_server_error_and_no_answer_outside_the_schema(
    service, schema, job_ids, name, examples
):
    operation = schema.find_operation_by_id(name)
    modes = [GenerationMode.POSITIVE, GenerationMode.NEGATIVE]
    takes_input = "{id}" in operation.path or operation.method == "post" or name == "listJobs"
    requests = st.one_of([operation.as_strategy(mode) for mode in modes[: 1 + takes_input]])

    @settings(
        max_examples=examples,
        derandomize=True,
        deadline=None,
        database=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    @given(requests, st.sampled_from([*job_ids, None]))
    def check(request, job_id):
        # A made-up id is only ever a 404.
        if job_id and "{id}" in operation.path and name != "deleteJob":
            request.path_parameters["id"] = job_id
        response = request.call_and_validate(service.url, checks=CHECKS, timeout=600)
        if response.status_code == 202:
            service.http.delete(f"/v1/jobs/{response.json()['id']}")

    check()
