"""The command line. Commands import the solver, the servers and the readers only when they run."""

import io
import sys
from importlib.metadata import version
from typing import Annotated

import typer

from pdsc.cli import demo, estimate, instances, jobs, simulate, solve, stack, sweep

app = typer.Typer(
    name="pdsc",
    help="Plan safety stock and project schedules together. New here? Try: pdsc demo",
    epilog="Exit status: 0 done, 1 failed or stopped, 2 bad input, 3 infeasible.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)

app.command("solve", rich_help_panel="Plan")(solve.solve)
app.command("simulate", rich_help_panel="Plan")(simulate.simulate)
app.command("sweep", rich_help_panel="Plan")(sweep.sweep)
app.command("demo", rich_help_panel="Plan")(demo.demo)
app.command("validate", rich_help_panel="Prepare")(instances.validate)
app.command("import", rich_help_panel="Prepare")(instances.import_)
app.command("estimate", rich_help_panel="Prepare")(estimate.estimate)
app.command("template", rich_help_panel="Prepare")(instances.template)
app.command("examples", rich_help_panel="Prepare")(instances.examples)
app.command("serve", rich_help_panel="Service")(stack.serve)
app.command("api", rich_help_panel="Service")(stack.api)
app.command("worker", rich_help_panel="Service")(stack.worker)
app.add_typer(jobs.app, name="jobs", rich_help_panel="Service")


def _show_version(asked: bool) -> None:
    if asked:
        print(f"pdsc {version('pdsc')}")
        raise typer.Exit


@app.callback()
def _common(
    _: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    pass


def main() -> None:
    """The `pdsc` program."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    app(prog_name="pdsc")
