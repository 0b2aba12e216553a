"""The manifests fit their schemas and each other. No cluster runs them."""

from pathlib import Path

import kubernetes_validate
import pytest
import yaml

from api_schemas.sweeps.points import read_sweep
from api_schemas.validation.reading import parse_json
from services.settings import Settings

FOLDER = Path(__file__).parents[2] / "deploy" / "kubernetes"
KUSTOMIZATION = yaml.safe_load((FOLDER / "kustomization.yaml").read_text())
RESOURCES = [
    resource
    for name in KUSTOMIZATION["resources"]
    for resource in yaml.safe_load_all((FOLDER / name).read_text())
]


def of_kind(*kinds):
    return [resource for resource in RESOURCES if resource["kind"] in kinds]


def title(resource):
    return f"{resource['kind']}/{resource['metadata']['name']}"


def test_every_manifest_is_applied():
    manifests = {path.name for path in FOLDER.glob("*.yaml")} - {"kustomization.yaml"}
    assert manifests == set(KUSTOMIZATION["resources"])


@pytest.mark.parametrize("version", ["1.30", "1.37"])
@pytest.mark.parametrize("resource", RESOURCES, ids=title)
def test_a_resource_fits_the_kubernetes_schema(resource, version):
    assert kubernetes_validate.validate(resource, version, strict=True) == version


def test_the_scaler_names_a_deployment_that_exists():
    (scaler,) = of_kind("HorizontalPodAutoscaler")
    assert "{kind}/{name}".format_map(scaler["spec"]["scaleTargetRef"]) in map(title, RESOURCES)


@pytest.mark.parametrize("service", of_kind("Service"), ids=title)
def test_a_service_selects_the_pods_of_one_workload(service):
    workloads = of_kind("Deployment", "StatefulSet")
    labels = [workload["spec"]["template"]["metadata"]["labels"] for workload in workloads]
    assert labels.count(service["spec"]["selector"]) == 1


@pytest.mark.parametrize("deployment", of_kind("Deployment"), ids=title)
def test_a_deployment_sets_only_settings_that_exist(deployment):
    (container,) = deployment["spec"]["template"]["spec"]["containers"]
    names = {variable["name"] for variable in container["env"]} - {"REDIS_PASSWORD"}
    assert names <= {f"PDSC_{field.upper()}" for field in Settings.model_fields}


def test_the_nightly_sweep_is_valid():
    assert read_sweep(parse_json((FOLDER / "sweep.json").read_bytes())).size == 26


@pytest.mark.parametrize("deployment", of_kind("Deployment"), ids=title)
def test_a_deployment_overrides_nothing_that_the_kustomization_offers(deployment):
    (container,) = deployment["spec"]["template"]["spec"]["containers"]
    fixed_by_the_pod = {"PDSC_HOST", "PDSC_HEALTH_FILE", "PDSC_API_KEYS_FILE", "PDSC_REDIS_URL"}
    assert {each["name"] for each in container["env"] if "value" in each} <= fixed_by_the_pod


def test_every_pod_of_one_night_submits_under_the_same_key():
    (nightly,) = of_kind("CronJob")
    (container,) = nightly["spec"]["jobTemplate"]["spec"]["template"]["spec"]["containers"]
    (night,) = [each for each in container["env"] if "job-name" in str(each)]
    assert f"--idempotency-key=$({night['name']})" in container["args"]
