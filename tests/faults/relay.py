"""A TCP relay on loopback that can fall silent, as a network partition does."""

import socket
import threading
from contextlib import contextmanager, suppress


class Relay:
    """Passes connections to `port` on to `target_port`."""

    def __init__(self, target_port):
        self.move_to(target_port)
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.port = self._listener.getsockname()[1]
        self._passing = threading.Event()
        self._passing.set()
        _in_background(self._accept)

    @contextmanager
    def silent(self):
        """Hold every byte, with no reset; what was sent meanwhile arrives late, as TCP's would."""
        self._passing.clear()
        try:
            yield
        finally:
            self._passing.set()

    def move_to(self, target_port):
        """Send new connections elsewhere, as a name that moves does. Open ones stay as they are."""
        self._target = ("127.0.0.1", target_port)

    def close(self):
        with suppress(OSError):
            self._listener.shutdown(socket.SHUT_RDWR)
        self._listener.close()

    def _accept(self):
        with suppress(OSError):
            while True:
                _in_background(self._connect, self._listener.accept()[0])

    def _connect(self, client):
        self._passing.wait()
        with client, suppress(OSError), socket.create_connection(self._target) as server:
            answers = _in_background(self._pump, server, client)
            self._pump(client, server)
            answers.join()

    def _pump(self, source, sink):
        with suppress(OSError):
            sink.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            while chunk := source.recv(1 << 16):
                self._passing.wait()
                sink.sendall(chunk)
        self._passing.wait()
        with suppress(OSError):
            sink.shutdown(socket.SHUT_RDWR)


def _in_background(function, *arguments):
    thread = threading.Thread(target=function, args=arguments, daemon=True)
    thread.start()
    return thread
