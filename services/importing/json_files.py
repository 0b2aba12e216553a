"""A JSON instance among the files, as records that tables can add to."""

from typing import Any

from api_schemas.faults import InvalidInputError
from api_schemas.validation.reading import parse_json
from services.importing.formats import UserFile
from services.importing.origins import Origin, refusal
from services.importing.records import Record

_LISTS = ("project_types", "materials", "activities", "resources")
_INNER_LISTS = ("inputs", "predecessors", "materials", "resources", "modes", "delay_tiers")


def parse_file(user_file: UserFile) -> object:
    """The file's JSON. Raises InvalidInputError with the file's name in each fault."""
    origin = Origin(user_file.name)
    try:
        return parse_json(user_file.content)
    except InvalidInputError as error:
        raise InvalidInputError(origin.fault(f.detail, f.pointer) for f in error.errors) from None


def read_json(file: str, document: object) -> Record:
    """A JSON instance, or the result of an earlier import, for other files to add to."""
    origin = Origin(file)
    if isinstance(document, dict) and {"instance", "warnings"} <= document.keys():
        document = document["instance"]  # the result of an earlier import
    if not isinstance(document, dict):
        raise refusal(file, "an instance is a JSON object, in curly brackets")
    record = _record(document, origin)
    for field in _LISTS:
        if field in record:
            record[field] = [_record(item, origin) for item in _objects(record, field)]
            for item in record[field]:
                for inner in _INNER_LISTS:
                    if not isinstance(item.get(inner, []), list):
                        item[inner] = [item[inner]]
                if "sources" in item:
                    item["sources"] = [_record(each, origin) for each in _objects(item, "sources")]
    return record


def _objects(record: Record, field: str) -> list[dict[str, Any]]:
    items = record[field]
    if not isinstance(items, list) or not all(isinstance(item, dict) for item in items):
        raise InvalidInputError([record.origin.fault("must be a list of objects", f"/{field}")])
    return items


def _record(fields: dict[str, Any], origin: Origin) -> Record:
    record = Record(origin, **{name: value for name, value in fields.items() if value is not None})
    for nested in ("options", "calendar", "external_demand"):
        if isinstance(record.get(nested), dict):
            record[nested] = Record(origin, **record[nested])
    return record
