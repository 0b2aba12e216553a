"""The web page at `/`: static files that use the public API like any other client."""

from collections.abc import Awaitable, Callable
from functools import cache
from pathlib import Path

import orjson
from fastapi import APIRouter, Response

from services.exporting import MEDIA_TYPES
from services.importing.template import write_template
from services.kinds import KINDS

__all__ = ["router"]

# The report is shown in a frame, which inherits this policy: its styles are inline and its heat
# maps are data: images. The frame's sandbox and the report's own policy allow it no script.
POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data:; connect-src 'self'; frame-src blob:; base-uri 'none'; "
    "form-action 'none'; frame-ancestors 'none'"
)
_HEADERS = {
    "Content-Security-Policy": POLICY,
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-cache",
}
# Not from `mimetypes`, whose answers depend on the machine: browsers refuse a mistyped module.
_MEDIA_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}


def _endpoint(file: Path) -> Callable[[], Awaitable[Response]]:
    content = file.read_bytes()

    async def page_file() -> Response:
        return Response(content, media_type=_MEDIA_TYPES[file.suffix], headers=_HEADERS)

    return page_file


@cache
def _blank_workbook() -> bytes:
    return write_template(None)


def _template() -> Response:
    return Response(_blank_workbook(), media_type=MEDIA_TYPES["xlsx"], headers=_HEADERS)


def _kinds() -> Response:
    """What the page says of each kind of job, and the downloads that it offers, as a module."""
    kinds = {
        name: {
            "doing": kind.doing,
            "done": kind.done,
            "buttons": [{"label": label, "export": export} for label, export in kind.buttons],
        }
        for name, kind in KINDS.items()
    }
    module = b"export const KINDS = %b;\n" % orjson.dumps(kinds)
    return Response(module, media_type=_MEDIA_TYPES[".js"], headers=_HEADERS)


def _routes() -> APIRouter:
    routes = APIRouter(include_in_schema=False)
    for file in sorted(Path(__file__).with_name("static").iterdir()):
        if file.suffix in _MEDIA_TYPES:
            path = "/" if file.name == "index.html" else f"/page/{file.name}"
            routes.add_api_route(path, _endpoint(file), methods=["GET", "HEAD"])
    routes.add_api_route("/page/template.xlsx", _template)
    routes.add_api_route("/page/kinds.js", _kinds)
    return routes


router = _routes()
