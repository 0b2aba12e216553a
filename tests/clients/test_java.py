"""Every operation, through OpenAPI Generator's Java client. Flows.java makes the calls."""

import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from tests.services.history.records import purchases
from tests.services.work import endless

pytestmark = pytest.mark.clients

FLOWS = Path(__file__).with_name("Flows.java")
# The generator's own jar has Jackson and the other libraries that its client needs.
DEBIAN_JARS = [
    Path("/usr/share/java", name) for name in ("httpmime.jar", "geronimo-annotation-1.3-spec.jar")
]


def run(*command):
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    return done.stdout


@pytest.fixture(scope="module")
def flow(stack, document):
    """Runs one method of Flows, and gives the lines that it prints."""
    if not (shutil.which("javac") and all(jar.exists() for jar in DEBIAN_JARS)):
        pytest.skip("needs a JDK, libhttpmime-java and libgeronimo-annotation-1.3-spec-java")
    environment = Path(shutil.which("openapi-generator-cli")).parents[1]
    (generator,) = environment.glob("lib/*/site-packages/openapi_generator_cli/*.jar")
    folder = document.with_name("java")
    options = ["-g", "java", "--library", "native", "-p", "openApiNullable=false"]
    run("java", "-jar", generator, "generate", *options, "-i", document, "-o", folder)
    classes = os.pathsep.join(map(str, [folder, generator, *DEBIAN_JARS]))
    sources = folder.glob("src/main/**/*.java")
    run("javac", "-proc:none", "-encoding", "utf-8", "-cp", classes, "-d", folder, FLOWS, *sources)
    start = ["java", "-ea", "-cp", classes, "Flows", stack.url, stack.http.headers["X-API-Key"]]
    return lambda *arguments: run(*start, *arguments).splitlines()


def test_each_operation_is_called(operations):
    assert operations - set(re.findall(r"\.(\w+)\(", FLOWS.read_text())) == set()


def test_an_instance_costs_the_same_through_the_generated_models(flow, totals):
    assert list(map(float, flow("totals", *totals))) == list(totals.values())


@pytest.mark.parametrize("name", ["solve", "simulate", "sweep", "importFiles", "refusal", "probes"])
def test_a_flow_holds(flow, name):
    assert flow(name) == ["done"]


def test_lead_times_are_estimated(flow):
    _, history = purchases(("Steel", "Mill", [6, 8] * 5))
    assert flow("estimate", history.decode()) == ["done"]


def test_a_job_is_listed_cancelled_and_deleted(flow, tmp_path):
    (tmp_path / "endless.json").write_text(json.dumps(endless()))
    assert flow("cancel", tmp_path / "endless.json") == ["done"]
