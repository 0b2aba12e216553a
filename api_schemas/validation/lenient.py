"""Reads a document that is not in the clean form, and finds every fault of a single field.

A faulty value is replaced by a stand-in, so that the checks across fields can still run. A
number's stand-in is NaN: it counts as given, and no comparison with it raises a second fault.
"""

import math
from collections import defaultdict
from collections.abc import Mapping
from typing import Any, Literal, TypeVar

from pydantic import ValidationError

from api_schemas.instance import (
    Activity,
    Input,
    InstanceModel,
    Link,
    Need,
    ResourceUse,
    normal_duration,
)
from api_schemas.limits import MAX_PERIODS
from api_schemas.validation import scalars
from api_schemas.validation.findings import UNREAD_ID, Findings, child, show
from api_schemas.validation.shapes import COUNTS, Shape, required_of, shapes_of, times_of

ROUNDED_DOWN = {"due", "deadline", "max_service_time"}
BARE_ID_FIELD = {Input: "material", Need: "material", Link: "activity", ResourceUse: "resource"}
BROKEN_BOUND = {
    "greater_than": "must be above {gt:,g}, not {value}.",
    "greater_than_equal": "must be at least {ge:,g}, not {value}.",
    "less_than": "must be below {lt:,g}, not {value}.",
    "less_than_equal": "must be at most {le:,.12g}, not {value}.",
    "string_too_short": "must not be empty.",
    "string_too_long": "may have at most {max_length:,} characters.",
    "string_unicode": "holds half of a Unicode character. Send whole characters.",
    "too_short": "is empty. Name at least one type, or leave it out to mean all.",
    "too_long": "may have at most {max_length:,} entries.",
    "dict_type": "must be an object, not {value}.",
}
SHARES = {"service_level", "gap", "on_time_target"}


Model = TypeVar("Model", bound=InstanceModel)


def read_leniently(
    model: type[Model], document: Mapping[Any, Any], findings: Findings, pointer: str = ""
) -> Model:
    """The document as that model, with a stand-in wherever a fault was found."""
    reader = _Reader(findings)
    result: Model = reader.part(model, document, pointer)
    for name, pointers in reader.rounded.items():
        side = "down" if name in ROUNDED_DOWN else "up"
        detail = f"`{name}` was rounded {side} to whole periods, the safe side."
        findings.warn("rounded_time", detail, pointers)
    return result


