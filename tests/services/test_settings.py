from pathlib import Path

import pytest
from pydantic import ValidationError

from services.settings import Settings


def test_lists_are_separated_by_commas_and_empty_variables_are_unset(monkeypatch):
    monkeypatch.setenv("PDSC_API_KEYS", "erp:one, erp:two,")
    monkeypatch.setenv("PDSC_PORT", "")
    settings = Settings()
    assert (settings.owners_by_key(), settings.port) == ({"one": "erp", "two": "erp"}, 8000)


@pytest.mark.parametrize(
    "given",
    [
        {"api_keys": "hush"},
        {"api_keys": "a:hush,b:hush"},
        {"api_keys": "a:hush,b:"},
        {"api_keys": " , "},
        {"redis_url": "http://:hush@redis"},
        {"redis_url": "redis://:hush@redis:port"},
        {"redis_url": "redis://:hush@redis/first"},
        {"redis_url": "redis://:hush@redis?visibility_timeout=1"},
        {"redis_url": "redis://:hush@redis?ssl_cert_reqs=required"},
        {"redis_url": "rediss://:hush@redis?ssl_cert_reqs=yes"},
        {"redis_url": "redis+sentinel://:hush@one,two"},
        {"redis_url": "redis+sentinel://:hush@one,/group"},
        {"redis_url": "sentinel://:hush@one;sentinel://two"},
        {"admins": "ops:hush"},
        {"webhook_hosts": "erp.example"},
        {"webhook_hosts": "https://erp.example/hook", "webhook_secret": "whsec_aGVsbG8="},
        {"webhook_hosts": "erp.example", "webhook_secret": "whsec_hush!"},
    ],
)
def test_a_wrong_setting_is_refused_by_name_without_showing_its_value(given):
    with pytest.raises(ValidationError, match="PDSC_") as caught:
        Settings(**given)
    assert "hush" not in str(caught.value)


def test_printed_settings_hold_no_secret():
    assert "hush" not in repr(Settings(api_keys="a:hush", redis_url="redis://:hush@redis"))


def test_the_manual_names_every_setting():
    manual = (Path(__file__).parents[2] / "docs" / "settings.md").read_text()
    assert [name for name in Settings.model_fields if f"`PDSC_{name.upper()}`" not in manual] == []
