"""The instance while it is put together: a document that remembers where each value came from."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from services.importing.origins import Origin


class Record(dict[str, Any]):
    """An object of the document. A field without an origin of its own has the record's."""

    def __init__(self, origin: Origin, /, **fields: Any) -> None:
        super().__init__(fields)
        self.origin = origin
        self.origins: dict[str, Origin] = {}

    @cached_property
    def aside(self) -> "Record":
        """What its rows say that is no field of the instance, such as a price unit."""
        return Record(self.origin)

    @cached_property
    def held_faults(self) -> list[tuple[Origin, str]]:
        """Faults that count only if the plan turns out to need this record."""
        return []

    def origin_of(self, field: str) -> Origin:
        """The cell that the field came from, or else the record's own place."""
        return self.origins.get(field, self.origin)

    def put(self, field: str, value: object, origin: Origin) -> None:
        """Set a field, and remember where its value stood."""
        self[field] = value
        self.origins[field] = origin

    def holder(self, path: str, origin: Origin) -> tuple["Record", str]:
        """The record and the field that a path such as `options/gap` ends in."""
        outer, _, field = path.rpartition("/")
        if outer and not isinstance(self.get(outer), Record):
            self.put(outer, Record(origin), origin)
        return (self[outer] if outer else self), field

    def items_of(self, field: str) -> list[Any]:
        """The list in a field, which is added if it is missing."""
        items: list[Any] = self.setdefault(field, [])
        return items


def plain(value: Any) -> Any:
    """A copy made of ordinary dicts and lists, without the origins."""
    if isinstance(value, Record):
        return {field: plain(item) for field, item in value.items()}
    return [plain(item) for item in value] if isinstance(value, list) else value


def trace(document: Record, pointer: str) -> Origin:
    """The narrowest place known for a JSON Pointer."""
    node: Any = document
    origin = document.origin
    for step in pointer.split("/")[1:]:
        if isinstance(node, Record):
            origin, node = node.origins.get(step, origin), node.get(step)
        elif isinstance(node, list) and step.isdecimal() and int(step) < len(node):
            node = node[int(step)]
        else:
            break
        if isinstance(node, Record):
            origin = node.origin
    return origin


def pointers_by_origin(document: Record) -> dict[Origin, str]:
    """The JSON Pointer that each row, cell or task went into: the inverse of `trace`."""
    pointers: dict[Origin, str] = {}
    for origin, pointer in _placed(document, ""):
        if pointer and (origin.row is not None or origin.task is not None):
            pointers.setdefault(origin, pointer)
    return pointers


def _placed(record: Record, pointer: str) -> Iterator[tuple[Origin, str]]:
    yield record.origin, pointer
    for field, value in record.items():
        if isinstance(value, Record):
            yield from _placed(value, f"{pointer}/{field}")
        if field in record.origins:
            yield record.origins[field], f"{pointer}/{field}"
        for index, item in enumerate(value if isinstance(value, list) else ()):
            if isinstance(item, Record):
                yield from _placed(item, f"{pointer}/{field}/{index}")