class _Reader:
    def __init__(self, findings: Findings) -> None:
        self.findings = findings
        self.rounded: dict[str, list[str]] = defaultdict(list)

    def part(self, model: type[InstanceModel], given: Mapping[Any, Any], pointer: str) -> Any:
        rounded_before = len(self.rounded.get("duration", ()))
        part = self._part(model, given, pointer)
        if model is Activity and len(self.rounded.get("duration", ())) > rounded_before:
            _keep_pessimistic_above_normal(part)
        return part

    def _part(self, model: type[InstanceModel], given: Mapping[Any, Any], pointer: str) -> Any:
        # Fractional times are often all that is amiss, on every row of a large file.
        whole = {
            name: self._whole_periods(value, name, f"{pointer}/{name}")
            for name in times_of(model)
            if type(value := given.get(name)) is float and 0 <= value <= MAX_PERIODS
        }
        if whole:
            given = {**given, **whole}
            try:
                return model.model_validate(given, strict=True)
            except ValidationError:
                pass
        return self._field_by_field(model, given, pointer)

    def _field_by_field(
        self, model: type[InstanceModel], given: Mapping[Any, Any], pointer: str
    ) -> Any:
        shapes, required = shapes_of(model), required_of(model)
        faults_before = len(self.findings.faults)
        values = {}
        for key, value in given.items():
            name = key if key in shapes else self._meant_field(key, model, given, pointer)
            if name is None or value is None:
                continue
            shape = shapes[name]
            if isinstance(value, str) and shape.kind is not str and not value.strip():
                continue  # an empty cell
            try:
                values[name] = shape.adapter.validator.validate_python(value, strict=True)
            except ValidationError:
                values[name] = self._mend(shape, value, name, child(pointer, key))
        for name in required:
            if name not in values:
                meaning = model.model_fields[name].description
                self.findings.fault(child(pointer, name), f"`{name}` is required. {meaning}")
                values[name] = _stand_in(shapes[name])
        if len(self.findings.faults) > faults_before:
            return model.model_construct(**values)
        return model.model_validate(values)

    def _meant_field(
        self, key: object, model: type[InstanceModel], given: Mapping[Any, Any], pointer: str
    ) -> str | None:
        """Refuse an unknown field. A plain misspelling is still read, for what else it shows."""
        if model.model_config.get("extra") == "ignore":
            return None
        names = model.model_fields
        near = self.findings.nearest(str(key), names, likeness=0.52)
        hint = f"Did you mean `{near}`?" if near else f"The fields here are {', '.join(names)}."
        if not near and "metadata" in names:
            hint += " Your own data can go in `metadata`."
        self.findings.fault(child(pointer, key), f"Unknown field {show(key)}. {hint}")
        if near and near not in given:
            return self.findings.nearest(str(key), [near], likeness=0.8)
        return None

    def _mend(self, shape: Shape, value: object, name: str, pointer: str) -> Any:
        try:
            faults_before = len(self.findings.faults)
            clean = self._convert(shape, value, name, pointer)
            if len(self.findings.faults) > faults_before:
                return clean
            return shape.adapter.validator.validate_python(clean, strict=True)
        except ValidationError as error:
            problem = _broken_bound(error, name, value)
        except ValueError as error:
            problem = str(error)
        subject = f"`{name}`" if name else "This entry"
        self.findings.fault(pointer, f"{subject} {problem}")
        return _stand_in(shape)

    def _convert(self, shape: Shape, value: object, name: str, pointer: str) -> Any:
        kind = shape.kind
        if name in COUNTS:
            return scalars.to_count(value)
        if kind is int:
            return self._whole_periods(scalars.to_number(value), name, pointer)
        if kind is float:
            return scalars.to_number(value)
        if kind is str:
            return scalars.to_text(value)
        if kind is bool:
            return scalars.to_flag(value)
        if kind is Literal:
            return scalars.to_choice(value, shape.choices)
        if kind is dict:
            return value
        if shape.item is not None:
            if not isinstance(value, list | tuple):
                raise ValueError(f"must be a list in square brackets, not {show(value)}.")
            return [self._row(shape.item, row, f"{pointer}/{i}") for i, row in enumerate(value)]
        return self._object(kind, value, pointer)

    def _row(self, shape: Shape, value: object, pointer: str) -> Any:
        if isinstance(value, dict) and shape.kind is not str:
            return self.part(shape.kind, value, pointer)
        return self._mend(shape, value, "", pointer)

    def _object(self, model: Any, value: object, pointer: str) -> Any:
        if isinstance(value, Mapping):
            return self.part(model, value, pointer)
        if isinstance(value, model):
            return value
        if model not in BARE_ID_FIELD or value is None or isinstance(value, bool | list):
            needs = " and ".join(f"`{name}`" for name in required_of(model))
            raise ValueError(f"must be an object{needs and ' with '}{needs}, not {show(value)}.")
        return model(**{BARE_ID_FIELD[model]: scalars.to_text(value)})

    def _whole_periods(self, number: float, name: str, pointer: str) -> int:
        # A negative fraction must meet its bound, not be rounded up to a lawful 0.
        down = name in ROUNDED_DOWN or (number < 0 and name != "lag")
        whole, moved = scalars.round_safely(number, down=down)
        if moved:
            self.rounded[name].append(pointer)
        return whole


def _keep_pessimistic_above_normal(activity: Activity) -> None:
    """Our rounding up of a duration must not make the user's estimates contradict each other."""
    normal, most = normal_duration(activity), activity.pessimistic_duration
    if most is not None and normal - 1 < most < normal:
        activity.pessimistic_duration = float(normal)


def _broken_bound(error: ValidationError, name: str, value: object) -> str:
    first = error.errors(include_url=False, include_input=False)[0]
    if first["type"] not in BROKEN_BOUND:
        return f"cannot be read: {first['msg']}."
    problem = BROKEN_BOUND[first["type"]].format(value=show(value), **first.get("ctx", {}))
    return f"{problem} It is a share: 0.95 means 95%." if name in SHARES else problem


def _stand_in(shape: Shape) -> Any:
    if shape.kind in (int, float):
        return math.nan
    if shape.kind is str:
        return UNREAD_ID
    if shape.kind in (list, dict, bool):
        return shape.kind()
    if shape.kind is Literal:
        return shape.choices[0]
    fields = shapes_of(shape.kind)
    # The one-of-two fields are filled in too, or they would be reported as missing.
    names = [*required_of(shape.kind), *fields.keys() & {"holding_cost", "duration", "lead_time"}]
    return shape.kind.model_construct(**{name: _stand_in(fields[name]) for name in names})
