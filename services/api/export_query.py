"""The query parameters that say which part or form of a result is wanted."""

from datetime import date
from typing import Annotated, NamedTuple

from fastapi import Query

from api_schemas.sweeps.sweep import MAX_POINTS
from services.exporting import PlanTable
from services.kinds.kind import Export

Confirmed = Annotated[
    date | None,
    Query(description="Adds the dates of a project confirmed that day. `xml` needs it."),
]


class RowWindow(NamedTuple):
    """Some of a sweep's rows; by default all."""

    offset: int = 0
    limit: int | None = None


async def asked_export(
    table: Annotated[
        PlanTable | None,
        Query(description="For CSV: which table of a plan or a simulation."),
    ] = None,
    confirmed: Confirmed = None,
    project_type: Annotated[
        str | None, Query(description="For `xml`: the id of the type to write; else the first.")
    ] = None,
    warehouse: Annotated[
        str | None,
        Query(description="For `odoo` and `erpnext`: where the stock is, as that system names it."),
    ] = None,
) -> Export:
    """Every field of `Export` but the format, which each route has its own way to say."""
    return Export("json", table, confirmed, project_type, warehouse)


async def asked_page(
    offset: Annotated[
        int, Query(ge=0, le=MAX_POINTS, description="For a sweep as JSON: the first row's index.")
    ] = 0,
    limit: Annotated[
        int | None,
        Query(ge=0, le=MAX_POINTS, description="For a sweep as JSON: the most rows; else all."),
    ] = None,
) -> RowWindow:
    """The rows that the request asks for."""
    return RowWindow(offset, limit)


async def asked_json(confirmed: Confirmed = None) -> Export:
    """Those that apply to JSON."""
    return Export("json", confirmed=confirmed)


async def plain_export() -> Export:
    """In place of `asked_json`, for a kind that takes none of its parameters."""
    return Export("json")


async def whole_result() -> RowWindow:
    """In place of `asked_page`, likewise."""
    return RowWindow()
