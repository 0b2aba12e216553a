"""A checked sweep, and the instance behind each of its points."""

import math
from collections.abc import Hashable, Iterable
from functools import cached_property
from typing import Any

from api_schemas.faults import Fault, InvalidInputError
from api_schemas.instance import Instance, ProjectType
from api_schemas.sweeps.binding import bind
from api_schemas.sweeps.chunks import chunk_size
from api_schemas.sweeps.edits import Edit, EditedInstance, PointChange, is_number, patched
from api_schemas.sweeps.form import read_form
from api_schemas.sweeps.paths import LocatedPart
from api_schemas.sweeps.summary import axis_strides
from api_schemas.sweeps.sweep import Sweep, SweepResult, SweepRow, SweepSummary, Value
from api_schemas.validation.reading import CheckedInstance, read_instance

# The fields that only say what finishing at a given time costs a project type.
_FINISH_TERMS = {"due", "deadline", "delay_penalty", "after", "penalty", "indirect_cost"}
_MAX_FAULTS_IN_A_ROW = 3
_MOST_KNOWN_TYPES = 1000
# Project types alone are no instance.
_STAND_IN = {"materials": [{"id": "none", "lead_time": 0, "holding_cost": 0}]}


def read_sweep(document: object) -> "CheckedSweep":
    """Check a sweep without expanding it. Raises `InvalidInputError` with every fault."""
    if isinstance(document, Sweep):
        document = {**document.model_dump(exclude={"instance"}), "instance": document.instance}
    if not isinstance(document, dict) or document.get("instance") is None:
        detail = "A sweep is an object with an `instance`, and `scenarios`, `axes` or both."
        pointer = "/instance" if isinstance(document, dict) else ""
        raise InvalidInputError([Fault(pointer=pointer, detail=detail)])
    faults, instance = [], Instance()
    try:
        base = read_instance(document["instance"])
        instance = base.instance
    except InvalidInputError as error:
        faults = [f.model_copy(update={"pointer": f"/instance{f.pointer}"}) for f in error.errors]
    try:
        sweep = read_form(document, instance)
    except InvalidInputError as error:
        faults += error.errors
    if faults:
        raise InvalidInputError(faults)
    return CheckedSweep(sweep, base)


