"""`pdsc serve`, `pdsc api` and `pdsc worker`."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer
from pydantic import ValidationError

from pdsc.cli.exits import UsageError, reported

if TYPE_CHECKING:
    from services.settings import Settings

Host = Annotated[str | None, typer.Option(help="Address to listen on; by default 127.0.0.1.")]
Port = Annotated[int | None, typer.Option(min=1, max=65535, help="By default 8000.")]
Workers = Annotated[
    int | None, typer.Option(min=1, help="Solver processes; by default one a core.")
]
DataDir = Annotated[
    Path | None, typer.Option(help="Where jobs are kept; by default ~/.local/share/pdsc.")
]


def serve(
    host: Host = None, port: Port = None, data_dir: DataDir = None, workers: Workers = None
) -> None:
    """Run the API, workers and an embedded Redis-compatible server, until Ctrl-C.

    With PDSC_REDIS_URL it uses that Redis instead. Other settings are PDSC_* variables too.
    """
    from pdsc.examples import load_examples
    from services import embedded

    with _settings(host=host, port=port, data_dir=data_dir, workers=workers) as settings:
        embedded.serve(settings, load_examples())


def api(host: Host = None, port: Port = None) -> None:
    """Run the API alone, against PDSC_REDIS_URL."""
    from pdsc.examples import load_examples
    from services.api.server import run_api

    with _settings(host=host, port=port) as settings:
        run_api(settings, load_examples())


def worker(workers: Workers = None) -> None:
    """Run workers alone, against PDSC_REDIS_URL."""
    from services.worker.main import run_worker

    with _settings(workers=workers) as settings:
        run_worker(settings)


@contextmanager
def _settings(**flags: Any) -> Iterator["Settings"]:
    """Flags go before variables, and variables before defaults."""
    from services.settings import Settings, SetupError

    with reported():
        try:
            settings = Settings(**{name: flag for name, flag in flags.items() if flag is not None})
        except ValidationError as error:
            raise UsageError(_wrong_settings(error)) from None
        try:
            yield settings
        except SetupError as error:
            raise UsageError(str(error)) from None


def _wrong_settings(error: ValidationError) -> str:
    sentences = []
    for fault in error.errors():
        variable = f"PDSC_{fault['loc'][0]}: ".upper() if fault["loc"] else ""
        sentences.append(f"{variable}{fault['msg'].removeprefix('Value error, ')}.")
    return " ".join(sentences)
