"""What setting, adding to or scaling a field does, also when the field is left at its default."""

from collections.abc import Iterable
from statistics import NormalDist
from typing import Any, NamedTuple, TypeGuard

from api_schemas.instance import DEFAULT_SERVICE_LEVEL, PERIODS_PER_YEAR, Instance, holding_rate
from api_schemas.instance.materials import INHERITED_BY_SOURCES, Source
from api_schemas.sweeps.paths import LocatedPart, Location, Target
from api_schemas.sweeps.sweep import Operation, Value
from api_schemas.validation.lenient import ROUNDED_DOWN
from api_schemas.validation.scalars import round_safely

# Two ways to say one thing: giving one clears the other.
_ALTERNATIVES = {
    "service_level": "safety_factor",
    "safety_factor": "service_level",
    "holding_cost": "unit_cost",
    "unit_cost": "holding_cost",
}
_FOLLOWS = {"variance": "rate", "min_duration": "duration"}


class PointChange(NamedTuple):
    """A field's final value at one point, such as `("materials", 3, "lead_time")` and 12."""

    location: Location
    value: Value


class Edit(NamedTuple):
    """One operation on every place of a target."""

    target: Target
    op: Operation
    value: Value


def is_number(value: object) -> TypeGuard[float]:
    """A flag is no number here, though Python counts it as one."""
    return type(value) in (int, float)


class EditedInstance:
    """An instance with edits laid over it. A senseless value stays, for the checks to refuse."""

    def __init__(self, instance: Instance, edits: Iterable[Edit] = ()) -> None:
        self._root = LocatedPart((), instance)
        self._materials = instance.materials
        self._values: dict[Location, Value] = {}
        self._times: set[Location] = set()
        for edit in edits:
            self._apply(edit)

    def _apply(self, edit: Edit) -> None:
        target, op, operand = edit
        for place in target.places:
            field, value = target.field, operand
            if op != "set":
                if op == "scale" and field in ("holding_cost", "unit_cost"):
                    field = "holding_cost" if self._get(place, "unit_cost") is None else "unit_cost"
                current = self.in_effect(place, field)
                if not is_number(current):
                    continue
                # Without the trim, 10 × 1.1 is a hair over 11, and would be rounded up to 12.
                value = float(f"{current + operand if op == 'add' else current * operand:.14g}")
            location = (*place.location, field)
            self._values[location] = value
            if target.kind == "time":
                self._times.add(location)
            other = _ALTERNATIVES.get(field)
            if other and value is not None and self._get(place, other) is not None:
                self._values[*place.location, other] = None

    def changes(self) -> list[PointChange]:
        """Times are rounded only now, so that two edits of one field round once."""
        return [
            PointChange(location, _whole(location, value) if location in self._times else value)
            for location, value in self._values.items()
        ]

    def in_effect(self, place: LocatedPart, field: str) -> Any:
        """The field's value, or what its absence stands for; None if that is no number."""
        given = self._get(place, field)
        if given is not None:
            return given
        if isinstance(place.part, Source) and field in INHERITED_BY_SOURCES:
            material = self._materials[int(place.location[1])]
            return self.in_effect(LocatedPart(place.location[:2], material), field)
        if field in _FOLLOWS:
            return self._get(place, _FOLLOWS[field])
        if field in ("service_level", "safety_factor"):
            return self._protection(place, field)
        if field in ("holding_cost", "unit_cost"):
            return self._holding(place, field)
        if field == "review_period":
            in_lots = self._get(place, "order_cost") or self._get(place, "min_order_quantity")
            return None if in_lots else 1
        default = type(place.part).model_fields[field].default
        return default if is_number(default) else None

    def _get(self, place: LocatedPart, field: str) -> Any:
        return self._values.get((*place.location, field), getattr(place.part, field))

    def _protection(self, place: LocatedPart, field: str) -> Any:
        other = self._get(place, _ALTERNATIVES[field])
        if other is None and place.location:
            return self.in_effect(self._root, field)
        if field == "service_level":
            if other is None:
                return DEFAULT_SERVICE_LEVEL
            return NormalDist().cdf(other) if is_number(other) and other >= 0 else None
        level = DEFAULT_SERVICE_LEVEL if other is None else other
        return NormalDist().inv_cdf(level) if is_number(level) and 0.5 <= level < 1 else None

    def _holding(self, place: LocatedPart, field: str) -> float | None:
        other = self._get(place, _ALTERNATIVES[field])
        annual_rate = self._get(self._root, "annual_holding_rate")
        unit: Any = str(self._get(self._root, "time_unit") or "day").strip().lower()
        if not (is_number(other) and is_number(annual_rate) and unit in PERIODS_PER_YEAR):
            return None
        rate = holding_rate(annual_rate, unit)
        if field == "holding_cost":
            return other * rate
        return other / rate if rate else None


def _whole(location: Location, value: Value) -> Value:
    field = location[-1]
    # A negative time must not be rounded up into a valid 0.
    if type(value) is not float or not abs(value) < 1e15 or (value < 0 and field != "lag"):
        return value
    return round_safely(value, down=field in ROUNDED_DOWN)[0]


def patched(document: dict[str, Any], changes: list[PointChange]) -> dict[str, Any]:
    """A copy with the changes made, which shares every part that is not on the way to one."""
    copy = document.copy()
    owned: dict[Location, Any] = {(): copy}

    def own(location: Location) -> Any:
        if location not in owned:
            parent, step = own(location[:-1]), location[-1]
            if isinstance(step, int) or step in parent:
                part = parent[step].copy()
            else:
                part = {"mean": 0, "std": 0} if step == "external_demand" else {}
            owned[location] = parent[step] = part
        return owned[location]

    for location, value in changes:
        if value is None:
            own(location[:-1]).pop(location[-1], None)
        else:
            own(location[:-1])[location[-1]] = value
    return copy
