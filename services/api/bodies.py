"""Reads request bodies within the size limit, however they are framed or compressed."""

import asyncio
import gzip
import io
import zlib
from collections.abc import AsyncGenerator, AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager, suppress

from anyio import to_thread
from fastapi import Request
from starlette.datastructures import Headers, UploadFile
from starlette.formparsers import MultiPartException, MultiPartParser
from starlette.requests import ClientDisconnect

from api_schemas.faults import Fault, InvalidInputError
from api_schemas.limits import MAX_BODY_BYTES
from services.api.allowance import Allowance
from services.api.weights import LARGE_BYTES
from services.kinds.uploads import Files, base_name
from services.problems import ProblemError

MAX_FILES = 100
_SLICE_BYTES = 64 * 1024
# Below the usual timeouts of clients and proxies, so that the caller hears why.
_UNREAD_SECONDS = 20
_SILENT_SECONDS = 60
_HOW = "Send multipart/form-data with a `files` part for each file: curl -F files=@bom.xlsx"


def _too_large() -> ProblemError:
    detail = f"A body may hold at most {MAX_BODY_BYTES // 2**20} MiB, counted after decompression."
    return ProblemError("too-large", detail)


@asynccontextmanager
async def admitted_body(request: Request, memory: Allowance, owner: str) -> AsyncIterator[bytes]:
    """The body, decompressed. A large one stays unread until there is `memory` to hold it."""
    encoding = request.headers.get("content-encoding", "").strip().lower()
    if encoding not in ("", "identity", "gzip", "x-gzip"):
        raise ProblemError("unsupported-encoding", "Send the body plain, or compressed with gzip.")
    declared, is_gzip = int(request.headers.get("content-length", 0)), encoding.endswith("gzip")
    if declared > MAX_BODY_BYTES:
        raise _too_large()
    pieces, buffer = request.stream(), io.BytesIO()
    if declared < LARGE_BYTES and await _read_within(pieces, buffer, LARGE_BYTES):
        body = _inflate(buffer.getvalue(), LARGE_BYTES) if is_gzip else buffer.getvalue()
        if len(body) <= LARGE_BYTES:
            yield body
            return
    # A gzip file's own word on its size is not to be trusted.
    most = (declared or MAX_BODY_BYTES) + is_gzip * MAX_BODY_BYTES
    async with AsyncExitStack() as held:
        try:
            share = await held.enter_async_context(memory.hold(owner, most, _UNREAD_SECONDS))
        except ProblemError:
            if buffer.tell() or "expect" not in request.headers:
                await _discard(pieces)
            raise
        if not await _read_within(pieces, buffer, MAX_BODY_BYTES):
            raise _too_large()
        with buffer:
            body = buffer.getvalue()
        if is_gzip:
            body = await to_thread.run_sync(_inflate, body, MAX_BODY_BYTES)
        if len(body) > MAX_BODY_BYTES:
            raise _too_large()
        memory.shrink(share, len(body))
        yield body


async def _discard(pieces: AsyncIterator[bytes]) -> None:
    """After the answer the server would drain it unchecked, and keep other requests waiting."""
    with suppress(ClientDisconnect, TimeoutError):
        async with asyncio.timeout(_UNREAD_SECONDS):
            async for _ in pieces:
                await asyncio.sleep(0)


async def _read_within(pieces: AsyncIterator[bytes], buffer: io.BytesIO, most: int) -> bool:
    """Read on, and tell whether the end came within `most` bytes."""
    try:
        while buffer.tell() <= most:
            async with asyncio.timeout(_SILENT_SECONDS):
                buffer.write(await anext(pieces))
    except StopAsyncIteration:
        return True
    except (ClientDisconnect, TimeoutError) as error:
        raise ProblemError("bad-request", "The body was cut off.") from error
    return False


def _inflate(compressed: bytes, most: int) -> bytes:
    """One byte more than `most` shows that there is more."""
    try:
        with gzip.open(io.BytesIO(compressed)) as file:
            return file.read(most + 1)
    except (OSError, EOFError, zlib.error) as error:
        detail = "The body is not whole gzip data. Compress it, or drop `Content-Encoding`."
        raise ProblemError("bad-request", detail) from error


async def files_in(headers: Headers, body: bytes) -> Files:
    """The name and content of each file in a multipart body."""
    if not headers.get("content-type", "").lower().startswith("multipart/form-data"):
        raise InvalidInputError([Fault(pointer="/files", detail=_HOW)])
    parser = MultiPartParser(headers, _slices(body), max_files=MAX_FILES)
    try:
        form = await parser.parse()
    except (MultiPartException, ValueError) as error:
        raise ProblemError("bad-request", f"The form cannot be read: {error} {_HOW}") from error
    try:
        parts = form.multi_items()
        files = [
            (base_name(part.filename or ""), await part.read())
            for field, part in parts
            if field == "files" and isinstance(part, UploadFile)
        ]
    finally:
        await form.close()
    if not files or len(files) < len(parts):
        stray = "Every part must be named `files` and have a file name. " if parts else ""
        raise InvalidInputError([Fault(pointer="/files", detail=stray + _HOW)])
    return files


async def _slices(body: bytes) -> AsyncGenerator[bytes]:
    for start in range(0, len(body), _SLICE_BYTES):
        yield body[start : start + _SLICE_BYTES]
        await asyncio.sleep(0)
