from pathlib import Path

import yaml

from services.settings import Settings

COMPOSE_FILE = Path(__file__).parents[2] / "docker-compose.yml"
FIXED_BY_THE_STACK = {"redis_url", "redis_replicas", "data_dir"}


def test_every_setting_reaches_the_stack():
    text = COMPOSE_FILE.read_text()
    fields = Settings.model_fields.keys() - FIXED_BY_THE_STACK
    assert [field for field in fields if f"PDSC_{field.upper()}:" not in text] == []


def test_every_lasting_container_has_a_memory_limit():
    services = yaml.safe_load(COMPOSE_FILE.read_text())["services"]
    assert [name for name, service in services.items() if "mem_limit" not in service] == ["setup"]


def test_a_private_certificate_authority_reaches_the_workers():
    worker = yaml.safe_load(COMPOSE_FILE.read_text())["services"]["worker"]
    assert "SSL_CERT_FILE" in worker["environment"]
    assert any(volume.count("${SSL_CERT_FILE:") == 2 for volume in worker["volumes"])
