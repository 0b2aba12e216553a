"""Reads request bodies within the size limit, however they are framed or compressed."""

import asyncio
import gzip
import io
import zlib
from collections.abc import AsyncGenerator

from anyio import to_thread
from fastapi import Request
from starlette.datastructures import UploadFile
from starlette.formparsers import MultiPartException, MultiPartParser
from starlette.requests import ClientDisconnect

from api_schemas.faults import Fault, InvalidInputError
from api_schemas.limits import MAX_BODY_BYTES
from services.kinds.uploads import Files, base_name
from services.problems import ProblemError

MAX_FILES = 100
_SLICE_BYTES = 64 * 1024


def _too_large() -> ProblemError:
    detail = f"A body may hold at most {MAX_BODY_BYTES // 2**20} MiB, counted after decompression."
    return ProblemError("too-large", detail)


async def read_body(request: Request) -> bytes:
    encoding = request.headers.get("content-encoding", "").strip().lower()
    if encoding not in ("", "identity", "gzip", "x-gzip"):
        raise ProblemError("unsupported-encoding", "Send the body plain, or compressed with gzip.")
    if int(request.headers.get("content-length", 0)) > MAX_BODY_BYTES:
        raise _too_large()
    buffer = io.BytesIO()
    try:
        async for piece in request.stream():
            if buffer.tell() + len(piece) > MAX_BODY_BYTES:
                raise _too_large()
            buffer.write(piece)
    except ClientDisconnect as error:
        raise ProblemError("bad-request", "The body was cut off.") from error
    if encoding.endswith("gzip"):
        return await to_thread.run_sync(_inflate, buffer.getvalue())
    return buffer.getvalue()


def _inflate(compressed: bytes) -> bytes:
    try:
        with gzip.open(io.BytesIO(compressed)) as file:
            body = file.read(MAX_BODY_BYTES + 1)
    except (OSError, EOFError, zlib.error) as error:
        detail = "The body is not whole gzip data. Compress it, or drop `Content-Encoding`."
        raise ProblemError("bad-request", detail) from error
    if len(body) > MAX_BODY_BYTES:
        raise _too_large()
    return body


async def read_files(request: Request) -> Files:
    how = "Send multipart/form-data with a `files` part for each file: curl -F files=@bom.xlsx"
    if not request.headers.get("content-type", "").lower().startswith("multipart/form-data"):
        raise InvalidInputError([Fault(pointer="/files", detail=how)])
    parser = MultiPartParser(
        request.headers, _slices(await read_body(request)), max_files=MAX_FILES
    )
    try:
        form = await parser.parse()
    except (MultiPartException, ValueError) as error:
        raise ProblemError("bad-request", f"The form cannot be read: {error} {how}") from error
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
        raise InvalidInputError([Fault(pointer="/files", detail=stray + how)])
    return files


async def _slices(body: bytes) -> AsyncGenerator[bytes]:
    for start in range(0, len(body), _SLICE_BYTES):
        yield body[start : start + _SLICE_BYTES]
        await asyncio.sleep(0)
