"""Estimating from history in this process, and the files that a service is sent for it."""

from collections.abc import Iterable, Mapping
from typing import Any

from api_schemas.estimates import ANY_HISTORY, DateOrder, Estimates
from api_schemas.instance import Instance, TimeUnit
from api_schemas.readings import ImportMapping, TableMapping
from pdsc.files import File, named_files
from pdsc.submission import json_bytes


def estimate(
    files: Iterable[File],
    instance: Instance | Mapping[str, Any] | None = None,
    *,
    time_unit: TimeUnit | None = None,
    columns: Mapping[str, str] | None = None,
    date_order: DateOrder | None = None,
) -> Estimates:
    """Lead times, rates and durations from files of history: paths, or names with contents.

    An `instance`, or one that other files make, comes back with the estimates in it. `columns`
    gives a header for each field that is not recognised. Raises `InvalidInputError`.
    """
    from services.history.estimating import estimate_from_files

    return estimate_from_files(history_files(files, instance, time_unit, columns, date_order))


def history_files(
    files: Iterable[File],
    instance: Instance | Mapping[str, Any] | None,
    time_unit: TimeUnit | None,
    columns: Mapping[str, str] | None,
    date_order: DateOrder | None,
) -> list[tuple[str, bytes]]:
    """The arguments of `estimate`, all as files."""
    named = named_files(files)
    if instance is not None:
        named.append(("instance.json", json_bytes(instance)))
    settings = {"Time unit": time_unit, "Date order": date_order}
    fields = {header: field for field, header in (columns or {}).items()}
    options = ImportMapping(
        mapping=[TableMapping(table=ANY_HISTORY, columns=fields)] if fields else [],
        settings={name: value for name, value in settings.items() if value},
    )
    if options.mapping or options.settings:
        named.append(("options.json", options.model_dump_json().encode()))
    return named
