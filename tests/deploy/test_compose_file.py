from pathlib import Path

from services.settings import Settings

COMPOSE_FILE = Path(__file__).parents[2] / "docker-compose.yml"
FIXED_BY_THE_STACK = {"redis_url", "data_dir"}


def test_every_setting_reaches_the_stack():
    text = COMPOSE_FILE.read_text()
    fields = Settings.model_fields.keys() - FIXED_BY_THE_STACK
    assert [field for field in fields if f"PDSC_{field.upper()}:" not in text] == []
