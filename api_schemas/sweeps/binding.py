"""Ties a sweep's changes and axes to the instance, and says where they would do nothing."""

import math
from contextlib import suppress
from typing import NamedTuple

from api_schemas.faults import Fault, InvalidInputError, Notice
from api_schemas.instance import Activity, Instance, Material
from api_schemas.instance.materials import INHERITED_BY_SOURCES
from api_schemas.limits import MAX_FAULTS
from api_schemas.sweeps.edits import Edit, EditedInstance, is_number
from api_schemas.sweeps.form import axis_values
from api_schemas.sweeps.paths import MAX_PLACES, Kind, LocatedPart, PathError, PathFinder, Target
from api_schemas.sweeps.sweep import Operation, Scenario, Sweep, SweepAxis, Value
from api_schemas.validation.scalars import to_flag, to_number

_REPLACED_BY_MODES = {"duration", "cost", "min_duration", "crash_cost"}
_NOWHERE = Target("", "", "number", [])


class Binding(NamedTuple):
    """A sweep's paths, matched to the places that they change."""

    scenarios: list[list[Edit]]  # one without edits, if the sweep has none
    targets: list[Target]  # of each axis
    axes: list[SweepAxis]
    warnings: list[Notice]


def bind(sweep: Sweep) -> Binding:
    """Raises `InvalidInputError` with every path and value that cannot be used."""
    binder = _Binder(sweep)
    scenarios = [binder.edits(s, f"/scenarios/{n}/changes") for n, s in enumerate(sweep.scenarios)]
    targets, axes = [], []
    for position, axis in enumerate(sweep.axes):
        at = f"/axes/{position}"
        target = binder.target(axis.path, axis.op, at)
        values = [
            binder.value(
                value, target, axis.op, f"{at}/range" if axis.range else f"{at}/values/{n}"
            )
            for n, value in enumerate(axis_values(axis))
        ]
        targets.append(target)
        axes.append(SweepAxis(path=axis.path, op=axis.op, values=values))
    if binder.faults:
        raise InvalidInputError(binder.faults[:MAX_FAULTS])
    return Binding(scenarios or [[]], targets, axes, binder.warnings)


