import re
import shutil
import subprocess
from pathlib import Path

import pytest

DEPLOY = Path(__file__).parents[2] / "deploy"


@pytest.mark.parametrize("file", ["prometheus/alerts.yml", "kubernetes/worker-scaling.yaml"])
def test_queries_name_only_metrics_that_the_service_exports(service, file):
    exported = set(re.findall(r"pdsc_\w+", service.http.get("/metrics").text))
    queried = set(re.findall(r"pdsc_\w+", (DEPLOY / file).read_text()))
    assert queried
    assert queried <= exported


@pytest.mark.skipif(not shutil.which("promtool"), reason="needs Prometheus's promtool")
def test_each_alert_fires_on_its_trouble_and_none_on_a_healthy_service():
    cases = Path(__file__).with_name("alert_cases.yml")
    done = subprocess.run(["promtool", "test", "rules", cases], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
