"""JSON Pointers and sweeps' paths in a planner's words."""

import re
from collections.abc import Sequence
from typing import Any

from api_schemas.instance import Instance
from api_schemas.plan.labels import label_of, phrase_of
from services.report.wording import label

_TABLES = ("project_types", "materials", "activities", "resources")
_PARTS_OF_A_SWEEP = {"axes": "Axis", "scenarios": "Scenario"}
_LEADING_POINTER = re.compile(r"(?:^|(?<=[.?] ))(/[a-z0-9_/]*): ")


def places_in_words(pointers: Sequence[str], instance: Instance, most: int) -> str:
    """The first few places, such as "Deadline of House; Capacity of Crane and 3 more"."""
    named = list(dict.fromkeys(filter(None, (_place(each, instance) for each in pointers[:most]))))
    return "; ".join(named) + (" and others" if named and len(pointers) > most else "")


def faults_in_words(error: str, instance: Instance) -> str:
    """A sweep row's `error`, with words for the pointer before each fault."""

    def replace(found: re.Match[str]) -> str:
        place = _place(found[1], instance)
        return f"{place}: " if place else ""

    return _LEADING_POINTER.sub(replace, error)


def path_in_words(path: str, instance: Instance) -> str:
    """`materials/steel/lead_time` as "Lead time of Steel"."""
    *steps, field = _steps(path)
    title = label_of(field)
    if len(steps) < 2 or steps[0] not in _TABLES:
        return title
    table, wanted, *inner = steps
    parts = getattr(instance, table)
    owner = next((each for each in parts if each.id == wanted), None)
    if owner:
        title += f" of {label(owner)}"
    elif len(parts) > 1:
        title += f" of all {phrase_of(table)}"
    return f"{title} ({_inner_part(owner, inner)})" if inner else title


def _steps(pointer: str) -> list[str]:
    steps = pointer.strip().strip("/").split("/")
    return [step.replace("~1", "/").replace("~0", "~") for step in steps]


def _place(pointer: str, instance: Instance) -> str:
    table, *steps = _steps(pointer.removeprefix("/instance"))
    if not (steps and steps[0].isdecimal()):
        return label_of([table, *steps][-1])
    if table in _PARTS_OF_A_SWEEP:
        return f"{_PARTS_OF_A_SWEEP[table]} {int(steps[0]) + 1}"
    owner = _item(getattr(instance, table) if table in _TABLES else [], steps[0])
    fields = [step for step in steps if not step.isdecimal()]
    name = label(owner) if owner else phrase_of(table)
    return f"{label_of(fields[-1])} of {name}" if fields else name


def _inner_part(owner: Any, steps: list[str]) -> str:
    """Such as `["inputs", "steel"]`. Modes and tiers go by position, which planners never see."""
    listed, key = steps[0], steps[1] if len(steps) > 1 else "*"
    if key == "*":
        return phrase_of(listed)
    if listed == "modes" and (mode := _item(owner.modes if owner else [], key)):
        return str(mode.name or f"the mode that takes {mode.duration:,}")
    if listed in ("modes", "delay_tiers") and key.isdecimal():
        return f"{phrase_of(listed)[:-1]} no. {int(key) + 1}"
    return key


def _item(items: Sequence[Any], position: str) -> Any:
    return items[int(position)] if position.isdecimal() and int(position) < len(items) else None
