"""The web page at `/`: static files that use the public API like any other client."""

from collections.abc import Awaitable, Callable
from functools import cache
from pathlib import Path

import orjson
from fastapi import APIRouter, Response

from api_schemas.plan.labels import LABELS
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
            "formats": list(kind.formats),
            "options": {option: list(formats) for option, formats in kind.options.items()},
            "required": dict(kind.required),
            "buttons": [{"label": label, "export": export} for label, export in kind.buttons],
        }
        for name, kind in KINDS.items()
    }
    return _module("KINDS", kinds)


def _labels() -> Response:
    return _module("LABELS", LABELS)


def _module(name: str, value: object) -> Response:
    module = b"export const %b = %b;\n" % (name.encode(), orjson.dumps(value))
    return Response(module, media_type=_MEDIA_TYPES[".js"], headers=_HEADERS)


def _routes() -> APIRouter:
    routes = APIRouter(include_in_schema=False)
    static = Path(__file__).with_name("static")
    for file in sorted(static.rglob("*")):
        if file.suffix in _MEDIA_TYPES:
            name = file.relative_to(static).as_posix()
            path = "/" if name == "index.html" else f"/page/{name}"
            routes.add_api_route(path, _endpoint(file), methods=["GET", "HEAD"])
    routes.add_api_route("/page/template.xlsx", _template)
    routes.add_api_route("/page/kinds.js", _kinds)
    routes.add_api_route("/page/labels.js", _labels)
    return routes


router = _routes()
