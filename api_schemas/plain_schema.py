"""JSON Schema without unions of types, from which Java and C# generators make usable classes."""

from typing import Any

Schema = dict[str, Any]
NULL: Schema = {"type": "null"}


def drop_nulls(model: Schema) -> None:
    """Show a request model's optional fields by their own type, as fields to leave out."""
    for field in model.get("properties", {}).values():
        if _unwrap(field) and field.get("type") == "array":
            unset_list(field)


def unset_list(field: Schema) -> None:
    """For a list that means one thing when empty and another when left out.

    Unless it may be null, a generated Java client sends it empty.
    """
    _admit_null(field)


def hide_default(field: Schema) -> None:
    """For a field whose real default depends on other fields."""
    field.pop("default", None)


def remove_unions(openapi: Schema) -> Schema:
    """Rewrite each "this or null" of an OpenAPI 3.1 document, in place, and return it.

    Answers do hold nulls, so a component's field stays nullable, by a list of types. A reference
    cannot carry that list, and keeps "it or null", which generators read as the class itself. A
    parameter is just left out.
    """
    for schema in _objects(openapi.get("paths", {})):
        _unwrap(schema)
    for schema in _objects(openapi.get("components", {}).get("schemas", {})):
        is_reference = any("$ref" in option for option in schema.get("anyOf", ()))
        if not is_reference and _unwrap(schema):
            _admit_null(schema)
    return openapi


def _unwrap(schema: Schema) -> bool:
    options = schema.get("anyOf")
    if not isinstance(options, list) or len(options) != 2 or NULL not in options:
        return False
    del schema["anyOf"]
    schema.update(options[1 - options.index(NULL)] | schema)
    if schema.get("default", ...) is None:
        del schema["default"]
    return True


def _admit_null(schema: Schema) -> None:
    if isinstance(schema.get("type"), str):
        schema["type"] = [schema["type"], "null"]
        if "const" in schema:
            schema["enum"] = [schema.pop("const")]
        if "enum" in schema:
            schema["enum"] = [*schema["enum"], None]


def _objects(root: object) -> list[Schema]:
    """Every object under the root, the inner ones first."""
    found, pending = [], [root]
    while pending:
        value = pending.pop()
        if isinstance(value, dict):
            found.append(value)
            pending.extend(value.values())
        elif isinstance(value, list):
            pending.extend(value)
    return found[::-1]
