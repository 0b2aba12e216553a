import json

from pydantic.json_schema import models_json_schema

import pdsc
from api_schemas.instance import Instance
from api_schemas.plain_schema import remove_unions
from api_schemas.plan.plan import Plan


def test_the_instances_schema_has_no_union_and_describes_every_field():
    schema = Instance.model_json_schema()
    assert "anyOf" not in json.dumps(schema)
    models = [schema, *schema["$defs"].values()]
    assert all(field["description"] for model in models for field in model["properties"].values())
    due = schema["$defs"]["ProjectType"]["properties"]["due"]
    assert (due["type"], due["minimum"], "default" in due) == ("integer", 0, False)


def test_an_answers_fields_lose_their_unions_and_stay_nullable():
    template = "#/components/schemas/{model}"
    _, schemas = models_json_schema([(Plan, "serialization")], ref_template=template)
    openapi = remove_unions({"components": {"schemas": schemas["$defs"]}})
    components = openapi["components"]["schemas"]
    assert components["Plan"]["properties"]["gap"]["type"] == ["number", "null"]
    assert components["Plan"]["properties"]["cost"]["anyOf"] == [
        {"$ref": template.format(model="Cost")},
        {"type": "null"},
    ]
    assert {model["type"] for model in components.values()} == {"object"}
    assert None in components["ScheduledActivity"]["properties"]["waits_for_kind"]["enum"]


def test_an_optional_parameter_just_has_its_own_type():
    parameter = {"name": "limit", "schema": {"anyOf": [{"type": "integer"}, {"type": "null"}]}}
    remove_unions({"paths": {"/jobs": {"get": {"parameters": [parameter]}}}})
    assert parameter["schema"] == {"type": "integer"}


def test_a_list_may_be_null_just_where_leaving_it_out_is_not_leaving_it_empty():
    nullable, differs = set(), set()
    for model in (getattr(pdsc, name) for name in pdsc.Sweep.model_json_schema()["$defs"]):
        for name, about in model.model_json_schema()["properties"].items():
            field, types = model.model_fields[name], about.get("type", "")
            if "array" in types and not field.is_required():
                if "null" in types:
                    nullable.add(f"{model.__name__}.{name}")
                if field.get_default(call_default_factory=True) != []:
                    differs.add(f"{model.__name__}.{name}")

    assert nullable == differs >= {"Mode.resources", "Calendar.workdays", "Axis.values"}
