"""`pdsc validate`, `import`, `template` and `examples`: getting an instance ready."""

from pathlib import Path
from typing import Annotated

import orjson
import typer

from api_schemas.faults import InvalidInputError
from api_schemas.readings import TableReading, mapping_of
from api_schemas.validation.description import Validation, describe
from api_schemas.validation.reading import read_instance
from pdsc.cli import options, terminal
from pdsc.cli.exits import UsageError, reported
from pdsc.cli.inputs import each_once, import_named, read_files, read_named
from pdsc.cli.outputs import check_outputs
from pdsc.cli.reading_view import show_readings
from pdsc.cli.remote_run import connect_if_asked
from pdsc.files import import_files
from pdsc.whole_file import write_whole
from services.report.wording import count

JsonOutput = Annotated[
    Path | None, typer.Option("--output", "-o", help="Save the instance as this .json file.")
]


def validate(
    files: options.Files,
    as_json: options.AsJson = False,
    url: options.Url = None,
    api_key: options.ApiKey = None,
    retry_seconds: options.RetrySeconds = options.RETRY_SECONDS,
) -> None:
    """List an instance's faults and warnings without solving it."""
    with reported(as_json), connect_if_asked(url, api_key, retry_seconds) as client:
        document, warnings = read_files(files, client)
        validation = client.validate(document) if client else describe(read_instance(document))
        validation.warnings = each_once(warnings, validation.warnings)
        if as_json:
            terminal.show_json(terminal.as_json(validation))
        else:
            terminal.show_warnings(validation.warnings)
            terminal.say(f"{validation.name or 'The instance'} is valid: {_size(validation)}.")


def import_(
    files: options.Files,
    output: JsonOutput = None,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print the instance, warnings and readings as JSON.")
    ] = False,
    save_mapping: Annotated[
        Path | None,
        typer.Option(
            help="Save how the tables were read as this new .json file, even if they are refused. "
            "Correct it, and name it among the files from then on."
        ),
    ] = None,
    url: options.Url = None,
    api_key: options.ApiKey = None,
    retry_seconds: options.RetrySeconds = options.RETRY_SECONDS,
) -> None:
    """Turn workbooks, CSV files and schedules into one instance, and print or save it."""
    with reported(as_json), connect_if_asked(url, api_key, retry_seconds) as client:
        check_outputs([output] if output else [], files, ["json"])
        check_outputs([save_mapping] if save_mapping else [], files, ["json"])
        if save_mapping and save_mapping.exists():
            raise UsageError(f"{save_mapping} exists, and may have your corrections. Name another.")
        try:
            document, imported = import_named(read_named(files), client)
        except InvalidInputError as error:
            _save_mapping(save_mapping, error.readings)
            raise
        readings = imported.readings if imported else []
        _save_mapping(save_mapping, readings)
        checked = read_instance(document)
        warnings = each_once(imported.warnings if imported else [], checked.warnings)
        instance = checked.instance.model_dump(exclude_defaults=True)
        if output:
            write_whole(output, [_indented(instance)])
        if as_json:
            notices = [notice.model_dump() for notice in warnings]
            tables = {"readings": [table.model_dump() for table in readings]} if readings else {}
            terminal.show_json(_indented({"instance": instance, "warnings": notices} | tables))
            return
        show_readings(readings, whole=True)
        terminal.show_warnings(warnings)
        if output:
            terminal.say(f"Saved {output}: {_size(describe(checked))}.")
        else:
            terminal.show_json(_indented(instance))


def _save_mapping(path: Path | None, readings: list[TableReading]) -> None:
    if path:
        write_whole(path, [_indented(mapping_of(readings).model_dump(exclude_defaults=True))])
        terminal.note(f"Saved the mapping {path}")


def template(
    files: Annotated[
        list[Path] | None,
        typer.Argument(metavar="[FILE]...", help="An instance to fill it with.", readable=False),
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="By default template.xlsx.")
    ] = None,
) -> None:
    """Write an annotated workbook to fill in: empty, or holding an instance."""
    from services.importing.template import write_template

    with reported():
        path = output or Path("template.xlsx")
        if output is None and path.exists():
            raise UsageError(f"{path} exists, and may be filled in. Name the file with -o.")
        check_outputs([path], files or [], ["xlsx"])
        if files:
            imported = import_files(read_named(files))
            show_readings(imported.readings, whole=False)
            terminal.show_warnings(imported.warnings)
            content = write_template(imported.instance, imported.incomplete_materials)
        else:
            content = write_template(None)
        write_whole(path, [content])
        terminal.say(f"Saved {path}")


def examples(
    name: Annotated[str | None, typer.Argument(help="The example to print as JSON.")] = None,
    output: JsonOutput = None,
) -> None:
    """List the example instances, or print one."""
    from pdsc.examples import load_examples

    with reported():
        known = load_examples()
        if name is None and output is None:
            rows = [[key, example.get("name")] for key, example in known.items()]
            terminal.show_table("", ["Example", "What it is"], rows)
            terminal.say()
            terminal.say(f"To solve one: pdsc examples {next(iter(known))} | pdsc solve -")
        elif name is None or name not in known:
            raise UsageError(f"Name one of the examples: {', '.join(known)}.")
        elif output:
            check_outputs([output], formats=["json"])
            write_whole(output, [_indented(known[name])])
        else:
            terminal.show_json(_indented(known[name]))


def _indented(document: object) -> bytes:
    return orjson.dumps(document, option=orjson.OPT_INDENT_2 | orjson.OPT_APPEND_NEWLINE)


def _size(validation: Validation) -> str:
    size = validation.size
    parts = [
        count(size.project_types, "project type"),
        count(size.materials, "material"),
        count(size.activities, "activity", "activities"),
        *([count(size.resources, "resource")] if size.resources else []),
        count(size.links, "link"),
    ]
    return ", ".join(parts)
