"""Reads the form of a sweep and counts its points, before any path or range is expanded."""

import math
from decimal import Decimal
from difflib import get_close_matches
from functools import reduce
from typing import Any

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from api_schemas.faults import Fault, InvalidInputError
from api_schemas.instance import Instance
from api_schemas.limits import MAX_FAULTS
from api_schemas.sweeps.sweep import MAX_POINTS, Axis, Range, Scenario, ScenarioChange, Sweep, Value
from api_schemas.validation.findings import child

MAX_CHANGES = 200_000
_SHAPES: dict[str, type[BaseModel]] = {
    "scenarios": Scenario,
    "changes": ScenarioChange,
    "axes": Axis,
    "range": Range,
}
# Lets 0, 0.333333333334, ... reach a stop of 1.
_SHORTFALL = Decimal("1e-9")


def read_form(document: dict[str, Any], instance: Instance) -> Sweep:
    """The sweep with `instance` in the place of its own, if it is well formed and not too large."""
    _refuse_too_many_changes(document.get("scenarios"))
    try:
        sweep = Sweep.model_validate(_without_nulls({**document, "instance": instance}))
    except ValidationError as error:
        errors = error.errors(include_url=False)[:MAX_FAULTS]
        raise InvalidInputError(map(_fault, errors)) from None
    faults = [*_axis_faults(sweep.axes), *_repeated_names(sweep.scenarios)] or _size_faults(sweep)
    if faults:
        raise InvalidInputError(faults[:MAX_FAULTS])
    return sweep


def axis_values(axis: Axis) -> list[Value]:
    """The axis's values, with a range spelled out."""
    if axis.range is None:
        return axis.values or []
    start, step = _exact(axis.range.start), _exact(axis.range.step)
    return [float(start + position * step) for position in range(_length(axis))]


def _exact(number: float) -> Decimal:
    """The number as it was typed, so that three steps of 0.1 make 0.3."""
    return Decimal(repr(number))


def _length(axis: Axis) -> int:
    if axis.range is None:
        return len(axis.values or ())
    steps = (_exact(axis.range.stop) - _exact(axis.range.start)) / _exact(axis.range.step)
    return math.floor(steps + _SHORTFALL) + 1


def _axis_faults(axes: list[Axis]) -> list[Fault]:
    faults = []
    for position, axis in enumerate(axes):
        if (axis.values is None) == (axis.range is None):
            place, detail = "", "Give either `values` or `range`."
        elif axis.range is not None and axis.range.step == 0:
            place, detail = "/range/step", "A step of 0 never reaches `stop`. Give another."
        elif _length(axis) > 0:
            continue
        elif axis.range is None:
            place, detail = "/values", "Give at least one value."
        else:
            place, detail = "/range/step", "It leads away from `stop`. Change its sign."
        faults.append(Fault(pointer=f"/axes/{position}{place}", detail=detail))
    return faults


def _repeated_names(scenarios: list[Scenario]) -> list[Fault]:
    first: dict[str, int] = {}
    return [
        Fault(
            pointer=f"/scenarios/{position}/name",
            detail=f"Scenario {first[scenario.name]} is `{scenario.name}` too. Rename one.",
        )
        for position, scenario in enumerate(scenarios)
        if first.setdefault(scenario.name, position) != position
    ]


def _size_faults(sweep: Sweep) -> list[Fault]:
    lengths = [len(sweep.scenarios)] if sweep.scenarios else []
    lengths += [_length(axis) for axis in sweep.axes]
    if math.prod(lengths) <= MAX_POINTS:
        return []
    product = " × ".join(f"{n:,}" if n < 10**15 else f"{Decimal(n):.1e}" for n in lengths)
    detail = (
        f"{product} points are more than the limit of {MAX_POINTS:,}. "
        "Take longer steps, or split the sweep."
    )
    return [Fault(pointer="/axes" if sweep.axes else "/scenarios", detail=detail)]


def _refuse_too_many_changes(scenarios: object) -> None:
    if not isinstance(scenarios, list):
        return
    lists = (scenario.get("changes") for scenario in scenarios if isinstance(scenario, dict))
    changes = sum(len(changes) for changes in lists if isinstance(changes, list))
    if len(scenarios) > MAX_POINTS or changes > MAX_CHANGES:
        detail = (
            f"The limit is {MAX_POINTS:,} scenarios with {MAX_CHANGES:,} changes in all. "
            "Split the sweep."
        )
        raise InvalidInputError([Fault(pointer="/scenarios", detail=detail)])


def _without_nulls(node: Any, depth: int = 5) -> Any:
    """Null for an optional field means its default. Only a change's `value` may be null."""
    if depth and isinstance(node, list):
        return [_without_nulls(item, depth - 1) for item in node]
    if depth and isinstance(node, dict):
        return {
            key: value if key in ("value", "values") else _without_nulls(value, depth - 1)
            for key, value in node.items()
            if value is not None or key == "value"
        }
    return node


def _fault(error: ErrorDetails) -> Fault:
    location = error["loc"]
    detail = f"{error['msg']}."
    if error["type"] == "missing":
        detail = f"`{location[-1]}` is required. Add it."
    elif error["type"] == "model_type":
        detail = "Give a JSON object here."
    elif error["type"] == "extra_forbidden":
        owners = [step for step in location[:-1] if isinstance(step, str)]
        known = list((_SHAPES[owners[-1]] if owners else Sweep).model_fields)
        nearest = get_close_matches(str(location[-1])[:100].lower(), known, n=1)
        cure = f"Did you mean `{nearest[0]}`?" if nearest else f"Use {', '.join(known)}."
        detail = f"There is no such field. {cure}"
    return Fault(pointer=reduce(child, location, ""), detail=detail)
