"""Everything an operator can set, each as a `PDSC_*` environment variable."""

import base64
import binascii
import os
import re
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import (
    BeforeValidator,
    Field,
    SecretStr,
    ValidationInfo,
    field_validator,
    model_validator,
)
from pydantic_settings import BaseSettings, NoDecode, SettingsConfigDict

from services.jobs.address import Address
from services.machine import usable_cores

_NAME = r"[A-Za-z0-9_.@-]{1,64}"
_NAMED_KEY = re.compile(rf"{_NAME}:[!-~]+")
_MOST_WORKERS_BY_DEFAULT = 8
# Where Docker and Kubernetes mount secrets, as files named like the variables.
_SECRETS = "/run/secrets"


class SetupError(ValueError):
    """The service cannot start as set up; the message says what to change."""


def _split(value: object) -> object:
    if isinstance(value, str):
        # Bare commas stay, to be refused: "$OLD,$NEW" with both unset must not turn keys off.
        return [item.strip() for item in value.split(",") if item.strip()] or value.split()
    return value


def _owners_by_key(entries: list[str], source: str) -> dict[str, str]:
    owners: dict[str, str] = {}
    for number, entry in enumerate(entries, 1):
        if not _NAMED_KEY.fullmatch(entry):
            raise SetupError(
                f"entry {number} of {source} must be name:key, with a name of letters, "
                "digits and _.@- and a key of ASCII characters without spaces"
            )
        name, _, key = entry.partition(":")
        if owners.setdefault(key, name) != name:
            raise SetupError(f"entry {number} of {source} repeats another name's key")
    return owners


def _default_data_dir() -> Path:
    return Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share") / "pdsc"


def _default_workers() -> int:
    return min(usable_cores(), _MOST_WORKERS_BY_DEFAULT)


Names = Annotated[list[str], NoDecode, BeforeValidator(_split)]
Secrets = Annotated[list[SecretStr], NoDecode, BeforeValidator(_split)]


class Settings(BaseSettings):
    """docs/settings.md explains each one."""

    model_config = SettingsConfigDict(
        env_prefix="PDSC_",
        env_ignore_empty=True,
        secrets_dir=_SECRETS if os.access(_SECRETS, os.R_OK | os.X_OK) else None,
        hide_input_in_errors=True,
        allow_inf_nan=False,
    )

    host: str = "127.0.0.1"
    port: int = Field(8000, ge=1, le=65535)
    api_keys: Secrets = []
    api_keys_file: Path | None = None
    admins: Names = []
    allow_unauthenticated: bool = False
    allowed_hosts: Names = []

    redis_url: str | None = Field(None, repr=False)
    redis_replicas: int = Field(0, ge=0)
    data_dir: Path = Field(default_factory=_default_data_dir)
    fsync: Literal["always", "everysec"] = "always"
    redis_memory_mb: int = Field(2048, ge=1)
    retention_days: float = Field(30, gt=0, le=100_000)

    max_queued_jobs: int = Field(10_000, ge=1)
    max_queued_jobs_per_owner: int = Field(5_000, ge=1)
    max_stored_mb_per_owner: float | None = Field(None, ge=0)
    max_time_limit: float = Field(3600, gt=0)

    workers: int = Field(default_factory=_default_workers, ge=1)
    threads: int | None = Field(None, ge=1)
    worker_memory_mb: int = Field(4096, ge=1)
    lease_seconds: float = Field(15, ge=1)
    shutdown_seconds: float = Field(5, ge=0)
    health_file: Path | None = None

    webhook_hosts: Names = []
    webhook_secret: Secrets = []
    webhook_retry_seconds: float = Field(2, gt=0)

    log_level: Annotated[
        Literal["debug", "info", "warning", "error"], BeforeValidator(str.lower)
    ] = "info"
    log_format: Literal["auto", "json", "text"] = "auto"

    @field_validator("api_keys")
    @classmethod
    def _keys_are_named(cls, entries: list[SecretStr]) -> list[SecretStr]:
        _owners_by_key([entry.get_secret_value() for entry in entries], "PDSC_API_KEYS")
        return entries

    @field_validator("admins")
    @classmethod
    def _admins_are_names(cls, names: list[str]) -> list[str]:
        if not all(re.fullmatch(_NAME, name) for name in names):
            raise ValueError("PDSC_ADMINS takes the names of keys, such as ops, without the keys")
        return names

    @field_validator("redis_url")
    @classmethod
    def _url_is_for_redis(cls, url: str | None) -> str | None:
        try:
            if url is not None:
                Address(url)
        except ValueError as error:
            raise ValueError(f"PDSC_REDIS_URL {error}") from None
        return url

    @field_validator("allowed_hosts", "webhook_hosts")
    @classmethod
    def _hosts_are_not_urls(cls, hosts: list[str], about: ValidationInfo) -> list[str]:
        if any("/" in host for host in hosts):
            name = f"PDSC_{about.field_name}".upper()
            raise ValueError(
                f"{name} takes hosts such as erp.example or erp.example:8443, not URLs"
            )
        return hosts

    @model_validator(mode="after")
    def _webhooks_can_be_signed(self) -> Self:
        try:
            keys = self.signing_keys()
        except binascii.Error:
            keys = [b""]
        if (self.webhook_hosts and not keys) or not all(keys):
            raise ValueError(
                "webhooks need PDSC_WEBHOOK_SECRET: whsec_ and then base64, such as the output "
                "of `openssl rand -base64 32`"
            )
        return self

    @property
    def has_keys(self) -> bool:
        """Whether requests need a key."""
        return bool(self.api_keys or self.api_keys_file)

    def owners_by_key(self) -> dict[str, str]:
        """Each key's name. A file of keys is read anew, and a `SetupError` says what is wrong."""
        if self.api_keys_file is None:
            entries = [entry.get_secret_value() for entry in self.api_keys]
            return _owners_by_key(entries, "PDSC_API_KEYS")
        try:
            text = self.api_keys_file.read_text(encoding="utf-8-sig", errors="replace")
        except OSError as error:
            raise SetupError(f"PDSC_API_KEYS_FILE cannot be read: {error.strerror}.") from error
        lines = [line for line in text.splitlines() if not line.lstrip().startswith("#")]
        entries = [entry.strip() for entry in ",".join(lines).split(",") if entry.strip()]
        if not entries:
            raise SetupError("PDSC_API_KEYS_FILE holds no key. Give it a line name:key.")
        return _owners_by_key(entries, "PDSC_API_KEYS_FILE")

    def signing_keys(self) -> list[bytes]:
        """The webhook secrets, decoded."""
        encoded = (entry.get_secret_value().removeprefix("whsec_") for entry in self.webhook_secret)
        return [base64.b64decode(key + "=" * (-len(key) % 4), validate=True) for key in encoded]

    def required_redis_url(self) -> str:
        """The URL, for a process that brings no server of its own."""
        if self.redis_url is None:
            raise SetupError(
                "Set PDSC_REDIS_URL, such as redis://localhost:6379/0, or run `pdsc serve`, "
                "which brings its own server."
            )
        return self.redis_url
