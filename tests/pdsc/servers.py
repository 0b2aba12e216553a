"""Small HTTP servers on loopback that misbehave on cue."""

import json
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import httpx


@contextmanager
def serving(handle):
    """The URL of a server that calls `handle(request)` for every request."""

    class Handler(BaseHTTPRequestHandler):
        def dispatch(self):
            self.body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            handle(self)

        do_GET = do_POST = do_DELETE = dispatch  # noqa: N815

        def answer(self, status, body, headers=(), *, cut=False):
            self.send_response(status)
            for name, value in {"Content-Length": len(body), **dict(headers)}.items():
                self.send_header(name, str(value))
            self.end_headers()
            self.wfile.write(body[: len(body) // 2] if cut else body)

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()


def problem(status, slug="unavailable"):
    fields = {"type": f"urn:pdsc:problem:{slug}", "title": slug, "status": status, "detail": "No."}
    return json.dumps(fields).encode()


def unreliable(url, mishaps):
    """A proxy that uses up one of `mishaps` on each request, and then behaves.

    A status is answered without passing the request on. "drop" passes it on and hangs up, "cut"
    sends half of the answer, and None sends all of it.
    """

    def handle(request):
        mishap = mishaps.pop(0) if mishaps else None
        if isinstance(mishap, int):
            request.answer(mishap, problem(mishap), {"Retry-After": 0})
            return
        headers = {name: value for name, value in request.headers.items() if name != "Host"}
        with httpx.Client(trust_env=False, timeout=300) as http:
            answer = http.request(
                request.command, url + request.path, headers=headers, content=request.body
            )
        if mishap != "drop":
            request.answer(answer.status_code, answer.content, cut=mishap == "cut")

    return serving(handle)
