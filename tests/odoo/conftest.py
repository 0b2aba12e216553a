"""A real Odoo 19 for each test, on a copy of a database with its demo data.

ODOO is the command that starts it. PGHOST, PGUSER and the like name a PostgreSQL server on which
databases may be made. The first run makes the database `pdsc_template`, which is kept.
"""

import os
import shlex
import socket
import subprocess
import time
import uuid
from contextlib import closing, suppress

import pytest

from tests.odoo.session import OdooSession

TEMPLATE = "pdsc_template"


@pytest.fixture(scope="session")
def command(tmp_path_factory):
    if "ODOO" not in os.environ:
        pytest.fail("Set ODOO to the command that starts Odoo 19; see docs/contributing.md.")
    folder = tmp_path_factory.mktemp("odoo")
    command = [*shlex.split(os.environ["ODOO"]), "--max-cron-threads=0", f"--data-dir={folder}"]
    if subprocess.run(["psql", TEMPLATE, "-c", ""], capture_output=True, check=False).returncode:
        modules = ["-i", "mrp,purchase_stock", "--with-demo", "--stop-after-init", "--no-http"]
        subprocess.run([*command, "-d", TEMPLATE, *modules], check=True)
    return command


@pytest.fixture
def odoo(command, tmp_path):
    database = f"pdsc_test_{uuid.uuid4().hex[:8]}"
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    subprocess.run(["createdb", "--template", TEMPLATE, database], check=True)
    listening = [
        "--http-interface=127.0.0.1",
        f"--http-port={port}",
        f"--logfile={tmp_path}/odoo.log",
    ]
    server = subprocess.Popen([*command, "-d", database, *listening])
    try:
        _wait_for(server, port)
        with closing(OdooSession(f"http://127.0.0.1:{port}", database)) as session:
            yield session
    finally:
        server.kill()
        server.wait()
        subprocess.run(["dropdb", "--force", database], check=True)


def _wait_for(server, port):
    deadline = time.monotonic() + 300
    while server.poll() is None and time.monotonic() < deadline:
        with suppress(OSError), socket.create_connection(("127.0.0.1", port)):
            return
        time.sleep(0.5)
    pytest.fail("Odoo did not start.")