class _Binder:
    """Collects the faults and warnings of all the paths and values that it is shown."""

    def __init__(self, sweep: Sweep) -> None:
        self.faults: list[Fault] = []
        self._notices: dict[tuple[str, str], list[str]] = {}
        self._instance: Instance = sweep.instance
        self._finder = PathFinder(sweep.instance)
        self._targets: dict[tuple[str, Operation], Target | PathError] = {}
        paths_set = [axis.path for axis in sweep.axes if axis.op == "set"]
        paths_set += [c.path for s in sweep.scenarios for c in s.changes if c.op == "set"]
        self._fields_set = {path.rpartition("/")[2] for path in paths_set}

    @property
    def warnings(self) -> list[Notice]:
        return [
            Notice(code=code, detail=detail, pointers=list(dict.fromkeys(pointers))[:20])
            for (code, detail), pointers in self._notices.items()
        ]

    def edits(self, scenario: Scenario, pointer: str) -> list[Edit]:
        edits = []
        for position, change in enumerate(scenario.changes):
            target = self.target(change.path, change.op, f"{pointer}/{position}")
            value = self.value(change.value, target, change.op, f"{pointer}/{position}/value")
            edits.append(Edit(target, change.op, value))
        if sum(len(edit.target.places) for edit in edits) > MAX_PLACES:
            detail = f"A scenario may change {MAX_PLACES:,} fields at most. Use fewer changes."
            self.faults.append(Fault(pointer=pointer, detail=detail))
        return edits

    def target(self, path: str, op: Operation, pointer: str) -> Target:
        if len(self.faults) >= MAX_FAULTS:
            return _NOWHERE
        key = (path, op)
        if key not in self._targets:
            try:
                self._targets[key] = self._resolve(path, op, f"{pointer}/path")
            except PathError as error:
                self._targets[key] = error
        found = self._targets[key]
        if isinstance(found, Target):
            return found
        self.faults.append(Fault(pointer=f"{pointer}/path", detail=str(found)))
        return _NOWHERE

    def value(self, given: Value, target: Target, op: Operation, pointer: str) -> Value:
        """The value in its clean form. One that the field does not allow only spoils its points."""
        value = _clean(given, target.kind)
        if not (value is None or isinstance(value, str | bool) or _is_finite(value)):
            detail = "Give a finite number, true, false, a word or null."
            self.faults.append(Fault(pointer=pointer, detail=detail))
        elif op != "set" and not is_number(value):
            self.faults.append(
                Fault(pointer=pointer, detail=f"`{op}` takes a number, such as 1.5.")
            )
        elif target.kind == "time" and is_number(value) and value % 1:
            detail = f"`{target.field}` counts whole periods, and is rounded to the safe side."
            self._warn("rounded", detail, pointer)
        return value

    def _resolve(self, path: str, op: Operation, pointer: str) -> Target:
        target = self._finder.find(path)
        if op != "set" and target.kind in ("flag", "choice"):
            raise PathError(f"`{target.field}` is not a number. Use `set`.")
        if target.field in _REPLACED_BY_MODES:
            target = self._through_modes(target, op, path, pointer)
        if target.field == "lead_time" or target.field in INHERITED_BY_SOURCES:
            target = self._through_sources(target, op, path, pointer)
        if op != "set":
            self._check_given(target, op, path, pointer)
        return target

    def _through_modes(self, target: Target, op: Operation, path: str, pointer: str) -> Target:
        """Adding to or scaling an activity's duration or cost does so for each of its modes."""
        places, passed_over = [], 0
        for location, part in target.places:
            if not (isinstance(part, Activity) and part.modes):
                places.append(LocatedPart(location, part))
            elif op != "set" and target.field in ("duration", "cost"):
                places += [
                    LocatedPart((*location, "modes", n), m) for n, m in enumerate(part.modes)
                ]
            else:
                passed_over += 1
        cure = "Sweep `activities/<id>/modes/<position>/duration` or `cost` for those."
        if not places:
            raise PathError(f"Activities with modes have no `{target.field}` of their own. {cure}")
        if passed_over:
            detail = f"`{path}` passes over activities with modes ({passed_over:,}). {cure}"
            self._warn("path_passes_over", detail, pointer)
        return target._replace(places=places)

    def _through_sources(self, target: Target, op: Operation, path: str, pointer: str) -> Target:
        """Adding to or scaling a material's terms does so for each source that has its own."""
        places, passed_over = [], 0
        for location, part in target.places:
            sources = part.sources if isinstance(part, Material) else []
            if not sources or target.field != "lead_time":
                places.append(LocatedPart(location, part))
            own = [
                LocatedPart((*location, "sources", n), source)
                for n, source in enumerate(sources)
                if getattr(source, target.field) is not None
            ]
            if op == "set":
                passed_over += len(own)
            else:
                places += own
        cure = f"Sweep `materials/<id>/sources/<id>/{target.field}` for those."
        if not places:
            raise PathError(f"Materials with sources have no `lead_time` of their own. {cure}")
        if passed_over:
            detail = f"`{path}` passes over sources with their own figure ({passed_over:,}). {cure}"
            self._warn("path_passes_over", detail, pointer)
        return target._replace(places=places)

    def _check_given(self, target: Target, op: Operation, path: str, pointer: str) -> None:
        field, edited = target.field, EditedInstance(self._instance)
        if op == "scale" and field in ("holding_cost", "unit_cost"):
            return  # whichever of the two a material gives is scaled
        absent = sum(edited.in_effect(place, field) is None for place in target.places)
        if absent and field not in self._fields_set:
            if field == "demand_std":
                raise PathError(
                    "`demand_std` is pooled from the sources of demand where it is not given. "
                    "Use `set`, or sweep `project_types/*/variance`."
                )
            if absent == len(target.places):
                raise PathError(f"`{field}` has no value there to add to or scale. Use `set`.")
        if absent:
            detail = f"`{path}` passes over the places where `{field}` has no value ({absent:,})."
            self._warn("path_passes_over", detail, pointer)

    def _warn(self, code: str, detail: str, pointer: str) -> None:
        self._notices.setdefault((code, detail), []).append(pointer)


def _clean(value: Value, kind: Kind) -> Value:
    with suppress(ValueError):
        if kind == "flag":
            return to_flag(value)
        if kind != "choice":
            number = to_number(value)
            return int(number) if number.is_integer() and abs(number) < 1e15 else number
    return value


def _is_finite(value: Value) -> bool:
    return is_number(value) and abs(value) < (2**63 if isinstance(value, int) else math.inf)