class CheckedSweep:
    """A sweep whose paths all match. A point is worked out only when it is asked for."""

    def __init__(self, sweep: Sweep, base: CheckedInstance) -> None:
        self.sweep = sweep
        self.base = base
        self.name = sweep.name or base.instance.name
        self._scenarios, self._targets, self.axes, warnings = bind(sweep)
        self.warnings = [
            notice.model_copy(update={"pointers": [f"/instance{p}" for p in notice.pointers]})
            for notice in base.warnings
        ] + warnings
        self._strides = axis_strides(self.axes)
        self._per_scenario = math.prod(len(axis.values) for axis in self.axes)
        self._known_types: dict[Hashable, list[ProjectType]] = {}
        self.size = self._per_scenario * len(self._scenarios)

    def labels(self, index: int) -> tuple[str | None, list[Value]]:
        """The point's scenario name, and its value on each axis."""
        if not 0 <= index < self.size:
            raise IndexError(f"The sweep has the points 0 to {self.size - 1}, and no {index}.")
        scenarios = self.sweep.scenarios
        return scenarios[index // self._per_scenario].name if scenarios else None, [
            axis.values[index // stride % len(axis.values)]
            for axis, stride in zip(self.axes, self._strides, strict=True)
        ]

    def changes(self, index: int) -> list[PointChange]:
        """Each field that the point touches, once, with its final value; None is the default."""
        return EditedInstance(self.base.instance, self._edits(index)).changes()

    def document(self, index: int) -> dict[str, Any]:
        """The point as an instance, valid or not. Read only: points share their unchanged parts."""
        return patched(self._document, self.changes(index))

    def checked(self, index: int) -> CheckedInstance:
        """The point's instance, or `InvalidInputError`."""
        return read_instance(self.document(index))

    def family(self, index: int) -> Hashable:
        """Equal for points that differ only in what it costs to finish at a given time."""
        return _identity(e for e in self._edits(index) if e.target.field not in _FINISH_TERMS)

    def project_types(self, index: int) -> list[ProjectType]:
        """The point's project types, or `InvalidInputError`, without checking the rest again.

        If `checked` has passed any point of the same `family`, the two are valid alike.
        """
        edits = [edit for edit in self._edits(index) if edit.target.table == "project_types"]
        key = _identity(edits)
        if key not in self._known_types:
            alone = {"project_types": self._document.get("project_types", []), **_STAND_IN}
            try:
                checked = read_instance(
                    patched(alone, EditedInstance(self.base.instance, edits).changes())
                )
            except InvalidInputError:
                checked = self.checked(index)
            if len(self._known_types) == _MOST_KNOWN_TYPES:
                self._known_types.clear()
            self._known_types[key] = checked.instance.project_types
        return self._known_types[key]

    def time_limits(self) -> set[float]:
        """Every `options.time_limit` that a point has."""
        instance = self.base.instance
        targets = self._targets + [edit.target for edits in self._scenarios for edit in edits]
        if all(target.field != "time_limit" for target in targets):
            return {instance.options.time_limit}
        limits = set()
        for index in range(self.size):
            edited = EditedInstance(
                instance, (e for e in self._edits(index) if e.target.field == "time_limit")
            )
            limits.add(edited.in_effect(LocatedPart(("options",), instance.options), "time_limit"))
        return set(filter(is_number, limits))

    @cached_property
    def longest_time_limit(self) -> float:
        """The most seconds that any one point may take."""
        return max(self.time_limits(), default=0)

    @cached_property
    def is_reliable(self) -> bool:
        """Whether it plans to a promise, so that each search is long and gains from the last."""
        options = self.base.instance.options
        values = [(e.target.field, e.value) for edits in self._scenarios for e in edits]
        for target, axis in zip(self._targets, self.axes, strict=True):
            values += [(target.field, value) for value in axis.values]
        by_target = "method" not in options.model_fields_set and any(
            field == "on_time_target" and value is not None for field, value in values
        )
        return options.method == "reliable" or by_target or ("method", "reliable") in values

    @property
    def chunk_size(self) -> int:
        """How many consecutive points one process solves."""
        is_curve = self.is_reliable and self.axes
        return chunk_size(self.size, len(self.axes[-1].values) if is_curve else 1)

    def invalid_row(self, index: int, error: InvalidInputError) -> SweepRow:
        """The row of a point that is no valid instance."""
        scenario, values = self.labels(index)
        shown = error.errors[:_MAX_FAULTS_IN_A_ROW]
        text = " ".join(f"{fault.pointer or '/'}: {fault.detail}" for fault in shown)
        if len(error.errors) > len(shown):
            text += f" And {len(error.errors) - len(shown):,} more."
        return SweepRow(index=index, scenario=scenario, values=values, status="invalid", error=text)

    def head(self, summary: SweepSummary) -> SweepResult:
        """The sweep's result, but for its rows."""
        return SweepResult(
            name=self.name,
            currency=self.base.instance.currency,
            time_unit=self.base.instance.time_unit,
            points=self.size,
            warnings=self.warnings,
            summary=summary,
            axes=self.axes,
        )

    @cached_property
    def _document(self) -> dict[str, Any]:
        return self.base.instance.model_dump(exclude_defaults=True)

    def _edits(self, index: int) -> list[Edit]:
        along_axes = zip(self._targets, self.axes, self.labels(index)[1], strict=True)
        edits = [Edit(target, axis.op, value) for target, axis, value in along_axes]
        return self._scenarios[index // self._per_scenario] + edits


def _identity(edits: Iterable[Edit]) -> Hashable:
    # Without the repr, `true` would equal 1.
    return tuple((id(target), op, repr(value)) for target, op, value in edits)
