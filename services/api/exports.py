"""Makes each file of a result once, apart from the submissions, and only while somebody waits."""

import asyncio
import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from anyio import CapacityLimiter, to_thread

from api_schemas.jobs.job import Job
from services.api.helpers import Helpers
from services.api.stored import weigh_job, write_export
from services.api.weights import MIB
from services.jobs.store import JobStore
from services.kinds.kind import Export
from services.settings import Settings

_MEMORY_BYTES = 900 * MIB
# Long enough for a client that has timed out to ask again, and find its file still being made.
_GRACE_SECONDS = 1
_KEPT_SECONDS = 3600
_MOST_KEPT_BYTES = 512 * MIB
_MOST_KEPT_FILES = 100
_PIECE_BYTES = 256 * 1024

Key = tuple[str, Export]


class ExportedFile:
    """An open file whose name is removed: it lasts as long as its readers, and no longer."""

    def __init__(self, path: Path) -> None:
        self._file = path.open("rb", buffering=0)
        self.size = path.stat().st_size

    def __del__(self) -> None:
        self._file.close()

    def pieces(self) -> Iterator[bytes]:
        """Its content. Any number of these can be read at once."""
        for offset in range(0, self.size, _PIECE_BYTES):
            yield os.pread(self._file.fileno(), _PIECE_BYTES, offset)


@dataclass
class _Making:
    task: asyncio.Task[ExportedFile]
    callers: int = 0
    stopping: asyncio.TimerHandle | None = None


class Exports:
    """The files being made, and those made lately."""

    def __init__(self, settings: Settings, jobs: JobStore) -> None:
        self._settings = settings
        self._jobs = jobs
        self._helpers = Helpers(_MEMORY_BYTES)
        self._weighing = CapacityLimiter(1)
        self._making: dict[Key, _Making] = {}
        self._kept: dict[Key, tuple[ExportedFile, asyncio.TimerHandle]] = {}

    async def file(self, owner: str, job: Job, export: Export) -> ExportedFile:
        """One file of an ended job. The work stops soon after all who ask for it are cancelled."""
        key = job.id, export
        if key in self._kept:
            return self._keep(key, self._drop(key))
        making = self._making.get(key)
        if making is None or making.task.cancelling():
            making = self._making[key] = _Making(
                asyncio.create_task(self._make(owner, job, export))
            )
            making.task.add_done_callback(lambda _: self._settle(key, making))
        if making.stopping:
            making.stopping.cancel()
        making.callers += 1
        try:
            return await asyncio.shield(making.task)
        finally:
            making.callers -= 1
            if not making.callers and not making.task.done():
                loop = asyncio.get_running_loop()
                making.stopping = loop.call_later(_GRACE_SECONDS, making.task.cancel)

    def forget(self, job_id: str) -> None:
        """Let go of a deleted job's files."""
        for key in [key for key in self._kept if key[0] == job_id]:
            self._drop(key)

    async def close(self) -> None:
        """Stop all work, and end the processes."""
        tasks = [making.task for making in self._making.values()]
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)
        self._helpers.close()

    async def _make(self, owner: str, job: Job, export: Export) -> ExportedFile:
        weight = await to_thread.run_sync(weigh_job, self._jobs, owner, job, limiter=self._weighing)
        with TemporaryDirectory(prefix="pdsc-export-") as folder:
            path = Path(folder, "result")
            await self._helpers.run_apart(
                owner, weight, write_export, self._settings, owner, job, export, path
            )
            return ExportedFile(path)

    def _settle(self, key: Key, making: _Making) -> None:
        if self._making.get(key) is making:
            del self._making[key]
        if not making.task.cancelled() and making.task.exception() is None:
            self._keep(key, making.task.result())

    def _keep(self, key: Key, file: ExportedFile) -> ExportedFile:
        """As the newest. The files that have gone unasked for longest make room."""
        expiry = asyncio.get_running_loop().call_later(_KEPT_SECONDS, self._drop, key)
        self._kept[key] = file, expiry
        while len(self._kept) > 1 and (
            len(self._kept) > _MOST_KEPT_FILES
            or sum(each.size for each, _ in self._kept.values()) > _MOST_KEPT_BYTES
        ):
            self._drop(next(iter(self._kept)))
        return file

    def _drop(self, key: Key) -> ExportedFile:
        file, expiry = self._kept.pop(key)
        expiry.cancel()
        return file
