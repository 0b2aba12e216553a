"""Whose key is whose. A file of keys is followed while the API runs."""

import hashlib
import hmac
import logging
import time

from services.logs import add_to_log_context
from services.problems import ProblemError
from services.settings import Settings, SetupError

log = logging.getLogger(__name__)

# No key can have this name, so turning keys on exposes none of the earlier jobs.
_NOBODY = ""
_REREAD_SECONDS = 1


class Keyring:
    """A file that turns faulty or empty changes nothing: the last good keys stay in force."""

    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._owners = self._read()
        self._stale_at = 0.0
        self._fault = ""

    def owner_of(self, keys: list[str]) -> str:
        """The name of the first known key among those that a request offers."""
        if not self._settings.has_keys:
            return _NOBODY
        if self._settings.api_keys_file and time.monotonic() > self._stale_at:
            self._follow_file()
        # Digests are of one length and all are compared, so the time taken tells nothing.
        owners = [
            name
            for offered in map(_digest, keys)
            for known, name in self._owners.items()
            if hmac.compare_digest(offered, known)
        ]
        if not owners:
            detail = "Send a key as `Authorization: Bearer <key>` or as `X-API-Key: <key>`."
            raise ProblemError(
                "unauthorized", f"The key is not known. {detail}" if keys else detail
            )
        add_to_log_context(owner=owners[0])
        return owners[0]

    def has_several_owners(self) -> bool:
        """Whether more than one name, besides the administrators', has a key."""
        return len(set(self._owners.values()).difference(self._settings.admins)) > 1

    def _read(self) -> dict[bytes, str]:
        return {_digest(key): name for key, name in self._settings.owners_by_key().items()}

    def _follow_file(self) -> None:
        self._stale_at = time.monotonic() + _REREAD_SECONDS
        try:
            owners, self._fault = self._read(), ""
        except SetupError as error:
            if str(error) != self._fault:
                log.error("Keeping the earlier keys", extra={"cause": str(error)})
            self._fault = str(error)
            return
        if owners != self._owners:
            log.info("The keys have changed", extra={"owners": sorted(set(owners.values()))})
            self._owners = owners


def _digest(key: str) -> bytes:
    return hashlib.sha256(key.strip().encode()).digest()
