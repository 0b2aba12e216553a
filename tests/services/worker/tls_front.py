"""TLS in front of a plain server, as managed services have it. The bundled Valkey has none."""

import asyncio
import ssl
import subprocess
from contextlib import contextmanager, suppress

import anyio.from_thread

_REQUEST = "req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1"


@contextmanager
def tls_front(folder, target_port):
    """Gives its port, and the file of its self-signed certificate."""
    key, certificate = folder / "key", folder / "certificate"
    command = ["openssl", *_REQUEST.split(), "-keyout", key, "-out", certificate]
    subprocess.run(command, check=True, capture_output=True)
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    context.load_cert_chain(certificate, key)

    async def relay(from_client, to_client):
        from_server, to_server = await asyncio.open_connection("127.0.0.1", target_port)
        await asyncio.gather(_pump(from_client, to_server), _pump(from_server, to_client))

    with anyio.from_thread.start_blocking_portal() as portal:
        server = portal.call(lambda: asyncio.start_server(relay, "127.0.0.1", 0, ssl=context))
        try:
            yield server.sockets[0].getsockname()[1], certificate
        finally:
            portal.call(server.close)


async def _pump(source, sink):
    with suppress(OSError):
        while chunk := await source.read(1 << 16):
            sink.write(chunk)
    sink.close()
